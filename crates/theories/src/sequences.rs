//! Sequences. They are over-approximated: each such term is a variable.

use plait_budget::Ticked;
use plait_term::{Term, Terms};

use crate::ledger::Ledger;
use crate::theory::Theory;

#[derive(Default)]
pub(crate) struct Sequences;

impl Theory for Sequences {
    fn reduce(&mut self, _: &mut Terms, _: &mut Ledger, term: Term) -> Ticked<Term> {
        Ok(term)
    }
}
