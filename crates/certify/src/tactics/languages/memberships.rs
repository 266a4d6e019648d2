//! The atoms of a case that say a string is in a ground language.

use plait_budget::Ticked;
use plait_check::{Function, Term};

use super::facts::{Fact, Facts};
use crate::lemma::{Argument, Axiom, schema};
use crate::store::Store;
use crate::view::View;

pub fn all(store: &mut Store, view: &View, facts: &mut Facts) -> Ticked<Vec<Fact>> {
    let is_regular = view.is_regular(store);
    let mut found = Vec::new();
    let mut add = |store: &mut Store, literal: Term, holds, string, language, axiom: Option<Axiom>| {
        let step = Argument { clause: vec![!literal], axioms: axiom.into_iter().collect() };
        found.push(facts.add(string, store.signed(language, holds)?, Vec::new(), step));
        Ok(())
    };
    for &atom in view.atoms.iter().filter(|_| is_regular) {
        if let Some([string, language]) = store.matching(atom, Function::InRe) {
            if store.is_ground(language)? {
                add(store, atom, !atom.is_negated(), string, language, None)?;
            }
        } else if let Some((name, args @ [string, _], language)) = against_literal(store, atom)? {
            add(store, atom, !atom.is_negated(), string, language, Some(schema(name, args)))?;
        }
    }
    for (number, [string]) in view.applications(store, Function::ToInt).into_iter().filter(|_| is_regular) {
        let (is_numeral, holds) = (!store.up_to(number, -1)?, !view.values[&number].is_negative());
        let [zero, nine] = [store.number(b'0')?, store.number(b'9')?];
        let digit = store.range(zero, nine)?;
        let more = store.apply(Function::ReStar, &[digit])?;
        let digits = store.sequence(&[digit, more])?;
        let literal = if holds { is_numeral } else { !is_numeral };
        add(store, literal, holds, string, digits, Some(schema("in-numerals", [string])))?;
    }
    Ok(found)
}

/// For a predicate with a literal on one side: its schema, the other side and the literal, and the language.
fn against_literal(store: &mut Store, atom: Term) -> Ticked<Option<(&'static str, [Term; 2], Term)>> {
    use Function::*;
    let (Some(function), &[left, right]) = (store.function(atom), store.terms.args(atom)) else {
        return Ok(None);
    };
    let is_left = store.is_word(left);
    let name = match (function, is_left) {
        _ if !is_left && !store.is_word(right) => return Ok(None),
        (Equal, _) if atom.is_negated() => "in-word",
        (Contains, false) => "in-contains",
        (Contains, true) => "in-factors",
        (PrefixOf, true) => "in-starts",
        (PrefixOf, false) => "in-prefixes",
        (SuffixOf, true) => "in-ends",
        (SuffixOf, false) => "in-suffixes",
        _ => return Ok(None),
    };
    let args = if is_left { [right, left] } else { [left, right] };
    Ok(Some((name, args, language_in(store, name, &args)?)))
}

/// The language of the membership that a schema ends in, or has on one side.
pub fn language_in(store: &mut Store, name: &str, args: &[Term]) -> Ticked<Term> {
    let instance = store.instance(name, args)?;
    let mut parts = store.args(instance).into_iter().chain([instance]);
    let membership = parts.find_map(|part| store.matching(part, Function::InRe));
    Ok(membership.map(|[_, language]| language).expect("the schema has a membership"))
}
