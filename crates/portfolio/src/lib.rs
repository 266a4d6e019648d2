//! The orchestrator: it races engines on the independent components of a query. Internal to Plait.
//!
//! Most queries are easy, so the leading engines first take short turns on the calling thread. Only a component
//! that survives this opening goes to the race, in which each engine has a thread and a copy of the terms.

mod affinity;
mod attempt;
mod circuits;
mod contest;
mod lane;
mod race;
mod report;
mod schedule;

use std::cmp::Reverse;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

use plait_budget::{Limits, Stop, Ticked, spent};
use plait_engine::{Engine, Features, Incremental};
use plait_rules::log;
use plait_rules::table::bits::FAVOUR_SAT;
use plait_term::{Term, Terms};

pub use affinity::Affinity;
pub use attempt::catch_panic;
use attempt::{Ending, attempt};
use circuits::Gates;
use contest::{Contender, Contest};
pub use plait_engine::Decision;
use race::Race;
pub use report::{EngineReport, Report};
pub use schedule::Schedule;

/// How many engines get a turn in the opening.
const OPENERS: usize = 3;
/// A turn is worth about three milliseconds.
const OPENING_FUEL: u64 = 60_000;
/// What an engine needs for an easy component, roughly. One that is too large for a turn goes straight to the race,
/// where no work is lost; if there is to be no race, its turn is longer.
const FUEL_PER_TERM: u64 = 50;
/// On circuits, the SAT solver gets eight times the share of any other engine.
const CIRCUIT_LEAD: i32 = 24;

/// An engine in one configuration.
#[derive(Clone)]
pub struct Entrant {
    pub name: String,
    pub engine: Arc<dyn Engine>,
    pub affinity: Affinity,
}

/// How far to go with a component.
#[derive(Clone, Copy)]
pub enum Reach<'a> {
    /// No further than the opening.
    Opening,
    /// To the end, or to these limits, which must already supervise the calling thread.
    Race(&'a Limits),
}

#[derive(Default)]
pub struct Portfolio {
    pub entrants: Vec<Entrant>,
    /// How many engines run at once; by default, one for each core.
    pub jobs: Option<usize>,
    pub schedule: Schedule,
    /// Lets every engine finish, and reports a disagreement as a bug.
    pub cross_check: bool,
    /// After a race that nobody won, waits a moment for the engines' counters.
    pub await_counters: bool,
    /// Hands freed memory back to the system, for an allocator that would hold on to it.
    pub release_memory: Option<fn()>,
    /// While formulas hold the circuits of bit-vectors, the entrant that is a SAT solver.
    pub circuit_solver: Option<usize>,
    /// Threads that were told to stop and may still be dropping their data.
    stragglers: Vec<JoinHandle<()>>,
}

impl Portfolio {
    /// Decides each component. As soon as one is unsatisfiable, the others are left unknown.
    pub fn solve(
        &mut self,
        terms: &mut Terms,
        components: &[Vec<Term>],
        reach: Reach,
        report: &mut Report,
    ) -> Ticked<Vec<Decision>> {
        self.stragglers.retain(|thread| !thread.is_finished());
        let contests = components.iter().map(|assertions| self.contest(terms, assertions));
        let mut contests = contests.collect::<Ticked<Vec<_>>>()?;
        let mut smallest_first: Vec<&mut Contest> = contests.iter_mut().collect();
        smallest_first.sort_by_key(|contest| contest.size);
        self.decide(terms, smallest_first, reach, report)?;
        Ok(contests.into_iter().map(Contest::into_decision).collect())
    }

    /// A new search of the first entrant that can keep one, with its name.
    pub fn incremental(&self) -> Option<(String, Box<dyn Incremental>)> {
        self.entrants.iter().find_map(|entrant| Some((entrant.name.clone(), entrant.engine.incremental()?)))
    }

    /// Waits until no thread is left, and their memory is free.
    pub fn settle(&mut self) {
        if !self.stragglers.is_empty() {
            // A lane catches its engine's panic, so there is none to pass on.
            self.stragglers.drain(..).for_each(|thread| drop(thread.join()));
            self.release();
        }
    }

    pub fn release(&self) {
        self.release_memory.inspect(|release| release());
    }

