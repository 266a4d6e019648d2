//! The steps of a proof. Most are first noted without their details, which are worked out for those that the last needs.

mod arithmetic;
mod connectives;
mod propagation;
mod replay;
mod spell;
mod write;

use plait_arith::Int;
use plait_check::Term;

use crate::lemma::Axiom;

pub use connectives::is_connective;
pub use write::renumbered;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepId(u32);

#[derive(Clone, Debug)]
pub enum Reason {
    Premise,
    And(Term),
    Axiom(Axiom),
    Propagation(Vec<StepId>),
    /// A multiplier for each literal.
    Farkas(Vec<Int>),
    /// Still to be worked out: the clause is valid over the integers.
    Arithmetic,
    /// Still to be worked out: the clause follows by unit propagation and one step of arithmetic.
    Consequence(Vec<Axiom>),
}

struct Step {
    clause: Vec<Term>,
    reason: Reason,
}

#[derive(Default)]
pub struct Proof {
    steps: Vec<Step>,
}

impl Proof {
    pub fn add(&mut self, mut clause: Vec<Term>, reason: Reason) -> StepId {
        if !matches!(reason, Reason::Farkas(_)) {
            clause.retain(|&literal| literal != Term::FALSE);
            clause.sort_unstable();
            clause.dedup();
        }
        self.steps.push(Step { clause, reason });
        StepId(self.steps.len() as u32 - 1)
    }

    fn step(&self, id: StepId) -> &Step {
        &self.steps[id.0 as usize]
    }
}
