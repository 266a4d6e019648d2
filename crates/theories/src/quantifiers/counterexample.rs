//! From constants at which a model breaks a universal, to instances that rule out more than that one model.

use plait_budget::Ticked;
use plait_term::{Args, Op, Sort, Term, TermMap, TermSet, Terms};

use super::clause::Clause;
use super::eliminate::solve_word;
use super::judge::Judge;
use super::universe::is_declared;
use crate::folding::{shifted, specialise};

/// How many terms are tried for one variable.
const MOST_TRIES: usize = 24;
/// How many integers of a range are instantiated at once.
const MOST_EXPANDED: u64 = 128;

/// Terms for the values of a model.
#[derive(Default)]
pub(super) struct Names {
    pub terms: TermMap<Term>,
    /// The oldest few of each sort, whatever their values.
    pub samples: Vec<Term>,
}

impl Names {
    /// A term with that value which is fit for a lemma. A declared sort may have just one value, so of its constants
    /// only the default means the same in every model; it also stands in for those that have no name.
    fn spell(&self, terms: &mut Terms, constant: Term) -> Ticked<Term> {
        let mut images = TermMap::default();
        for part in terms.post_order(&[constant])? {
            let sort = terms.sort(part);
            if is_declared(terms, sort)
                || matches!(terms.op(part), Op::ArrayOf(_)) && terms.sorts.has_declared_part(sort)
            {
                images.insert(part, self.terms.get(&part).copied().unwrap_or(terms.default_constant(sort)));
            }
        }
        terms.substitute(constant, &mut images)
    }
}

/// The instance at terms of the problem that break the body too, as far as there are any, and that at the constants.
pub(super) fn instances(
    judge: &mut Judge,
    names: &Names,
    universal: Term,
    constants: &[Term],
) -> Ticked<[Term; 2]> {
    let parts = judge.terms().as_forall(universal).expect("it is a universal");
    let (variables, body) = (parts.variables.clone(), parts.body);
    let literal: Args =
        constants.iter().map(|&constant| names.spell(judge.terms(), constant)).collect::<Ticked<_>>()?;
    let (mut values, mut general) = (Args::from_slice(constants), literal.clone());
    if let Some(clause) = Clause::new(judge.terms(), parts)? {
        for at in 0..variables.len() {
            let mut choices = choices(judge.terms(), &clause, names, variables[at], values[at])?;
            if let Some(&anchor) = choices.first().filter(|&&first| judge.terms().sort(first) == Sort::Int) {
                let anchor = specialise(judge.terms(), &variables, anchor, &general)?;
                choices.extend(measured_from(judge, anchor, values[at])?);
            }
            for choice in choices {
                let choice = specialise(judge.terms(), &variables, choice, &general)?;
                let Some(value) = judge.constant(choice)? else { continue };
                let mut tried = values.clone();
                tried[at] = value;
                if value == values[at] || judge.fails_at(&variables, body, &tried)? {
                    (values, general[at]) = (tried, choice);
                    break;
                }
            }
        }
    }
    Ok([
        specialise(judge.terms(), &variables, body, &general)?,
        specialise(judge.terms(), &variables, body, &literal)?,
    ])
}

/// The integer as a constant distance from a term, so that it moves with that term from model to model.
fn measured_from(judge: &mut Judge, anchor: Term, integer: Term) -> Ticked<Option<Term>> {
    let difference = judge.terms().sub(integer, anchor);
    let distance = judge.constant(difference)?.and_then(|distance| judge.terms().as_int(distance).cloned());
    distance.map(|distance| shifted(judge.terms(), anchor, distance)).transpose()
}

/// What solves an atom for the variable, then a term with its value, then other terms of its sort.
fn choices(
    terms: &mut Terms,
    clause: &Clause,
    names: &Names,
    variable: Term,
    value: Term,
) -> Ticked<Vec<Term>> {
    let mut choices = clause.solutions(terms, variable)?;
    for &part in &clause.parts {
        choices.extend(solve_word(terms, clause, part, variable)?.map(|(_, solution)| solution));
    }
    choices.retain(|&choice| !terms.is_constant(choice));
    choices.truncate(MOST_TRIES / 2);
    choices.extend(names.terms.get(&value));
    let operands = clause.parts.iter().flat_map(|&part| terms.args(part)).chain(&names.samples);
    let is_given =
        |&&term: &&Term| clause.uses(term) == 0 && !clause.is_inner(term) && !terms.is_ground(term);
    choices.extend(operands.filter(is_given).filter(|&&term| terms.sort(term) == terms.sort(variable)));
    let mut seen = TermSet::default();
    choices.retain(|&choice| seen.insert(choice));
    choices.truncate(MOST_TRIES);
    Ok(choices)
}

/// If a variable ranges over few integers in the model: the instances at the first of them, with room to grow, and the
/// formula that the range has no others.
pub(super) fn expansion(judge: &mut Judge, universal: Term) -> Ticked<Option<(Vec<Term>, Term)>> {
    let parts = judge.terms().as_forall(universal).expect("it is a universal");
    let Some(clause) = Clause::new(judge.terms(), parts)? else { return Ok(None) };
    for &variable in &clause.variables {
        let terms = judge.terms();
        let ends = clause.range(terms, variable, clause.uses(variable))?.ends(terms);
        let Some([first, last]) = ends.filter(|_| terms.sort(variable) == Sort::Int) else { continue };
        let is_fixed = terms.is_constant(first) && terms.is_constant(last);
        let Some((_, count)) = judge.extent([first, last])?.filter(|&(_, count)| count <= MOST_EXPANDED)
        else {
            continue;
        };
        let (count, terms, mut instances) =
            (if is_fixed { count } else { count + count / 2 }, judge.terms(), Vec::new());
        for step in 0..count {
            let point = shifted(terms, first, step)?;
            instances.push(clause.at(terms, clause.body, variable, point)?);
        }
        let end = shifted(terms, first, count)?;
        return Ok(Some((instances, terms.lt(last, end))));
    }
    Ok(None)
}
