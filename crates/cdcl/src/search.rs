//! The search loop: propagate, justify, decide, and ask the theory when nothing is left to decide.
//!
//! A decision justifies the oldest relevant gate that waits for one, so an easy problem takes few. Once
//! conflicts show that a problem is hard, the variables of recent conflicts go first (VSIDS) and the simplex
//! propagates bounds; before that, both cost more than they save. Restarts follow the Luby sequence.
//! Assumptions all share level 1.

use plait_arith::Feasibility;
use plait_budget::{Ticked, charge};
use plait_engine::Verdict;
use plait_rules::log;
use plait_rules::table::search::{BRANCH_AND_BOUND, DECIDE, EMPTY_CLAUSE, FAILED_ASSUMPTIONS, LEARN_CLAUSE};
use plait_term::Terms;

use crate::sat::Conflict;
use crate::state::Activation;
use crate::{Derived, Lit, Outcome, Solver, Theory};

/// Conflicts per unit of the Luby sequence.
const RESTART_UNIT: u64 = 100;
/// The branches that the simplex may try alone before the search takes over one of them.
const FIRST_BRANCHES: usize = 2;
/// The result of a search under assumptions.
#[derive(Clone, Debug)]
pub enum UnderAssumptions {
    /// A model of the assumptions, or an end of the search that does not rest on them.
    Decided(Verdict),
    /// These assumptions, at least one, cannot hold together, unless the theory gave up on some case.
    Blocked(Vec<Lit>),
}

enum Progress {
    Continue,
    Conflict(Conflict),
    Done(UnderAssumptions),
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, ... from position 1.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}

impl Solver {
    /// Decides what has been required. More may be required afterwards, for another call.
    pub fn solve(&mut self, terms: &mut Terms, theory: &mut dyn Theory) -> Ticked<Verdict> {
        match self.solve_assuming(terms, theory, &[])? {
            UnderAssumptions::Decided(verdict) => Ok(verdict),
            UnderAssumptions::Blocked(_) => unreachable!("there are no assumptions"),
        }
    }

    /// Like [`Solver::solve`], with `assumptions` required for this call only.
    pub fn solve_assuming(
        &mut self,
        terms: &mut Terms,
        theory: &mut dyn Theory,
        assumptions: &[Lit],
    ) -> Ticked<UnderAssumptions> {
        self.backtrack(0);
        loop {
            match self.step(terms, theory, assumptions)? {
                Progress::Continue => {}
                Progress::Done(answer) => return Ok(answer),
                Progress::Conflict(conflict) => {
                    if let Some(core) = self.resolve(&conflict, usize::from(!assumptions.is_empty()))? {
                        return Ok(match core.is_empty() {
                            true => UnderAssumptions::Decided(
                                self.coverage.exhausted(EMPTY_CLAUSE.must_refute()?),
                            ),
                            false => UnderAssumptions::Blocked(core),
                        });
                    }
                }
            }
        }
    }

    /// The verdict when assumptions are blocked, as `solve_assuming` has reported.
    pub fn refute_assumptions(&self, core: &[Lit]) -> Ticked<Verdict> {
        let refutation = FAILED_ASSUMPTIONS.must_refute()?;
        log::describe(|| self.spell_all(core));
        Ok(self.coverage.exhausted(refutation))
    }

    /// Takes back every decision, and starts to count anew: the next query is easy until it proves hard.
    pub fn restart(&mut self) {
        self.backtrack(0);
        self.schedule = Default::default();
    }

    fn step(&mut self, terms: &mut Terms, theory: &mut dyn Theory, assumptions: &[Lit]) -> Ticked<Progress> {
        if let Err(conflict) = self.propagate()? {
            return Ok(Progress::Conflict(conflict));
        }
        let unjustified = self.justify();
        if let Some(conflict) = self.inform(terms, theory)? {
            return Ok(Progress::Conflict(conflict));
        }
        if !self.sat.is_settled() || !self.relevancy.is_settled() {
            return Ok(Progress::Continue);
        }
        if self.sat.level() == 0 {
            self.sat.reduce_if_due();
            if !assumptions.is_empty() {
                return Ok(self.assume(assumptions));
            }
        }
        if let Some(lit) = self.schedule.first_decision.filter(|&lit| self.sat.value(lit).is_none()) {
            self.decide(lit)?;
            return Ok(Progress::Continue);
        }
        let Some(gate) = unjustified else { return self.final_check(terms, theory, assumptions) };
        let active = if self.schedule.is_hard() { self.sat.most_active() } else { None };
        self.decide(active.map_or_else(|| self.input_to_decide(gate), |lit| self.likely_sign(lit)))?;
        Ok(Progress::Continue)
    }

    fn propagate(&mut self) -> Ticked<Result<(), Conflict>> {
        loop {
            let assigned = self.sat.trail().len();
            let result = self.sat.propagate();
            if result.is_err() {
                return Ok(result);
            }
            charge(2 + 2 * (self.sat.trail().len() - assigned))?;
            let result = self.propagate_arithmetic()?;
            if result.is_err() || self.sat.is_settled() {
                return Ok(result);
            }
        }
    }

    /// Tells the theory what has become relevant.
    fn inform(&mut self, terms: &mut Terms, theory: &mut dyn Theory) -> Ticked<Option<Conflict>> {
        for activation in std::mem::take(&mut self.relevancy.activations) {
            match activation {
                Activation::Atom(atom) => theory.activate_atom(self, terms, atom)?,
                Activation::Integer(term, _) if terms.is_var(term) => {}
                Activation::Integer(term, var) => theory.activate_integer(self, terms, term, var)?,
            }
        }
        if self.relevancy.checked == self.relevancy.atoms.len() {
            return Ok(None);
        }
        let first_new = std::mem::replace(&mut self.relevancy.checked, self.relevancy.atoms.len());
        Ok(theory.partial_check(self, terms, first_new)?.map(|(_, lits)| lits))
    }

