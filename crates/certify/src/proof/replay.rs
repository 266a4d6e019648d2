//! Finding the hints of steps that follow by unit propagation: the search's own, and the tactics' lemmas.

use plait_budget::{Ticked, tick};
use plait_check::{Function, Term};
use rustc_hash::FxHashSet;

use super::propagation::Propagator;
use super::{Proof, Reason, StepId, is_connective};
use crate::lemma::Axiom;
use crate::store::Store;

impl Proof {
    /// The empty clause, from the steps so far and the clauses that the search derived, of which some are arithmetic.
    pub fn replay(&mut self, store: &Store, derived: Vec<(Vec<Term>, bool)>) -> Ticked<StepId> {
        let mut propagator = Propagator::default();
        let given: Vec<StepId> = (0..self.steps.len() as u32).map(StepId).collect();
        self.load(store, &mut propagator, &given, &[])?;
        for (clause, is_arithmetic) in derived {
            if is_arithmetic {
                let step = self.add(clause, Reason::Arithmetic);
                propagator.add(self, step)?;
            } else {
                assert!(propagator.learn(self, clause)?, "a learnt clause follows by propagation");
            }
        }
        Ok(self.add(
            Vec::new(),
            Reason::Propagation(propagator.hints().expect("the search ended in a conflict")),
        ))
    }

    /// Adds the steps, and the definitions of the connectives in them and in the other formulas.
    fn load(
        &mut self,
        store: &Store,
        propagator: &mut Propagator,
        steps: &[StepId],
        others: &[Term],
    ) -> Ticked<()> {
        let mut open = others.to_vec();
        for &step in steps {
            open.extend(&self.step(step).clause);
            propagator.add(self, step)?;
        }
        let mut seen = FxHashSet::default();
        while let Some(formula) = open.pop() {
            tick()?;
            if is_connective(store, formula) && seen.insert(formula.positive()) {
                open.extend(store.terms.args(formula));
                for step in self.define(store, formula.positive()) {
                    propagator.add(self, step)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn consequence(
        &mut self,
        store: &mut Store,
        clause: &[Term],
        axioms: Vec<Axiom>,
    ) -> Ticked<Reason> {
        let mut seen = FxHashSet::default();
        let mut steps = Vec::new();
        for axiom in axioms.into_iter().filter(|axiom| seen.insert(axiom.clone())) {
            steps.push(self.add(axiom.clause(store)?, Reason::Axiom(axiom)));
        }
        let mut propagator = Propagator::default();
        propagator.deny(clause);
        self.load(store, &mut propagator, &steps, clause)?;
        if propagator.hints().is_none() {
            let is_inequality = |&literal: &Term| store.function(literal) == Some(Function::AtMostZero);
            let denials: Vec<Term> =
                propagator.true_literals().filter(is_inequality).map(|literal| !literal).collect();
            let step = self.arithmetic(store, &denials)?;
            propagator.add(self, step)?;
        }
        Ok(Reason::Propagation(propagator.hints().expect("a lemma follows from its axioms")))
    }
}
