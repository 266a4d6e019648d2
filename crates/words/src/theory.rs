//! The theory of strings for the Boolean search, around one [`Procedure`].
//!
//! A procedure may diverge on one Boolean case while another is easy. So the search runs in rounds: a case
//! that outlasts the round's allowance is blocked by a clause that also mentions the round's own assumption
//! literal, and so comes back in the next round, which allows more. Such a clause never taints the verdict.

use std::sync::Arc;

use plait_arith::Var;
use plait_budget::{Stop, Ticked, with_fuel};
use plait_cdcl::{Atom, Lit, Outcome, Solver, Theory, UnderAssumptions};
use plait_engine::{GiveUp, Statistics, Verdict};
use plait_rules::table::words::{BOOLEAN_CASE, INSTANTIATE_REGEX};
use plait_rules::{Refutation, detail, log};
use plait_term::{Evaluator, Model, Op, Term, Terms};
use rustc_hash::FxHashMap;

use crate::components::{self, Component, Key, Premise};
use crate::open_replace::{OpenReplace, fix_regex};
use crate::prune::{Hint, Languages, add_length_clauses};
use crate::reduce::{Reducer, Witnesses};
use crate::search::System;
use crate::translate::{mention, primitive, read};
use crate::unknowns::Unknowns;
use crate::{Basic, Conjunction, Procedure, Satisfiability, Valuation, show};

/// The ticks that one conjunction may take in the first round, and their growth per round.
const FIRST_ALLOWANCE: u64 = 100_000;
const ALLOWANCE_GROWTH: u64 = 4;
/// A round ends after so many conjunctions have been put off.
const DEFERRALS_PER_ROUND: u32 = 6;
/// A model that is too long to write out waits for a shorter one: through so many cases, and up to this allowance.
const MAX_LONG_MODELS: u32 = 32;
const PATIENT_ALLOWANCE: u64 = 16 * FIRST_ALLOWANCE;

/// What a relevant atom contributes.
enum Reading {
    Basic(Arc<Basic>, Vec<Hint>),
    /// It has no reduction, so models are checked against it.
    Unread,
}

/// What the theory knows of one solver's literals and variables. It lasts as long as the solver.
#[derive(Default)]
pub(crate) struct Memory {
    witnesses: Witnesses,
    languages: Languages,
    readings: FxHashMap<Lit, Reading>,
    /// The constraint that defines a variable, which holds when the variable is relevant and the literal true.
    primitives: FxHashMap<Var, (Arc<Basic>, Lit)>,
    open_replaces: FxHashMap<Var, OpenReplace>,
    solved: FxHashMap<Key, Valuation>,
}

pub(crate) struct Words<'a> {
    procedure: &'a mut dyn Procedure,
    stats: &'a mut Statistics,
    memory: &'a mut Memory,
    /// While a derivation is recorded: the entries of each decided conjunction, and whether it has a solution.
    derivations: Vec<(log::Mark, log::Mark, bool)>,
    allowance: u64,
    deferrals: u32,
    /// A model that is too long to write out, and how many of those have been found.
    last_resort: Option<Model>,
    long_models: u32,
}

