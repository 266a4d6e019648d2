//! Inlining of definitions, and propagation of asserted literals into the other conjuncts.
//!
//! A conjunct that solves for a variable defines it, unless the definitions would form a cycle. A round
//! substitutes all definitions at once. If there is none, it replaces every asserted atom by its value
//! where it occurs strictly inside another conjunct; being strictly inside, no atom can justify itself.

use dashu_int::IBig;
use plait_budget::{Ticked, tick};
use plait_rules::table::passes as rule;
use plait_rules::{Rule, detail, log};
use plait_term::{Op, Sort, Term, TermMap, TermSet, Terms};

use crate::bounds::Intervals;
use crate::conjunction::Conjunction;
use crate::linear::LinearSum;

/// A round costs the whole formula, and what remains after a few is found as quickly by the search.
const MAX_ROUNDS: usize = 24;

struct Definition {
    value: Term,
    /// The conjunct that says so.
    source: Term,
}

pub fn propagate(conjunction: &mut Conjunction) -> Ticked<()> {
    for _ in 0..MAX_ROUNDS {
        if conjunction.refutation().is_some() || !rule::INLINING.is_on() || !round(conjunction)? {
            break;
        }
    }
    Ok(())
}

/// Says whether anything changed.
fn round(conjunction: &mut Conjunction) -> Ticked<bool> {
    let intervals = Intervals::tighten(conjunction)?;
    let Conjunction { terms, conjuncts, rewriter, rebuilder, .. } = conjunction;
    let mut definitions = candidates(terms, conjuncts)?;
    let order = break_cycles(terms, &mut definitions)?;
    order.iter().rev().for_each(|variable| rebuilder.define(*variable, definitions[variable].value));
    for variable in &order {
        definition_rule(terms.sort(*variable)).require()?;
        log::describe(|| detail![*variable, " is ", definitions[variable].value]);
    }
    let used: TermSet = definitions.values().map(|definition| definition.source).collect();
    let kept: Vec<_> = conjuncts.iter().filter(|c| !used.contains(c)).map(|&c| terms.unsigned(c)).collect();
    // Through a definition an atom could end up inside itself, so facts wait for a round without any.
    let mut facts = TermMap::default();
    if definitions.is_empty() {
        facts = intervals.decided_atoms(terms, conjuncts)?;
        if rule::ASSERTED_ATOM.is_on() {
            facts.extend(kept.iter().map(|&(atom, positive)| (atom, (positive, rule::ASSERTED_ATOM))));
        }
    }
    rewriter.assume(
        definitions.iter().map(|(&variable, definition)| (variable, definition.value)).collect(),
        facts,
    );
    let mut rewritten = Vec::with_capacity(kept.len());
    for (atom, positive) in kept {
        let result = rewriter.rewrite_inside(terms, atom)?;
        let changed = result != atom;
        let result = terms.signed(result, positive);
        if changed && rule::INLINING.applies() {
            log::describe(|| detail![terms.signed(atom, positive), " becomes ", result]);
        }
        rewritten.push(result);
    }
    rewriter.assume(TermMap::default(), TermMap::default());
    let changed = rewritten != *conjuncts;
    if changed {
        conjunction.set_rewritten(rewritten)?;
    }
    Ok(changed)
}

fn definition_rule(sort: Sort) -> Rule {
    match sort {
        Sort::Bool => rule::INLINE_BOOLEAN,
        Sort::Int => rule::INLINE_INTEGER,
        Sort::String => rule::INLINE_STRING,
        Sort::RegLan => rule::INLINE_LANGUAGE,
        other => unreachable!("{other:?} is not a core sort"),
    }
}

/// At most one definition for each variable, constants first.
fn candidates(terms: &mut Terms, conjuncts: &[Term]) -> Ticked<TermMap<Definition>> {
    let mut definitions = TermMap::default();
    let mut equations = Vec::new();
    for &source in conjuncts {
        tick()?;
        let (atom, positive) = terms.unsigned(source);
        if terms.is_var(atom) && rule::INLINE_BOOLEAN.is_on() {
            definitions.entry(atom).or_insert(Definition { value: Term::from_bool(positive), source });
        } else if let Some(sides) = terms.matching::<2>(atom, Op::Eq)
            && (positive || terms.sort(sides[0]) == Sort::Bool)
            && definition_rule(terms.sort(sides[0])).is_on()
        {
            equations.push((source, sides, positive));
        }
    }
    let is_value = |&[left, right]: &[Term; 2]| {
        terms.is_var(left) && terms.is_constant(right) || terms.is_constant(left) && terms.is_var(right)
    };
    equations.sort_by_key(|(_, sides, _)| !is_value(sides));
    for (source, [left, right], positive) in equations {
        tick()?;
        let is_free = |terms: &Terms, term: Term| terms.is_var(term) && !definitions.contains_key(&term);
        let solved = if terms.sort(left) == Sort::Int {
            solve_linear(terms, &LinearSum::difference(terms, left, right), is_free)
        } else {
            let solved = [(right, left), (left, right)].into_iter().find(|&(side, _)| is_free(terms, side));
            solved.map(|(variable, value)| (variable, terms.signed(value, positive)))
        };
        if let Some((variable, value)) = solved {
            definitions.insert(variable, Definition { value, source });
        }
    }
    Ok(definitions)
}

/// Solves `zero = 0` for a variable whose coefficient is 1 or -1.
fn solve_linear(
    terms: &mut Terms,
    zero: &LinearSum,
    is_free: impl Fn(&Terms, Term) -> bool,
) -> Option<(Term, Term)> {
    let is_unit = |coefficient: &IBig| coefficient.is_one() || *coefficient == IBig::NEG_ONE;
    let index = zero.summands.iter().rposition(|(atom, k)| is_unit(k) && is_free(terms, *atom))?;
    let (variable, coefficient) = &zero.summands[index];
    Some((*variable, zero.replaced(index, &LinearSum::default()).scaled(&-coefficient).to_term(terms)))
}

/// Drops definitions until none depends on itself, and lists the rest, each after those that it mentions.
fn break_cycles(terms: &Terms, definitions: &mut TermMap<Definition>) -> Ticked<Vec<Term>> {
    let mut roots: Vec<Term> = definitions.keys().copied().collect();
    roots.sort_unstable_by(|a, b| b.cmp(a));
    let mut order = Vec::new();
    let (mut open, mut finished) = (TermSet::default(), TermSet::default());
    let mut path: Vec<(Term, usize)> = Vec::new();
    while let Some(root) = roots.pop() {
        if !finished.contains(&root) {
            open.insert(root);
            path.push((root, 0));
        }
        while let Some((term, next)) = path.last_mut() {
            tick()?;
            let children =
                definitions.get(term).map_or(terms.args(*term), |d| std::slice::from_ref(&d.value));
            let child = children.get(*next).copied();
            *next += 1;
            match child {
                None => {
                    order.extend(definitions.contains_key(term).then_some(*term));
                    open.remove(term);
                    finished.insert(*term);
                    path.pop();
                }
                Some(child) if terms.is_ground(child) || finished.contains(&child) => {}
                Some(child) if open.insert(child) => path.push((child, 0)),
                // The DAG has no cycle, so this one passes through the latest definition on the path.
                Some(_) => {
                    while let Some((term, _)) = path.pop_if(|(term, _)| definitions.remove(term).is_none()) {
                        open.remove(&term);
                    }
                }
            }
        }
    }
    Ok(order)
}
