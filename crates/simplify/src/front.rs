//! The terms of the core language that must not reach an engine: those about languages that are not ground.

use plait_term::{Op, Sort, Term, Terms};

/// A quick test on one term, true of all that might need lowering.
pub fn may_be_front(terms: &Terms, term: Term) -> bool {
    match (terms.op(term), terms.args(term)) {
        (Op::Var(_), _) => terms.sort(term) == Sort::RegLan,
        (Op::Eq, &[left, _]) => terms.sort(left) == Sort::RegLan,
        _ => false,
    }
}
