//! Bit-vectors: SMT-LIB's operators, with those of Z3 and cvc5.

mod derived;
mod indexed;

use plait_term::BitsOp::{Add, And, Ashr, Lshr, Mul, Neg, Not, Or, Shl, Sle, Udiv, Ule, Urem, Xor};
use plait_term::{BitsOp, Sort, Term, Terms};

use super::standard::fold;
use crate::operator::Operator;
use crate::signature::Signature::{self, Fixed, Open, Slots};
use crate::signature::Slot::{self, Is, Like, Such};
use derived::Reading::{Signed, Unsigned};
use derived::{apply, less, subtract};

pub(super) const BITS: Slot = Such("a bit-vector", |_, sort| matches!(sort, Sort::BitVec(_)));
const ONE: Signature = Slots(&[BITS]);
const TWO: Signature = Slots(&[BITS, Like(0)]);
const MANY: Signature = Open(&[BITS, Like(0)]);
const INDEXED: Signature = Slots(&[BITS, Is(Sort::Int)]);

/// An operator on one bit-vector, on two of one width, or on more from the left.
macro_rules! operator {
    ($names:expr, |$terms:ident, $only:ident| $body:expr) => {
        Operator::new($names, ONE, |$terms, args| {
            let $only = args[0];
            Ok($body)
        })
    };
    ($names:expr, $signature:expr, |$terms:ident, $left:ident, $right:ident| $body:expr) => {
        Operator::new($names, $signature, |terms, args| fold(terms, args, |$terms, $left, $right| $body))
    };
}

pub(super) const OPERATORS: &[Operator] = &[
    operator!(&["bvnot"], |t, a| apply(t, Not, &[a])),
    operator!(&["bvneg"], |t, a| apply(t, Neg, &[a])),
    operator!(&["bvand"], MANY, |t, a, b| apply(t, And, &[a, b])),
    operator!(&["bvor"], MANY, |t, a, b| apply(t, Or, &[a, b])),
    operator!(&["bvxor"], MANY, |t, a, b| apply(t, Xor, &[a, b])),
    operator!(&["bvnand"], TWO, |t, a, b| inverted(t, And, a, b)),
    operator!(&["bvnor"], TWO, |t, a, b| inverted(t, Or, a, b)),
    operator!(&["bvxnor"], MANY, |t, a, b| inverted(t, Xor, a, b)),
    operator!(&["bvadd"], MANY, |t, a, b| apply(t, Add, &[a, b])),
    operator!(&["bvsub"], MANY, |t, a, b| subtract(t, a, b)),
    operator!(&["bvmul"], MANY, |t, a, b| apply(t, Mul, &[a, b])),
    operator!(&["bvudiv", "bvudiv_i"], TWO, |t, a, b| apply(t, Udiv, &[a, b])),
    operator!(&["bvurem", "bvurem_i"], TWO, |t, a, b| apply(t, Urem, &[a, b])),
    operator!(&["bvsdiv", "bvsdiv_i"], TWO, |t, a, b| derived::signed_quotient(t, a, b)),
    operator!(&["bvsrem", "bvsrem_i"], TWO, |t, a, b| derived::signed_remainder(t, a, b)),
    operator!(&["bvsmod", "bvsmod_i"], TWO, |t, a, b| derived::signed_modulus(t, a, b)),
    operator!(&["bvshl"], TWO, |t, a, b| apply(t, Shl, &[a, b])),
    operator!(&["bvlshr"], TWO, |t, a, b| apply(t, Lshr, &[a, b])),
    operator!(&["bvashr"], TWO, |t, a, b| apply(t, Ashr, &[a, b])),
    operator!(&["ext_rotate_left"], TWO, |t, a, b| derived::rotate(t, [Shl, Lshr], a, b)),
    operator!(&["ext_rotate_right"], TWO, |t, a, b| derived::rotate(t, [Lshr, Shl], a, b)),
    operator!(&["bvcomp"], TWO, |t, a, b| as_bit(t, |t| t.eq(a, b))),
    operator!(&["bvultbv"], TWO, |t, a, b| as_bit(t, |t| less(t, Ule, a, b))),
    operator!(&["bvsltbv"], TWO, |t, a, b| as_bit(t, |t| less(t, Sle, a, b))),
    operator!(&["bvredand"], |t, a| as_bit(t, |t| derived::equals(t, a, -1))),
    operator!(&["bvredor"], |t, a| as_bit(t, |t| negated(t, |t| derived::equals(t, a, 0)))),
    Operator::new(&["bvite"], Slots(&[Is(Sort::BitVec(1)), BITS, Like(1)]), |terms, args| {
        let condition = derived::equals(terms, args[0], 1);
        Ok(terms.ite(condition, args[1], args[2]))
    }),
    Operator::new(&["concat"], Open(&[BITS]), indexed::concat),
    Operator::new(&["extract"], Slots(&[BITS, Is(Sort::Int), Is(Sort::Int)]), indexed::extract).indexed(2),
    Operator::new(&["repeat"], INDEXED, indexed::repeat).indexed(1),
    Operator::new(&["zero_extend"], INDEXED, |t, args| indexed::extend(t, Unsigned, args)).indexed(1),
    Operator::new(&["sign_extend"], INDEXED, |t, args| indexed::extend(t, Signed, args)).indexed(1),
    Operator::new(&["rotate_left"], INDEXED, |t, args| indexed::rotate(t, args, true)).indexed(1),
    Operator::new(&["rotate_right"], INDEXED, |t, args| indexed::rotate(t, args, false)).indexed(1),
];

