//! CaDiCaL, which asks a callback whether to go on.

use cadical_sys::{CaDiCal, Status, Terminator};
use plait_budget::Ticked;

use super::{Lit, Outcome, SatSolver, Watchdog};

/// The callback comes about once in ten decisions.
const TICKS_PER_CALLBACK: usize = 256;

const OPTIONS: &[(&str, i32)] = &[
    // False first: short strings, small numbers.
    ("phase", 0),
    // These passes would run before each of many easy calls.
    ("lucky", 0),
    ("profile", 0),
];

pub struct Cadical {
    solver: CaDiCal,
    watchdog: Watchdog,
}

impl Terminator for Watchdog {
    fn terminated(&mut self) -> bool {
        self.must_stop(TICKS_PER_CALLBACK)
    }
}

impl Cadical {
    pub fn new() -> Cadical {
        let mut solver = CaDiCal::new();
        for &(name, value) in OPTIONS {
            solver.set(name, value);
        }
        let watchdog = Watchdog::default();
        solver.connect_terminator(watchdog.clone());
        Cadical { solver, watchdog }
    }
}

impl SatSolver for Cadical {
    fn add_clause(&mut self, clause: &[Lit]) {
        clause.iter().for_each(|lit| self.solver.add(lit.0));
        self.solver.add(0);
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Ticked<Outcome> {
        assumptions.iter().for_each(|lit| self.solver.assume(lit.0));
        match self.solver.solve() {
            Status::SATISFIABLE => Ok(Outcome::Satisfied),
            Status::UNSATISFIABLE => {
                let core = assumptions.iter().copied().filter(|lit| self.solver.failed(lit.0));
                Ok(Outcome::Refuted(core.collect()))
            }
            Status::UNKNOWN => Err(self.watchdog.reason()),
        }
    }

    fn value(&mut self, lit: Lit) -> bool {
        (self.solver.val(lit.0.abs()) > 0) == lit.is_positive()
    }
}
