//! Lengths, and conversions between strings and integers.

use plait_automata::MAX_CHAR;
use plait_budget::Ticked;
use plait_rules::log;
use plait_rules::table::operators::{CASE_OF_NUMERAL, LENGTH_OF_CASE};
use plait_rules::table::rewrites as rule;
use plait_term::{Args, Function, Op, Term};

use super::builder::{Builder, Rewritten};
use crate::linear::LinearSum;

impl Builder<'_> {
    /// For a side condition, so the steps to it are left out of the derivation.
    pub fn length_of(&mut self, string: Term) -> Ticked<LinearSum> {
        let mark = log::mark();
        let length = self.len(string)?;
        log::abandon(mark, log::mark());
        Ok(LinearSum::of(self.terms, length))
    }

    pub(super) fn rewrite_len(&mut self, string: Term) -> Rewritten {
        let args = self.terms.copy_args(string);
        match (self.terms.op(string), &args[..]) {
            (Op::Concat, parts) if rule::LENGTH_OF_CONCAT.applies() => {
                let lengths = parts.iter().map(|&part| self.len(part)).collect::<Ticked<Args>>()?;
                self.make(Op::Add, &lengths).map(Some)
            }
            (Op::Apply(Function::REVERSE), &[subject]) if rule::LENGTH_OF_REVERSE.applies() => {
                self.len(subject).map(Some)
            }
            (Op::Apply(Function::TO_LOWER | Function::TO_UPPER), &[subject]) if LENGTH_OF_CASE.applies() => {
                self.len(subject).map(Some)
            }
            (Op::Apply(Function::REPLACE | Function::REPLACE_ALL), &[subject, pattern, replacement])
                if self.length_of(pattern)? == self.length_of(replacement)?
                    && rule::LENGTH_OF_REPLACE.applies() =>
            {
                self.len(subject).map(Some)
            }
            _ => self.lift_ite(Op::Len, &[string]),
        }
    }

    pub(super) fn rewrite_conversion(&mut self, op: Op, arg: Term) -> Rewritten {
        let inner = self.terms.args(arg).first().copied();
        match (op, self.terms.op(arg), inner) {
            (Op::ToInt, Op::FromInt, Some(number)) if rule::TO_INT_OF_FROM_INT.applies() => {
                let natural = self.le(Term::ZERO, number)?;
                self.ite(natural, number, Term::MINUS_ONE).map(Some)
            }
            (Op::ToInt, Op::Apply(Function::TO_LOWER | Function::TO_UPPER), Some(subject))
                if CASE_OF_NUMERAL.applies() =>
            {
                self.make(op, &[subject]).map(Some)
            }
            (Op::ToCode, Op::FromCode, Some(code)) if rule::TO_CODE_OF_FROM_CODE.applies() => {
                let last = self.terms.int(MAX_CHAR);
                let bounds = [self.le(Term::ZERO, code)?, self.le(code, last)?];
                let valid = self.and(&bounds)?;
                self.ite(valid, code, Term::MINUS_ONE).map(Some)
            }
            (Op::FromCode, Op::ToCode, Some(string)) if rule::FROM_CODE_OF_TO_CODE.applies() => {
                let length = self.len(string)?;
                let single = self.eq(length, Term::ONE)?;
                self.ite(single, string, Term::EMPTY).map(Some)
            }
            (Op::FromInt | Op::FromCode, ..)
                if self.is_positive(&LinearSum::of(self.terms, arg).negated())?
                    && rule::FROM_NEGATIVE.applies() =>
            {
                Ok(Some(Term::EMPTY))
            }
            (Op::ToInt, Op::Concat, _)
                if self.terms.args(arg).iter().any(|&part| self.has_non_digit(part))
                    && rule::TO_INT_NON_DIGIT.applies() =>
            {
                Ok(Some(Term::MINUS_ONE))
            }
            _ => self.lift_ite(op, &[arg]),
        }
    }

    fn has_non_digit(&self, part: Term) -> bool {
        let is_digit = |&letter: &u32| char::from_u32(letter).is_some_and(|letter| letter.is_ascii_digit());
        self.terms.as_word(part).is_some_and(|word| !word.iter().all(is_digit))
    }
}