    fn contest<'a>(&self, terms: &Terms, assertions: &'a [Term]) -> Ticked<Contest<'a>> {
        let features = Features::of(terms, assertions)?;
        let score = |entrant: &Entrant| match self.schedule {
            Schedule::Adaptive => entrant.affinity.score(&features),
            Schedule::Fixed => 0,
        };
        let mut scores: Vec<(usize, i32)> = self.entrants.iter().map(score).enumerate().collect();
        if let Some(solver) = self.circuit_solver.filter(|_| self.schedule == Schedule::Adaptive) {
            let gates = Gates::of(terms, assertions)?;
            if gates != Gates::Few && FAVOUR_SAT.applies() {
                scores[solver].1 = scores.iter().map(|&(_, score)| score).max().unwrap_or(0) + CIRCUIT_LEAD;
                scores.retain(|&(entrant, _)| entrant == solver || gates == Gates::Many || self.cross_check);
            }
        }
        scores.sort_by_key(|&(_, score)| Reverse(score));
        let contender = |&(entrant, score): &(usize, i32)| Contender {
            entrant,
            share: affinity::share(scores[0].1 - score),
        };
        let contenders = scores.iter().map(contender).collect();
        Ok(Contest::new(assertions, features.size, contenders))
    }

    fn decide(
        &mut self,
        terms: &mut Terms,
        mut contests: Vec<&mut Contest>,
        reach: Reach,
        report: &mut Report,
    ) -> Ticked<()> {
        let Reach::Race(limits) = reach else { return self.open(terms, contests.into_iter(), report) };
        // A lone engine needs a thread only so that a deadline does not wait for its destructors.
        let threadless = self.entrants.len() == 1 && limits.deadline.is_none();
        if self.schedule == Schedule::Adaptive && !self.cross_check && !(threadless && contests.len() == 1) {
            let small = contests.iter_mut().map(|contest| &mut **contest);
            let small = small.filter(|contest| contest.size as u64 * FUEL_PER_TERM <= OPENING_FUEL);
            self.open(terms, small, report)?;
        }
        if contests.iter().any(|contest| contest.is_refuted()) {
            return Ok(());
        }
        contests.retain(|contest| contest.is_open());
        if !threadless && !contests.is_empty() {
            Race::run(
                self,
                terms,
                contests.iter_mut().map(|contest| &mut **contest).collect(),
                limits,
                report,
            )?;
            if log::is_recording() {
                self.replay(terms, &contests);
            }
            return Ok(());
        }
        for contest in contests {
            self.take_turns(terms, contest, u64::MAX, report)?;
            if contest.is_refuted() {
                break;
            }
        }
        Ok(())
    }

    /// A derivation is kept on the calling thread, so each winner of a race does its work again there.
    fn replay(&self, terms: &mut Terms, contests: &[&mut Contest]) {
        for contest in contests {
            if let Some((_, winner)) = contest.decided {
                attempt(&self.entrants[winner], terms, &contest.assertions, u64::MAX);
            }
        }
    }

    fn open<'c, 'a: 'c>(
        &self,
        terms: &mut Terms,
        contests: impl Iterator<Item = &'c mut Contest<'a>>,
        report: &mut Report,
    ) -> Ticked<()> {
        for contest in contests {
            self.take_turns(terms, contest, OPENING_FUEL + FUEL_PER_TERM * contest.size as u64, report)?;
            if contest.is_refuted() {
                break;
            }
        }
        Ok(())
    }

    /// Runs the leading engines one after the other on this thread. They share the store, and so its caches.
    fn take_turns(
        &self,
        terms: &mut Terms,
        contest: &mut Contest,
        fuel: u64,
        report: &mut Report,
    ) -> Ticked<()> {
        for Contender { entrant, .. } in contest.contenders.iter().copied().take(OPENERS).collect::<Vec<_>>()
        {
            let (start, work, derivation) = (Instant::now(), spent(), log::mark());
            let mut turn = attempt(&self.entrants[entrant], terms, &contest.assertions, fuel);
            let findings = std::mem::take(&mut turn.counters.findings);
            let entry = report.engine(&self.entrants[entrant].name);
            entry.time += start.elapsed();
            entry.work += spent() - work;
            let ending = entry.absorb(turn);
            if !matches!(ending, Ending::Sat(_) | Ending::Unsat(_)) {
                log::abandon(derivation, log::mark());
            }
            match ending {
                Ending::Unfinished => contest.hand_on(terms, &findings)?,
                Ending::Stopped(stop @ (Stop::Cancelled | Stop::Timeout | Stop::Fuel | Stop::WORK)) => {
                    return Err(stop);
                }
                Ending::Stopped(Stop::Memory) => {
                    self.release();
                    contest.record(&self.entrants, entrant, ending, report);
                }
                _ => contest.record(&self.entrants, entrant, ending, report),
            }
            if !contest.is_open() {
                break;
            }
        }
        Ok(())
    }
}

impl Drop for Portfolio {
    fn drop(&mut self) {
        self.settle();
    }
}