impl<'a> Words<'a> {
    pub fn new(
        procedure: &'a mut dyn Procedure,
        stats: &'a mut Statistics,
        memory: &'a mut Memory,
    ) -> Words<'a> {
        Words {
            procedure,
            stats,
            memory,
            derivations: Vec::new(),
            allowance: FIRST_ALLOWANCE,
            deferrals: 0,
            last_resort: None,
            long_models: 0,
        }
    }

    pub fn run(&mut self, solver: &mut Solver, terms: &mut Terms, assumptions: &[Lit]) -> Ticked<Verdict> {
        let verdict = loop {
            self.deferrals = 0;
            let round = solver.new_literal();
            match solver.solve_assuming(terms, self, &[&[round], assumptions].concat())? {
                UnderAssumptions::Decided(verdict) => break verdict,
                UnderAssumptions::Blocked(core) if core.contains(&round) => {
                    let has_waited = self.deferrals == 0 || self.allowance >= PATIENT_ALLOWANCE;
                    if let Some(model) = self.last_resort.take_if(|_| has_waited) {
                        break Verdict::Sat(model);
                    }
                    self.allowance = self.allowance.saturating_mul(ALLOWANCE_GROWTH)
                }
                UnderAssumptions::Blocked(core) => break solver.refute_assumptions(&core)?,
            }
        };
        // A model does not rest on the refuted conjunctions, nor a refutation on the solved ones.
        let needless = self.derivations.iter().filter(|entry| entry.2 != matches!(verdict, Verdict::Sat(_)));
        needless.for_each(|&(start, end, _)| log::abandon(start, end));
        Ok(verdict)
    }

    fn reducer<'b>(&'b mut self, solver: &'b mut Solver, terms: &'b mut Terms) -> Reducer<'b> {
        Reducer { solver, terms, witnesses: &mut self.memory.witnesses }
    }

    /// Makes a function term that has become relevant either a primitive or the subject of a lemma.
    fn define(&mut self, solver: &mut Solver, terms: &mut Terms, term: Term, var: Var) -> Ticked<()> {
        let guard = solver.presence(var);
        let kept = matches!(terms.op(term), Op::Substr | Op::IndexOf | Op::Apply(_))
            && self.procedure.keeps(terms, term);
        let definition = match OpenReplace::of(terms, term) {
            Some(open) => Some(self.memory.open_replaces.entry(var).or_insert(open).outline(terms)?),
            None if kept => None,
            None => self.reducer(solver, terms).definition(term)?,
        };
        if let Some(definition) = definition {
            let definition = solver.literal(terms, definition)?;
            solver.require_when(guard, definition);
        }
        let condition = match terms.op(term) {
            Op::ToInt | Op::ToCode => self.reducer(solver, terms).is_convertible(term),
            _ if definition.is_none() => Term::TRUE,
            _ => return Ok(()),
        };
        if let Some(basic) = primitive(solver, terms, term, var)? {
            mention(solver, terms, guard, &basic);
            self.memory.primitives.insert(var, (basic.into(), solver.literal(terms, condition)?));
        }
        Ok(())
    }

    fn premises(&self, solver: &Solver) -> Vec<Premise> {
        let mut premises = Vec::new();
        for atom in solver.relevant_atoms() {
            if let Some(Reading::Basic(basic, _)) = self.memory.readings.get(&atom.lit) {
                premises.push(Premise::new(basic.clone(), atom.lit));
            }
        }
        for (_, var) in solver.relevant_integers() {
            if let Some((basic, condition)) = self.memory.primitives.get(&var)
                && solver.value(*condition) == Some(true)
            {
                premises.push(Premise::new(basic.clone(), *condition));
            }
        }
        premises.extend(components::arithmetic_premises(solver));
        premises
    }

    /// `None` if the component needs more than the allowance. With no alternative waiting, it has all the time.
    fn decide(
        &mut self,
        solver: &Solver,
        terms: &mut Terms,
        component: &Component,
        is_last: bool,
    ) -> Ticked<Option<Satisfiability>> {
        let key = component.key();
        if let Some(values) = self.memory.solved.get(&key) {
            self.stats.add("cached conjunctions", 1);
            return Ok(Some(Satisfiability::Sat(values.clone())));
        }
        self.stats.add("conjunctions", 1);
        let conjunction = component.conjunction(solver, terms);
        let is_inevitable = is_last && component.all_literals().into_iter().all(|lit| solver.is_fixed(lit));
        let allowance = if is_inevitable { u64::MAX } else { self.allowance };
        let start = log::mark();
        BOOLEAN_CASE.require()?;
        let shown = if log::is_recording() { spell(terms, &conjunction) } else { Vec::new() };
        let solve = || with_fuel(allowance, || self.procedure.solve(terms, &conjunction, self.stats));
        let answer = match log::in_case(|| shown, solve) {
            // Another Boolean case may stay within the limit.
            Err(Stop::Limit(why)) => Some(Satisfiability::Unknown(GiveUp::Limit(why))),
            answer => answer?,
        };
        match &answer {
            None | Some(Satisfiability::Unknown(_)) => log::abandon(start, log::mark()),
            Some(decided) if log::is_recording() => {
                self.derivations.push((start, log::mark(), matches!(decided, Satisfiability::Sat(_))))
            }
            Some(_) => {}
        }
        tracing::trace!(?conjunction, ?answer);
        if let Some(Satisfiability::Sat(values)) = &answer {
            self.memory.solved.insert(key, values.clone());
        }
        Ok(answer)
    }

    fn defer(&mut self, mut lits: Vec<Lit>) -> Outcome {
        self.deferrals += 1;
        if self.deferrals >= DEFERRALS_PER_ROUND {
            lits.clear();
        }
        Outcome::Postponed(lits)
    }

    /// Keeps a model that cannot be printed as a last resort, and puts its Boolean case off.
    fn prefer_short(&mut self, solver: &Solver, terms: &Terms, mut model: Model, case: Vec<Lit>) -> Outcome {
        self.long_models += 1;
        if self.long_models > MAX_LONG_MODELS {
            return Outcome::Sat(model);
        }
        solver.complete_model(terms, &mut model);
        self.last_resort = Some(model);
        Outcome::Postponed(case)
    }

    /// Checks the atoms and terms that have no exact reduction. One that fails is instantiated at the model's values.
    fn verify(&mut self, solver: &mut Solver, terms: &mut Terms, mut model: Model) -> Ticked<Outcome> {
        let is_unread = |atom: &&Atom| matches!(self.memory.readings.get(&atom.lit), Some(Reading::Unread));
        let unread: Vec<Atom> = solver.relevant_atoms().iter().filter(is_unread).copied().collect();
        if !unread.is_empty() || !self.memory.open_replaces.is_empty() {
            solver.complete_model(terms, &mut model);
        }
        let mut evaluator = Evaluator::default();
        for atom in unread {
            if evaluator.value(terms, &model, atom.term)?.bool() == atom.positive {
                continue;
            }
            let Some([string, regex]) = terms.matching(atom.term, Op::InRe) else {
                return Ok(Outcome::GiveUp(vec![atom.lit], GiveUp::UnsupportedPredicate));
            };
            let (language, mut cases) = fix_regex(terms, &mut evaluator, &model, regex)?;
            let instance = terms.member(string, language);
            cases.insert(0, terms.signed(instance, atom.positive));
            let lemma = terms.or(&cases);
            INSTANTIATE_REGEX.require()?;
            log::describe(|| detail![lemma]);
            let lemma = solver.literal(terms, lemma)?;
            solver.require_when(atom.lit, lemma);
            return Ok(Outcome::Refined);
        }
        let mut lemmas = Vec::new();
        for (_, var) in solver.relevant_integers().filter(|_| !self.memory.open_replaces.is_empty()) {
            if let Some(open) = self.memory.open_replaces.get(&var) {
                lemmas.extend(open.correction(terms, &mut evaluator, &model)?.map(|lemma| (var, lemma)));
            }
        }
        for &(var, lemma) in &lemmas {
            let lemma = solver.literal(terms, lemma)?;
            solver.require_when(solver.presence(var), lemma);
        }
        Ok(if lemmas.is_empty() { Outcome::Sat(model) } else { Outcome::Refined })
    }
}

