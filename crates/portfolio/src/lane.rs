//! An engine on its own thread, which the race can park, resume and stop.
//!
//! The engine looks at one flag in its tick. When that is raised it says so and waits, so a time slice loses no
//! work. Dropping the other end of the wait stops it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender, unbounded};
use plait_budget::{Stop, Supervisor, Ticked, supervised};
use plait_engine::Statistics;
use plait_term::{Term, Terms};

use crate::Entrant;
use crate::attempt::{Ending, attempt};

/// As much as a main thread has, so that an engine behaves the same in the opening and in the race.
const STACK_BYTES: usize = 8 << 20;

/// The number that the race gave the lane, and what has happened there.
pub(crate) type Message = (usize, Event);

pub(crate) enum Event {
    Parked,
    Ended(Ending, Statistics),
}

/// The race's hold on a thread. Dropping it stops the engine at its next tick.
pub(crate) struct Leash {
    interrupt: Arc<AtomicBool>,
    resume: Sender<()>,
}

/// The thread's end of a [`Leash`].
struct Collar {
    lane: usize,
    interrupt: Arc<AtomicBool>,
    resume: Receiver<()>,
    events: Sender<Message>,
}

impl Leash {
    pub fn spawn(
        lane: usize,
        entrant: Entrant,
        mut terms: Terms,
        assertions: Vec<Term>,
        events: Sender<Message>,
    ) -> io::Result<(Leash, JoinHandle<()>)> {
        let interrupt = Arc::new(AtomicBool::new(false));
        let (resume, resumed) = unbounded();
        let collar = Collar { lane, interrupt: interrupt.clone(), resume: resumed, events: events.clone() };
        let builder = thread::Builder::new().name(entrant.name.clone()).stack_size(STACK_BYTES);
        let thread = builder.spawn(move || {
            let (ending, counters) =
                supervised(collar, || attempt(&entrant, &mut terms, &assertions, u64::MAX));
            // The race may be over, and then nobody listens.
            _ = events.send((lane, Event::Ended(ending, counters)));
        })?;
        Ok((Leash { interrupt, resume }, thread))
    }

    /// Asks the engine to park. It answers with an [`Event`].
    pub fn interrupt(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    pub fn resume(&self) {
        self.interrupt.store(false, Ordering::Relaxed);
        _ = self.resume.send(());
    }
}

impl Drop for Leash {
    fn drop(&mut self) {
        self.interrupt();
    }
}

impl Supervisor for Collar {
    fn poll(&self) -> Ticked<()> {
        if !self.interrupt.load(Ordering::Relaxed) {
            return Ok(());
        }
        _ = self.events.send((self.lane, Event::Parked));
        self.resume.recv().map_err(|_| Stop::Cancelled)
    }
}
