//! The models given so far, as the values of the constants that tell them apart.

use indexmap::IndexSet;
use plait_budget::Ticked;
use plait_term::{Evaluator, Model, Term, Terms, Value};
use rustc_hash::FxBuildHasher;

use crate::probe::Probe;

pub(super) struct Seen {
    pub constants: Vec<Term>,
    rows: IndexSet<Vec<Value>, FxBuildHasher>,
}

impl Seen {
    pub fn new(constants: Vec<Term>) -> Seen {
        Seen { constants, rows: IndexSet::default() }
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn clear(&mut self) {
        self.rows.clear();
    }

    /// Takes note of the solver's model.
    pub fn add(&mut self, probe: &mut Probe) -> Ticked<()> {
        let row = probe.inspect(|query, _, model| self.row(query.terms, model))?;
        self.rows.insert(row);
        Ok(())
    }

    pub fn contains(&self, terms: &mut Terms, model: &Model) -> Ticked<bool> {
        Ok(self.rows.contains(&self.row(terms, model)?))
    }

    /// Formulas that hold in exactly the other models.
    pub fn excluded(&self, terms: &mut Terms) -> Vec<Term> {
        let exclude = |row: &Vec<Value>| {
            let differs = |(&constant, value)| {
                let value = terms.constant(value);
                terms.ne(constant, value)
            };
            let differences: Vec<Term> = self.constants.iter().zip(row).map(differs).collect();
            terms.or(&differences)
        };
        self.rows.iter().map(exclude).collect()
    }

    fn row(&self, terms: &mut Terms, model: &Model) -> Ticked<Vec<Value>> {
        let mut evaluator = Evaluator::default();
        self.constants.iter().map(|&constant| evaluator.value(terms, model, constant)).collect()
    }
}
