//! What the theories share: the normal forms so far, and what is still to be reduced.

use indexmap::{IndexMap, IndexSet};
use plait_rules::{detail, log};
use plait_term::{Op, Sort, Term, Terms};
use rustc_hash::FxBuildHasher;

use crate::applications::Applications;

#[derive(Default)]
pub(crate) struct Ledger {
    /// Of every term outside the core language that has been reduced, arguments first.
    pub forms: IndexMap<Term, Term, FxBuildHasher>,
    pub applications: Applications,
    /// To be reduced and asserted.
    pub axioms: Vec<Term>,
    /// To be reduced only.
    pub tracked: Vec<Term>,
    /// Whether any bit-vector has become bits.
    pub has_circuits: bool,
    /// The lemmas that equate a recursive call with its body. Like the goals, they hold terms of the user's.
    pub unfoldings: Vec<Term>,
    /// Terms that no goal holds, at which quantifiers are worth instantiating.
    pub landmarks: IndexSet<Term, FxBuildHasher>,
}

impl Ledger {
    /// A term that has not been reduced stands for itself.
    pub fn normal_form(&self, term: Term) -> Term {
        self.forms.get(&term).copied().unwrap_or(term)
    }

    /// Asserts a formula of any theory. It must be valid, or only define variables that are new.
    pub fn assume(&mut self, axiom: Term) {
        log::describe(|| detail![axiom]);
        self.axioms.push(axiom);
    }

    /// Has a term reduced, so that it has a value in the next model.
    pub fn track(&mut self, term: Term) {
        self.tracked.push(term);
    }

    /// The variable for what a model chooses as the value of the operator at these arguments. Congruence is seen to,
    /// and the value goes into the model's table for the operator.
    pub fn application(&mut self, terms: &mut Terms, op: Op, args: &[Term], sort: Sort) -> Term {
        self.applications.find(op, args).unwrap_or_else(|| {
            let result = terms.variable("result", sort);
            self.applications.insert(op, args, result);
            self.tracked.extend(args.iter().chain([&result]));
            result
        })
    }
}
