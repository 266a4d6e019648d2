//! The search for a refutation: the shared CDCL(T) core proposes cases, and the tactics answer each with lemmas.

mod clauses;
mod encode;
mod rounds;

use plait_budget::{Ticked, with_fuel};
use plait_cdcl::{Derived, Solver};
use plait_check::Term;
use plait_engine::Verdict;

use crate::proof::{Proof, StepId};
use crate::store::Store;
use crate::tactics::{PLANS, Plan};
use clauses::Clauses;
use rounds::{Rounds, STUCK, Turn};

/// The work of each plan's first turn. The first plan solves most scripts, and has two shares.
const FIRST_SLICE: u64 = 150_000;

/// A proof, and its step with the empty clause; `None` if every plan has run out of lemmas.
pub fn refute(store: &mut Store, premises: &[Term]) -> Ticked<Option<(Proof, StepId)>> {
    let mut searches: Vec<Search> = PLANS.iter().map(Search::new).collect();
    let mut slice = FIRST_SLICE;
    while !searches.is_empty() {
        let mut next = 0;
        while let Some(search) = searches.get_mut(next) {
            let fuel = if next == 0 { 2 * slice } else { slice };
            match search.resume(store, premises, fuel) {
                Ok(true) => return searches.swap_remove(next).finish(store).map(Some),
                Ok(false) => next += 1,
                Err(STUCK) => drop(searches.remove(next)),
                Err(stop) => return Err(stop),
            }
        }
        slice = slice.saturating_mul(2);
    }
    Ok(None)
}

struct Search {
    solver: Solver,
    clauses: Clauses,
    rounds: Rounds,
    is_started: bool,
}

impl Search {
    fn new(plan: &'static Plan) -> Search {
        let mut solver = Solver::new();
        solver.take_journal();
        Search { solver, clauses: Clauses::default(), rounds: Rounds::new(plan), is_started: false }
    }

    /// Whether the premises are refuted.
    fn resume(&mut self, store: &mut Store, premises: &[Term], fuel: u64) -> Ticked<bool> {
        let Search { solver, clauses, rounds, is_started } = self;
        if !std::mem::replace(is_started, true) {
            premises.iter().try_for_each(|&premise| clauses.assume(store, solver, premise))?;
        }
        let verdict = with_fuel(fuel, || {
            solver.solve(&mut plait_term::Terms::default(), &mut Turn::new(store, clauses, rounds))
        })?;
        assert!(matches!(verdict, None | Some(Verdict::Unsat(_))), "the tactics accept no case");
        Ok(verdict.is_some())
    }

    fn finish(mut self, store: &mut Store) -> Ticked<(Proof, StepId)> {
        let Clauses { mut encoding, mut proof, .. } = self.clauses;
        let mut derived = Vec::new();
        for clause in self.solver.take_journal() {
            let is_arithmetic = matches!(clause, Derived::Arithmetic(_));
            let (Derived::Arithmetic(lits) | Derived::Learnt(lits)) = clause;
            let clause = lits.into_iter().map(|lit| encoding.formula(store, &self.solver, lit));
            derived.push((clause.collect::<Ticked<_>>()?, is_arithmetic));
        }
        let last = proof.replay(store, derived)?;
        Ok((proof, last))
    }
}
