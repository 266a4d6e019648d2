//! Verdicts. `unsat` can be made only from a [`Coverage`] on which nothing was given up.

use plait_term::Model;

#[derive(Clone, Debug)]
pub enum Verdict {
    /// Still to be checked by the evaluator.
    Sat(Model),
    Unsat(Refutation),
    /// With the reason, for the user.
    Unknown(String),
}

/// The witness that a search covered every case.
#[derive(Clone, Copy, Debug)]
pub struct Refutation(());

/// Whether a search has so far left out any case. Make one per run, and report every gap to it.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    first_gap: Option<String>,
}

impl Coverage {
    /// Records that a branch was closed without proof: a bound, a cap, an unsupported atom, an overflow.
    pub fn give_up(&mut self, reason: impl Into<String>) {
        self.first_gap.get_or_insert_with(|| reason.into());
    }

    pub fn is_complete(&self) -> bool {
        self.first_gap.is_none()
    }

    /// The verdict of a search that has no branch left.
    pub fn exhausted(self) -> Verdict {
        self.first_gap.map_or(Verdict::Unsat(Refutation(())), Verdict::Unknown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_turns_unsat_into_unknown() {
        let mut coverage = Coverage::default();
        assert!(matches!(coverage.clone().exhausted(), Verdict::Unsat(_)));
        coverage.give_up("a bound");
        coverage.give_up("a cap");
        assert!(matches!(coverage.exhausted(), Verdict::Unknown(reason) if reason == "a bound"));
    }
}
