//! Arithmetic entailment: proofs that an integer term is never negative, without any assumption.
//!
//! After Reynolds, Nötzli, Barrett and Tinelli, "High-level abstractions for simplifying extended string
//! constraints in SMT" (2019). An atom is replaced by a bound in the direction that can only make the sum
//! smaller, until a constant is left. A bound mentions only older terms, so the search ends.

use dashu_int::IBig;
use plait_automata::MAX_CHAR;
use plait_budget::{Ticked, tick};
use plait_term::{Function, Op, Term};
use smallvec::{SmallVec, smallvec};

use super::Rules;
use crate::Linear;

/// Replacements tried for one question; most are settled, either way, within three.
const ATTEMPTS: u32 = 24;

type Bounds = SmallVec<[Linear; 3]>;

impl Rules<'_> {
    pub(super) fn is_natural(&mut self, sum: &Linear) -> Ticked<bool> {
        self.prove_natural(sum, &mut { ATTEMPTS })
    }

    pub(super) fn is_positive(&mut self, sum: &Linear) -> Ticked<bool> {
        self.is_natural(&sum.clone().offset(-1))
    }

    pub(super) fn is_at_most(&mut self, small: &Linear, large: &Linear) -> Ticked<bool> {
        self.is_natural(&large.clone().minus(small))
    }

    fn prove_natural(&mut self, sum: &Linear, attempts: &mut u32) -> Ticked<bool> {
        tick()?;
        let is_length = |(atom, k): &(Term, IBig)| *k > IBig::ZERO && self.terms.op(*atom) == Op::Len;
        if sum.constant >= IBig::ZERO && sum.summands.iter().all(is_length) {
            return Ok(true);
        }
        // The newest atom goes first, as its bounds may cancel the older ones.
        let Some((atom, coefficient)) = sum.summands.last().filter(|_| *attempts > 0) else {
            return Ok(false);
        };
        *attempts -= 1;
        let last = sum.summands.len() - 1;
        if let Some([_, then, otherwise]) = self.terms.matching(*atom, Op::Ite) {
            let [then, otherwise] = [then, otherwise].map(|branch| Linear::of(self.terms, branch));
            return Ok(self.prove_natural(&sum.replaced(last, &then), attempts)?
                && self.prove_natural(&sum.replaced(last, &otherwise), attempts)?);
        }
        let bounds = if *coefficient > IBig::ZERO {
            self.lower_bounds(*atom, attempts)?
        } else {
            self.upper_bounds(*atom, attempts)?
        };
        for bound in bounds {
            if self.prove_natural(&sum.replaced(last, &bound), attempts)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn lower_bounds(&mut self, atom: Term, attempts: &mut u32) -> Ticked<Bounds> {
        let mut bounds = match self.terms.op(atom) {
            Op::IndexOf | Op::ToInt | Op::ToCode => return Ok(smallvec![Linear::constant(-1)]),
            Op::Mod if self.divisor(atom).is_some() => return Ok(smallvec![Linear::default()]),
            Op::Len => smallvec![Linear::default()],
            _ => return Ok(Bounds::new()),
        };
        let [string] = self.terms.operands(atom);
        match (self.terms.op(string), self.terms.args(string)) {
            (Op::Substr, &[source, offset, length]) => {
                let [offset, length] = [offset, length].map(|term| Linear::of(self.terms, term));
                // From a natural offset, the length is at least the smaller of these two.
                let rest = self.length_of(source)?.minus(&offset);
                if self.prove_natural(&offset, attempts)? {
                    if self.prove_natural(&rest.clone().minus(&length), attempts)? {
                        bounds.push(length);
                    } else if self.prove_natural(&length.minus(&rest), attempts)? {
                        bounds.push(rest);
                    }
                }
            }
            (Op::Apply(Function::REPLACE), &[subject, pattern, replacement]) => {
                let (subject, growth) = (self.length_of(subject)?, self.growth(pattern, replacement)?);
                if self.prove_natural(&growth, attempts)? {
                    bounds.push(subject);
                } else if self.prove_natural(&growth.negated(), attempts)? {
                    bounds.push(subject.plus(&growth));
                } else {
                    bounds.push(subject.minus(&self.length_of(pattern)?));
                }
            }
            (Op::FromInt, &[number]) => {
                let is_numeral = self.prove_natural(&Linear::of(self.terms, number), attempts)?;
                bounds[0] = Linear::constant(u8::from(is_numeral));
            }
            _ => {}
        }
        Ok(bounds)
    }

    fn upper_bounds(&mut self, atom: Term, attempts: &mut u32) -> Ticked<Bounds> {
        Ok(match (self.terms.op(atom), self.terms.args(atom)) {
            (Op::Len, &[string]) => self.longest(string, attempts)?,
            (Op::IndexOf, &[string, needle, _]) => {
                // A match starts at least a needle before the end, and -1 is before every position.
                let (length, needle) = (self.length_of(string)?, self.length_of(needle)?);
                let last_start = length.clone().minus(&needle);
                if self.prove_natural(&last_start.clone().offset(1), attempts)? {
                    smallvec![last_start]
                } else if self.prove_natural(&needle.offset(-1), attempts)? {
                    smallvec![length.offset(-1)]
                } else {
                    smallvec![length]
                }
            }
            (Op::ToCode, _) => smallvec![Linear::constant(MAX_CHAR)],
            (Op::ToInt, &[string]) => {
                let digits =
                    self.terms.matching(string, Op::Substr).and_then(|[_, _, n]| self.terms.as_i64(n));
                let digits = digits.filter(|digits| (0..=64).contains(digits));
                digits
                    .map(|n| Linear::constant(IBig::from(10).pow(n as usize)).offset(-1))
                    .into_iter()
                    .collect()
            }
            (Op::Mod, _) => self.divisor(atom).map(|k| Linear::constant(k).offset(-1)).into_iter().collect(),
            _ => Bounds::new(),
        })
    }

    /// Upper bounds on the length of a string.
    fn longest(&mut self, string: Term, attempts: &mut u32) -> Ticked<Bounds> {
        let mut bounds = Bounds::new();
        match (self.terms.op(string), self.terms.args(string)) {
            (Op::Substr, &[source, offset, length]) => {
                let (whole, length) = (self.length_of(source)?, Linear::of(self.terms, length));
                if self.prove_natural(&length, attempts)? {
                    bounds.push(length);
                }
                let rest = whole.clone().minus(&Linear::of(self.terms, offset));
                if rest != whole && self.prove_natural(&rest, attempts)? {
                    bounds.push(rest);
                }
                bounds.push(whole);
            }
            (Op::Apply(Function::REPLACE), &[subject, pattern, replacement]) => {
                let (subject, growth) = (self.length_of(subject)?, self.growth(pattern, replacement)?);
                bounds.push(if self.prove_natural(&growth.negated(), attempts)? {
                    subject
                } else if self.prove_natural(&growth, attempts)? {
                    subject.plus(&growth)
                } else {
                    subject.plus(&self.length_of(replacement)?)
                });
            }
            (Op::FromCode, _) => bounds.push(Linear::constant(1)),
            (Op::FromInt, &[number]) => {
                let bound = Linear::of(self.terms, number).offset(1);
                if self.prove_natural(&bound, attempts)? {
                    bounds.push(bound);
                }
            }
            _ => {}
        }
        Ok(bounds)
    }

    fn growth(&mut self, pattern: Term, replacement: Term) -> Ticked<Linear> {
        Ok(self.length_of(replacement)?.minus(&self.length_of(pattern)?))
    }

    fn divisor(&self, division: Term) -> Option<IBig> {
        self.terms.as_int(self.terms.args(division)[1]).filter(|divisor| **divisor > IBig::ZERO).cloned()
    }
}
