//! The number of digits of a numeral, tied to its value by linear lemmas.

use plait_arith::Int;
use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_MAGNITUDE;

use crate::lemma::{Argument, Lemmas, schema};
use crate::store::Store;
use crate::tactics::languages::{Condition, Graph, language_in};
use crate::view::View;

/// How many digits beyond a proposed value the line under the powers of ten touches them.
const LEAD: usize = 2;
/// The limits on leading zeros that are tried.
const ZEROS: [usize; 3] = [0, 2, 8];

/// Whether some value of `str.from_int` has the wrong number of digits.
pub fn correct(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<bool> {
    let known = lemmas.0.len();
    for (value, [numeral]) in view.applications(store, Function::ToInt) {
        if store.function(numeral) != Some(Function::FromInt) || view.values[&value].is_negative() {
            continue;
        }
        let (needed, proposed) = (view.values[&value].to_string().len(), view.length(store, numeral)?);
        charge(needed * needed)?;
        if proposed < needed {
            let axiom = schema("to-int-below", [numeral, store.number(proposed)?]);
            lemmas.correct(PROVE_MAGNITUDE, Argument { clause: axiom.clause(store)?, axioms: vec![axiom] });
        }
        bound_below(store, view, graph, numeral, lemmas)?;
    }
    Ok(lemmas.0.len() > known)
}

/// A value that is too small for its length is put above a line, if its language allows few leading zeros.
pub fn bound_below(
    store: &mut Store,
    view: &View,
    graph: &mut Graph,
    numeral: Term,
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    let value = store.apply(Function::ToInt, &[numeral])?;
    let (needed, proposed) = (view.value(store, value).to_string().len(), view.length(store, numeral)?);
    graph.pull_up_to(store, numeral, lemmas)?;
    for zeros in ZEROS.into_iter().filter(|zeros| proposed > needed + zeros) {
        let anchor = (proposed - zeros - 1).min(needed + LEAD);
        let args = [numeral, store.number(zeros)?, store.number(anchor)?];
        let plain = language_in(store, "to-int-above", &args)?;
        let other = Condition { language: store.signed(plain, false)?, argument: Argument::default() };
        let conditions = vec![other, Condition::length(store, numeral, zeros + 1, false)?];
        if graph.excludes(store, numeral, &conditions)? {
            let mut argument = graph.exclude(store, numeral, conditions)?;
            let (length, power) = (store.length(numeral)?, Int::power_of_ten(anchor));
            let start = &power * &Int::from(-8 - 9 * (anchor + zeros) as i64);
            let line = store.sum(&[(&power * &Int::from(9), length)], &start)?;
            argument.clause.insert(0, store.at_most(line, value)?);
            argument.axioms.push(schema("to-int-above", args));
            lemmas.correct(PROVE_MAGNITUDE, argument);
            break;
        }
    }
    Ok(())
}
