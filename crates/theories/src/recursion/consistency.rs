//! Definitions that plainly have no model, such as `f(x) = f(x) + 1`.

use plait_budget::Ticked;
use plait_engine::Decision;
use plait_term::{Args, Op, Symbol};

use super::calls::calls;
use crate::folding::{constants, copies, specialise};
use crate::round::Round;

const WORK: u64 = 200_000;

/// Whether the function calls itself on unchanged arguments, at some of which no result satisfies its definition.
pub(super) fn is_contradictory(round: &mut Round, function: Symbol) -> Ticked<bool> {
    let terms = round.terms();
    let definition = terms.recursive(function).expect("it is recursive").clone();
    let (head, inner) =
        (terms.app(Op::Call(function), &definition.parameters), calls(terms, definition.body)?);
    let Some(&(_, is_circular)) = inner.iter().find(|&&(call, _)| call == head) else { return Ok(false) };
    // With variables for the calls, the sub-queries do not come back here.
    let keys: Args = inner.iter().map(|&(call, _)| call).collect();
    let results = copies(terms, &keys);
    let equation = terms.eq(head, definition.body);
    let (is_circular, equation) =
        (specialise(terms, &keys, is_circular, &results)?, specialise(terms, &keys, equation, &results)?);
    if terms.post_order(&[equation])?.iter().any(|&part| matches!(terms.op(part), Op::Forall(_))) {
        return Ok(false);
    }
    let Decision::Sat(model) = round.ask(&[is_circular], WORK)? else { return Ok(false) };
    let terms = round.terms();
    let point = constants(terms, &model, &definition.parameters)?;
    let equation = specialise(terms, &definition.parameters, equation, &point)?;
    Ok(matches!(round.ask(&[equation], WORK)?, Decision::Unsat(_)))
}
