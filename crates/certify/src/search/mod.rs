//! The search for a refutation: the shared CDCL(T) core proposes cases, and the tactics answer each with lemmas.

mod clauses;
mod encode;

use plait_budget::{Stop, Ticked, spent, with_fuel};
use plait_cdcl::{Derived, Outcome, Solver, Theory};
use plait_check::{Op, Term};
use plait_engine::Verdict;

use crate::Missing;
use crate::lemma::Lemmas;
use crate::proof::{Proof, StepId};
use crate::store::Store;
use crate::tactics::{Case, FIRST_TACTIC, TACTICS, Tactic};
use crate::view::View;
use clauses::Clauses;

/// The work that a tactic is first allowed for one case. It doubles whenever that is too little.
const FIRST_ALLOWANCE: u64 = 100_000;
/// In one round of this many, the later tactics get their turn even if an earlier one has lemmas.
const FAIR_PERIOD: usize = 8;
const STUCK: Stop = Stop::Limit("no tactic has a lemma");

/// A proof, and its step with the empty clause.
pub fn refute(store: &mut Store, premises: &[Term]) -> Ticked<Result<(Proof, StepId), Missing>> {
    let mut solver = Solver::new();
    solver.take_journal();
    let mut search = Search::new(store);
    for &premise in premises {
        search.clauses.assume(search.store, &mut solver, premise)?;
    }
    match solver.solve(&mut plait_term::Terms::default(), &mut search) {
        Ok(verdict) => assert!(matches!(verdict, Verdict::Unsat(_)), "the tactics accept no case"),
        Err(STUCK) => return Ok(Err(search.missing)),
        Err(stop) => return Err(stop),
    }
    let Clauses { mut encoding, mut proof, .. } = search.clauses;
    let mut derived = Vec::new();
    for clause in solver.take_journal() {
        let is_arithmetic = matches!(clause, Derived::Arithmetic(_));
        let (Derived::Arithmetic(lits) | Derived::Learnt(lits)) = clause;
        let clause = lits.into_iter().map(|lit| encoding.formula(store, &solver, lit));
        derived.push((clause.collect::<Ticked<_>>()?, is_arithmetic));
    }
    let last = proof.replay(store, derived)?;
    Ok(Ok((proof, last)))
}

struct Search<'s> {
    store: &'s mut Store,
    clauses: Clauses,
    rounds: usize,
    /// For [`FIRST_TACTIC`], and then for each of [`TACTICS`].
    allowances: Vec<u64>,
    start: u64,
    /// The work of the calls that ran out of their allowance.
    wasted: u64,
    missing: Missing,
}

enum Progress {
    Lemmas,
    Idle,
    /// The tactic needs more work than it may have now.
    Starved,
}

impl<'s> Search<'s> {
    fn new(store: &'s mut Store) -> Search<'s> {
        let allowances = vec![FIRST_ALLOWANCE; TACTICS.len() + 1];
        let clauses = Clauses::default();
        Search { store, clauses, rounds: 0, allowances, start: spent(), wasted: 0, missing: Missing::Lemma }
    }

    /// Unless it is the last hope, a tactic that has starved waits until the others have had as much work.
    fn attempt(
        &mut self,
        solver: &mut Solver,
        case: &mut Case,
        (number, tactic): (usize, Tactic),
        is_last_hope: bool,
    ) -> Ticked<Progress> {
        let allowance = self.allowances[number];
        let useful = spent() - self.start - self.wasted;
        if allowance > FIRST_ALLOWANCE && self.wasted > useful && !is_last_hope {
            return Ok(Progress::Starved);
        }
        let (mut lemmas, before) = (Lemmas::default(), spent());
        let is_starved = with_fuel(allowance, || tactic(self.store, case, &mut lemmas))?.is_none();
        if is_starved {
            self.wasted += spent() - before;
            self.allowances[number] = allowance.saturating_mul(2);
        }
        Ok(match self.clauses.add(self.store, solver, lemmas)? {
            true => Progress::Lemmas,
            false if is_starved => Progress::Starved,
            false => Progress::Idle,
        })
    }

    fn diagnose(&self, view: &View) -> Missing {
        let terms = &self.store.terms;
        let mut open: Vec<Term> = [&view.atoms[..], &view.integers, &view.strings].concat();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(term) = open.pop() {
            match terms.op(term) {
                Op::Opaque(head) if !["holds", "="].contains(&&**head) => {
                    let mut words =
                        head.split([' ', '(', ')']).filter(|word| !["", "_", "as"].contains(word));
                    return Missing::Meaning(words.next().unwrap_or_default().into());
                }
                _ if seen.insert(term) => open.extend(terms.args(term)),
                _ => {}
            }
        }
        Missing::Lemma
    }
}

impl Theory for Search<'_> {
    fn final_check(&mut self, solver: &mut Solver, _: &mut plait_term::Terms) -> Ticked<Outcome> {
        self.rounds += 1;
        let mut case = Case::new(self.clauses.encoding.view(self.store, solver, self.rounds)?);
        let first = self.attempt(solver, &mut case, (0, FIRST_TACTIC), false)?;
        if matches!(first, Progress::Lemmas) || self.clauses.define(self.store, solver)? {
            return Ok(Outcome::Refined);
        }
        let mut waiting: Vec<(usize, Tactic)> = (1..).zip(TACTICS).collect();
        waiting.extend(matches!(first, Progress::Starved).then_some((0, FIRST_TACTIC)));
        let (mut is_refined, mut is_last_hope) = (false, false);
        while !waiting.is_empty() {
            for tactic in std::mem::take(&mut waiting) {
                match self.attempt(solver, &mut case, tactic, is_last_hope)? {
                    Progress::Lemmas if !self.rounds.is_multiple_of(FAIR_PERIOD) => {
                        return Ok(Outcome::Refined);
                    }
                    Progress::Lemmas => is_refined = true,
                    Progress::Starved => waiting.push(tactic),
                    Progress::Idle => {}
                }
            }
            if is_refined {
                return Ok(Outcome::Refined);
            }
            is_last_hope = true;
        }
        for tactic in crate::tactics::LAST_RESORTS {
            let mut lemmas = Lemmas::default();
            tactic(self.store, &mut case, &mut lemmas)?;
            if self.clauses.add(self.store, solver, lemmas)? {
                return Ok(Outcome::Refined);
            }
        }
        self.missing = self.diagnose(&case.view);
        Err(STUCK)
    }
}
