//! One query from start to end: simplify, decide the components, rebuild the model, evaluate.
//!
//! `sat` leaves this file only with a model that the evaluator has accepted on the formulas as they came in.

use std::time::Instant;

use plait_budget::{Limits, Ticked, spent};
use plait_engine::Features;
use plait_expand::Expander;
use plait_parser::print;
use plait_portfolio::{Decision, Portfolio, Reach, Schedule};
use plait_rules::table::query::REUSE_VERDICT;
use plait_simplify::{Effort, Preprocessed, preprocess};
use plait_term::{Evaluator, Model, Term, Terms};
use plait_theories::Refiner;
use rustc_hash::FxHashMap;

use crate::Statistics;

/// Sat or unsat, for each simplified component met so far, by its sorted assertions.
pub(crate) type Verdicts = FxHashMap<Vec<Term>, Decision>;

pub(crate) struct Query<'s> {
    pub terms: &'s mut Terms,
    pub expander: &'s mut Expander,
    pub portfolio: &'s mut Portfolio,
    pub verdicts: &'s mut Verdicts,
    pub effort: Effort,
    pub limits: &'s Limits,
    pub statistics: &'s mut Statistics,
}

impl Query<'_> {
    /// What the premises say without deferred terms.
    pub fn expand(&mut self, goals: &[Term]) -> Ticked<Vec<Term>> {
        self.expander.formulas(self.terms, goals)
    }

    /// The goals are in the core language, as for all methods but [`Query::simplified`].
    pub fn decide(&mut self, goals: &[Term]) -> Ticked<Decision> {
        self.decide_within(goals, Reach::Race(self.limits))
    }

    /// Gives up after a few milliseconds for each engine.
    pub fn decide_if_easy(&mut self, goals: &[Term]) -> Ticked<Decision> {
        self.decide_within(goals, Reach::Opening)
    }

    /// The same query under tighter limits, which must supervise the thread while it is used.
    pub fn within<'t>(&'t mut self, limits: &'t Limits) -> Query<'t> {
        let Query { terms, expander, portfolio, verdicts, effort, statistics, .. } = self;
        Query { terms, expander, portfolio, verdicts, effort: *effort, limits, statistics }
    }

    pub fn credit(&mut self, winner: &str) {
        self.statistics.report.winner = Some(winner.into());
    }

    fn decide_within(&mut self, goals: &[Term], reach: Reach) -> Ticked<Decision> {
        let (start, work) = (Instant::now(), spent());
        let preprocessed =
            tracing::debug_span!("simplify").in_scope(|| preprocess(self.terms, goals, self.effort));
        self.statistics.simplifying += start.elapsed();
        self.statistics.simplifying_work += spent() - work;
        self.credit("simplify");
        let mut problem = match preprocessed? {
            Preprocessed::Open(problem) => problem,
            Preprocessed::Unsat(refutation) => return Ok(Decision::Unsat(refutation)),
        };
        tracing::debug!(components = problem.components.len(), "simplified");
        let components = problem.components.len();
        let decision = self.decide_components(std::mem::take(&mut problem.components), reach);
        self.statistics.components = components;
        let model = match decision? {
            Decision::Sat(model) => problem.rebuilder.rebuild(self.terms, model)?,
            other => return Ok(other),
        };
        if Evaluator::first_unsatisfied(self.terms, &model, goals)?.is_none() {
            return Ok(Decision::Sat(model));
        }
        Ok(match problem.approximated {
            Some(construct) => Decision::incomplete(&construct),
            None => {
                self.statistics
                    .report
                    .bugs
                    .push("simplify: the rebuilt model does not satisfy the assertions".into());
                Decision::Unknown("a bug in simplify".into())
            }
        })
    }

    fn decide_components(&mut self, mut components: Vec<Vec<Term>>, reach: Reach) -> Ticked<Decision> {
        // The fixed schedule divides the timeout once.
        if self.portfolio.schedule == Schedule::Fixed && components.len() > 1 {
            components = vec![components.concat()];
        }
        let mut whole = Decision::Sat(Model::default());
        components.retain(|component| match self.verdicts.get(&key(component)) {
            Some(known) if REUSE_VERDICT.applies() => {
                conjoin(&mut whole, known.clone());
                self.statistics.report.winner = Some("reuse".into());
                false
            }
            _ => true,
        });
        if matches!(whole, Decision::Unsat(_)) {
            return Ok(whole);
        }
        let may_sweep = !self.portfolio.cross_check && self.portfolio.circuit_solver.is_none();
        if self.effort == Effort::Full && matches!(reach, Reach::Race(_)) && may_sweep {
            for component in std::mem::take(&mut components) {
                match self.sweep(&component)? {
                    Some(model) => conjoin(&mut whole, Decision::Sat(model)),
                    None => components.push(component),
                }
            }
        }
        let decisions = self.portfolio.solve(self.terms, &components, reach, &mut self.statistics.report)?;
        for (component, decision) in components.iter().zip(decisions) {
            if self.effort == Effort::Full && !matches!(decision, Decision::Unknown(_)) {
                self.verdicts.insert(key(component), decision.clone());
            }
            conjoin(&mut whole, decision);
        }
        Ok(whole)
    }

    /// The problem as the engines would get it, as a script.
    pub fn simplified(&mut self, goals: &[Term]) -> Ticked<String> {
        let mut script = String::from("(set-logic QF_SLIA)\n");
        let mut assertions = vec![Term::FALSE];
        let mut goals = goals.to_vec();
        if goals.iter().any(|&goal| self.terms.holds_theory(goal)) {
            script += "; the other theories are reduced, before any lemma\n";
            goals = Refiner::reduced(self.terms, &goals)?;
        }
        if let Preprocessed::Open(problem) = preprocess(self.terms, &goals, self.effort)? {
            let sizes: Vec<usize> = problem.components.iter().map(Vec::len).collect();
            script += &format!("; assertions in each component: {sizes:?}\n");
            if let Some(largest) = problem.components.last() {
                let traits = Features::of(self.terms, largest)?.traits();
                script += &format!(
                    "; traits of the largest:{}\n",
                    traits.map(|name| format!(" {name:?}")).collect::<String>()
                );
            }
            if let Some(construct) = problem.approximated {
                script += &format!("; over-approximated: {}\n", construct.escape_debug());
            }
            assertions = problem.components.concat();
        }
        Ok(script + &print::script(self.terms, &assertions)? + "(check-sat)")
    }
}

fn key(component: &[Term]) -> Vec<Term> {
    let mut key = component.to_vec();
    key.sort_unstable();
    key
}

fn conjoin(whole: &mut Decision, part: Decision) {
    match (&mut *whole, part) {
        (Decision::Sat(model), Decision::Sat(more)) => model.extend(more),
        (Decision::Unsat(_), _) | (Decision::Unknown(_), Decision::Sat(_) | Decision::Unknown(_)) => {}
        (_, worse) => *whole = worse,
    }
}