fn spell(terms: &Terms, conjunction: &Conjunction) -> plait_rules::Detail {
    let system = &System::over(terms, conjunction);
    show!(system; conjunction.constraints.iter().map(|basic| show!(system; basic)).collect::<Vec<_>>())
}

impl Theory for Words<'_> {
    fn activate_atom(&mut self, solver: &mut Solver, terms: &mut Terms, atom: Atom) -> Ticked<()> {
        if let Some(meaning) = self.reducer(solver, terms).meaning(atom.term, atom.positive)? {
            let meaning = solver.literal(terms, meaning)?;
            solver.require_when(atom.lit, meaning);
        } else if let Some(basic) = read(solver, terms, atom)? {
            mention(solver, terms, atom.lit, &basic);
            add_length_clauses(solver, &terms.regexes, atom.lit, &basic);
            let hints = self.memory.languages.hints(&mut terms.regexes, &basic);
            self.memory.readings.insert(atom.lit, Reading::Basic(basic.into(), hints));
        } else {
            self.memory.readings.insert(atom.lit, Reading::Unread);
        }
        Ok(())
    }

    fn activate_integer(
        &mut self,
        solver: &mut Solver,
        terms: &mut Terms,
        term: Term,
        var: Var,
    ) -> Ticked<()> {
        let defined = solver.unknown_of(terms, var).unwrap_or(term);
        self.define(solver, terms, defined, var)
    }

    fn partial_check(
        &mut self,
        solver: &mut Solver,
        terms: &mut Terms,
        first_new: usize,
    ) -> Ticked<Option<(Refutation, Vec<Lit>)>> {
        self.memory.languages.truncate(first_new);
        for (position, atom) in solver.relevant_atoms().iter().enumerate().skip(first_new) {
            if let Some(Reading::Basic(_, hints)) = self.memory.readings.get(&atom.lit) {
                hints.iter().for_each(|&hint| self.memory.languages.push(position, atom.lit, hint));
            }
        }
        self.memory.languages.conflict(solver, &mut terms.regexes, first_new)
    }

    fn final_check(&mut self, solver: &mut Solver, terms: &mut Terms) -> Ticked<Outcome> {
        let mut components = components::split(self.premises(solver))?;
        components.retain(|component| !component.is_arithmetic(solver, terms));
        let mut model = Model::default();
        let (mut slow, mut abandoned, mut too_long) = (None, None, None);
        for (position, component) in components.iter().enumerate() {
            let is_last = position + 1 == components.len() && slow.is_none();
            match self.decide(solver, terms, component, is_last)? {
                Some(Satisfiability::Unsat(refutation, core)) => {
                    return Ok(Outcome::Conflict(refutation, component.literals(core)));
                }
                Some(Satisfiability::Unknown(why)) => {
                    abandoned = Some(Outcome::GiveUp(component.all_literals(), why))
                }
                None => slow = slow.or(Some(component)),
                Some(Satisfiability::Sat(valuation)) => {
                    too_long = too_long.or((!valuation.long.is_empty()).then_some(component));
                    component.assign(solver, terms, valuation, &mut model)?;
                }
            }
        }
        match (slow, abandoned) {
            (Some(component), _) => Ok(self.defer(component.all_literals())),
            (None, Some(outcome)) => Ok(outcome),
            (None, None) => Ok(match (self.verify(solver, terms, model)?, too_long) {
                (Outcome::Sat(model), Some(component)) => {
                    self.prefer_short(solver, terms, model, component.all_literals())
                }
                (outcome, _) => outcome,
            }),
        }
    }
}