    fn assume(&mut self, assumptions: &[Lit]) -> Progress {
        self.open_level();
        for &lit in assumptions {
            match self.sat.value(lit) {
                None => self.sat.decide(lit),
                Some(true) => {}
                Some(false) => {
                    let mut core = self.sat.decisions_behind(&[!lit]);
                    core.push(lit);
                    return Progress::Done(UnderAssumptions::Blocked(core));
                }
            }
            self.relevancy.mark(lit);
        }
        Progress::Continue
    }

    fn final_check(
        &mut self,
        terms: &mut Terms,
        theory: &mut dyn Theory,
        assumptions: &[Lit],
    ) -> Ticked<Progress> {
        if let Some(step) = self.check_integers()? {
            return Ok(step);
        }
        if let Some(lit) = self.broken_lemma()? {
            self.decide(lit)?;
            return Ok(Progress::Continue);
        }
        self.schedule.final_checks += 1;
        let conflict = match theory.final_check(self, terms)? {
            Outcome::Refined => return Ok(Progress::Continue),
            Outcome::Conflict(_, conflict) => conflict,
            Outcome::Postponed(case) => {
                assert!(!assumptions.is_empty(), "a case that is put off must come back");
                [&case, assumptions].concat()
            }
            Outcome::GiveUp(conflict, reason) => {
                self.coverage.give_up(reason);
                conflict
            }
            Outcome::Sat(mut model) => {
                self.complete_model(terms, &mut model);
                return Ok(Progress::Done(UnderAssumptions::Decided(Verdict::Sat(model))));
            }
        };
        // Final checks are expensive, so the clause is kept as it is, and for ever.
        self.sat.add_clause(&conflict.iter().map(|&lit| !lit).collect::<Vec<_>>());
        Ok(Progress::Continue)
    }

    /// `None` if the simplex now holds an integer solution.
    fn check_integers(&mut self) -> Ticked<Option<Progress>> {
        let arith = &mut self.arithmetic.arith;
        let rational = match arith.check_within(FIRST_BRANCHES + self.schedule.splits)? {
            Feasibility::Feasible => return Ok(None),
            Feasibility::Infeasible(core) => Err(core),
            Feasibility::Undecided => arith.check_rational()?,
        };
        if let Err(core) = rational {
            return Ok(Some(Progress::Conflict(self.refute_bounds(core)?)));
        }
        let Some(bound) = arith.branch()? else { return Ok(None) };
        BRANCH_AND_BOUND.require()?;
        self.schedule.splits += 1;
        self.schedule.conflicts_since_restart += 1;
        let lit = self.bound_literal(bound);
        log::describe(|| self.spell(lit));
        if self.sat.is_settled() {
            self.decide(lit)?;
        }
        Ok(Some(Progress::Continue))
    }

    /// Learns from a conflict. Returns the assumptions to blame if it lies within the first `base` levels.
    fn resolve(&mut self, conflict: &[Lit], base: usize) -> Ticked<Option<Vec<Lit>>> {
        debug_assert!(conflict.iter().all(|&lit| self.sat.is_true(lit)), "a conflict has true literals only");
        self.schedule.conflicts += 1;
        self.schedule.fixed_before_conflicts.get_or_insert_with(|| {
            self.sat.trail().iter().take_while(|&&lit| self.sat.level_of(lit) == 0).count()
        });
        let level = conflict.iter().map(|&lit| self.sat.level_of(lit)).max().unwrap_or(0);
        if level <= base {
            let core = self.sat.decisions_behind(conflict);
            self.sat.add_clause(&core.iter().map(|&lit| !lit).collect::<Vec<_>>());
            return Ok(Some(core));
        }
        self.backtrack(level);
        let lesson = self.sat.analyze(conflict);
        LEARN_CLAUSE.require()?;
        log::describe(|| [vec!["one of ".into()], self.spell_all(&lesson.lits)].concat());
        self.journal.record(|| Derived::Learnt(lesson.lits.clone()));
        self.backtrack(lesson.level);
        self.sat.learn(lesson);
        self.schedule.conflicts_since_restart += 1;
        if self.schedule.conflicts_since_restart >= RESTART_UNIT * luby(self.schedule.restarts + 1) {
            self.schedule.restarts += 1;
            self.schedule.conflicts_since_restart = 0;
            self.backtrack(0);
        }
        charge(20 + conflict.len())?;
        Ok(None)
    }

    fn decide(&mut self, lit: Lit) -> Ticked<()> {
        let start = log::mark();
        DECIDE.require()?;
        // A refutation rests on the clauses that were learnt, and a model on its check.
        log::abandon(start, log::mark());
        self.schedule.decisions += 1;
        self.open_level();
        self.sat.decide(lit);
        Ok(())
    }

    fn open_level(&mut self) {
        self.sat.open_level();
        self.relevancy.open_level();
        self.arithmetic.arith.push();
    }

    pub(crate) fn backtrack(&mut self, level: usize) {
        self.arithmetic.arith.pop(self.sat.level() - level);
        self.sat.backtrack(level);
        self.relevancy.backtrack(level);
        self.arithmetic.asserted = self.arithmetic.asserted.min(self.sat.trail().len());
    }
}
