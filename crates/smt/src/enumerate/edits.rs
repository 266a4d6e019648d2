//! Small random changes to the strings of a model. They need to know nothing of the formulas.

use std::ops::RangeInclusive;

use fastrand::Rng;
use plait_automata::{Char, Word};
use plait_term::{Model, Term, Value};

use crate::optimise::PRINTABLE;

/// A formula that takes one of these characters often takes its kin.
const KINDS: [RangeInclusive<Char>; 3] = [0x30..=0x39, 0x41..=0x5A, 0x61..=0x7A];

/// Replaces, drops or inserts a character in one string, or swaps two in all, which keeps word equations true.
pub(super) fn edit(model: &mut Model, strings: &[Term], rng: &mut Rng) {
    let Some(&string) = rng.choice(strings) else { return };
    let mut word = spelling(model, string);
    let position = rng.usize(..=word.len());
    let old = word.get(position).copied();
    let kind = KINDS.into_iter().find(|kind| old.is_some_and(|old| kind.contains(&old)));
    let kind = kind.filter(|_| rng.u8(..4) > 0).unwrap_or(PRINTABLE);
    let new = rng.u32(kind);
    match (old, rng.u8(..8)) {
        (Some(old), 0..3) => {
            let swap = |letter| {
                if letter == old {
                    new
                } else if letter == new {
                    old
                } else {
                    letter
                }
            };
            for &string in strings {
                model.set(string, spelling(model, string).into_iter().map(swap).collect::<Word>());
            }
            return;
        }
        (Some(_), 3..6) => word[position] = new,
        (Some(_), 6) => _ = word.remove(position),
        _ => word.insert(position, new),
    }
    model.set(string, word);
}

fn spelling(model: &Model, string: Term) -> Word {
    model.get(string).map_or(&[][..], Value::word).to_vec()
}
