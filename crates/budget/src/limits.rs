//! The limits that a user sets on a query.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Stop, Supervisor, Ticked, resident_bytes};

/// Reading the memory in use takes several system calls, so it is done only this often.
pub const MEMORY_INTERVAL: Duration = Duration::from_millis(2);

thread_local! {
    static LAST_MEMORY_CHECK: Cell<Option<Instant>> = const { Cell::new(None) };
}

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

    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub cancel: Cancel,
    pub deadline: Option<Instant>,
    /// Bytes of resident memory, for the whole process.
    pub memory: Option<u64>,
}

impl Limits {
    /// Checks all but memory.
    pub fn check_time(&self) -> Ticked<()> {
        if self.cancel.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }
}

impl Supervisor for Limits {
    fn poll(&self) -> Ticked<()> {
        self.check_time()?;
        let Some(limit) = self.memory else { return Ok(()) };
        if LAST_MEMORY_CHECK.get().is_none_or(|last| last.elapsed() >= MEMORY_INTERVAL) {
            if resident_bytes().is_some_and(|used| used > limit) {
                return Err(Stop::Memory);
            }
            LAST_MEMORY_CHECK.set(Some(Instant::now()));
        }
        Ok(())
    }
}
