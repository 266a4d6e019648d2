//! The pinned letters of a string, held against its language.

use plait_budget::Ticked;
use plait_check::languages::State;
use plait_rules::table::certificates::PROVE_LETTERS;

use super::conditions::{Condition, Place};
use super::graph::Graph;
use crate::lemma::Lemmas;
use crate::store::{ANY_LETTER, Store};
use crate::tactics::positions::Layout;
use crate::view::View;

/// The longest string whose letters are all read.
const LONGEST_READ: usize = 256;

/// A range of letters for each position.
type Pattern = Vec<[u32; 2]>;

pub fn correct_letters(
    store: &mut Store,
    view: &View,
    graph: &mut Graph,
    layout: &Layout,
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    if !view.is_regular {
        return Ok(());
    }
    for string in graph.constrained(store) {
        let Some(word) = layout.word(string) else { continue };
        let range = |&letter: &i64| if Layout::is_pinned(letter) { [letter as u32; 2] } else { ANY_LETTER };
        let mut pattern: Pattern = word.iter().map(range).collect();
        let start = store.automaton(&graph.languages(string))?;
        if admits(store, start, &pattern)? || !admits(store, start, &vec![ANY_LETTER; word.len()])? {
            continue;
        }
        loosen(store, start, &mut pattern)?;
        let pins: Vec<usize> =
            (0..pattern.len()).filter(|&position| pattern[position] != ANY_LETTER).collect();
        let mut attempts = Vec::new();
        if let [position] = pins[..] {
            attempts.push(vec![Place::Anywhere(layout.name(store, string, position)?)]);
        }
        attempts.push(pins.iter().map(|position| Place::FromEnd(word.len() - 1 - position)).collect());
        attempts.push(pins.iter().map(|&position| Place::FromStart(position)).collect());
        let mut conditions = Vec::new();
        let mut is_general = false;
        for places in attempts {
            let letter = |(place, &position): (Place, &usize)| {
                Condition::letter(store, string, place, pattern[position])
            };
            conditions = places.into_iter().zip(&pins).map(letter).collect::<Ticked<_>>()?;
            is_general = graph.excludes(store, string, &conditions)?;
            if is_general {
                break;
            }
        }
        if !is_general {
            conditions.push(Condition::length(store, string, word.len(), true)?);
            conditions.push(Condition::length(store, string, word.len() - 1, false)?);
        }
        lemmas.require(PROVE_LETTERS, string, graph.exclude(store, string, conditions)?);
    }
    Ok(())
}

/// Whether some word of the language fits the pattern.
fn admits(store: &mut Store, start: State, pattern: &[[u32; 2]]) -> Ticked<bool> {
    let mut states = vec![start];
    for &range in pattern {
        states = store.successors(&states, range)?;
    }
    Ok(states.into_iter().any(|state| store.is_final(state)))
}

/// Frees as many positions of a pattern that the language refuses as it can, and widens the ranges of the others.
fn loosen(store: &mut Store, start: State, pattern: &mut Pattern) -> Ticked<()> {
    let mut size = pattern.len().next_power_of_two();
    while size > 1 {
        size /= 2;
        for block in (0..pattern.len()).step_by(size).rev() {
            let mut looser = pattern.clone();
            looser[block..].iter_mut().take(size).for_each(|range| *range = ANY_LETTER);
            if looser != *pattern && !admits(store, start, &looser)? {
                *pattern = looser;
            }
        }
    }
    for position in 0..pattern.len() {
        for side in 0..2 {
            // The end at `refused` keeps the pattern out, and none beyond `farthest` does.
            let (mut refused, mut farthest) = (pattern[position][side], ANY_LETTER[side]);
            while refused != farthest {
                let middle =
                    if side == 0 { (refused + farthest) / 2 } else { (refused + farthest).div_ceil(2) };
                pattern[position][side] = middle;
                match admits(store, start, pattern)? {
                    true => farthest = if side == 0 { middle + 1 } else { middle - 1 },
                    false => refused = middle,
                }
            }
            pattern[position][side] = refused;
        }
    }
    Ok(())
}

/// Pins every letter of the strings that have languages, so that nothing holds only because a letter was free.
pub fn read_all_letters(
    store: &mut Store,
    view: &View,
    graph: &mut Graph,
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    for string in graph.constrained(store) {
        for position in 0..view.length(store, string)?.min(LONGEST_READ) {
            lemmas.instance(PROVE_LETTERS, string, "char-range", [string, store.number(position)?]);
        }
    }
    Ok(())
}
