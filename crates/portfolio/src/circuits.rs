//! Components that come of bit-vectors. Their gates are work for a SAT solver, and only ballast to the other engines.

use plait_budget::Ticked;
use plait_term::{Sort, Term, Terms};

/// Any engine is quick on fewer gates.
const FEWEST_GATES: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gates {
    Few,
    /// A good part of the terms.
    Many,
    Only,
}

impl Gates {
    pub fn of(terms: &Terms, assertions: &[Term]) -> Ticked<Gates> {
        let parts = terms.post_order(assertions)?;
        let is_boolean = |&part: &Term| terms.sort(part) == Sort::Bool;
        let gates = parts.iter().filter(|&part| is_boolean(part) && terms.args(*part).iter().all(is_boolean));
        Ok(match gates.count() {
            count if count == parts.len() => Gates::Only,
            count if count >= FEWEST_GATES.max(parts.len() / 4) => Gates::Many,
            _ => Gates::Few,
        })
    }
}
