//! One more step of the definitions that could go on for ever.

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::{PROVE_BY_UNFOLDING, PROVE_FIRST_MATCH};

use super::positions::{self, Layout};
use crate::lemma::Lemmas;
use crate::store::{LAST_LETTER, Store};
use crate::view::View;

pub fn unfold(store: &mut Store, view: &View, layout: &Layout, lemmas: &mut Lemmas) -> Ticked<()> {
    positions::sum_digits(store, view, lemmas)?;
    for &string in &view.strings {
        let schemas: &[_] = match store.function(string) {
            Some(Function::ReplaceAll) => &["replace-all-absent", "replace-all-found"],
            Some(Function::ReplaceRe) => &["replace-re"],
            Some(Function::ReplaceReAll) => &["replace-re-all"],
            _ => &[],
        };
        schemas
            .iter()
            .for_each(|schema| lemmas.instance(PROVE_BY_UNFOLDING, string, schema, store.args(string)));
    }
    for (term, args) in view.applications::<2>(store, Function::Match) {
        first_match(store, layout, term, args, lemmas)?;
    }
    for &atom in &view.atoms {
        if let Some([string, language]) = store.matching(atom, Function::InRe)
            && !store.is_ground(language)?
        {
            open_membership(store, atom, [string, language], lemmas)?;
        }
    }
    Ok(())
}

/// The match that the proposed letters have bounds the first one.
fn first_match(
    store: &mut Store,
    layout: &Layout,
    term: Term,
    args: [Term; 2],
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    let [subject, pattern] = args;
    let (Some(word), true) = (layout.word(subject), store.is_ground(pattern)?) else { return Ok(()) };
    let word: Vec<u32> = word.iter().map(|&letter| letter.clamp(0, LAST_LETTER.into()) as u32).collect();
    for start in 0..=word.len() {
        for end in start..=word.len() {
            charge(1 + end - start)?;
            if store.accepts(pattern, &word[start..end])? {
                let args = [subject, pattern, store.number(start)?, store.number(end - start)?];
                lemmas.instance(PROVE_FIRST_MATCH, term, "match-first", args);
                return Ok(());
            }
        }
    }
    Ok(())
}

fn open_membership(store: &mut Store, atom: Term, args: [Term; 2], lemmas: &mut Lemmas) -> Ticked<()> {
    let [string, language] = args;
    let parts = store.args(language);
    let schema = match store.function(language) {
        Some(Function::ToRe) => "in-word",
        Some(Function::ReRange) => "open-range",
        Some(Function::ReUnion) => "open-union",
        Some(Function::ReInter) => "open-inter",
        Some(Function::ReStar) => "open-star",
        Some(Function::ReRepeat) => "open-repeat",
        Some(Function::ReConcat) if atom.is_negated() => {
            return exclude_cuts(store, atom, string, &parts, lemmas);
        }
        Some(Function::ReConcat) => "open-concat",
        Some(Function::Ite) => {
            for [condition, then, otherwise] in
                [[parts[0], parts[1], parts[2]], [!parts[0], parts[2], parts[1]]]
            {
                let [from, to] = if atom.is_negated() { [then, language] } else { [language, then] };
                lemmas.instance(PROVE_BY_UNFOLDING, atom, "ite-language", [condition, then, otherwise]);
                lemmas.instance(PROVE_BY_UNFOLDING, atom, "language-equal", [string, from, to]);
            }
            return Ok(());
        }
        _ => return Ok(()),
    };
    lemmas.instance(PROVE_BY_UNFOLDING, atom, schema, [&[string], &parts[..]].concat());
    Ok(())
}

/// A string outside a concatenation of languages has no good cut: not between its parts, nor next to a string in them.
fn exclude_cuts(
    store: &mut Store,
    atom: Term,
    string: Term,
    languages: &[Term],
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    let parts = store.parts(string);
    let mut cuts = Vec::new();
    for count in 0..=parts.len() {
        let before = store.concat(&parts[..count])?;
        cuts.push(store.length(before)?);
    }
    if let Some([first]) = store.matching(languages[0], Function::ToRe) {
        cuts.push(store.length(first)?);
    }
    if let Some([last]) = store.matching(languages[1], Function::ToRe) {
        let [whole, last] = [store.length(string)?, store.length(last)?];
        cuts.push(store.subtract(whole, last)?);
    }
    if let Some([next, _]) = store.matching(languages[1], Function::ReConcat)
        && let Some([needle]) = store.matching(next, Function::ToRe)
    {
        cuts.push(store.apply(Function::IndexOf, &[string, needle, cuts[0]])?);
    }
    for cut in cuts {
        lemmas.instance(
            PROVE_BY_UNFOLDING,
            atom,
            "open-concat-at",
            [string, languages[0], languages[1], cut],
        );
    }
    Ok(())
}
