//! The conditions under which a formula keeps its truth value.

use plait_automata::Re;
use plait_budget::{Ticked, deeper, tick};
use plait_term::{Op, Sort, Term, Value, words};

use super::Walk;

impl Walk<'_> {
    pub(super) fn keep(&mut self, formula: Term) -> Ticked<()> {
        tick()?;
        if self.kept.insert(formula) { deeper(|| self.keep_new(formula)) } else { Ok(()) }
    }

    /// The branch of an `ite` that the model takes, and that the others are then made to take.
    pub(super) fn branch(&mut self, choice: Term) -> Ticked<Term> {
        let [condition, then, otherwise] = self.terms.operands(choice);
        self.keep(condition)?;
        Ok(if self.value(condition)?.bool() { then } else { otherwise })
    }

    fn keep_new(&mut self, formula: Term) -> Ticked<()> {
        let (holds, args) = (self.value(formula)?.bool(), self.terms.copy_args(formula));
        let compared = args.first().map(|&first| self.terms.sort(first));
        match (self.terms.op(formula), compared) {
            (op @ (Op::And | Op::Or), _) if holds == (op == Op::Or) => {
                for argument in args {
                    if self.evaluator.evaluate(self.terms, self.model, argument)? == Ok(Value::Bool(holds)) {
                        return self.keep(argument);
                    }
                }
                self.fix_variables(formula)
            }
            (Op::Not | Op::And | Op::Or | Op::Call(_), _) | (Op::Eq, Some(Sort::Bool)) => {
                self.fix_arguments(formula)
            }
            (Op::Ite, _) => self.branch(formula).and_then(|branch| self.keep(branch)),
            (op @ (Op::Eq | Op::Le), Some(Sort::Int)) => {
                let (left, right) = (self.slope(args[0])?, self.slope(args[1])?);
                if op == Op::Eq && holds {
                    self.require_equal(left, right);
                } else if self.integer(args[0])? <= self.integer(args[1])? {
                    self.require_below(left, right);
                } else {
                    self.require_below(right, left);
                }
                Ok(())
            }
            (Op::Eq, Some(Sort::String)) if holds => self.keep_within(args[0], args[1], Op::PrefixOf),
            (Op::Eq, Some(Sort::String)) => self.keep_apart(args[0], args[1]),
            (Op::StrLt, _) => self.keep_order(args[0], args[1]),
            (Op::Contains, _) if holds => self.keep_within(args[1], args[0], Op::Contains),
            (Op::Contains, _) => self.keep_outside(args[1], args[0], [Re::ALL, Re::ALL]),
            (op @ (Op::PrefixOf | Op::SuffixOf), _) if holds => self.keep_within(args[0], args[1], op),
            (Op::PrefixOf, _) => self.keep_outside(args[0], args[1], [Re::EPSILON, Re::ALL]),
            (Op::SuffixOf, _) => self.keep_outside(args[0], args[1], [Re::ALL, Re::EPSILON]),
            (Op::InRe, _) => {
                self.fix(args[1])?;
                let (letters, language) = (self.spell(args[0])?, self.value(args[1])?.language());
                self.letters.read(&mut self.terms.regexes, &letters, language)
            }
            _ => self.fix_variables(formula),
        }
    }

    /// `place` is the operator that says where the part occurs.
    fn keep_within(&mut self, part: Term, whole: Term, place: Op) -> Ticked<()> {
        let (part, whole) = (self.spell(part)?, self.spell(whole)?);
        let start = match place {
            Op::SuffixOf => whole.len() - part.len(),
            _ => words::find(&self.letters.word(&whole), &self.letters.word(&part)).unwrap_or(0),
        };
        self.letters.line_up(&part, &whole[start..]);
        Ok(())
    }

    /// The part does not occur between these two languages.
    fn keep_outside(&mut self, part: Term, whole: Term, [before, after]: [Re; 2]) -> Ticked<()> {
        let (language, whole) = (self.fixed_between(part, [before, after])?, self.spell(whole)?);
        self.letters.read(&mut self.terms.regexes, &whole, language)
    }

    /// Keeps the value of a string, and gives the words that have it between these two languages.
    pub(super) fn fixed_between(&mut self, string: Term, [before, after]: [Re; 2]) -> Ticked<Re> {
        self.fix(string)?;
        let value = self.value(string)?;
        let word = self.terms.regexes.word(value.word());
        Ok(self.terms.regexes.concat_all(&[before, word, after]))
    }

    /// Their lengths differ from some round on, or their first different letters stay opposite each other.
    fn keep_apart(&mut self, left: Term, right: Term) -> Ticked<()> {
        let (first, sides) = (self.first_difference(left, right)?, [self.spell(left)?, self.spell(right)?]);
        if sides[0].len() == sides[1].len() {
            let wholes = sides.each_ref().map(|side| self.letters.growth(self.terms, side));
            let heads = sides.each_ref().map(|side| self.letters.growth(self.terms, &side[..=first]));
            let either = [self.terms.ne(wholes[0], wholes[1]), self.terms.eq(heads[0], heads[1])];
            self.conditions.push(self.terms.or(&either));
        }
        Ok(())
    }

    /// Nothing is inserted before the letters that settle the order.
    fn keep_order(&mut self, left: Term, right: Term) -> Ticked<()> {
        let first = self.first_difference(left, right)?;
        for side in [self.spell(left)?, self.spell(right)?] {
            self.letters.freeze(&side[..side.len().min(first + 1)]);
        }
        Ok(())
    }

    fn first_difference(&mut self, left: Term, right: Term) -> Ticked<usize> {
        let (left, right) = (self.value(left)?, self.value(right)?);
        Ok(left.word().iter().zip(right.word()).take_while(|(left, right)| left == right).count())
    }
}
