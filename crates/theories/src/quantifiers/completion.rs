//! Giving functions and arrays values at the points that no term has fixed, so that the universals may hold there.
//!
//! The last point of a function is the last counterexample, mended. So its value is the best guess for all the rest.

use std::collections::BTreeMap;

use plait_budget::{Ticked, with_fuel};
use plait_term::{Args, ArrayOp, Lambda, Model, Op, Sort, Symbol, Term, TermSet, Terms, Value};

use super::clause::Clause;
use super::closing::close;
use crate::folding::{copies, specialise};
use crate::round::Round;

/// For the definition of one function, which holds those of the functions that it uses.
const DEFINITION_FUEL: u64 = 50_000;
const MOST_CHOICES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Completion {
    /// A function is what the universals on it suggest. Otherwise it has its last value, like an array.
    Suggested,
    /// Each has the default of its sort.
    Plain,
    /// A function of one integer keeps each value up to the next point.
    Stepwise,
}

/// An application to all the variables of a universal, with no other of its function beside it.
struct Demand {
    clause: Clause,
    head: Term,
}

/// `None` if it would be no different from one that comes earlier.
pub(super) fn complete(
    round: &mut Round,
    universals: &[Term],
    completion: Completion,
) -> Ticked<Option<Model>> {
    let (mut model, terms) = (round.model.clone(), round.oracle.terms());
    let (mut functions, mut arrays) = (BTreeMap::<Symbol, (Term, Vec<Demand>)>::new(), Vec::new());
    for part in terms.post_order_except(universals, |part| !terms.holds_theory(part))? {
        match terms.op(part) {
            Op::Call(function) if terms.recursive(function).is_none() => {
                _ = functions.insert(function, (part, Vec::new()))
            }
            Op::Var(_) if matches!(terms.sort(part), Sort::Array(_)) => arrays.push(terms.sort(part)),
            _ => {}
        }
    }
    arrays.sort_unstable();
    arrays.dedup();
    let is_stepped =
        |terms: &Terms, call: Term| matches!(terms.args(call), &[only] if terms.sort(only) == Sort::Int);
    match completion {
        Completion::Plain => return Ok((!(functions.is_empty() && arrays.is_empty())).then_some(model)),
        Completion::Stepwise if !functions.values().any(|&(call, _)| is_stepped(terms, call)) => {
            return Ok(None);
        }
        Completion::Stepwise => {}
        Completion::Suggested => {
            for &universal in universals {
                if let Some((function, demand)) = demand(terms, universal)? {
                    functions.entry(function).and_modify(|(_, demands)| demands.push(demand));
                }
            }
        }
    }
    arrays.into_iter().try_for_each(|sort| extend_arrays(round, &mut model, sort))?;
    let terms = round.oracle.terms();
    // A definition mentions the functions that were declared before it.
    for (function, (call, demands)) in functions {
        let (parameters, table) =
            (copies(terms, &terms.copy_args(call)), round.model.table(Op::Call(function)));
        let mut body = match table.and_then(|table| table.last()) {
            Some((_, value)) => terms.constant(value),
            None => terms.default_constant(terms.sort(call)),
        };
        if let Some(table) = table.filter(|_| completion == Completion::Stepwise && is_stepped(terms, call)) {
            let points: BTreeMap<_, _> = table.iter().map(|(point, value)| (point[0].int(), value)).collect();
            for (at, (point, value)) in points.into_iter().enumerate() {
                let (point, value) = (terms.int(point.clone()), terms.constant(value));
                let is_reached = if at == 0 { Term::TRUE } else { terms.le(point, parameters[0]) };
                body = terms.ite(is_reached, value, body);
            }
        } else if !demands.is_empty() {
            body = with_fuel(DEFINITION_FUEL, || suggested(terms, &model, &demands, &parameters, body))?
                .unwrap_or(body);
        }
        model.set_fallback(function, Lambda { parameters: parameters.to_vec(), body });
    }
    Ok(Some(model))
}

