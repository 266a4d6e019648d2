//! How long an engine runs before the next one gets its turn.

use std::time::{Duration, Instant};

const SHORTEST_SLICE: Duration = Duration::from_millis(3);
const LONGEST_SLICE: Duration = Duration::from_millis(100);
/// The fixed schedule's slice when there is no timeout to divide.
const SLICE_WITHOUT_TIMEOUT: Duration = Duration::from_secs(10);

/// How the engines share the time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// Short, growing slices, in proportion to how well each engine suits the formula.
    #[default]
    Adaptive,
    /// Equal shares of the timeout, one engine after the other, as in OSTRICH2.
    Fixed,
}

impl Schedule {
    /// The next slice of an engine that has run for `used`, while `unstarted` engines wait for their first.
    pub(crate) fn slice(self, used: Duration, unstarted: usize, deadline: Option<Instant>) -> Duration {
        match (self, deadline) {
            (Schedule::Adaptive, _) => (used / 4).clamp(SHORTEST_SLICE, LONGEST_SLICE),
            (Schedule::Fixed, Some(end)) => {
                end.saturating_duration_since(Instant::now()) / (unstarted as u32 + 1)
            }
            (Schedule::Fixed, None) => SLICE_WITHOUT_TIMEOUT,
        }
    }
}
