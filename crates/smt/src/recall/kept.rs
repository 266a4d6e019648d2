//! When a [`Search`] is kept, and which goals it takes for good.
//!
//! Such a search costs something to build and misses the deeper preprocessing. So it is built only once the other
//! ways have cost as much, it gets only a multiple of their work, and each failure doubles the wait for the next,
//! until one has proved its worth.

use plait_budget::{Stop, Ticked, spent, with_fuel};
use plait_engine::Verdict;
use plait_portfolio::Decision;
use plait_rules::table::query::KEEP_SEARCH;
use plait_term::{Model, Term};

use super::candidate::{Candidate, shared_prefix};
use super::search::{Phase, Search};
use crate::query::Query;

/// Checks that take less work than this gain nothing from a kept search.
const CHEAP_CHECK: u64 = 10_000;
/// Roughly the work of rewriting and encoding one term.
const WORK_PER_TERM: u64 = 20;
/// A check may take this many times the work of the hardest one that did without.
const PATIENCE: u64 = 2;

/// How some goals follow on the last ones.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Turn {
    /// They are those of a script's next check.
    Check,
    /// They are a further round of one check. That a goal is still there says nothing of whether it will last.
    Round,
    /// Likewise, but the last is a guess, and there is too little work allowed to build anything.
    Guess,
}

#[derive(Default)]
pub(super) struct Keeper {
    stage: Stage,
    /// Of the last turn.
    goals: Vec<Term>,
    /// How many goals have stayed since the search last took some for good; without one, since the check before.
    lasting: usize,
    /// The work of the hardest turn that did without a search.
    hardest_without: u64,
    failures: u32,
}

enum Stage {
    /// The turns since the last search have taken this much work.
    Waiting {
        work: u64,
    },
    /// The last search was dropped through no fault of its own, so the next need not wait.
    Renewing,
    Keeping(Box<Search>),
}

impl Default for Stage {
    fn default() -> Stage {
        Stage::Waiting { work: 0 }
    }
}

impl Keeper {
    pub fn forget(&mut self) {
        (self.goals, self.lasting) = (Vec::new(), 0);
        if let Stage::Keeping(_) = self.stage {
            self.stage = Stage::default();
        }
    }

    pub fn terms_made(&self) -> usize {
        if let Stage::Keeping(search) = &self.stage { search.terms_made } else { 0 }
    }

    pub fn follow(&mut self, goals: &[Term], turn: Turn) {
        let shared = shared_prefix(&self.goals, goals);
        self.goals.splice(shared.., goals[shared..].iter().copied());
        if matches!(&self.stage, Stage::Keeping(search) if shared < search.permanent) {
            self.stage = Stage::default();
        }
        self.lasting = match self.stage {
            Stage::Waiting { .. } if turn == Turn::Check || self.lasting == 0 => shared,
            Stage::Renewing => shared,
            Stage::Waiting { .. } | Stage::Keeping(_) => self.lasting.min(shared),
        };
    }

    pub fn note_work_without(&mut self, more: u64) {
        if more > CHEAP_CHECK {
            self.hardest_without = self.hardest_without.max(more);
            if let Stage::Waiting { work } = &mut self.stage {
                *work = work.saturating_add(more);
            }
        }
    }

    /// `None` if there is no search, or it has failed. A model goes to the candidate.
    pub fn decide(
        &mut self,
        query: &mut Query,
        candidate: &mut Candidate,
        goals: &[Term],
        turn: Turn,
    ) -> Ticked<Option<Decision>> {
        let price = WORK_PER_TERM * query.terms.count() as u64;
        // Work that is interrupted may leave the search in any state, so it is put back only after a success.
        let search = self.take_search(query, price, turn);
        let Some(mut search) = search.filter(|_| KEEP_SEARCH.applies()) else { return Ok(None) };
        let is_proven = search.phase == Phase::Proven && turn != Turn::Guess;
        let fuel = price + PATIENCE * self.hardest_without;
        let decision = match with_fuel(fuel, || self.run(&mut search, query, goals, is_proven)) {
            Ok(Some(Verdict::Unsat(refutation))) => Some(Decision::Unsat(refutation)),
            Ok(Some(Verdict::Sat(model))) => {
                candidate.update(query.terms, model)?;
                candidate.violated(query.terms, goals)?.is_empty().then(|| Decision::Sat(Model::default()))
            }
            Ok(Some(Verdict::Unknown(_)) | None) | Err(Stop::Limit(_)) => None,
            Err(stop) => return Err(stop),
        };
        match decision {
            None if turn == Turn::Guess => self.stage = Stage::Renewing,
            None => self.failures += 1,
            Some(_) => {
                query.credit(&search.engine);
                self.failures = self.failures.saturating_sub(is_proven.into());
                self.stage = if search.is_cluttered() { Stage::Renewing } else { Stage::Keeping(search) };
            }
        }
        Ok(decision)
    }

    /// The search that there is, or a new one if it is time.
    fn take_search(&mut self, query: &Query, price: u64, turn: Turn) -> Option<Box<Search>> {
        let can_build = self.lasting > 0 && turn != Turn::Guess;
        match std::mem::take(&mut self.stage) {
            Stage::Keeping(search) => return Some(search),
            Stage::Renewing if can_build => {}
            Stage::Waiting { work } if can_build && work >> self.failures.min(u64::BITS - 1) > price => {}
            stage => {
                self.stage = stage;
                return None;
            }
        }
        Search::new(query).map(Box::new)
    }

    /// A search that is new or proven first takes the lasting goals for good, and they are counted anew.
    fn run(
        &mut self,
        search: &mut Search,
        query: &mut Query,
        goals: &[Term],
        is_proven: bool,
    ) -> Ticked<Verdict> {
        if is_proven || search.phase == Phase::Empty {
            search.commit(query.terms, &goals[..std::mem::replace(&mut self.lasting, goals.len())])?;
            return search.decide(query, goals);
        }
        let start = spent();
        let verdict = search.decide(query, goals)?;
        search.note_trial(spent() - start);
        Ok(verdict)
    }
}
