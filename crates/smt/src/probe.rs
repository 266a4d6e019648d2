//! Further questions about premises that have a model: all that optimisation and enumeration need of the solver.

use dashu_int::IBig;
use plait_budget::{Limits, Ticked};
use plait_parser::Origin;
use plait_portfolio::Decision;
use plait_term::{Model, Term, Terms, Value};

use crate::query::Query;
use crate::recall::Recall;
use crate::{Answer, Solver};

/// A brief step may take this many times the work of the hardest question so far, and at least this many ticks.
const BRIEF_FACTOR: u64 = 4;
const LEAST_BRIEF: u64 = 2_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Patience {
    /// For a guess that the search can do without.
    Brief,
    /// All that the limits leave.
    Full,
}

/// Between its calls, the solver's model satisfies the premises.
pub(crate) struct Probe<'s> {
    solver: &'s mut Solver,
    limits: Limits,
    brief_work: u64,
    /// Formulas that are taken with the premises.
    pub held: Vec<Term>,
}

impl<'s> Probe<'s> {
    pub fn new(solver: &'s mut Solver, limits: Limits) -> Probe<'s> {
        let brief_work = solver.progress.check_work.saturating_mul(BRIEF_FACTOR).max(LEAST_BRIEF);
        Probe { solver, limits, brief_work, held: Vec::new() }
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.solver.terms
    }

    /// The declared constants in scope.
    pub fn constants(&self) -> Vec<Term> {
        let definitions = self.solver.names.definitions().map(|(_, definition)| definition);
        let declared = definitions.filter(|definition| definition.origin == Origin::Declared);
        declared.map(|definition| definition.body).filter(|&body| self.solver.terms.is_var(body)).collect()
    }

    /// Decides the premises with some more formulas. Only `Sat` changes the model.
    pub fn decide(&mut self, extra: &[Term], patience: Patience) -> Answer {
        let goals = [&self.solver.goals(), &self.held, extra].concat();
        let (before, work) = (self.model(), self.solver.statistics.work);
        let reuse = !self.solver.config.minimal_preprocessing && !self.solver.config.cross_check;
        let decision = self.run(patience, |query, recall| {
            let goals = query.expand(&goals)?;
            if reuse { recall.decide_aside(query, &goals) } else { recall.decide_afresh(query, &goals) }
        });
        let answer = match decision.unwrap_or_else(|stop| Decision::Unknown(stop.to_string())) {
            Decision::Sat(_) => Answer::Sat,
            Decision::Unsat(_) => Answer::Unsat,
            Decision::Unknown(reason) => Answer::Unknown(reason),
        };
        if answer != Answer::Sat {
            self.adopt(before);
        }
        if !matches!(answer, Answer::Unknown(_)) {
            let work = self.solver.statistics.work - work;
            self.brief_work = self.brief_work.max(work.saturating_mul(BRIEF_FACTOR));
        }
        answer
    }

    /// The value of an integer term in the model, also past the limits, or why it has none.
    pub fn integer(&mut self, term: Term) -> Result<IBig, String> {
        let limits = self.solver.reading_limits();
        match plait_budget::supervised(limits, || self.solver.evaluate(term)) {
            Ok(Value::Int(value)) => Ok(value),
            Ok(other) => unreachable!("{other:?} is not an integer"),
            Err(error) => Err(error.to_string()),
        }
    }

    /// Brief work on the model and on what it satisfies, which is in the core language.
    pub fn inspect<T>(&mut self, work: impl FnOnce(&mut Query, &[Term], &Model) -> Ticked<T>) -> Ticked<T> {
        let goals = [&self.solver.goals()[..], &self.held].concat();
        self.run(Patience::Brief, |query, recall| {
            let goals = query.expand(&goals)?;
            work(query, &goals, recall.candidate().model().unwrap_or(&Model::default()))
        })
    }

    pub fn model(&mut self) -> Model {
        self.solver.recall.candidate().model().cloned().unwrap_or_default()
    }

    /// Takes a model in which the evaluator has accepted the premises.
    pub fn adopt(&mut self, model: Model) {
        self.solver.recall.candidate().replace(model);
    }

    pub fn be_more_patient(&mut self) {
        self.brief_work = self.brief_work.saturating_mul(2);
    }

    /// Fails once the limits are reached.
    pub fn check_limits(&self) -> Ticked<()> {
        self.limits.check_effort()
    }

    fn run<T>(
        &mut self,
        patience: Patience,
        work: impl FnOnce(&mut Query, &mut Recall) -> Ticked<T>,
    ) -> Ticked<T> {
        self.check_limits()?;
        let limits = match patience {
            Patience::Brief => self.limits.with_work(self.brief_work),
            Patience::Full => self.limits.clone(),
        };
        let (result, statistics) = self.solver.query(&limits, work);
        self.solver.statistics.absorb(statistics);
        result
    }
}
