//! What earlier checks leave to the next, and the way from goals of any theory to a decision.
//!
//! Goals in the core language go straight to [`strings`]. Others go to the refinement loop, whose rounds are to
//! [`strings`] what the checks of a script are.

mod candidate;
mod kept;
mod oracle;
mod repair;
mod strings;

use plait_budget::Ticked;
use plait_portfolio::Decision;
use plait_term::{Term, TermMap};
use plait_theories::Refiner;

use crate::query::Query;
use candidate::Candidate;
use oracle::{CoreOracle, Method};
use strings::Strings;

#[derive(Default)]
pub(crate) struct Recall {
    strings: Strings,
    refiner: Refiner,
    /// The model of the last satisfiable check, if that had other theories.
    extended: Option<Candidate>,
}

impl Recall {
    /// Holds the model of the last satisfiable check.
    pub fn candidate(&mut self) -> &mut Candidate {
        self.extended.as_mut().unwrap_or(&mut self.strings.candidate)
    }

    /// Follows a compaction of the store. The model is only a hint afterwards, so it may lose entries.
    pub fn rename(&mut self, images: &TermMap<Term>) {
        self.strings.rename(images);
        self.refiner.forget();
        self.extended = None;
    }

    /// How many terms of the store would have to be made again after a compaction.
    pub fn useful_terms(&self) -> usize {
        self.strings.useful_terms()
    }

    /// Decides the goals of a script's next check. On `Sat` the model is not in the decision but in the candidate.
    pub fn decide_next(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        self.decide(query, goals, Strings::decide_next, true)
    }

    /// Like [`Recall::decide_next`], for goals that say nothing of those to come.
    pub fn decide_aside(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        self.decide(query, goals, Strings::decide_aside, false)
    }

    /// Like [`Recall::decide_next`], with nothing from earlier checks.
    pub fn decide_afresh(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        self.decide(query, goals, Strings::decide_afresh, false)
    }

    fn decide(
        &mut self,
        query: &mut Query,
        goals: &[Term],
        method: Method,
        keeps_lemmas: bool,
    ) -> Ticked<Decision> {
        if !goals.iter().any(|&goal| query.terms.holds_theory(goal)) {
            let decision = method(&mut self.strings, query, goals)?;
            self.extended.take_if(|_| matches!(decision, Decision::Sat(_)));
            return Ok(decision);
        }
        let mut oracle = CoreOracle { query, strings: &mut self.strings, method };
        let refiner = if keeps_lemmas { &mut self.refiner } else { &mut Refiner::default() };
        let decision = refiner.decide(&mut oracle, goals);
        query.portfolio.circuit_solver = None;
        let mut decision = decision?;
        if let Decision::Sat(model) = &mut decision {
            self.extended.insert(Candidate::default()).replace(std::mem::take(model));
        }
        Ok(decision)
    }
}
