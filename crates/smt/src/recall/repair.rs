//! Repairing the last model where the new goals break it.
//!
//! The variables of the violated goals are freed, and the goals that mention them are solved with all other
//! variables pinned to their values. If that fails, the same goals are tried unpinned, in the hope of a small
//! refutation, and the free region grows by a step. In the end it is closed, and is solved in full.

use std::collections::BTreeSet;

use plait_budget::{Ticked, charge};
use plait_portfolio::Decision;
use plait_term::{Model, Term, TermMap, TermSet, Terms};

use super::candidate::Candidate;
use crate::query::Query;

/// How often the free region grows by one step before it is closed at once.
const ROUNDS: usize = 3;

/// Some goals, and all their variables.
#[derive(Default)]
struct Region {
    positions: BTreeSet<usize>,
    variables: TermSet,
    /// The variables that may have goals outside.
    border: Vec<Term>,
}

impl Region {
    fn add(&mut self, candidate: &Candidate, positions: &[usize]) -> Ticked<()> {
        for &position in positions {
            if self.positions.insert(position) {
                let variables = candidate.variables_of(position);
                charge(variables.len())?;
                self.border.extend(variables.iter().filter(|&&variable| self.variables.insert(variable)));
            }
        }
        Ok(())
    }

    /// Adds the goals of every variable so far.
    fn grow(&mut self, candidate: &Candidate) -> Ticked<()> {
        std::mem::take(&mut self.border)
            .into_iter()
            .try_for_each(|variable| self.add(candidate, candidate.users_of(variable)))
    }

    fn goals(&self, all: &[Term]) -> Vec<Term> {
        self.positions.iter().map(|&position| all[position]).collect()
    }
}

/// `None` if the repaired model fails a goal all the same.
pub(super) fn repair(
    query: &mut Query,
    candidate: &mut Candidate,
    goals: &[Term],
) -> Ticked<Option<Decision>> {
    let violated = candidate.violated(query.terms, goals)?;
    candidate.index(query.terms)?;
    let mut region = Region::default();
    region.add(candidate, &violated)?;
    for _ in 0..ROUNDS {
        let free = region.variables.clone();
        region.grow(candidate)?;
        if region.border.is_empty() {
            break;
        }
        let near = region.goals(goals);
        let pinned = pinned(query.terms, candidate, &near, &region.border)?;
        if let Decision::Sat(values) = query.decide_if_easy(&pinned)? {
            return adopt(query.terms, candidate, goals, &free, values);
        }
        if let refuted @ Decision::Unsat(_) = query.decide_if_easy(&near)? {
            return Ok(Some(refuted));
        }
    }
    while !region.border.is_empty() {
        region.grow(candidate)?;
    }
    match query.decide(&region.goals(goals))? {
        Decision::Sat(values) => adopt(query.terms, candidate, goals, &region.variables, values),
        other => Ok(Some(other)),
    }
}

fn pinned(terms: &mut Terms, candidate: &mut Candidate, goals: &[Term], pins: &[Term]) -> Ticked<Vec<Term>> {
    let mut images = TermMap::default();
    for &variable in pins {
        if let Ok(value) = candidate.evaluate(terms, variable)? {
            images.insert(variable, terms.constant(&value));
        }
    }
    goals.iter().map(|&goal| terms.substitute(goal, &mut images)).collect()
}

fn adopt(
    terms: &mut Terms,
    candidate: &mut Candidate,
    goals: &[Term],
    free: &TermSet,
    mut values: Model,
) -> Ticked<Option<Decision>> {
    values.retain(|variable| free.contains(&variable));
    for &variable in free {
        if values.get(variable).is_none() {
            values.set(variable, terms.default_value(terms.sort(variable)));
        }
    }
    candidate.update(terms, values)?;
    Ok(candidate.violated(terms, goals)?.is_empty().then(|| Decision::Sat(Model::default())))
}
