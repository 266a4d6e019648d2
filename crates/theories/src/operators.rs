//! The operators of Z3 and cvc5, and back-references. They are over-approximated: each such term is a variable.

use plait_budget::Ticked;
use plait_term::{Term, Terms};

use crate::ledger::Ledger;
use crate::theory::Theory;

#[derive(Default)]
pub(crate) struct Operators;

impl Theory for Operators {
    fn reduce(&mut self, _: &mut Terms, _: &mut Ledger, term: Term) -> Ticked<Term> {
        Ok(term)
    }
}
