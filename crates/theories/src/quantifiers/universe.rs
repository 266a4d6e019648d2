//! Declared sorts with finitely many values.
//!
//! A model lists them in its table for [`Op::Number`]. A sort with none there has a value for each natural number.
//! Only quantifiers can tell the two apart, as long as no array is indexed by the sort.

use dashu_int::IBig;
use plait_budget::Ticked;
use plait_rules::table::quantifiers::FINITE_UNIVERSE;
use plait_term::{Model, Op, Scalar, Sort, Term, Terms, Value};
use rustc_hash::FxHashSet;

use crate::round::Round;

/// The values of a sort, if the model has made it finite.
pub fn universe(terms: &Terms, model: &Model, sort: Sort) -> Option<Vec<Term>> {
    let listed = model.table(Op::Number)?.keys().map(|point| point[0].other());
    Some(listed.filter(|&element| terms.sort(element) == sort).collect::<Vec<_>>())
        .filter(|all| !all.is_empty())
}

pub fn has_finite_universe(model: &Model) -> bool {
    model.table(Op::Number).is_some()
}

pub(super) fn is_declared(terms: &Terms, sort: Sort) -> bool {
    matches!(terms.sorts.as_scalar(sort), Some(Scalar::Declared(_)))
}

/// Cuts each declared sort that is quantified over down to its default value and those that the model mentions.
pub(super) fn make_finite(round: &mut Round) -> Ticked<()> {
    let terms = round.oracle.terms();
    let parts = terms.reachable(round.goals)?;
    let bound = bound_sorts(terms, &parts);
    if bound.is_empty() || !respects_universes(terms, &parts) || !FINITE_UNIVERSE.applies() {
        return Ok(());
    }
    // Each entry of a table is the value of a term, and so is made of the values of variables.
    let mut roots: Vec<Term> = bound.iter().map(|&sort| terms.default_constant(sort)).chain(parts).collect();
    roots.extend(
        round
            .model
            .iter()
            .filter_map(|(_, value)| if let Value::Other(constant) = value { Some(constant) } else { None }),
    );
    let mut elements = terms.post_order(&roots)?;
    elements.retain(|&part| terms.is_constant(part) && bound.contains(&terms.sort(part)));
    elements.sort_by_key(|&element| terms.as_i64(terms.args(element)[0]));
    for element in elements {
        let number = terms.as_int(terms.args(element)[0]).map_or(IBig::ZERO, IBig::clone);
        round.model.table_mut(Op::Number).insert(vec![Value::Other(element)], number.into());
    }
    Ok(())
}

/// Whether the term has its true value in the model, although the model may make declared sorts finite.
pub fn is_evaluable(terms: &Terms, model: &Model, term: Term) -> Ticked<bool> {
    Ok(!has_finite_universe(model) || respects_universes(terms, &terms.reachable(&[term])?))
}

/// The sorts of the bound variables that have a declared part.
fn bound_sorts(terms: &Terms, parts: &[Term]) -> Vec<Sort> {
    let bound = parts.iter().filter_map(|&part| terms.as_forall(part)).flat_map(|inner| inner.variables);
    bound.map(|variable| terms.sort(variable)).filter(|&sort| terms.sorts.has_declared_part(sort)).collect()
}

/// Only a quantifier over a declared sort itself looks at its universe.
fn respects_universes(terms: &Terms, parts: &[Term]) -> bool {
    bound_sorts(terms, parts).iter().all(|&sort| is_declared(terms, sort))
        && !has_declared_index(terms, parts)
}

/// Whether a value of one of the terms may hold an array whose size depends on a declared sort.
fn has_declared_index(terms: &Terms, parts: &[Term]) -> bool {
    let (sorts, mut seen) = (&terms.sorts, FxHashSet::default());
    let mut stack: Vec<Sort> = parts.iter().map(|&part| terms.sort(part)).collect();
    while let Some(sort) = stack.pop() {
        if !sorts.has_declared_part(sort) || !seen.insert(sort) {
            continue;
        } else if matches!(sort, Sort::Array(_)) && sorts.has_declared_part(sorts.index(sort)) {
            return true;
        }
        stack.extend(sorts.arguments(sort));
        stack.extend(sorts.constructors(sort).flat_map(|constructor| sorts.field_sorts(constructor)));
    }
    false
}
