//! Unsatisfiable cores, by deleting blocks of halving size.
//!
//! A block is deleted only when the rest has been refuted, so the core is always unsatisfiable. It is minimal if
//! every trial is decided; a trial that takes much longer than the check did is given up, and its block is kept.

use std::time::{Duration, Instant};

use plait_budget::Limits;
use plait_portfolio::Decision;

use crate::stack::Assertion;
use crate::{Answer, Error, Solver};

const TRIAL_TIME_FACTOR: u32 = 10;
const SHORTEST_TRIAL: Duration = Duration::from_millis(500);

impl Solver {
    /// After `unsat`: the positions of a few of the assumptions that are unsatisfiable with the assertions.
    ///
    /// The search for a small core has the limits of a check, and returns what it has when they are reached.
    pub fn unsat_core(&mut self) -> Result<Vec<usize>, Error> {
        let assertions = self.stack.assertions.len();
        let core = self.core(|position, _| position >= assertions);
        self.portfolio.settle();
        Ok(core?.into_iter().map(|position| position - assertions).collect())
    }

    /// The assertions, then the assumptions.
    pub(crate) fn premises(&self) -> impl Iterator<Item = &Assertion> {
        self.stack.assertions.iter().chain(&self.assumptions)
    }

    /// Positions among the premises. Those that are not `optional` count as given, and are not listed.
    pub(crate) fn core(&mut self, optional: impl Fn(usize, &Assertion) -> bool) -> Result<Vec<usize>, Error> {
        if self.answer != Some(Answer::Unsat) {
            return Err(Error::new("there is no core: the last check did not answer unsat"));
        }
        let (core, given): (Vec<_>, Vec<_>) =
            self.premises().enumerate().partition(|&(at, held)| optional(at, held));
        let given: Vec<_> = given.into_iter().map(|(_, held)| held.term).collect();
        let mut core: Vec<_> = core.into_iter().map(|(position, held)| (position, held.term)).collect();
        let limits = self.limits();
        let mut block = core.len();
        while block > 0 {
            let mut start = 0;
            while start < core.len() && limits.check_time().is_ok() {
                let deleted = start..core.len().min(start + block);
                let rest = core[..start].iter().chain(&core[deleted.end..]).map(|&(_, term)| term);
                if self.refutes(&given.iter().copied().chain(rest).collect::<Vec<_>>(), &limits) {
                    core.drain(deleted);
                } else {
                    start = deleted.end;
                }
            }
            block = if block == 1 { 0 } else { block.div_ceil(2).min(core.len()) };
        }
        self.cancel.reset();
        Ok(core.into_iter().map(|(position, _)| position).collect())
    }

    fn refutes(&mut self, goals: &[plait_term::Term], limits: &Limits) -> bool {
        let patience = Instant::now() + SHORTEST_TRIAL.max(self.statistics.total * TRIAL_TIME_FACTOR);
        let deadline = Some(limits.deadline.map_or(patience, |deadline| deadline.min(patience)));
        let limits = Limits { deadline, ..limits.clone() };
        let (decision, statistics) = self.query(&limits, |query, recall| recall.decide(query, goals));
        self.statistics.report.bugs.extend(statistics.report.bugs);
        matches!(decision, Ok(Decision::Unsat))
    }
}
