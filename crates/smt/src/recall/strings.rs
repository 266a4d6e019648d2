//! Incremental solving in the core language.
//!
//! A check tries the last model, then the search that is kept over the lasting assertions, then a local
//! repair. `unsat` is concluded only from a subset of the goals. `sat` is concluded only when the evaluator has
//! accepted each goal with the values that its variables have now.

use plait_budget::{Ticked, spent};
use plait_portfolio::Decision;
use plait_rules::table::query::{REPAIR_MODEL, REUSE_MODEL};
use plait_term::{Model, Term, TermMap};

use super::candidate::Candidate;
use super::kept::{Keeper, Turn};
use super::repair;
use crate::query::Query;

/// What a question has to do with those before and after it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// It is the next of a series.
    InTurn(Turn),
    /// It may use the last model, but says nothing of the questions to come.
    Aside,
    Afresh,
}

#[derive(Default)]
pub(super) struct Strings {
    /// Holds the model of the last satisfiable check.
    pub candidate: Candidate,
    keeper: Keeper,
}

impl Strings {
    /// Follows a compaction of the store. The model is only a hint afterwards, so it may lose entries.
    pub fn rename(&mut self, images: &TermMap<Term>) {
        self.candidate.rename(images);
        self.keeper.forget();
    }

    /// How many terms of the store would have to be made again after a compaction.
    pub fn useful_terms(&self) -> usize {
        self.keeper.terms_made()
    }

    /// On `Sat` the model is not in the decision but in the candidate.
    pub fn decide(&mut self, query: &mut Query, goals: &[Term], method: Method) -> Ticked<Decision> {
        match method {
            Method::InTurn(turn) => self.decide_in_turn(query, goals, turn),
            Method::Aside => self.decide_aside(query, goals),
            Method::Afresh => self.decide_afresh(query, goals),
        }
    }

    fn decide_in_turn(&mut self, query: &mut Query, goals: &[Term], turn: Turn) -> Ticked<Decision> {
        self.keeper.follow(goals, turn);
        if self.still_holds(query, goals)? {
            return Ok(Decision::Sat(Model::default()));
        }
        if let Some(decision) = self.keeper.decide(query, &mut self.candidate, goals, turn)? {
            return Ok(decision);
        }
        let start = spent();
        let decision = self.repair_or_restart(query, goals);
        self.keeper.note_work_without(spent() - start);
        decision
    }

    fn decide_aside(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        match self.still_holds(query, goals)? {
            true => Ok(Decision::Sat(Model::default())),
            false => self.repair_or_restart(query, goals),
        }
    }

    fn decide_afresh(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        let mut decision = query.decide(goals)?;
        if let Decision::Sat(model) = &mut decision {
            self.candidate.replace(std::mem::take(model));
        }
        Ok(decision)
    }

    fn still_holds(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<bool> {
        self.candidate.forget_if_long();
        let holds = self.candidate.model().is_some()
            && REUSE_MODEL.is_on()
            && self.candidate.violated(query.terms, goals)?.is_empty()
            && REUSE_MODEL.applies();
        if holds {
            query.credit("reuse");
        }
        Ok(holds)
    }

    fn repair_or_restart(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        if self.candidate.model().is_some()
            && REPAIR_MODEL.applies()
            && let Some(decision) = repair::repair(query, &mut self.candidate, goals)?
        {
            return Ok(decision);
        }
        self.decide_afresh(query, goals)
    }
}
