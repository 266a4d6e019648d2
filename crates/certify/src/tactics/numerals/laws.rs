//! How the value of a numeral depends on its parts, and when two numerals are the same string.

use plait_budget::Ticked;
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_DIGITS;

use super::magnitudes::bound_below;
use crate::lemma::Lemmas;
use crate::store::Store;
use crate::tactics::congruence::equate;
use crate::tactics::languages::Graph;
use crate::view::View;

/// Beyond this many places, a shift makes coefficients that only burden the arithmetic.
const LONGEST_SHIFT: usize = 6;

pub fn apply_laws(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    let mut numerals = view.applications::<1>(store, Function::ToInt);
    numerals.retain(|(value, _)| !view.values[value].is_negative());
    for &(value, [numeral]) in &numerals {
        for other in graph.members(numeral) {
            let has_value = matches!(store.function(other), Some(Function::Concat | Function::FromInt));
            if other != numeral && (has_value || numerals.iter().any(|&(_, [known])| known == other)) {
                equate(store, value, value, vec![other], lemmas)?;
            }
        }
        shift(store, view, value, numeral, lemmas)?;
        if view.length(store, numeral)? <= LONGEST_SHIFT {
            bound_below(store, view, graph, numeral, lemmas)?;
        }
    }
    for (disequality, sides) in view.equalities(store, false) {
        if numerals.iter().any(|(_, [numeral])| sides.contains(numeral)) {
            lemmas.instance(PROVE_DIGITS, disequality, "equal-numerals", sides);
        }
    }
    Ok(())
}

/// The first part of a concatenation is shifted by the length of the rest.
fn shift(store: &mut Store, view: &View, value: Term, numeral: Term, lemmas: &mut Lemmas) -> Ticked<()> {
    let parts = store.parts(numeral);
    let [first, _, ..] = parts[..] else { return Ok(()) };
    let rest = store.concat(&parts[1..])?;
    let places = view.length(store, rest)?;
    let args = [first, rest, store.number(places.min(LONGEST_SHIFT))?];
    lemmas.instance(PROVE_DIGITS, value, "to-int-concat", args);
    lemmas.instance(PROVE_DIGITS, value, "to-int-concat-above", args);
    Ok(())
}
