//! Long work that leaves Python free to run its other threads and its signal handlers.
//!
//! Only Python's main thread may run a handler, so the caller waits, and the work gets a thread of its own.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use plait_smt::Canceller;
use pyo3::prelude::*;

const LOOK_INTERVAL: Duration = Duration::from_millis(20);
/// That of a main thread, which is what the command line solves on.
const STACK_SIZE: usize = 8 << 20;

/// If a handler raises an exception, as that of Ctrl-C does, the work is cancelled and the exception is passed on.
pub fn run<T: Send>(
    python: Python<'_>,
    canceller: &Canceller,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    python.detach(|| {
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
                let _dropped_at_the_end = running;
                work()
            })?;
            let mut signals = Ok(());
            while ended.recv_timeout(LOOK_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // There is nothing to attach to while the interpreter shuts down under a daemon thread.
                signals = signals
                    .and_then(|()| Python::try_attach(|python| python.check_signals()).unwrap_or(Ok(())));
                if signals.is_err() {
                    canceller.cancel();
                }
            }
            let result = worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
            signals.map(|()| result)
        })
    })
}
