//! The atoms of a case that say a string is in a ground language.

use plait_budget::Ticked;
use plait_check::{Function, Term};

use super::facts::{Fact, Facts};
use crate::lemma::{Argument, Axiom, schema};
use crate::store::Store;
use crate::view::View;

pub fn all(store: &mut Store, view: &View, facts: &mut Facts) -> Ticked<Vec<Fact>> {
    if !view.is_regular {
        return Ok(Vec::new());
    }
    let mut found = Vec::new();
    let mut add = |store: &mut Store, literal: Term, holds, string, language, axioms: Vec<Axiom>| {
        let step = Argument { clause: vec![!literal], axioms };
        found.push(facts.add(string, store.signed(language, holds)?, Vec::new(), step));
        Ok(())
    };
    for &atom in &view.atoms {
        if let Some([string, language]) = store.matching(atom, Function::InRe) {
            if store.is_ground(language)? {
                add(store, atom, !atom.is_negated(), string, language, Vec::new())?;
            }
        } else if let Some((name, args @ [string, _], language)) = against_literal(store, atom)? {
            add(store, atom, !atom.is_negated(), string, language, vec![schema(name, args)])?;
        }
    }
    for (number, [string]) in view.applications(store, Function::ToInt) {
        let (is_numeral, holds) = (!store.up_to(number, -1)?, !view.values[&number].is_negative());
        let digits = language_in(store, "in-numerals", &[string])?;
        let literal = if holds { is_numeral } else { !is_numeral };
        add(store, literal, holds, string, digits, vec![schema("in-numerals", [string])])?;
    }
    for (search, [subject, needle, from]) in view.applications(store, Function::IndexOf) {
        if store.is_word(needle) && !store.is_word(subject) && from == store.number(0)? {
            let (is_found, holds) = (!store.up_to(search, -1)?, !view.values[&search].is_negative());
            let language = language_in(store, "in-contains", &[subject, needle])?;
            let axioms = ["contains", "in-contains"].map(|name| schema(name, [subject, needle]));
            add(store, if holds { is_found } else { !is_found }, holds, subject, language, axioms.into())?;
        }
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
