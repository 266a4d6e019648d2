//! Operators on literals are folded as they are read, since a guard or a loop bound must be a literal by then.

use plait_term::{Op, Term, Terms, Value};

/// The application, or its value if the arguments are constants. One that is past a limit is left for the check.
pub(super) fn folded(terms: &mut Terms, op: Op, args: &[Term]) -> Term {
    let values: Option<Vec<Value>> = args.iter().map(|&arg| terms.as_value(arg)).collect();
    let values = values.filter(|values| terms.is_specified(op, values));
    match values.and_then(|values| terms.apply(op, &values).ok()) {
        Some(value) => terms.constant(&value),
        None => terms.app(op, args),
    }
}

/// So many copies of a term under an associative operator, by doubling. There is at least one.
pub(super) fn repeated(
    terms: &mut Terms,
    term: Term,
    count: u64,
    combine: fn(&mut Terms, Term, Term) -> Term,
) -> Term {
    (0..count.ilog2()).rev().fold(term, |half, bit| {
        let doubled = combine(terms, half, half);
        if count >> bit & 1 == 1 { combine(terms, doubled, term) } else { doubled }
    })
}
