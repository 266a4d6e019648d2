//! The search's clauses together with their steps in the proof, so that no clause comes without its step.
//!
//! A turn can end at any tick, so nothing is marked as done until it is.

use plait_budget::{Ticked, charge};
use plait_cdcl::{Lit, Solver};
use plait_check::{Function, Op, Sort, Term};
use rustc_hash::FxHashSet;

use super::encode::Encoding;
use crate::lemma::{Argument, Axiom, Content, Lemmas};
use crate::proof::{Proof, Reason};
use crate::store::Store;
use crate::tactics;

#[derive(Default)]
pub struct Clauses {
    pub encoding: Encoding,
    pub proof: Proof,
    /// Each formula or atom with the guard under which it is required or split on.
    required: FxHashSet<(Term, Term)>,
    corrections: FxHashSet<Vec<Term>>,
}

impl Clauses {
    pub fn assume(&mut self, store: &mut Store, solver: &mut Solver, premise: Term) -> Ticked<()> {
        self.require(store, solver, Term::TRUE, premise, Reason::Premise).map(drop)
    }

    /// Whether some lemma is new.
    pub fn add(&mut self, store: &mut Store, solver: &mut Solver, lemmas: Lemmas) -> Ticked<bool> {
        let mut any = false;
        for lemma in lemmas.0.into_iter().filter(|lemma| lemma.rule.is_on()) {
            let is_new = match lemma.content {
                Content::Instance { guard, schema, args } => {
                    let instance = store.instance(schema, &args)?;
                    self.require(store, solver, guard, instance, Reason::Axiom(Axiom::Schema(schema, args)))?
                }
                Content::Required { guard, argument: Argument { clause, axioms } } => {
                    let formula = store.or(&clause)?;
                    self.require(store, solver, guard, formula, Reason::Consequence(axioms))?
                }
                Content::Correction(argument) => self.correct(store, solver, argument)?,
                Content::Split { guard, atom } => self.split(store, solver, guard, atom)?,
            };
            any |= is_new && lemma.rule.applies();
        }
        Ok(any)
    }

    fn require(
        &mut self,
        store: &mut Store,
        solver: &mut Solver,
        guard: Term,
        formula: Term,
        reason: Reason,
    ) -> Ticked<bool> {
        if formula == Term::TRUE || self.required.contains(&(guard, formula)) {
            return Ok(false);
        }
        let [trigger, lit] =
            [self.encoding.lit(store, solver, guard)?, self.encoding.lit(store, solver, formula)?];
        self.required.insert((guard, formula));
        self.proof.add(vec![formula], reason);
        solver.require_when(trigger, lit);
        self.bound_lengths(store, solver).map(|()| true)
    }

    fn bound_lengths(&mut self, store: &mut Store, solver: &mut Solver) -> Ticked<()> {
        while let Some(&string) = self.encoding.unbounded.last() {
            let bound = store.instance("length", &[string])?;
            self.proof.add(vec![bound], Reason::Axiom(Axiom::Schema("length", vec![string])));
            let lit = self.encoding.lit(store, solver, bound)?;
            solver.add_clause(&[lit]);
            self.encoding.unbounded.pop();
        }
        Ok(())
    }

    fn split(&mut self, store: &mut Store, solver: &mut Solver, guard: Term, atom: Term) -> Ticked<bool> {
        if atom.positive() == Term::TRUE || self.required.contains(&(guard, atom.positive())) {
            return Ok(false);
        }
        let [trigger, lit] =
            [self.encoding.lit(store, solver, guard)?, self.encoding.lit(store, solver, atom)?];
        self.required.insert((guard, atom.positive()));
        let decided = solver.new_choice([lit, Lit::TRUE, Lit::TRUE]);
        solver.require_when(trigger, decided);
        self.bound_lengths(store, solver).map(|()| true)
    }

    fn correct(&mut self, store: &mut Store, solver: &mut Solver, argument: Argument) -> Ticked<bool> {
        let Argument { clause, axioms } = argument;
        let mut seen = FxHashSet::default();
        let literals = clause.into_iter().flat_map(|literal| store.disjuncts(literal));
        let clause: Vec<Term> =
            literals.filter(|&literal| literal != Term::FALSE && seen.insert(literal)).collect();
        charge(4 * clause.len() + axioms.len())?;
        if clause.iter().any(|&literal| seen.contains(&!literal) || literal == Term::TRUE) {
            return Ok(false);
        }
        // An equality between integers is two inequalities, and each gets a clause.
        if let Some(position) =
            clause.iter().position(|&literal| store.function(literal) == Some(Function::And))
        {
            let mut any = false;
            for conjunct in store.args(clause[position]) {
                let clause = [&clause[..position], &[conjunct], &clause[position + 1..]].concat();
                any |= self.correct(store, solver, Argument { clause, axioms: axioms.clone() })?;
            }
            return Ok(any);
        }
        let mut key = clause.clone();
        key.sort_unstable();
        if self.corrections.contains(&key) {
            return Ok(false);
        }
        let (mut triggers, mut options) = (Vec::new(), Vec::new());
        for &literal in &clause {
            let lit = self.encoding.lit(store, solver, literal)?;
            if store.function(literal) == Some(Function::AtMostZero) {
                options.push(lit)
            } else {
                triggers.push(!lit)
            }
        }
        self.corrections.insert(key);
        solver.add_lemma(&triggers, &options);
        self.proof.add(clause, Reason::Consequence(axioms));
        self.bound_lengths(store, solver).map(|()| true)
    }

    /// Defines the new terms, and those that their definitions bring. Says whether there were any.
    pub fn define(&mut self, store: &mut Store, solver: &mut Solver) -> Ticked<bool> {
        let any = !self.encoding.undefined.is_empty();
        while let Some(&term) = self.encoding.undefined.front() {
            self.attach_parts(store, solver, term)?;
            let mut lemmas = Lemmas::default();
            tactics::define(store, term, &mut lemmas)?;
            self.add(store, solver, lemmas)?;
            self.encoding.undefined.pop_front();
        }
        Ok(any)
    }

    /// Makes the arguments of a term, and the length of a string, relevant whenever the term is.
    fn attach_parts(&mut self, store: &mut Store, solver: &mut Solver, term: Term) -> Ticked<()> {
        let sort = store.terms.sort(term);
        let is_open =
            store.function(term) != Some(Function::Ite) && !matches!(store.terms.op(term), Op::Opaque(_));
        let mut parts = if is_open { store.args(term) } else { Vec::new() };
        if sort == Sort::String {
            parts.push(store.length(term)?);
        }
        let guards = if sort == Sort::Bool { vec![term, !term] } else { vec![term] };
        for guard in guards {
            let lit = self.encoding.lit(store, solver, guard)?;
            for &part in &parts {
                match store.terms.sort(part) {
                    Sort::Int => {
                        let sum = self.encoding.linear(store, solver, part)?;
                        solver.depend_on(lit, &sum);
                    }
                    Sort::String => {
                        let presence = self.encoding.lit(store, solver, part)?;
                        solver.require_when(lit, presence);
                    }
                    Sort::Bool => _ = self.split(store, solver, guard, part)?,
                    Sort::RegLan | Sort::Other => {}
                }
            }
        }
        self.bound_lengths(store, solver)
    }
}