pub(super) const PREDICATES: &[Operator] = &[
    operator!(&["bvule"], TWO, |t, a, b| apply(t, Ule, &[a, b])),
    operator!(&["bvuge"], TWO, |t, a, b| apply(t, Ule, &[b, a])),
    operator!(&["bvult"], TWO, |t, a, b| less(t, Ule, a, b)),
    operator!(&["bvugt"], TWO, |t, a, b| less(t, Ule, b, a)),
    operator!(&["bvsle"], TWO, |t, a, b| apply(t, Sle, &[a, b])),
    operator!(&["bvsge"], TWO, |t, a, b| apply(t, Sle, &[b, a])),
    operator!(&["bvslt"], TWO, |t, a, b| less(t, Sle, a, b)),
    operator!(&["bvsgt"], TWO, |t, a, b| less(t, Sle, b, a)),
    operator!(&["bvnego"], |t, a| derived::is_least(t, a)),
    operator!(&["bvuaddo"], TWO, |t, a, b| Unsigned.exact_sum(t, a, b).overflows(t)),
    operator!(&["bvsaddo"], TWO, |t, a, b| Signed.exact_sum(t, a, b).overflows(t)),
    operator!(&["bvusubo"], TWO, |t, a, b| less(t, Ule, a, b)),
    operator!(&["bvssubo"], TWO, |t, a, b| Signed.exact_difference(t, a, b).overflows(t)),
    operator!(&["bvumulo"], TWO, |t, a, b| Unsigned.exact_product(t, a, b).overflows(t)),
    operator!(&["bvsmulo"], TWO, |t, a, b| Signed.exact_product(t, a, b).overflows(t)),
    operator!(&["bvsdivo"], TWO, |t, a, b| {
        let both = [derived::is_least(t, a), derived::equals(t, b, -1)];
        t.and(&both)
    }),
    operator!(&["bvumul_noovfl"], TWO, |t, a, b| Unsigned.exact_product(t, a, b).is_not_above(t)),
    operator!(&["bvsmul_noovfl"], TWO, |t, a, b| Signed.exact_product(t, a, b).is_not_above(t)),
    operator!(&["bvsmul_noudfl"], TWO, |t, a, b| Signed.exact_product(t, a, b).is_not_below(t)),
    Operator::new(&["bit2bool"], INDEXED, |terms, args| {
        let bit = indexed::extract(terms, &[args[0], args[1], args[1]])?;
        Ok(derived::equals(terms, bit, 1))
    })
    .indexed(1),
];

pub(super) const CONVERSIONS: &[Operator] = &[
    Operator::new(&["int_to_bv", "int2bv", "nat2bv"], Fixed(&[Sort::Int, Sort::Int]), indexed::from_int)
        .indexed(1),
    operator!(&["ubv_to_int", "bv2nat", "bv2int"], |t, a| apply(t, BitsOp::ToInt, &[a])),
    // Z3 may name the width, and ignores it.
    Operator::new(&["bv2int"], INDEXED, |terms, args| Ok(apply(terms, BitsOp::ToInt, &args[..1]))).indexed(1),
    operator!(&["sbv_to_int"], |t, a| derived::signed_value(t, a)),
];

fn inverted(terms: &mut Terms, op: BitsOp, left: Term, right: Term) -> Term {
    let plain = apply(terms, op, &[left, right]);
    apply(terms, Not, &[plain])
}

fn negated(terms: &mut Terms, formula: impl FnOnce(&mut Terms) -> Term) -> Term {
    let formula = formula(terms);
    terms.not(formula)
}

fn as_bit(terms: &mut Terms, formula: impl FnOnce(&mut Terms) -> Term) -> Term {
    let (formula, one, zero) = (formula(terms), terms.bits(1, 1), terms.bits(0, 1));
    terms.ite(formula, one, zero)
}
