//! Identities that need no look inside the operands. Those of sums and products follow from `polynomial`.

use dashu_int::ops::BitTest;
use plait_rules::table::bits::BITS_IDENTITY;
use plait_term::BitsOp::{And, Ashr, Lshr, Or, Shl, Sle, Ule, Xor};
use plait_term::{Op, Term, Terms};

pub(super) fn by_identity(terms: &mut Terms, term: Term) -> Option<Term> {
    let &[left, right] = terms.args(term) else { return None };
    let is_zero =
        |terms: &Terms, vector: Term| terms.as_bits(vector).is_some_and(|value| value.bit_len() == 0);
    let simpler = match terms.op(term) {
        Op::Bits(And | Or) if left == right => left,
        Op::Bits(Xor) if left == right => terms.bits(0, terms.width(term)),
        op @ Op::Bits(And | Or | Xor) if left > right => terms.app(op, &[right, left]),
        Op::Bits(Shl | Lshr | Ashr) if is_zero(terms, left) => left,
        Op::Bits(Ule | Sle) if left == right => Term::TRUE,
        Op::Bits(Ule) if is_zero(terms, left) => Term::TRUE,
        Op::Eq => choice_equals(terms, left, right).or_else(|| choice_equals(terms, right, left))?,
        _ => return None,
    };
    BITS_IDENTITY.applies().then_some(simpler)
}

/// A condition that was turned into a constant, such as `bvcomp` makes, and is compared with one.
fn choice_equals(terms: &mut Terms, choice: Term, constant: Term) -> Option<Term> {
    let [condition, then, otherwise] = terms.matching(choice, Op::Ite)?;
    [then, otherwise, constant].iter().all(|&vector| terms.is_constant(vector)).then(|| {
        if constant == then || constant == otherwise {
            terms.signed(condition, constant == then)
        } else {
            Term::FALSE
        }
    })
}
