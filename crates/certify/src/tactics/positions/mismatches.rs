//! What needs two letters to differ: a disequality, and the absence of a match before the first.

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::{PROVE_DIFFERENCE, PROVE_FIRST_MATCH};

use super::Layout;
use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;

pub fn differ(store: &mut Store, view: &View, layout: &Layout, lemmas: &mut Lemmas) -> Ticked<()> {
    for (atom, sides) in view.equalities(store, false) {
        let word = layout.word(sides[0]).unwrap_or_default();
        charge(1 + word.len() / 16)?;
        if layout.word(sides[1]) != Some(word) {
            continue;
        } else if word.is_empty() {
            lemmas.instance(PROVE_DIFFERENCE, atom, "equal-empty", sides);
        } else {
            witness(store, atom, sides, lemmas)?;
        }
    }
    Ok(())
}

/// Languages may force strings to be equal whose free letters the layout made different.
pub fn differ_everywhere(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    view.equalities(store, false)
        .into_iter()
        .try_for_each(|(atom, sides)| witness(store, atom, sides, lemmas))
}

/// That the sides agree before their first difference and after their last can stand in for an induction.
pub fn differ_at_both_ends(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    for (function, schema) in [(Function::Prefix, "suffix-differs"), (Function::Suffix, "prefix-differs")] {
        for (_, sides) in view.applications::<2>(store, function) {
            let disequality = !store.equal(sides[0], sides[1])?;
            if view.truth(disequality) == Some(true) {
                lemmas.instance(PROVE_DIFFERENCE, disequality, schema, sides);
            }
        }
    }
    Ok(())
}

/// Names a position at which the sides differ. The outermost one also says that they agree beyond it.
fn witness(store: &mut Store, disequality: Term, sides: [Term; 2], lemmas: &mut Lemmas) -> Ticked<()> {
    let schema = if sides.iter().any(|&side| is_letter(store, side)) {
        "equal-letter"
    } else if is_suffix(store, sides[0])? || is_suffix(store, sides[1])? {
        "suffix-differs"
    } else {
        "prefix-differs"
    };
    lemmas.instance(PROVE_DIFFERENCE, disequality, schema, sides);
    if schema == "equal-letter" {
        lemmas.instance(PROVE_DIFFERENCE, disequality, "equal-empty", sides);
    }
    Ok(())
}

/// Whether it has at most one letter by its form.
fn is_letter(store: &Store, string: Term) -> bool {
    match store.matching(string, Function::Substr) {
        Some([_, _, length]) => store.terms.as_int(length).is_some_and(|length| length.is_one()),
        None => {
            store.as_word(string).is_some_and(|word| word.len() <= 1)
                || store.function(string) == Some(Function::FromCode)
        }
    }
}

fn is_suffix(store: &mut Store, string: Term) -> Ticked<bool> {
    let Some([subject, start, length]) = store.matching(string, Function::Substr) else { return Ok(false) };
    Ok(store.terms.as_int(start).is_none() && store.add(start, length)? == store.length(subject)?)
}

pub fn find_earlier_matches(
    store: &mut Store,
    view: &View,
    layout: &Layout,
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    for (search, [subject, needle, from]) in view.applications(store, Function::IndexOf) {
        let [text, word] = [subject, needle].map(|string| layout.word(string).unwrap_or_default());
        let (Ok(start), false) = (usize::try_from(view.small(store, from)), word.is_empty()) else {
            continue;
        };
        let end = usize::try_from(view.small(store, search)).unwrap_or(usize::MAX);
        charge(1 + text.len() / 4)?;
        let mut windows = text.windows(word.len()).enumerate().take(end).skip(start);
        let Some((position, _)) = windows.find(|&(_, window)| window == word) else { continue };
        let index = layout.name_from(store, needle, subject, position)?;
        let args = [subject, needle, from, index];
        if is_letter(store, needle) {
            lemmas.instance(PROVE_FIRST_MATCH, search, "indexof-first-letter", args);
        } else {
            let length = store.length(needle)?;
            let window = store.apply(Function::Substr, &[subject, index, length])?;
            lemmas.instance(PROVE_FIRST_MATCH, search, "indexof-first", args);
            let mismatch = !store.equal(window, needle)?;
            if store.sides(mismatch).is_some() {
                witness(store, mismatch, [window, needle], lemmas)?;
            }
        }
    }
    Ok(())
}
