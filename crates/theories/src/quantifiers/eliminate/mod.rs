//! Rewriting quantifiers into equivalent formulas with fewer or smaller ones, from the inside out.
//!
//! Every step holds in every model, whatever the size of its declared sorts.

mod integers;
mod positions;
mod scope;
mod solve;
mod words;

use plait_budget::{Ticked, deeper, tick, with_fuel};
use plait_rules::table::quantifiers::MERGE_BINDERS;
use plait_rules::{detail, log};
use plait_term::{Quantifier, Term, TermMap, Terms};

use super::clause::{Clause, MOST_VARIABLES};
use crate::folding::folded;
pub(super) use words::solve_word;

/// A quantifier that takes more work than this stays as it is.
const FUEL: u64 = 1_000_000;

/// An equivalent formula that is nearer to having no quantifier, if the step applies.
type Step = fn(&mut Terms, &Clause) -> Ticked<Option<Term>>;

const STEPS: [Step; 9] = [
    scope::narrow,
    solve::equation,
    solve::small_sort,
    solve::fields,
    words::languages,
    words::middle,
    integers::test_points,
    positions::language,
    scope::merge,
];

#[derive(Default)]
pub(super) struct Eliminator {
    results: TermMap<Term>,
}

impl Eliminator {
    /// The quantifiers that are left in the result are their own results.
    pub fn simplify(&mut self, terms: &mut Terms, quantifier: Term) -> Ticked<Term> {
        let result = with_fuel(FUEL, || self.within(terms, quantifier))?.unwrap_or(quantifier);
        self.results.insert(quantifier, result);
        Ok(result)
    }

    pub fn result(&self, quantifier: Term) -> Term {
        self.results.get(&quantifier).copied().unwrap_or(quantifier)
    }

    fn within(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        if let Some(result) = self.results.get(&term).copied().or((!terms.holds_theory(term)).then_some(term))
        {
            return Ok(result);
        }
        tick()?;
        let result = match terms.as_forall(term) {
            Some(quantifier) => self.universal(terms, quantifier)?,
            None => {
                let mut args = terms.copy_args(term);
                for arg in &mut args {
                    *arg = deeper(|| self.within(terms, *arg))?;
                }
                if args[..] == *terms.args(term) { term } else { folded(terms, terms.op(term), &args)? }
            }
        };
        self.results.extend([(term, result), (result, result)]);
        Ok(result)
    }

    fn universal(&mut self, terms: &mut Terms, mut outer: Quantifier) -> Ticked<Term> {
        while let Some(inner) = terms.as_forall(outer.body)
            && outer.triggers.is_empty()
            && outer.variables.len() + inner.variables.len() <= MOST_VARIABLES
            && MERGE_BINDERS.applies()
        {
            outer.variables.retain(|variable| !inner.variables.contains(variable));
            outer =
                Quantifier { variables: [&outer.variables[..], &inner.variables].concat().into(), ..inner };
        }
        outer.body = deeper(|| self.within(terms, outer.body))?;
        let term = terms.forall(&outer.variables, outer.body, &outer.triggers);
        let Some(clause) = Clause::new(terms, outer)?.filter(|clause| clause.body != term) else {
            return Ok(term);
        };
        for step in STEPS {
            if let Some(next) = step(terms, &clause)? {
                log::describe(|| detail![term, " becomes ", next]);
                return deeper(|| self.within(terms, next));
            }
        }
        Ok(term)
    }
}
