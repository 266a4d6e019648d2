//! Verdicts. `unsat` needs the [`Refutation`] that a rule made, and a [`Coverage`] on which nothing was given up.

use plait_rules::Refutation;
use plait_term::Model;

#[derive(Clone, Debug)]
pub enum Verdict {
    /// Still to be checked by the evaluator.
    Sat(Model),
    Unsat(Refutation),
    Unknown(GiveUp),
}

/// What is known of some formulas in the end.
#[derive(Clone, Debug)]
pub enum Decision {
    /// The evaluator has accepted the model.
    Sat(Model),
    Unsat(Refutation),
    Unknown(String),
}

impl Decision {
    /// For formulas with a construct that Plait took only in part.
    pub fn incomplete(construct: &str) -> Decision {
        Decision::Unknown(incomplete(construct))
    }
}

/// The reason for `unknown` when Plait took a construct only in part.
pub fn incomplete(construct: &str) -> String {
    format!("incomplete: {construct}")
}

/// Why a case was closed without proof. The text is for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GiveUp {
    /// A [`Stop::Limit`](plait_budget::Stop::Limit) that ended one case only.
    #[error("{0}")]
    Limit(&'static str),
    #[error("the depth limit")]
    Depth,
    #[error("no enabled rule applies")]
    NoRule,
    #[error("cyclic equations")]
    CyclicEquations,
    #[error("an unsupported predicate")]
    UnsupportedPredicate,
    #[error("a constraint that the engine left unsolved")]
    UnsolvedConstraint,
    #[error("constraints outside the straight-line fragment")]
    NotStraightLine,
    #[error("a model would have more than {0} characters")]
    ModelSize(usize),
    #[error("an uninterpreted term has no bounded encoding")]
    Uninterpreted,
    #[error("no model over the reduced alphabet")]
    ReducedAlphabet,
    #[error("no model within the largest bound")]
    LargestBound,
    #[error("the formula is outside the fragment that the paper decides")]
    OutsideFragment,
}

/// Whether a search has so far left out any case. Make one per run, and report every gap to it.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    first_gap: Option<GiveUp>,
}

impl Coverage {
    /// Records that a branch was closed without proof: a bound, a cap, an unsupported atom, an overflow.
    pub fn give_up(&mut self, reason: GiveUp) {
        self.first_gap.get_or_insert(reason);
    }

    pub fn is_complete(&self) -> bool {
        self.first_gap.is_none()
    }

    /// The verdict of a search whose last branch `refutation` has closed.
    pub fn exhausted(&self, refutation: Refutation) -> Verdict {
        self.first_gap.map_or(Verdict::Unsat(refutation), Verdict::Unknown)
    }
}

#[cfg(test)]
mod tests {
    use plait_rules::table::search::EMPTY_CLAUSE;

    use super::*;

    #[test]
    fn a_gap_turns_unsat_into_unknown() {
        let (mut coverage, refutation) = (Coverage::default(), EMPTY_CLAUSE.refutes().unwrap());
        assert!(matches!(coverage.exhausted(refutation), Verdict::Unsat(_)));
        coverage.give_up(GiveUp::LargestBound);
        coverage.give_up(GiveUp::Depth);
        assert!(matches!(coverage.exhausted(refutation), Verdict::Unknown(GiveUp::LargestBound)));
    }
}
