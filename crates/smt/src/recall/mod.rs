//! What earlier checks leave to the next, and the way from goals of any theory to a decision.
//!
//! Goals in the core language go straight to [`strings`]. Others go to the refinement loop, whose rounds are to
//! [`strings`] what the checks of a script are.

mod candidate;
mod kept;
mod oracle;
mod repair;
mod search;
mod strings;

use plait_budget::{Stop, Ticked, with_fuel};
use plait_portfolio::Decision;
use plait_rules::table::query::REUSE_MODEL;
use plait_term::{Model, Term, TermMap, Value};
use plait_theories::{Refiner, has_finite_universe};

use crate::query::Query;
use candidate::Candidate;
use kept::Turn;
use oracle::CoreOracle;
use strings::{Method, Strings};

/// In ticks. The last model may give a recursive function arguments on which it takes long.
const MOST_REUSE_WORK: u64 = 500_000;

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
        self.strings.useful_terms() + self.refiner.terms_made()
    }

    /// Decides the goals of a script's next check. On `Sat` the model is not in the decision but in the candidate.
    pub fn decide_next(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        self.decide(query, goals, Method::InTurn(Turn::Check))
    }

    /// Like [`Recall::decide_next`], for goals that say nothing of those to come.
    pub fn decide_aside(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        self.decide(query, goals, Method::Aside)
    }

    /// Like [`Recall::decide_next`], with nothing from earlier checks.
    pub fn decide_afresh(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Decision> {
        self.decide(query, goals, Method::Afresh)
    }

    /// The value of a term that holds quantifiers in the last model, or the construct that leaves it without one.
    pub fn settle(&mut self, query: &mut Query, term: Term) -> Ticked<Result<Value, String>> {
        let model = self.candidate().model().cloned().unwrap_or_default();
        let mut oracle = CoreOracle { query, strings: &mut Strings::default(), method: Method::Afresh };
        Ok(Refiner::evaluate(&mut oracle, &model, term)?
            .map_err(|undefined| undefined.construct(query.terms)))
    }

    fn decide(&mut self, query: &mut Query, goals: &[Term], method: Method) -> Ticked<Decision> {
        if !goals.iter().any(|&goal| query.terms.holds_theory(goal)) {
            let decision = self.strings.decide(query, goals, method)?;
            self.extended.take_if(|_| matches!(decision, Decision::Sat(_)));
            return Ok(decision);
        }
        if method != Method::Afresh && self.still_holds(query, goals)? {
            query.credit("reuse");
            return Ok(Decision::Sat(Model::default()));
        }
        let keeps_lemmas = matches!(method, Method::InTurn(_));
        let mut oracle = CoreOracle { query, strings: &mut self.strings, method };
        let refiner = if keeps_lemmas { &mut self.refiner } else { &mut Refiner::default() };
        let decision = refiner.decide(&mut oracle, goals);
        query.portfolio.circuit_solver = None;
        let mut decision = decision?;
        if let Decision::Sat(model) = &mut decision {
            self.extended.get_or_insert_default().accept(query.terms, std::mem::take(model), goals);
        }
        Ok(decision)
    }

    fn still_holds(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<bool> {
        let Some(candidate) = self.extended.as_mut().filter(|_| REUSE_MODEL.is_on()) else {
            return Ok(false);
        };
        candidate.forget_if_long();
        // The evaluator compares arrays as if each declared sort were infinite, and the new goals may hold some.
        if candidate.model().is_some_and(has_finite_universe) {
            return Ok(false);
        }
        match with_fuel(MOST_REUSE_WORK, || candidate.satisfies(query.terms, goals)) {
            // Another model may have smaller numbers.
            Err(Stop::Limit(_)) => Ok(false),
            holds => Ok(holds? == Some(true) && REUSE_MODEL.applies()),
        }
    }
}
