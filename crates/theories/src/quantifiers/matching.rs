//! Matching the patterns of a universal against the terms of a scene, modulo the equalities of its model.

use dashu_int::ops::Abs;
use plait_budget::{Ticked, deeper, tick};
use plait_term::{Args, Op, Term};

use super::clause::{Clause, Mask, floor};
use super::scene::Scene;
use crate::folding::{linear, specialise};
use crate::round::Round;

/// Of one trigger in one scene.
const MOST_MATCHES: usize = 2000;

#[derive(Clone)]
pub(super) struct Match {
    /// A variable that has no value yet stands for itself.
    pub values: Args,
    bound: Mask,
    /// The latest of the terms that were matched.
    pub generation: u32,
    /// Whether it holds in every model, and not just in this one.
    pub is_literal: bool,
}

pub(super) struct Matcher<'a, 'r> {
    pub round: &'a mut Round<'r>,
    pub scene: &'a mut Scene,
    pub clause: &'a Clause,
}

impl Matcher<'_, '_> {
    pub fn matches(&mut self, trigger: &[Term]) -> Ticked<Vec<Match>> {
        let is_literal = trigger.len() == 1;
        let mut found =
            vec![Match { values: self.clause.variables.clone(), bound: 0, generation: 0, is_literal }];
        for &pattern in trigger {
            let applications = self.scene.applications(self.round.terms().op(pattern)).to_vec();
            for partial in std::mem::take(&mut found) {
                for &application in &applications {
                    if found.len() < MOST_MATCHES {
                        found.extend(self.arguments(pattern, application, partial.clone())?);
                    }
                }
            }
        }
        found.retain(|found| found.bound == self.clause.all());
        Ok(found)
    }

    /// The two have one operator.
    fn arguments(&mut self, pattern: Term, term: Term, mut partial: Match) -> Ticked<Vec<Match>> {
        tick()?;
        let terms = self.round.terms();
        let mut pairs: Vec<(Term, Term)> =
            terms.args(pattern).iter().copied().zip(terms.copy_args(term)).collect();
        if terms.args(pattern).len() != terms.args(term).len()
            || pairs.iter().any(|&(pattern, term)| terms.sort(pattern) != terms.sort(term))
        {
            return Ok(Vec::new());
        }
        // A sum is easier to match once the other arguments have given values to its variables.
        pairs.sort_by_key(|&(pattern, _)| matches!(terms.op(pattern), Op::Add | Op::Mul));
        partial.generation = partial.generation.max(self.scene.generation(term));
        let mut found = vec![partial];
        for (pattern, term) in pairs {
            for partial in std::mem::take(&mut found).into_iter().take(MOST_MATCHES) {
                found.extend(deeper(|| self.argument(pattern, term, partial))?);
            }
        }
        Ok(found)
    }

    fn argument(&mut self, pattern: Term, term: Term, mut partial: Match) -> Ticked<Vec<Match>> {
        let open = self.clause.uses(pattern) & !partial.bound;
        if open == 0 {
            let known = match self.clause.uses(pattern) {
                0 => pattern,
                _ => specialise(self.round.terms(), &self.clause.variables, pattern, &partial.values)?,
            };
            partial.is_literal &= self.is_same(known, term);
            let is_equal = self.scene.class(self.round, known)? == self.scene.class(self.round, term)?;
            return Ok(if is_equal { vec![partial] } else { Vec::new() });
        } else if let Some(value) = self.solution(pattern, term, &partial, open)? {
            partial.values[open.trailing_zeros() as usize] = value;
            partial.bound |= open;
            return Ok(vec![partial]);
        }
        let (class, mut found) = (self.scene.class(self.round, term)?, Vec::new());
        for other in self.scene.applications_in(self.round.terms().op(pattern), class).to_vec() {
            let is_literal = partial.is_literal && self.is_same(other, term);
            found.extend(self.arguments(pattern, other, Match { is_literal, ..partial.clone() })?);
        }
        Ok(found)
    }

    /// What the one open variable must be, if the pattern is that variable or is linear in it.
    fn solution(&mut self, pattern: Term, term: Term, partial: &Match, open: Mask) -> Ticked<Option<Term>> {
        let (terms, variable) =
            (self.round.oracle.terms(), self.clause.variables[open.trailing_zeros() as usize]);
        if pattern == variable {
            return Ok(Some(term));
        } else if open.count_ones() > 1 || !matches!(terms.op(pattern), Op::Add | Op::Mul) {
            return Ok(None);
        }
        let mut rest = linear(terms, pattern)?;
        let Some(at) = rest.summands.iter().position(|&(summand, _)| summand == variable) else {
            return Ok(None);
        };
        let (_, coefficient) = rest.summands.remove(at);
        if rest.summands.iter().any(|&(summand, _)| self.clause.mentions(summand, variable)) {
            return Ok(None);
        }
        let rest = rest.to_term(terms);
        let rest = specialise(terms, &self.clause.variables, rest, &partial.values)?;
        let multiple = linear(terms, term)?.minus(&linear(terms, rest)?).scaled(&coefficient.signum());
        Ok(Some(floor(terms, &multiple, &coefficient.abs())))
    }

    fn is_same(&self, one: Term, other: Term) -> bool {
        self.round.ledger.normal_form(one) == self.round.ledger.normal_form(other)
    }
}
