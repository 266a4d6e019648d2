//! One search that is kept from check to check, with its clauses and all that it has learnt.
//!
//! The goals that last are asserted in it for good, and the others are assumed. Each is only rewritten, by itself,
//! so its form does not depend on the rest. A goal outside the engines' language is left out, which keeps a
//! refutation valid; a model is evaluated as always.

use plait_budget::{Ticked, spent};
use plait_engine::{Incremental, Verdict};
use plait_simplify::{Rewriter, is_in_engine_language};
use plait_term::{Term, TermMap, Terms};

use crate::query::Query;

/// Goals become permanent when they have outlasted this many times the work that building the search took.
const PROBATION: u64 = 2;
/// Terms of goals that are gone, beyond the size of the permanent ones, at which the search is built afresh.
const GARBAGE_ALLOWANCE: usize = 2000;

pub(super) struct Search {
    pub engine: String,
    solver: Box<dyn Incremental>,
    rewriter: Rewriter,
    /// Of every goal so far, `None` for one that is left out.
    forms: TermMap<Option<Term>>,
    /// How many goals it has taken for good.
    pub permanent: usize,
    permanent_size: usize,
    assumed_size: usize,
    pub terms_made: usize,
    building_work: u64,
    pub phase: Phase,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// It has taken no goals yet.
    Empty,
    /// The goals that are assumed are on probation, and the search has done this much work on them.
    Trying { work: u64 },
    /// It has lasted long enough to be worth its price, and those goals that have too can become permanent.
    Proven,
}

impl Search {
    /// `None` if no engine can keep a search.
    pub fn new(query: &Query) -> Option<Search> {
        let (engine, solver) = query.portfolio.incremental()?;
        Some(Search {
            engine,
            solver,
            rewriter: Rewriter::default(),
            forms: TermMap::default(),
            permanent: 0,
            permanent_size: 0,
            assumed_size: 0,
            terms_made: 0,
            building_work: 0,
            phase: Phase::Empty,
        })
    }

    pub fn is_cluttered(&self) -> bool {
        self.assumed_size > self.permanent_size + GARBAGE_ALLOWANCE
    }

    /// Takes these goals for good. They start with those that it has.
    pub fn commit(&mut self, terms: &mut Terms, goals: &[Term]) -> Ticked<()> {
        let (start, terms_before, assumed_size) = (spent(), terms.count(), self.assumed_size);
        for &goal in &goals[self.permanent..] {
            if let Some(form) = self.form(terms, goal)? {
                self.solver.assert(terms, form)?;
            }
        }
        self.permanent = goals.len();
        self.permanent_size += std::mem::replace(&mut self.assumed_size, assumed_size) - assumed_size;
        self.building_work += spent() - start;
        self.terms_made += terms.count() - terms_before;
        self.phase = Phase::Trying { work: 0 };
        Ok(())
    }

    pub fn decide(&mut self, query: &mut Query, goals: &[Term]) -> Ticked<Verdict> {
        let mut assumptions = Vec::with_capacity(goals.len() - self.permanent);
        for &goal in &goals[self.permanent..] {
            assumptions.extend(self.form(query.terms, goal)?);
        }
        let report = query.statistics.report.engine(&self.engine);
        let verdict = self.solver.solve(query.terms, &assumptions, &mut report.counters)?;
        report.outcome = "kept from earlier checks".into();
        Ok(verdict)
    }

    /// Counts work towards the end of the probation.
    pub fn note_trial(&mut self, more: u64) {
        if let Phase::Trying { work } = self.phase {
            let work = work + more;
            self.phase =
                if work < PROBATION * self.building_work { Phase::Trying { work } } else { Phase::Proven };
        }
    }

    fn form(&mut self, terms: &mut Terms, goal: Term) -> Ticked<Option<Term>> {
        if let Some(&form) = self.forms.get(&goal) {
            return Ok(form);
        }
        let rewritten = self.rewriter.rewrite(terms, goal)?;
        let parts = terms.post_order(&[rewritten])?;
        self.assumed_size += parts.len();
        let form = parts.iter().all(|&part| is_in_engine_language(terms, part)).then_some(rewritten);
        self.forms.insert(goal, form);
        Ok(form)
    }
}
