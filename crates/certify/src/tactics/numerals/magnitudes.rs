//! The number of digits of `str.from_int`, tied to its value by linear lemmas.

use plait_arith::Int;
use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_MAGNITUDE;

use crate::lemma::{Argument, Axiom, Lemmas, schema};
use crate::store::Store;
use crate::tactics::languages::{Condition, language_in};
use crate::view::View;

/// How many digits beyond a proposed value the line under the powers of ten touches them.
const LEAD: usize = 2;

/// Whether some numeral has the wrong number of digits.
pub fn correct(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<bool> {
    let mut any = false;
    for (value, [numeral]) in view.applications(store, Function::ToInt) {
        let Some([number]) =
            store.matching(numeral, Function::FromInt).filter(|_| !view.values[&value].is_negative())
        else {
            continue;
        };
        let (needed, proposed) = (view.values[&value].to_string().len(), view.length(store, numeral)?);
        charge(needed * needed)?;
        if proposed < needed {
            let axiom = schema("to-int-below", [numeral, store.number(proposed)?]);
            lemmas.correct(PROVE_MAGNITUDE, Argument { clause: axiom.clause(store)?, axioms: vec![axiom] });
        } else if proposed > needed {
            lemmas.correct(PROVE_MAGNITUDE, above_line(store, number, (proposed - 1).min(needed + LEAD))?);
        }
        any |= proposed != needed;
    }
    Ok(any)
}

/// With two digits or more there is no leading zero, so the value is above the line through 10^`anchor`.
fn above_line(store: &mut Store, number: Term, anchor: usize) -> Ticked<Argument> {
    let numeral = store.apply(Function::FromInt, &[number])?;
    let args = [numeral, store.number(0)?, store.number(anchor)?];
    let (long, [form, plain]) = (
        Condition::length(store, numeral, 1, false)?,
        [language_in(store, "from-int-form", &[number])?, language_in(store, "to-int-above", &args)?],
    );
    let inclusion = vec![
        !store.member(numeral, form)?,
        !store.member(numeral, long.language)?,
        store.member(numeral, plain)?,
    ];
    let [length, value] = [store.length(numeral)?, store.apply(Function::ToInt, &[numeral])?];
    let power = Int::power_of_ten(anchor);
    let line =
        store.sum(&[(&power * &Int::from(9), length)], &(&power * &Int::from(-8 - 9 * anchor as i64)))?;
    let mut argument = long.argument;
    argument.clause.insert(0, store.at_most(line, value)?);
    argument.axioms.extend([
        schema("from-int-form", [number]),
        Axiom::Empty(inclusion),
        schema("to-int-above", args),
    ]);
    Ok(argument)
}
