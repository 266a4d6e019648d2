//! The checker's terms in the Boolean and arithmetic search. Formulas and literals correspond one to one.

use std::collections::VecDeque;

use plait_arith::{Linear, Var};
use plait_budget::{Ticked, charge, deeper};
use plait_cdcl::{Lit, Range, Solver};
use plait_check::{Function, Sort, Term};
use rustc_hash::FxHashMap;

use crate::proof::is_connective;
use crate::store::Store;
use crate::view::View;

#[derive(Default)]
pub struct Encoding {
    /// For a formula without a sign, its literal. For another term, a true literal that is relevant when the term is.
    lits: FxHashMap<Term, Lit>,
    /// The way back, by the index of a literal.
    terms: Vec<Option<Term>>,
    vars: FxHashMap<Term, Var>,
    integers: FxHashMap<Var, Term>,
    /// The terms that have not been given their definitions yet.
    pub undefined: VecDeque<Term>,
    /// The lengths that are not yet known to be at least zero.
    pub unbounded: Vec<Term>,
}

impl Encoding {
    /// The literal of a formula, or the one that is relevant when another term is.
    pub fn lit(&mut self, store: &Store, solver: &mut Solver, term: Term) -> Ticked<Lit> {
        let positive = term.positive();
        if positive == Term::TRUE {
            return Ok(Lit::TRUE.signed(!term.is_negated()));
        }
        let lit = match self.lits.get(&positive) {
            Some(&lit) => lit,
            None => {
                charge(20 + store.terms.args(term).len())?;
                let lit = deeper(|| self.encode(store, solver, positive))?;
                self.lits.insert(positive, lit);
                self.name(lit, positive, store);
                lit
            }
        };
        Ok(lit.signed(!term.is_negated()))
    }

    fn name(&mut self, lit: Lit, term: Term, store: &Store) {
        self.terms.resize(self.terms.len().max(lit.index() + 2), None);
        self.terms[lit.index()] = Some(term);
        self.terms[(!lit).index()] = (store.terms.sort(term) == Sort::Bool).then(|| !term);
    }

    fn encode(&mut self, store: &Store, solver: &mut Solver, term: Term) -> Ticked<Lit> {
        if is_connective(store, term) {
            let inputs = store.terms.args(term).iter().map(|&arg| self.lit(store, solver, arg));
            return Ok(match (store.function(term), &inputs.collect::<Ticked<Vec<Lit>>>()?[..]) {
                (Some(Function::Equal), &[left, right]) => solver.new_choice([left, right, !right]),
                (Some(Function::Ite), &[condition, then, otherwise]) => {
                    solver.new_choice([condition, then, otherwise])
                }
                (_, conjuncts) => solver.and(conjuncts),
            });
        }
        if let Some([sum]) = store.matching(term, Function::AtMostZero) {
            let sum = self.linear(store, solver, sum)?;
            return Ok(solver.non_positive(&sum));
        }
        self.undefined.push_back(term);
        Ok(match store.terms.sort(term) {
            Sort::Bool => solver.new_literal(),
            Sort::Int => {
                let var = solver.new_integer(Range::default());
                self.vars.insert(term, var);
                self.integers.insert(var, term);
                self.unbounded
                    .extend(store.matching(term, Function::Length).map(|[string]: [Term; 1]| string));
                solver.presence(var)
            }
            Sort::String | Sort::RegLan | Sort::Other => solver.new_guard(),
        })
    }

    pub fn linear(&mut self, store: &Store, solver: &mut Solver, number: Term) -> Ticked<Linear> {
        let (summands, constant) = store.summands(number);
        let mut multiples = Vec::with_capacity(summands.len());
        for (factor, term) in summands {
            self.lit(store, solver, term)?;
            multiples.push((self.vars[&term], factor));
        }
        Ok(Linear::from_terms(multiples).plus(constant))
    }

    /// The formula that a literal stands for. The search makes inequalities of its own when it splits.
    pub fn formula(&mut self, store: &mut Store, solver: &Solver, lit: Lit) -> Ticked<Term> {
        if let Some(&Some(formula)) = self.terms.get(lit.index()) {
            return Ok(formula);
        }
        let Some(sum) = solver.inequality(lit) else {
            assert!(lit == Lit::TRUE || lit == Lit::FALSE, "a literal in a clause has a meaning");
            return Ok(if lit == Lit::TRUE { Term::TRUE } else { Term::FALSE });
        };
        let formula = store.non_positive(&sum, &self.integers)?;
        self.name(lit, formula, store);
        Ok(formula)
    }

    pub fn view(&self, store: &Store, solver: &Solver, round: usize) -> Ticked<View> {
        let mut view = View { round, ..View::default() };
        charge(solver.relevant().len())?;
        for lit in solver.relevant() {
            let Some(&Some(term)) = self.terms.get(lit.index()) else { continue };
            match store.terms.sort(term) {
                Sort::Bool if store.function(term) == Some(Function::AtMostZero) => {
                    view.inequalities.push(term)
                }
                Sort::Bool if is_connective(store, term) => {}
                Sort::Bool => {
                    view.atoms.push(term);
                    view.values.insert(term.positive(), i64::from(!term.is_negated()).into());
                }
                Sort::Int => {
                    view.integers.push(term);
                    view.values.insert(term, solver.evaluate(&self.vars[&term].into()));
                }
                Sort::String => view.strings.push(term),
                Sort::RegLan | Sort::Other => {}
            }
        }
        Ok(view)
    }
}
