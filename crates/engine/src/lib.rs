//! The interface between the portfolio and its engines. Internal to Plait.

mod features;
mod options;
mod statistics;
mod verdict;

use plait_budget::Ticked;
use plait_term::{Term, Terms};

pub use features::{Features, Trait};
pub use options::{OptionError, OptionKind, OptionSpec, Options};
pub use statistics::Statistics;
pub use verdict::{Coverage, Decision, GiveUp, Verdict, incomplete};

/// One configuration of a decision method. It keeps no state between queries.
pub trait Engine: Send + Sync {
    /// Decides the conjunction of simplified assertions, ticking as it goes.
    fn solve(&self, terms: &mut Terms, assertions: &[Term], stats: &mut Statistics) -> Ticked<Verdict>;

    /// A search with nothing asserted yet, if the method can keep one from query to query.
    fn incremental(&self) -> Option<Box<dyn Incremental>> {
        None
    }
}

/// A search that keeps its clauses and what it has learnt. After a call that was stopped, it must be dropped.
pub trait Incremental: Send {
    /// Adds a simplified assertion for good.
    fn assert(&mut self, terms: &mut Terms, assertion: Term) -> Ticked<()>;

    /// Decides the assertions together with simplified formulas that hold for this call only.
    fn solve(&mut self, terms: &mut Terms, assumptions: &[Term], stats: &mut Statistics) -> Ticked<Verdict>;
}

/// What the command line and the library know of an engine.
#[derive(Clone, Copy)]
pub struct EngineSpec {
    pub name: &'static str,
    pub summary: &'static str,
    /// Whether it is in the portfolio when no engine is named.
    pub by_default: bool,
    pub options: &'static [OptionSpec],
    pub build: fn(&Options) -> Box<dyn Engine>,
}

impl EngineSpec {
    /// Builds the engine from `key=value,...`; the empty text gives the defaults.
    pub fn configure(&self, settings: &str) -> Result<Box<dyn Engine>, OptionError> {
        Options::parse(self.options, settings).map(|options| (self.build)(&options))
    }
}
