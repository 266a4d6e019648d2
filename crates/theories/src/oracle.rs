//! What the theories need of the solver around them.

use plait_budget::Ticked;
use plait_engine::Decision;
use plait_term::{Term, Terms};

/// Decides formulas of the core language.
pub trait Oracle {
    fn terms(&mut self) -> &mut Terms;

    /// It is quickest if the formulas start like those of the call before.
    fn decide(&mut self, formulas: &[Term]) -> Ticked<Decision>;

    /// Says that the formulas of this check hold the circuits of bit-vectors.
    fn expect_circuits(&mut self) {}

    /// Runs a task for at most so many ticks, after which it counts as undecided. If the task is `related` to the
    /// calls so far, its oracle remembers them, and is remembered in turn.
    fn attempt(
        &mut self,
        work: u64,
        related: bool,
        task: &mut dyn FnMut(&mut dyn Oracle) -> Ticked<Decision>,
    ) -> Ticked<Decision>;
}
