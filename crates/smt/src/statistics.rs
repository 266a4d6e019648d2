//! What the last check did.

use std::fmt;
use std::time::Duration;

use plait_portfolio::Report;

/// Who decided the last check, and where the time went. It displays as the text of `plait --stats`.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub(crate) report: Report,
    pub(crate) components: usize,
    pub(crate) simplifying: Duration,
    pub(crate) total: Duration,
}

impl Statistics {
    /// An engine, `simplify`, `reuse` for the result of an earlier check, or `none` after `unknown`.
    pub fn winner(&self) -> &str {
        self.report.winner.as_deref().unwrap_or("none")
    }

    /// The wall-clock time of the check.
    pub fn time(&self) -> Duration {
        self.total
    }

    /// Faults that Plait found in itself and worked around: rejected models, panics and disagreements.
    pub fn bugs(&self) -> &[String] {
        &self.report.bugs
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "winner: {} in {:.2?}", self.winner(), self.total)?;
        write!(formatter, "\n  simplify: {:.2?}, components left: {}", self.simplifying, self.components)?;
        for engine in &self.report.engines {
            write!(formatter, "\n  {}: {:.2?}, {}", engine.name, engine.time, engine.outcome)?;
            for (counter, value) in engine.counters.entries() {
                write!(formatter, "\n    {counter}: {value}")?;
            }
        }
        if !self.bugs().is_empty() {
            write!(formatter, "\n  engine bugs: {}", self.bugs().len())?;
        }
        Ok(())
    }
}
