//! Applying a defined function, and keeping what folding would lose.

use plait_budget::{Ticked, with_fuel};
use plait_term::{Args, Deferred, Op, Term, TermSet, Terms};

/// A larger body is substituted into only at a check, under its limits: nested definitions grow exponentially.
const FUEL_PER_APPLICATION: u64 = 30_000;

/// The body with the arguments in place of the parameters.
pub fn apply(terms: &mut Terms, body: Term, parameters: &[Term], arguments: &[Term]) -> Ticked<Term> {
    if !terms.holds_deferred(body)
        && let Some(value) =
            with_fuel(FUEL_PER_APPLICATION, || terms.instantiate(parameters, body, arguments))?
    {
        return keep_operands(terms, value, arguments);
    }
    Ok(terms.app(Op::Deferred(Deferred::Instance), &[&[body], parameters, arguments].concat()))
}

/// `value`, which was built of these operands, with those that it has dropped if they may hold a condition.
#[inline]
pub fn keep_operands(terms: &mut Terms, value: Term, operands: &[Term]) -> Ticked<Term> {
    let Some(oldest) = operands.iter().copied().filter(|&operand| terms.holds_deferred(operand)).min() else {
        return Ok(value);
    };
    let mut lost: TermSet =
        operands.iter().copied().filter(|&operand| terms.holds_deferred(operand)).collect();
    let inside = terms.post_order_except(&[value], |term| {
        term < oldest || !terms.holds_deferred(term) || lost.contains(&term)
    })?;
    for kept in inside.iter().flat_map(|&term| terms.args(term)).chain([&value]) {
        lost.remove(kept);
    }
    let args: Args = [value].into_iter().chain(lost).collect();
    Ok(if args.len() == 1 { value } else { terms.app(Op::Deferred(Deferred::Folded), &args) })
}
