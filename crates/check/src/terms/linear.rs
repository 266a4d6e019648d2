//! The normal form of sums, products and inequalities.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid};

use super::store::{Op, Term, Terms, check_bits};
use crate::budget::{Checked, invalid};
use crate::function::{Function, Sort};

/// The work of multiplying or dividing two integers.
pub(super) fn cost(a: &IBig, b: &IBig) -> usize {
    1 + (1 + a.bit_len() / 64) * (1 + b.bit_len() / 64) / 32
}

impl Terms {
    pub(crate) fn int(&mut self, value: impl Into<IBig>) -> Checked<Term> {
        self.intern(Op::Sum { coefficients: Rc::default(), constant: value.into() }, Sort::Int, &[])
    }

    /// The value of a non-empty string of decimal digits.
    pub(crate) fn decimal(&mut self, digits: &str) -> Checked<IBig> {
        if let Ok(small) = digits.parse::<u64>() {
            return Ok(small.into());
        }
        let length = digits.trim_start_matches('0').len();
        check_bits(3 * length)?;
        self.budget.charge(digits.len() / 8 + (length / 64).pow(2))?;
        digits.parse().or_else(|_| invalid("a numeral is expected"))
    }

    /// The sum of `constant` and multiples of any terms of sort `Int`.
    pub fn sum(&mut self, parts: &[(IBig, Term)], mut constant: IBig) -> Checked<Term> {
        let (mut count, mut bits) = (0, constant.bit_len());
        for (factor, term) in parts {
            if self.sort(*term) != Sort::Int {
                return invalid("a part of a sum is not an integer");
            }
            let (coefficients, offset) = self.numbers(*term);
            let mut work = 0;
            for number in coefficients.iter().chain([offset]) {
                (count, bits) = (count + 1, bits.max(factor.bit_len() + number.bit_len()));
                work += cost(factor, number) - 1;
            }
            self.budget.charge(work)?;
            self.check_room(count * (32 + bits / 8))?;
        }
        self.budget.charge(1 + count * (1 + bits / 4096))?;
        let mut flat = Vec::with_capacity(count);
        for (factor, term) in parts {
            let (coefficients, offset) = self.numbers(*term);
            let args = if let Op::Sum { .. } = self.op(*term) { self.args(*term) } else { &[*term] };
            constant += factor * offset;
            flat.extend(args.iter().copied().zip(coefficients.iter().map(|c| factor * c)));
        }
        flat.sort_unstable_by_key(|(term, _)| *term);
        flat.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        flat.retain(|(_, coefficient)| !coefficient.is_zero());
        let args: Vec<Term> = flat.iter().map(|(term, _)| *term).collect();
        self.ordered_sum(&args, flat.into_iter().map(|(_, coefficient)| coefficient).collect(), constant)
    }

    /// The coefficients and the constant of any term of sort `Int`.
    fn numbers(&self, term: Term) -> (&[IBig], &IBig) {
        static ITSELF: ([IBig; 1], IBig) = ([IBig::ONE], IBig::ZERO);
        match self.op(term) {
            Op::Sum { coefficients, constant } => (coefficients, constant),
            _ => (&ITSELF.0, &ITSELF.1),
        }
    }

    fn ordered_sum(&mut self, args: &[Term], coefficients: Rc<[IBig]>, constant: IBig) -> Checked<Term> {
        match args {
            [only] if coefficients[0].is_one() && constant.is_zero() => Ok(*only),
            _ => self.intern(Op::Sum { coefficients, constant }, Sort::Int, args),
        }
    }

    /// `a ≤ b`.
    pub(crate) fn at_most(&mut self, a: Term, b: Term) -> Checked<Term> {
        let difference = self.sum(&[(IBig::ONE, a), (IBig::NEG_ONE, b)], IBig::ZERO)?;
        self.at_most_zero(difference)
    }

    /// Of `e ≤ 0` and its negation `1 − e ≤ 0`, the one whose constant is not positive has no sign.
    /// That choice does not depend on the order in which terms were made.
    pub(super) fn at_most_zero(&mut self, mut e: Term) -> Checked<Term> {
        let mut negated = false;
        if let Op::Sum { coefficients, constant } = self.op(e).clone() {
            negated = constant > IBig::ZERO;
            if coefficients.is_empty() {
                return Ok(Term::TRUE.negated_if(negated));
            }
            let divisor = self.common_divisor(&coefficients)?;
            if negated || !divisor.is_one() {
                self.budget
                    .charge(coefficients.iter().chain([&constant]).map(|c| cost(c, &divisor)).sum())?;
                let rounded_up = -(-constant).div_euclid(&divisor);
                let (divisor, constant) =
                    if negated { (-divisor, 1 - rounded_up) } else { (divisor, rounded_up) };
                let args = self.args(e).to_vec();
                e = self.ordered_sum(&args, coefficients.iter().map(|c| c / &divisor).collect(), constant)?;
            }
        }
        Ok(self.intern(Op::Apply(Function::AtMostZero), Sort::Bool, &[e])?.negated_if(negated))
    }

    fn common_divisor(&mut self, numbers: &[IBig]) -> Checked<IBig> {
        let mut divisor = IBig::ZERO;
        for number in numbers {
            if divisor.is_one() {
                break;
            }
            let mut rest = number.abs();
            while !rest.is_zero() {
                // A division takes the length of the divisor times that of the quotient.
                let quotient = divisor.bit_len().saturating_sub(rest.bit_len());
                self.budget.charge(1 + (1 + rest.bit_len() / 64) * (1 + quotient / 64) / 16)?;
                let remainder = &divisor % &rest;
                divisor = std::mem::replace(&mut rest, remainder);
            }
        }
        Ok(divisor)
    }

    pub(super) fn product(&mut self, a: Term, b: Term) -> Checked<Term> {
        match (self.as_int(a), self.as_int(b)) {
            (Some(factor), _) => self.sum(&[(factor.clone(), b)], IBig::ZERO),
            (_, Some(factor)) => self.sum(&[(factor.clone(), a)], IBig::ZERO),
            _ => self.intern(Op::Apply(Function::Product), Sort::Int, &[a.min(b), a.max(b)]),
        }
    }
}
