//! The two ways in which checking fails, and the count of work that bounds it.

use std::fmt;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The script or the certificate is wrong.
    Invalid(String),
    /// Checking would need more than a limit allows.
    Limit(String),
}

/// A result, unless the input is refused.
pub type Checked<T> = Result<T, Refusal>;

pub(crate) fn invalid<T>(why: impl Into<String>) -> Checked<T> {
    Err(Refusal::Invalid(why.into()))
}

pub(crate) fn limit<T>(why: impl Into<String>) -> Checked<T> {
    Err(Refusal::Limit(why.into()))
}

impl Refusal {
    /// Puts the place in front of the reason.
    pub(crate) fn within(mut self, place: fmt::Arguments) -> Refusal {
        let (Refusal::Invalid(why) | Refusal::Limit(why)) = &mut self;
        *why = format!("{place}: {why}");
        self
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Refusal::Invalid(why) | Refusal::Limit(why)) = self;
        f.write_str(why)
    }
}

impl std::error::Error for Refusal {}

/// The work that is still allowed, in units of about 50 ns.
#[derive(Clone, Debug)]
pub struct Budget {
    left: u64,
    unreported: u64,
    watcher: fn(u64) -> bool,
}

impl Budget {
    pub(crate) const DEFAULT_WORK: u64 = 400_000_000;
    const REPORT_EVERY: u64 = 256;

    /// A budget of `work` units.
    pub fn new(work: u64) -> Budget {
        Budget { left: work, unreported: 0, watcher: |_| true }
    }

    /// Every few hundred units, `watcher` is told how many were spent since its last call.
    /// If it returns `false`, the running call ends with [`Refusal::Limit`], and all structures stay usable.
    pub fn watched(self, watcher: fn(u64) -> bool) -> Budget {
        Budget { watcher, ..self }
    }

    /// Pays for work that is about to be done.
    #[inline]
    pub fn charge(&mut self, units: usize) -> Checked<()> {
        let Some(left) = self.left.checked_sub(units as u64) else {
            return limit("the limit on work is reached");
        };
        self.left = left;
        self.unreported += units as u64;
        if self.unreported >= Self::REPORT_EVERY && !(self.watcher)(std::mem::take(&mut self.unreported)) {
            return limit("the work was interrupted");
        }
        Ok(())
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(Self::DEFAULT_WORK)
    }
}
