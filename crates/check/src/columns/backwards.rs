//! The non-empty strings of digits in a language, as an automaton that reads them from the last digit to the first.

use rustc_hash::FxHashMap;

use crate::languages::{Languages, State, check_room};
use crate::{Budget, Checked};

/// The state in which the whole numeral has been read. It has no moves.
pub(super) const DONE: usize = 0;
/// The state in which nothing has been read, which stands for all final states of the language.
pub(super) const START: usize = 1;

/// For each state, the digits that it can read and the states that they lead to.
pub(super) type Moves = Vec<Vec<(u8, usize)>>;

/// `bytes` counts the memory of all numerals.
pub(super) fn reverse(
    budget: &mut Budget,
    languages: &mut Languages,
    language: State,
    bytes: &mut usize,
) -> Checked<Moves> {
    // `DONE` is a copy of the initial state, which has a number of its own if an edge returns to it.
    let mut moves: Moves = vec![Vec::new(); 2];
    let mut numbers = FxHashMap::default();
    let mut pending = vec![(language, DONE)];
    while let Some((state, number)) = pending.pop() {
        for edge in languages.edges(budget, state)?.iter() {
            budget.charge(1)?;
            for digit in (0..10).filter(|digit| (edge.first..=edge.last).contains(&u32::from(b'0' + digit))) {
                budget.charge(1)?;
                *bytes += 48;
                check_room(*bytes)?;
                let target = *numbers.entry(edge.target).or_insert_with(|| {
                    pending.push((edge.target, moves.len()));
                    moves.push(Vec::new());
                    moves.len() - 1
                });
                moves[target].push((digit, number));
                if languages.is_final(edge.target) {
                    moves[START].push((digit, number));
                }
            }
        }
    }
    moves[START].sort_unstable();
    moves[START].dedup();
    Ok(moves)
}
