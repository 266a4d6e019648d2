//! A final check is a round, in which the tactics of a plan are asked in turn until one has a new lemma.

use plait_budget::{Stop, Ticked, spent, with_fuel};
use plait_cdcl::{Outcome, Solver, Theory};

use super::clauses::Clauses;
use crate::lemma::Lemmas;
use crate::store::Store;
use crate::tactics::{Case, Plan, Tactic};

/// The work that a tactic is first allowed for one case. It doubles whenever that is too little.
const FIRST_ALLOWANCE: u64 = 100_000;
/// In one round of this many, the later tactics get their turn even if an earlier one has lemmas.
const FAIR_PERIOD: usize = 8;

pub const STUCK: Stop = Stop::Limit("no tactic has a lemma");

/// What lasts from one round to the next.
pub struct Rounds {
    plan: &'static Plan,
    count: usize,
    /// For each tactic, and then for each last resort.
    allowances: Vec<u64>,
    /// The work of the calls that ran out of their allowance, less all other work.
    waste: i64,
}

impl Rounds {
    pub fn new(plan: &'static Plan) -> Rounds {
        let allowances = vec![FIRST_ALLOWANCE; plan.tactics.len() + plan.last_resorts.len()];
        Rounds { plan, count: 0, allowances, waste: 0 }
    }
}

/// One stretch of a plan's search.
pub struct Turn<'s> {
    store: &'s mut Store,
    clauses: &'s mut Clauses,
    rounds: &'s mut Rounds,
    /// How much work `waste` has taken into account.
    accounted: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Lemmas,
    Idle,
    /// The tactic needs more work than it may have now.
    Starved,
}

impl<'s> Turn<'s> {
    pub fn new(store: &'s mut Store, clauses: &'s mut Clauses, rounds: &'s mut Rounds) -> Turn<'s> {
        Turn { store, clauses, rounds, accounted: spent() }
    }

    fn work_since_last_asked(&mut self) -> i64 {
        (spent() - std::mem::replace(&mut self.accounted, spent())) as i64
    }

    /// Unless nothing else is left, a tactic that has starved waits until the others have had as much work.
    fn ask(
        &mut self,
        solver: &mut Solver,
        case: &mut Case,
        number: usize,
        is_last_hope: bool,
    ) -> Ticked<Progress> {
        let Plan { tactics, last_resorts, .. } = self.rounds.plan;
        let tactic: Tactic = *tactics.get(number).unwrap_or_else(|| &last_resorts[number - tactics.len()]);
        let allowance = self.rounds.allowances[number];
        self.rounds.waste -= self.work_since_last_asked();
        if allowance > FIRST_ALLOWANCE && self.rounds.waste > 0 && !is_last_hope {
            return Ok(Progress::Starved);
        }
        let (mut lemmas, before) = (Lemmas::default(), spent());
        let is_starved = with_fuel(allowance, || tactic(self.store, case, &mut lemmas))?.is_none();
        if is_starved && spent() - before >= allowance {
            self.rounds.waste += self.work_since_last_asked();
            self.rounds.allowances[number] = allowance.saturating_mul(2);
        }
        Ok(match self.clauses.add(self.store, solver, lemmas)? {
            true => Progress::Lemmas,
            false if is_starved => Progress::Starved,
            false => Progress::Idle,
        })
    }
}

impl Theory for Turn<'_> {
    fn final_check(&mut self, solver: &mut Solver, _: &mut plait_term::Terms) -> Ticked<Outcome> {
        self.rounds.count += 1;
        let mut view = self.clauses.encoding.view(self.store, solver, self.rounds.count)?;
        view.is_regular = self.rounds.plan.is_regular || view.has_languages(self.store);
        let mut case = Case::new(view);
        let first = self.ask(solver, &mut case, 0, false)?;
        if first == Progress::Lemmas || self.clauses.define(self.store, solver)? {
            return Ok(Outcome::Refined);
        }
        let ordinary = self.rounds.plan.tactics.len();
        let is_fair = self.rounds.count.is_multiple_of(FAIR_PERIOD);
        let mut waiting: Vec<usize> =
            (usize::from(first == Progress::Idle)..self.rounds.allowances.len()).collect();
        let (mut is_refined, mut is_last_hope) = (false, false);
        while !waiting.is_empty() && !is_refined {
            for number in std::mem::take(&mut waiting) {
                if is_refined && (!is_fair || number >= ordinary) {
                    break;
                }
                match self.ask(solver, &mut case, number, is_last_hope)? {
                    Progress::Lemmas => is_refined = true,
                    Progress::Starved => waiting.push(number),
                    Progress::Idle => {}
                }
            }
            is_last_hope = true;
        }
        if is_refined { Ok(Outcome::Refined) } else { Err(STUCK) }
    }
}
