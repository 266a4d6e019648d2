//! Terms for the places that matter in a sequence. Quantifiers are instantiated at terms, and a string has none for them.

use plait_budget::{Ticked, charge};
use plait_term::{Op, SeqOp, Term, Terms};

use super::Family;
use super::alphabet::Meaning;
use crate::ledger::Ledger;
use crate::round::Round;

/// Has the read reduced, and shown to the quantifiers from the next round on.
fn name(terms: &mut Terms, ledger: &mut Ledger, sequence: Term, position: Term) {
    let read = terms.app(Op::Seq(SeqOp::Nth), &[sequence, position]);
    if ledger.landmarks.insert(read) {
        ledger.track(read);
    }
}

impl Family {
    /// Names where sequences differ, where a needle is found, and the values of a declared sort that have no name.
    pub(super) fn name_places(&self, round: &mut Round) -> Ticked<()> {
        let (terms, ledger) = (round.oracle.terms(), &mut *round.ledger);
        charge(self.differences.len() + self.searches.len())?;
        for &(sides, witness) in &self.differences {
            sides.into_iter().for_each(|side| name(terms, ledger, side, witness));
        }
        for &[haystack, needle] in &self.searches {
            let position = terms.app(Op::Seq(SeqOp::IndexOf), &[haystack, needle, Term::ZERO]);
            name(terms, ledger, haystack, position);
        }
        if !terms.sorts.has_declared_part(self.sort) {
            return Ok(());
        }
        for (&variable, &string) in &self.variables {
            let is_spare = |letter| matches!(self.alphabet.meanings.get(letter), Some(Meaning::Spare(_)));
            let word = round.value(string)?;
            if let Some(position) =
                word.word().iter().position(is_spare).filter(|_| self.strings.contains_key(&variable))
            {
                let position = round.terms().int(position);
                name(round.oracle.terms(), round.ledger, variable, position);
            }
        }
        Ok(())
    }
}
