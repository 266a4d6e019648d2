//! Letter counts across all equations and replacements at once.

use std::collections::{BTreeMap, BTreeSet};

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_BY_COUNTING;

use super::languages::{Condition, Graph};
use crate::lemma::Lemmas;
use crate::store::{LAST_LETTER, Store};
use crate::view::View;

const MOST_LETTERS: usize = 8;
/// Counts burden the arithmetic, so the other tactics have this many rounds first.
const FIRST_ROUND: usize = 16;

pub fn count_late(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    if view.round >= FIRST_ROUND { count(store, view, graph, lemmas) } else { Ok(()) }
}

pub fn count(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    let mut equations = view.equalities(store, true);
    // Counts say nothing of a substring, so an equation about one would only add unknowns.
    let is_whole =
        |side| store.parts(side).iter().all(|&part| store.function(part) != Some(Function::Substr));
    equations.retain(|&(_, sides)| sides.into_iter().all(is_whole));
    let is_compound = |side| matches!(store.function(side), Some(Function::Concat | Function::ReplaceAll));
    if !equations.iter().any(|&(_, sides)| sides.into_iter().any(is_compound)) {
        return Ok(());
    }
    let letters = commonest_letters(store, view)?;
    for &letter in &letters {
        let letter = store.number(letter)?;
        for &(equation, [left, right]) in &equations {
            lemmas.instance(PROVE_BY_COUNTING, equation, "equal-count", [left, right, letter, letter]);
        }
    }
    for (term, args) in view.applications::<2>(store, Function::Replaced) {
        if store.as_word(args[1]).is_some_and(|pattern| pattern.len() == 1) {
            lemmas.instance(PROVE_BY_COUNTING, term, "replaced-letter", args);
        }
    }
    let mut counted: BTreeMap<Term, BTreeSet<i64>> = BTreeMap::new();
    for (term, [string, first, last]) in view.applications(store, Function::Count) {
        match store.matching(string, Function::ReplaceAll) {
            Some([subject, pattern, replacement]) if store.is_word(pattern) && store.is_word(replacement) => {
                let args = [subject, pattern, replacement, first, last];
                lemmas.instance(PROVE_BY_COUNTING, term, "replace-all-count", args);
                continue;
            }
            _ if first == last => _ = counted.entry(string).or_default().insert(view.small(store, first)),
            _ => {}
        }
        if view.values[&term].is_positive() {
            exclude_letters(store, graph, [string, first, last], lemmas)?;
        }
    }
    counted.into_iter().try_for_each(|(string, letters)| add_up(store, string, &letters, lemmas))
}

fn commonest_letters(store: &Store, view: &View) -> Ticked<Vec<u32>> {
    let mut counts: BTreeMap<u32, usize> = BTreeMap::new();
    for word in view.strings.iter().filter_map(|&string| store.as_word(string)) {
        charge(word.len())?;
        word.iter().for_each(|&letter| *counts.entry(letter).or_default() += 1);
    }
    let mut letters: Vec<u32> = counts.keys().copied().collect();
    letters.sort_by_key(|letter| std::cmp::Reverse(counts[letter]));
    letters.truncate(MOST_LETTERS);
    Ok(letters)
}

/// The counts of these letters, and of the ranges between them, add up to the length.
fn add_up(store: &mut Store, string: Term, letters: &BTreeSet<i64>, lemmas: &mut Lemmas) -> Ticked<()> {
    let ends = letters.iter().flat_map(|&letter| [letter - 1, letter]).chain([i64::from(LAST_LETTER)]);
    let ends: Vec<i64> = ends.filter(|&end| end >= 0).collect::<BTreeSet<_>>().into_iter().collect();
    let zero = store.number(0)?;
    for pair in ends.windows(2) {
        let args = [string, zero, store.number(pair[0])?, store.number(pair[1])?];
        lemmas.instance(PROVE_BY_COUNTING, string, "count-sum", args);
    }
    lemmas.instance(PROVE_BY_COUNTING, string, "count-all", [string]);
    Ok(())
}

/// A count is zero if the string's language has no such letter.
fn exclude_letters(store: &mut Store, graph: &mut Graph, args: [Term; 3], lemmas: &mut Lemmas) -> Ticked<()> {
    let string = args[0];
    let conditions = vec![Condition::counted(store, args)?];
    if !graph.languages(string).is_empty() && graph.excludes(store, string, &conditions)? {
        lemmas.correct(PROVE_BY_COUNTING, graph.exclude(store, string, conditions)?);
    }
    Ok(())
}
