//! What a user can choose about a solver.

use std::num::NonZero;
use std::time::Duration;

use plait_portfolio::Schedule;

/// Start from [`Config::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Config {
    /// Each as `NAME[:key=value,...]`. Empty means the default portfolio.
    pub engines: Vec<String>,
    /// How many engines run at once; by default, one for each core.
    pub jobs: Option<NonZero<usize>>,
    /// How the engines share the time.
    pub schedule: Schedule,
    /// The limit on each check.
    pub timeout: Option<Duration>,
    /// The limit on each check in units of work. With one job, it makes a check the same on every machine.
    pub resource_limit: Option<u64>,
    /// The limit in bytes on the resident memory of the whole process. It is enforced on Linux only, where the
    /// limits of the machine, the control group and the address space hold in any case.
    pub memory: Option<u64>,
    /// Lets every engine finish, and lists a disagreement in [`Statistics::bugs`](crate::Statistics::bugs).
    pub cross_check: bool,
    /// Answers `unsat` only once the checker has accepted a [`Certificate`](crate::Certificate), within the limits
    /// of the check. Otherwise the reason for `unknown` starts with `uncertified:`.
    pub certify: bool,
    /// In a script, the certificate of each `unsat` goes to [`Console::certified`](crate::Console::certified).
    pub report_certificates: bool,
    /// Only brings formulas into the engines' language, and reuses nothing from earlier checks.
    pub minimal_preprocessing: bool,
    /// Rules or groups of rules to switch off, as [`describe_rules`](crate::describe_rules) names them.
    pub without_rules: Vec<String>,
    /// Gives each answer an [`Explanation`](crate::Explanation), which takes several times as long.
    pub explain: bool,
    /// After a timeout, waits up to 0.1 s so that the statistics have the counters of the stopped engines.
    pub full_statistics: bool,
    /// Looks for a model with the least total length of the declared strings, after any objectives, and then for
    /// printable characters.
    pub shortest: bool,
    /// In a script, up to this many different models follow each `sat`.
    pub models: Option<NonZero<usize>>,
    /// In a script, a model follows each `sat`.
    pub print_models: bool,
    /// In a script, `check-sat` gives the problem as the engines would see it, and does not solve it.
    pub print_simplified: bool,
    /// Called after an engine was stopped for its memory, for an allocator that holds on to freed pages.
    pub release_memory: Option<fn()>,
}