/// On the function that was declared last, of those that the universal could define.
fn demand(terms: &mut Terms, universal: Term) -> Ticked<Option<(Symbol, Demand)>> {
    let Some(clause) = Clause::new(terms, terms.as_forall(universal).expect("it is a universal"))? else {
        return Ok(None);
    };
    let head = |&part: &Term| {
        let Op::Call(function) = terms.op(part) else { return None };
        let fits = !clause.is_inner(part)
            && clause.variables.iter().all(|variable| terms.args(part).contains(variable))
            && clause.parts.iter().all(|&other| other == part || terms.op(other) != Op::Call(function));
        fits.then_some((function, part))
    };
    Ok(clause.parts.iter().filter_map(head).max().map(|(function, head)| (function, Demand { clause, head })))
}

/// The first value that meets all demands, of those that solve their atoms for the result.
fn suggested(
    terms: &mut Terms,
    model: &Model,
    demands: &[Demand],
    parameters: &[Term],
    last: Term,
) -> Ticked<Term> {
    let (result, mut conditions) = (terms.variable("result", terms.sort(last)), Vec::new());
    for Demand { clause, head } in demands {
        let (args, mut tests) = (terms.copy_args(*head), Args::new());
        let place = |variable: &Term| args.iter().position(|arg| arg == variable).map(|at| parameters[at]);
        let values: Args = clause.variables.iter().filter_map(place).chain([result]).collect();
        let keys = [&clause.variables[..], &[*head]].concat();
        for (&arg, &parameter) in args.iter().zip(parameters) {
            let arg = specialise(terms, &keys, arg, &values)?;
            tests.push(terms.eq(arg, parameter));
        }
        let (applies, body) = (terms.and(&tests), specialise(terms, &keys, clause.body, &values)?);
        conditions.push(terms.implies(applies, body));
    }
    let condition = terms.and(&conditions);
    let Some(clause) = Clause::over(terms, &[result], condition)? else { return Ok(last) };
    let mut choices = clause.solutions(terms, result)?;
    choices.truncate(MOST_CHOICES);
    if terms.sort(last) == Sort::Bool {
        choices.push(terms.not(last));
    }
    let mut body = last;
    for choice in choices.into_iter().rev() {
        let suits = specialise(terms, &[result], condition, &[choice])?;
        body = terms.ite(suits, choice, body);
    }
    // Through a recursive function, the body could lead back to the function that it is to define.
    let body = close(terms, model, body, parameters, true)?;
    let is_uninterpreted =
        |&part: &Term| matches!(terms.op(part), Op::Call(function) if terms.recursive(function).is_none());
    Ok(if terms.reachable(&[body])?.iter().any(is_uninterpreted) { last } else { body })
}

/// Makes all arrays of the sort behave at the unused indices as they do at the last one, which keeps most equations.
fn extend_arrays(round: &mut Round, model: &mut Model, sort: Sort) -> Ticked<()> {
    let terms = round.oracle.terms();
    let is_access = |&term: &Term| {
        matches!(terms.op(term), Op::Array(ArrayOp::Select | ArrayOp::Store))
            && terms.sort(terms.args(term)[0]) == sort
    };
    let indices: Vec<Term> =
        round.ledger.forms.keys().copied().filter(is_access).map(|access| terms.args(access)[1]).collect();
    let (mut places, is_set) = (Vec::new(), terms.sorts.is_finite_set(sort));
    for index in indices {
        places.push(round.value(index).map(|value| round.terms().constant(&value))?);
    }
    let Some(&last) = places.last().filter(|_| !is_set) else { return Ok(()) };
    let (terms, places) = (round.oracle.terms(), TermSet::from_iter(places));
    for (variable, value) in round.model.iter() {
        if terms.sort(variable) == sort {
            let (array, mut entries) = (value.other(), terms.array_parts(value.other()).1);
            entries.extend(places.iter().map(|&place| (place, terms.array_element(array, place))));
            model.set(variable, Value::Other(terms.array(sort, terms.array_element(array, last), entries)?));
        }
    }
    Ok(())
}
