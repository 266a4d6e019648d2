//! Ctrl-C, a client that has gone away, and Z3's limit on the whole run. None of them needs a thread.
//!
//! Ctrl-C cancels a running check, so that it still gets its answer; at any other moment it ends the process.
//! Once a second an alarm looks at the total time, and at whether anyone can still read the answers.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use plait_smt::Canceller;

/// The exit status that shells give to a process ended by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

static CANCELLER: OnceLock<Canceller> = OnceLock::new();
static SOLVING: AtomicBool = AtomicBool::new(false);
static WAS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static SECONDS_LEFT: AtomicU32 = AtomicU32::new(u32::MAX);

pub fn install(canceller: Canceller, total_seconds: Option<u32>) {
    CANCELLER.get_or_init(|| canceller);
    SECONDS_LEFT.store(total_seconds.filter(|&seconds| seconds > 0).unwrap_or(u32::MAX), Relaxed);
    #[cfg(unix)]
    unix::install();
}

pub fn set_solving(solving: bool) {
    SOLVING.store(solving, Relaxed);
}

pub fn was_interrupted() -> bool {
    WAS_INTERRUPTED.load(Relaxed)
}

pub fn forget_interrupt() {
    WAS_INTERRUPTED.store(false, Relaxed);
}

/// The handlers use only atomics and the async-signal-safe `poll`, `write`, `alarm` and `_exit`.
#[cfg(unix)]
mod unix {
    use libc::{POLLERR, POLLHUP, SIGALRM, SIGINT, STDOUT_FILENO, c_int};

    use super::*;

    pub fn install() {
        for (signal, handler) in [(SIGINT, on_interrupt as extern "C" fn(c_int)), (SIGALRM, on_alarm)] {
            // SAFETY: both handlers are async-signal-safe.
            unsafe { libc::signal(signal, handler as libc::sighandler_t) };
        }
        set_alarm();
    }

    extern "C" fn on_interrupt(_: c_int) {
        match CANCELLER.get() {
            Some(canceller) if SOLVING.load(Relaxed) && !WAS_INTERRUPTED.swap(true, Relaxed) => {
                canceller.cancel()
            }
            _ => exit(INTERRUPTED),
        }
    }

    extern "C" fn on_alarm(_: c_int) {
        if SECONDS_LEFT.fetch_sub(1, Relaxed) == 1 {
            let reply = b"timeout\n";
            // SAFETY: the pointer and the length describe `reply`.
            unsafe { libc::write(STDOUT_FILENO, reply.as_ptr().cast(), reply.len()) };
            exit(0);
        }
        if SOLVING.load(Relaxed) && reader_has_gone() {
            exit(0);
        }
        set_alarm();
    }

    fn reader_has_gone() -> bool {
        let mut output = libc::pollfd { fd: STDOUT_FILENO, events: 0, revents: 0 };
        // SAFETY: the pointer is to one live `pollfd`, and the call does not wait.
        unsafe { libc::poll(&mut output, 1, 0) };
        output.revents & (POLLERR | POLLHUP) != 0
    }

    fn set_alarm() {
        // SAFETY: `alarm` has no precondition.
        unsafe { libc::alarm(1) };
    }

    fn exit(status: u8) -> ! {
        // SAFETY: every reply has been flushed, and nothing else needs cleaning up.
        unsafe { libc::_exit(status.into()) }
    }
}
