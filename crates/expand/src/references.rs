//! Back-references. A regex that holds one has no language, so each membership in it gets one pattern of its own.
//! Apart from that, `re.reference` belongs in a template.

use std::sync::Arc;

use plait_budget::{Ticked, deeper, tick};
use plait_term::{Args, Op, Sort, Term, TermMap, Terms};

use crate::languages::{BACK_REFERENCE, Ecma, Marker, refers_back};
use crate::{Misuse, pattern};

/// Refuses a formula with a reference that has no meaning. One that defines a `RegLan` constant may be defining a
/// template.
pub fn refuse_back_references(terms: &mut Terms, formula: Term) -> Result<(), Misuse> {
    if definitions_in(terms, formula).next().is_some() {
        return Ok(());
    }
    let joined = join_patterns(terms, formula, |_, regex| Ok(regex))?;
    if holds_reference(terms, &[joined])? { Err(Misuse::Application(BACK_REFERENCE.into())) } else { Ok(()) }
}

/// Whether the store has any back-reference.
pub(crate) fn has_references(terms: &Terms) -> bool {
    terms.patterns_of_type().any(|marker| matches!(marker, Marker::Reference(_)))
        || terms.patterns_of_type().any(|Ecma(pattern)| !pattern.references().is_empty())
}

/// The term in which each membership with a back-reference is in a pattern by itself, as far as that can be done.
pub(crate) fn join_patterns(
    terms: &mut Terms,
    term: Term,
    mut spelt_out: impl FnMut(&mut Terms, Term) -> Ticked<Term>,
) -> Ticked<Term> {
    let mut images = TermMap::default();
    for atom in terms.post_order(&[term])? {
        let Some([subject, regex]) = terms.matching(atom, Op::InRe) else { continue };
        let regex = spelt_out(terms, regex)?;
        if refers_back(terms, regex)? {
            let (subject, regex) =
                (terms.substitute(subject, &mut images)?, terms.substitute(regex, &mut images)?);
            let joined = membership(terms, subject, regex)?;
            images.insert(atom, joined);
        }
    }
    terms.substitute(term, &mut images)
}

fn membership(terms: &mut Terms, subject: Term, mut regex: Term) -> Ticked<Term> {
    tick()?;
    if terms.extension::<Ecma>(regex).is_none() && refers_back(terms, regex)? {
        match pattern::of_language(terms, regex) {
            Ok(pattern) => regex = term_of(terms, pattern),
            Err(Misuse::Stopped(stop)) => return Err(stop),
            Err(_) => return by_operands(terms, subject, regex),
        }
    }
    Ok(terms.app(Op::InRe, &[subject, regex]))
}

/// Equal patterns share a term, and so do memberships in them.
pub(crate) fn term_of(terms: &mut Terms, pattern: plait_ecma::Pattern) -> Term {
    terms
        .find_pattern(|Ecma(known)| *known == pattern)
        .unwrap_or_else(|| terms.add_pattern(Arc::new(Ecma(pattern))))
}

/// A Boolean combination of regexes is one of memberships.
fn by_operands(terms: &mut Terms, subject: Term, regex: Term) -> Ticked<Term> {
    let connective = match terms.op(regex) {
        Op::ReUnion => Op::Or,
        Op::ReInter => Op::And,
        Op::ReComp => Op::Not,
        Op::Ite => Op::Ite,
        _ => return Ok(terms.app(Op::InRe, &[subject, regex])),
    };
    let mut operands: Args = terms.copy_args(regex);
    for operand in &mut operands[usize::from(connective == Op::Ite)..] {
        *operand = deeper(|| membership(terms, subject, *operand))?;
    }
    Ok(terms.build(connective, &operands))
}

/// Templates have become part of their functions, or are deferred, so any reference that is found is in a pattern.
pub(crate) fn holds_reference(terms: &Terms, roots: &[Term]) -> Ticked<bool> {
    let inside = terms.post_order_except(roots, |term| matches!(terms.op(term), Op::Deferred(_)))?;
    Ok(inside.into_iter().any(|term| matches!(terms.extension(term), Some(Marker::Reference(_)))))
}

/// The ways to read a formula as `constant = regex`.
pub(crate) fn definitions_in(terms: &Terms, formula: Term) -> impl Iterator<Item = [Term; 2]> + use<> {
    let sides = terms.matching(formula, Op::Eq).filter(|&[left, _]| terms.sort(left) == Sort::RegLan);
    let readings = sides.map_or([None; 2], |[left, right]| [Some([left, right]), Some([right, left])]);
    readings.map(|reading| reading.filter(|&[constant, _]| terms.is_var(constant))).into_iter().flatten()
}
