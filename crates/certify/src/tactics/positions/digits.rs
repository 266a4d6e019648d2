//! Numerals, one digit at a time. This suits short ones.

use plait_arith::Int;
use plait_budget::Ticked;
use plait_check::Function;
use plait_rules::table::certificates::{PROVE_DIGITS, PROVE_MAGNITUDE};

use super::Layout;
use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;

const DIGITS: std::ops::RangeInclusive<i64> = 48..=57;
const LONGEST_SUM: usize = 64;

/// A string has a value just if all its letters are digits, and the value fits their number.
pub fn check(store: &mut Store, view: &View, layout: &Layout, lemmas: &mut Lemmas) -> Ticked<()> {
    for (number, [string]) in view.applications(store, Function::ToInt) {
        let (word, value) = (layout.word(string).unwrap_or_default(), &view.values[&number]);
        let other = word.iter().position(|&letter| Layout::is_pinned(letter) && !DIGITS.contains(&letter));
        match other {
            None if value.is_negative() && !word.is_empty() => {
                lemmas.instance(PROVE_DIGITS, number, "to-int-non-digit", [string]);
            }
            Some(position) if !value.is_negative() => {
                lemmas.instance(
                    PROVE_DIGITS,
                    number,
                    "to-int-digit",
                    [string, layout.name(store, string, position)?],
                );
            }
            _ if word.len() <= LONGEST_SUM && *value >= Int::power_of_ten(word.len()) => {
                lemmas.instance(PROVE_MAGNITUDE, number, "to-int-below", [string, store.number(word.len())?]);
            }
            _ => {}
        }
        if let Some(args) = store.matching::<1>(string, Function::FromInt).filter(|_| word.len() > 1) {
            lemmas.instance(PROVE_DIGITS, number, "from-int-first", args);
        }
    }
    Ok(())
}

/// At its proposed length, the value of a numeral is the weighted sum of its digits.
pub fn sum_digits(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    for (number, [string]) in view.applications(store, Function::ToInt) {
        let length = view.length(store, string)?;
        if view.values[&number].is_negative() || length > LONGEST_SUM {
            continue;
        }
        let count = store.number(length)?;
        let whole = store.apply(Function::Digits, &[string, count])?;
        lemmas.instance(PROVE_DIGITS, number, "to-int-digits", [string, count]);
        lemmas.instance(PROVE_DIGITS, whole, "digits-none", [string]);
        for position in 0..length {
            let index = store.number(position)?;
            lemmas.instance(PROVE_DIGITS, whole, "digits-next", [string, index]);
            lemmas.instance(PROVE_DIGITS, whole, "to-int-digit", [string, index]);
        }
    }
    Ok(())
}
