//! The operators that are defined by others.

use dashu_int::IBig;
use plait_term::BitsOp::{self, Add, Concat, Mul, Neg, Or, SignExtend, Sle, ToInt, Udiv, Ule, Urem};
use plait_term::{Op, Term, Terms};

use crate::tables::folding::folded;

pub(super) fn apply(terms: &mut Terms, op: BitsOp, args: &[Term]) -> Term {
    folded(terms, Op::Bits(op), args)
}

pub(super) fn subtract(terms: &mut Terms, left: Term, right: Term) -> Term {
    let negated = apply(terms, Neg, &[right]);
    apply(terms, Add, &[left, negated])
}

/// The strict form of an order.
pub(super) fn less(terms: &mut Terms, at_most: BitsOp, left: Term, right: Term) -> Term {
    let at_least = apply(terms, at_most, &[right, left]);
    terms.not(at_least)
}

pub(super) fn equals(terms: &mut Terms, vector: Term, value: impl Into<IBig>) -> Term {
    let constant = terms.bits(value, terms.width(vector));
    terms.eq(vector, constant)
}

/// Whether only the sign is set.
pub(super) fn is_least(terms: &mut Terms, vector: Term) -> Term {
    equals(terms, vector, sign_weight(terms.width(vector)))
}

fn sign_weight(width: u32) -> IBig {
    IBig::ONE << (width as usize - 1)
}

fn is_negative(terms: &mut Terms, vector: Term) -> Term {
    let zero = terms.bits(0, terms.width(vector));
    less(terms, Sle, vector, zero)
}

fn negate_if(terms: &mut Terms, condition: Term, vector: Term) -> Term {
    let negated = apply(terms, Neg, &[vector]);
    terms.ite(condition, negated, vector)
}

/// An operator on the magnitudes of two signed operands, and whether each is negative.
fn on_magnitudes(terms: &mut Terms, op: BitsOp, operands: [Term; 2]) -> (Term, [Term; 2]) {
    let signs = operands.map(|operand| is_negative(terms, operand));
    let magnitudes = [0, 1].map(|at| negate_if(terms, signs[at], operands[at]));
    (apply(terms, op, &magnitudes), signs)
}

pub(super) fn signed_quotient(terms: &mut Terms, dividend: Term, divisor: Term) -> Term {
    let (quotient, signs) = on_magnitudes(terms, Udiv, [dividend, divisor]);
    let signs_differ = terms.ne(signs[0], signs[1]);
    negate_if(terms, signs_differ, quotient)
}

/// It has the sign of the dividend.
pub(super) fn signed_remainder(terms: &mut Terms, dividend: Term, divisor: Term) -> Term {
    let (remainder, signs) = on_magnitudes(terms, Urem, [dividend, divisor]);
    negate_if(terms, signs[0], remainder)
}

/// It has the sign of the divisor.
pub(super) fn signed_modulus(terms: &mut Terms, dividend: Term, divisor: Term) -> Term {
    let (magnitude, signs) = on_magnitudes(terms, Urem, [dividend, divisor]);
    let remainder = negate_if(terms, signs[0], magnitude);
    let cases = [equals(terms, magnitude, 0), terms.eq(signs[0], signs[1])];
    let (stays, shifted) = (terms.or(&cases), apply(terms, Add, &[remainder, divisor]));
    terms.ite(stays, remainder, shifted)
}

/// The first shift goes in the direction of the rotation, and the second against it.
pub(super) fn rotate(terms: &mut Terms, shifts: [BitsOp; 2], vector: Term, distance: Term) -> Term {
    let width = terms.bits(terms.width(vector), terms.width(vector));
    let along = apply(terms, Urem, &[distance, width]);
    let against = subtract(terms, width, along);
    let parts = [apply(terms, shifts[0], &[vector, along]), apply(terms, shifts[1], &[vector, against])];
    apply(terms, Or, &parts)
}

/// Adding the weight of the sign turns the signed order into the unsigned one.
pub(super) fn signed_value(terms: &mut Terms, vector: Term) -> Term {
    let width = terms.width(vector);
    let weight = terms.bits(sign_weight(width), width);
    let shifted = apply(terms, Add, &[vector, weight]);
    let summands = [apply(terms, ToInt, &[shifted]), terms.int(-sign_weight(width))];
    folded(terms, Op::Add, &summands)
}

#[derive(Clone, Copy)]
pub(super) enum Reading {
    Unsigned,
    Signed,
}

/// The result of an operation at a width where it does not wrap, and the values that the operands' width has.
pub(super) struct Exact {
    result: Term,
    at_most: BitsOp,
    least: Option<Term>,
    greatest: Term,
}

impl Reading {
    pub fn extend(self, terms: &mut Terms, vector: Term, extra: u32) -> Term {
        let (op, args) = match self {
            _ if extra == 0 => return vector,
            Reading::Unsigned => (Concat, [terms.bits(0, extra), vector]),
            Reading::Signed => (SignExtend, [vector, terms.int(extra)]),
        };
        apply(terms, op, &args)
    }

    pub fn exact_sum(self, terms: &mut Terms, left: Term, right: Term) -> Exact {
        self.exact(terms, [left, right], 1, |terms, left, right| apply(terms, Add, &[left, right]))
    }

    pub fn exact_difference(self, terms: &mut Terms, left: Term, right: Term) -> Exact {
        self.exact(terms, [left, right], 1, subtract)
    }

    pub fn exact_product(self, terms: &mut Terms, left: Term, right: Term) -> Exact {
        let extra = terms.width(left);
        self.exact(terms, [left, right], extra, |terms, left, right| apply(terms, Mul, &[left, right]))
    }

    fn exact(
        self,
        terms: &mut Terms,
        operands: [Term; 2],
        extra: u32,
        combine: fn(&mut Terms, Term, Term) -> Term,
    ) -> Exact {
        let width = terms.width(operands[0]);
        let [left, right] = operands.map(|operand| self.extend(terms, operand, extra));
        let (at_most, least, limit) = match self {
            Reading::Unsigned => (Ule, None, sign_weight(width + 1)),
            Reading::Signed => {
                (Sle, Some(terms.bits(-sign_weight(width), width + extra)), sign_weight(width))
            }
        };
        let greatest = terms.bits(limit - 1, width + extra);
        Exact { result: combine(terms, left, right), at_most, least, greatest }
    }
}

impl Exact {
    pub fn is_not_above(&self, terms: &mut Terms) -> Term {
        apply(terms, self.at_most, &[self.result, self.greatest])
    }

    pub fn is_not_below(&self, terms: &mut Terms) -> Term {
        self.least.map_or(Term::TRUE, |least| apply(terms, self.at_most, &[least, self.result]))
    }

    pub fn overflows(&self, terms: &mut Terms) -> Term {
        let limits = [self.is_not_below(terms), self.is_not_above(terms)];
        let fits = terms.and(&limits);
        terms.not(fits)
    }
}
