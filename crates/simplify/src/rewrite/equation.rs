//! Word equations.

use plait_automata::Char;
use plait_automata::parikh::{equal_length_cuts, forced_zeros, surpluses};
use plait_budget::{Ticked, charge, reserve};
use plait_rules::table::rewrites as rule;
use plait_term::{Args, Function, Op, Term, words};

use super::builder::{Builder, Rewritten};
use super::sequence::End;

use crate::linear::LinearSum;

/// Cutting an equation sums the lengths of all its prefixes, which is quadratic in the parts.
const MAX_CUT_PARTS: usize = 64;

impl Builder<'_> {
    pub(super) fn word_equation(&mut self, left: Term, right: Term) -> Rewritten {
        if let Some(lifted) = self.lift_ite(Op::Eq, &[left, right])? {
            return Ok(Some(lifted));
        }
        let (left_parts, right_parts) = (self.parts(left), self.parts(right));
        let (mut left_rest, mut right_rest) = (left_parts.clone(), right_parts.clone());
        let clash =
            [End::Left, End::Right].into_iter().any(|end| self.cancel(end, &mut left_rest, &mut right_rest));
        if clash && rule::EQUATION_CLASH.applies() {
            return Ok(Some(Term::FALSE));
        }
        let sides = (self.terms.concat(&left_rest), self.terms.concat(&right_rest));
        if sides != (left, right) && rule::EQUATION_CANCEL.applies() {
            return self.eq(sides.0, sides.1).map(Some);
        }
        let surplus = self.length_of(left)?.minus(&self.length_of(right)?);
        if self.is_nonzero(&surplus)? && rule::UNEQUAL_LENGTHS.applies() {
            return Ok(Some(Term::FALSE));
        }
        for (side, other) in [(left, right), (right, left)] {
            if let Some(result) = self.oriented_equation(side, other)? {
                return Ok(Some(result));
            }
        }
        if self.letter_counts_differ(&left_parts, &right_parts)? && rule::EQUATION_LETTER_COUNTS.applies() {
            return Ok(Some(Term::FALSE));
        }
        self.cut(&left_parts, &right_parts)
    }

    fn oriented_equation(&mut self, side: Term, other: Term) -> Rewritten {
        let args = self.terms.copy_args(side);
        let (word, same_operator) =
            (self.terms.as_word(other).cloned(), self.terms.op(side) == self.terms.op(other));
        Ok(Some(match (self.terms.op(side), &args[..], word) {
            (Op::Concat, parts, _) if other == Term::EMPTY && rule::EQUATION_EMPTY.applies() => {
                let empties = parts.iter().map(|&part| self.eq(part, other)).collect::<Ticked<Args>>()?;
                self.and(&empties)?
            }
            (Op::Concat, parts, Some(word))
                if !self.literals_fit(parts, &word) && rule::EQUATION_LITERALS.applies() =>
            {
                Term::FALSE
            }
            (Op::FromInt, &[number], Some(word)) => return self.numeral_equation(number, &word),
            (Op::FromInt, &[number], None) if same_operator && rule::FROM_INT_INJECTIVE.applies() => {
                let [second] = self.terms.operands(other);
                let negatives = [self.le(number, Term::MINUS_ONE)?, self.le(second, Term::MINUS_ONE)?];
                let cases = [self.and(&negatives)?, self.eq(number, second)?];
                self.or(&cases)?
            }
            (Op::FromCode, &[code], Some(word)) if word.len() == 1 && rule::FROM_CODE_LETTER.applies() => {
                let letter = self.terms.int(word[0]);
                self.eq(code, letter)?
            }
            (Op::Apply(Function::REPLACE), &[subject, pattern, replacement], _)
                if subject == other && rule::REPLACE_UNCHANGED.applies() =>
            {
                let found = self.contains(subject, pattern)?;
                let cases = [self.not(found), self.eq(pattern, replacement)?];
                self.or(&cases)?
            }
            (Op::Apply(Function::REPLACE_ALL), &[subject, pattern, replacement], _)
                if subject == other && rule::REPLACE_ALL_UNCHANGED.applies() =>
            {
                let found = self.contains(subject, pattern)?;
                let cases = [self.not(found), self.eq(pattern, replacement)?, self.eq(pattern, Term::EMPTY)?];
                self.or(&cases)?
            }
            (Op::Apply(Function::REVERSE), &[subject], word)
                if (word.is_some() || same_operator) && rule::REVERSE_EQUATION.applies() =>
            {
                let reversed = self.make(Op::Apply(Function::REVERSE), &[other])?;
                self.eq(subject, reversed)?
            }
            (Op::Apply(Function::TO_LOWER | Function::TO_UPPER), ..) => {
                return self.case_equation(side, other);
            }
            _ => return Ok(None),
        }))
    }

    /// `from_int(number) = word`.
    fn numeral_equation(&mut self, number: Term, word: &[Char]) -> Rewritten {
        if word.is_empty() {
            return rule::FROM_INT_EMPTY.applies().then(|| self.le(number, Term::MINUS_ONE)).transpose();
        }
        let value = words::to_int(word);
        if words::from_int(&value) != word {
            return Ok(rule::FROM_INT_NON_NUMERAL.applies().then_some(Term::FALSE));
        }
        let value = self.terms.int(value);
        rule::FROM_INT_NUMERAL.applies().then(|| self.eq(number, value)).transpose()
    }

    /// Whether the literals among the parts occur in the word in that order.
    pub(super) fn literals_fit(&self, parts: &[Term], word: &[Char]) -> bool {
        let mut literals = parts.iter().filter_map(|&part| self.terms.as_word(part));
        literals.try_fold(word, |rest, next| Some(&rest[words::find(rest, next)? + next.len()..])).is_some()
    }

    /// Whether signs or divisibility show that the sides cannot have some letter equally often.
    fn letter_counts_differ(&self, left: &[Term], right: &[Term]) -> Ticked<bool> {
        if left.len() < 2 || right.len() < 2 || !rule::EQUATION_LETTER_COUNTS.is_on() {
            return Ok(false);
        }
        let [left_unknowns, right_unknowns] =
            [left, right].map(|side| side.iter().copied().filter(|&part| !self.terms.is_constant(part)));
        let [left_words, right_words] =
            [left, right].map(|side| side.iter().filter_map(|&part| self.terms.as_word(part)));
        let letters: usize = left_words.clone().chain(right_words.clone()).map(|word| word.len()).sum();
        charge(letters)?;
        reserve(letters * size_of::<(Char, i64)>())?;
        let [left_letters, right_letters] =
            [left_words, right_words].map(|words| words.flat_map(|word| word.iter().copied()));
        let unknowns = surpluses(left_unknowns, right_unknowns);
        let deficits = surpluses(right_letters, left_letters);
        Ok(deficits.iter().any(|&(_, deficit)| forced_zeros(&unknowns, deficit.into()).is_none()))
    }

    /// Splits `u u' = v v'` where `u` and `v`, or `u'` and `v'`, have the same length by their syntax.
    fn cut(&mut self, left: &[Term], right: &[Term]) -> Rewritten {
        if !(2..=MAX_CUT_PARTS).contains(&left.len())
            || !(2..=MAX_CUT_PARTS).contains(&right.len())
            || !rule::EQUATION_CUT.is_on()
        {
            return Ok(None);
        }
        for end in [End::Left, End::Right] {
            let (left_lengths, right_lengths) =
                (self.running_lengths(end, left)?, self.running_lengths(end, right)?);
            charge(left.len() * right.len() / 4)?;
            if let Some(&(i, j)) = equal_length_cuts(&left_lengths, &right_lengths, |_, _| true).first() {
                rule::EQUATION_CUT.require()?;
                let at = |parts: &[Term], size| if end == End::Left { size } else { parts.len() - size };
                let ((u, u_rest), (v, v_rest)) = (left.split_at(at(left, i)), right.split_at(at(right, j)));
                let [u, u_rest, v, v_rest] = [u, u_rest, v, v_rest].map(|parts| self.terms.concat(parts));
                let halves = [self.eq(u, v)?, self.eq(u_rest, v_rest)?];
                return self.and(&halves).map(Some);
            }
        }
        Ok(None)
    }

    /// The lengths of the proper runs of parts from one end.
    fn running_lengths(&mut self, end: End, parts: &[Term]) -> Ticked<Vec<LinearSum>> {
        let mut lengths: Vec<LinearSum> = Vec::new();
        for depth in 0..parts.len() - 1 {
            let length = self.length_of(parts[end.index(parts.len(), depth)])?;
            lengths.push(length.plus(lengths.last().unwrap_or(&LinearSum::default())));
        }
        Ok(lengths)
    }
}
