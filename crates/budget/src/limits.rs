//! The limits that a user sets on a query.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::{Stop, Supervisor, Ticked};

/// A flag that any thread can raise. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub cancel: Cancel,
    pub deadline: Option<Instant>,
    /// Bytes of resident memory, for the whole process.
    pub memory: Option<u64>,
}

impl Supervisor for Limits {
    fn poll(&self) -> Ticked<()> {
        if self.cancel.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Timeout)
        } else if self.memory.is_some_and(|limit| resident_bytes().is_some_and(|used| used > limit)) {
            Err(Stop::Memory)
        } else {
            Ok(())
        }
    }
}

/// The resident memory of this process, where the system tells.
pub fn resident_bytes() -> Option<u64> {
    let statm = std::fs::read_to_string("/proc/self/statm").ok()?;
    let pages: u64 = statm.split(' ').nth(1)?.parse().ok()?;
    Some(pages * 4096)
}
