//! Hands a leaf to [`numerals`], which reads long numerals column by column, when a proposed value does not fit.
//!
//! That method sees the languages, the numerals and all arithmetic on the current path. It ignores the other
//! facts, so a refutation stands, and a model is only a candidate.

use plait_arith::{Int, Var};
use plait_budget::with_fuel;
use plait_term::Value;

use super::{Assignment, Context, Reason, Step, System, conflict};
use crate::words::{Answer, Basic, Conjunction, Kind, Token, numerals};

/// The ticks that one leaf may take are this times the cube of the depth limit.
const FUEL: u64 = 4_000;

/// `None` leaves the numerals to the search by value, here and in the cases below.
pub(super) fn solve(cx: &mut Context, system: &mut System, limit: u32) -> Step<Option<Assignment>> {
    let has = |test: fn(&Basic) -> bool| system.facts().any(|(_, fact)| test(&fact.basic));
    if system.defies_columns
        || has(|fact| matches!(fact, Basic::Code(..)))
        || !has(|fact| matches!(fact, Basic::Numeral(..)))
    {
        return Ok(None);
    }
    let (conjunction, reasons) = export(cx, system);
    let fuel = FUEL.saturating_mul(u64::from(limit).saturating_pow(3));
    match with_fuel(fuel, || numerals::decide(&mut cx.terms.regexes, &conjunction))? {
        Some(Answer::Sat(values)) => import(cx, system, values).map(Some),
        Some(Answer::Unsat(core)) => {
            conflict(core.into_iter().fold(Reason::default(), |all, index| all.join(&reasons[index])))
        }
        Some(Answer::Unknown(_)) | None => {
            system.defies_columns = true;
            Ok(None)
        }
    }
}

/// The conjunction, and the reason for each of its constraints. The length of a string that is no longer open,
/// or that nothing measures, is just an integer there.
fn export(cx: &Context, system: &System) -> (Conjunction, Vec<Reason>) {
    let numerals =
        system.facts().map(|(_, fact)| fact).filter(|fact| matches!(fact.basic, Basic::Numeral(..)));
    let mut premises: Vec<(Basic, Reason)> =
        numerals.map(|fact| (fact.basic.clone(), fact.reason.clone())).collect();
    let mut kinds = vec![Kind::Integer; system.var_count()];
    let in_numerals = premises.iter().flat_map(|(numeral, _)| numeral.string_variables());
    let measured = system.open_strings().filter(|&var| system.is_measured(var));
    in_numerals.chain(measured).for_each(|var| kinds[var.index()] = Kind::String);
    for var in system.open_strings().filter(|var| kinds[var.index()] == Kind::String) {
        let string = vec![Token::Var(var)];
        let reason = system.with_languages(&Reason::default(), &string);
        premises.push((Basic::Member(string, system.language(var)), reason));
    }
    premises.extend(
        cx.numbers
            .asserted()
            .map(|(constraint, reason)| (Basic::Arithmetic(constraint.clone()), reason.clone())),
    );
    let (constraints, reasons) = premises.into_iter().unzip();
    (Conjunction { kinds, constraints }, reasons)
}

fn import(cx: &mut Context, system: &System, values: Vec<Value>) -> Step<Assignment> {
    let mut model = Assignment::new(cx, system);
    for var in system.open_strings() {
        let word = match &values[var.index()] {
            Value::Str(word) => Some(word.to_vec()),
            _ => cx.terms.regexes.witness(system.language(var))?,
        };
        model.set_word(var, word.expect("propagation found the language inhabited"));
    }
    for (index, value) in values.iter().enumerate() {
        let number =
            if let Value::Int(number) = value { Int::from(number) } else { value.word().len().into() };
        model.set_integer(Var::new(index), number);
    }
    Ok(model)
}
