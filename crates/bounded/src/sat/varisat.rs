//! Varisat, which is pure Rust.
//!
//! It has no callback, but it writes a proof as it searches and stops at a write error. So the proof goes
//! to a writer that ticks and keeps nothing. (A proof processor would also switch on proof checking.)

use std::io;

use plait_budget::Ticked;
use varisat::{ExtendFormula, ProofFormat, Solver};

use super::{Lit, Outcome, SatSolver, Watchdog};

const TICKS_PER_PROOF_BYTE: usize = 2;

pub struct Varisat {
    solver: Solver<'static>,
    watchdog: Watchdog,
    /// By variable; those that no clause mentions are false.
    model: Vec<bool>,
    buffer: Vec<varisat::Lit>,
}

impl io::Write for Watchdog {
    fn write(&mut self, proof: &[u8]) -> io::Result<usize> {
        if self.must_stop(proof.len() * TICKS_PER_PROOF_BYTE) {
            return Err(io::Error::other("stopped"));
        }
        Ok(proof.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Varisat {
    pub fn new() -> Varisat {
        let watchdog = Watchdog::default();
        let mut solver = Solver::new();
        solver.write_proof(watchdog.clone(), ProofFormat::Varisat);
        Varisat { solver, watchdog, model: Vec::new(), buffer: Vec::new() }
    }

    fn fill_buffer(&mut self, lits: &[Lit]) {
        self.buffer.clear();
        self.buffer.extend(lits.iter().map(|lit| varisat::Lit::from_dimacs(lit.0 as isize)));
    }
}

fn imported(lit: &varisat::Lit) -> Lit {
    Lit(lit.to_dimacs() as i32)
}

impl SatSolver for Varisat {
    fn add_clause(&mut self, clause: &[Lit]) {
        self.fill_buffer(clause);
        self.solver.add_clause(&self.buffer);
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Ticked<Outcome> {
        self.fill_buffer(assumptions);
        self.solver.assume(&self.buffer);
        if !self.solver.solve().map_err(|_| self.watchdog.reason())? {
            let core = self.solver.failed_core().expect("the last call was refuted");
            return Ok(Outcome::Refuted(core.iter().map(imported).collect()));
        }
        self.model.clear();
        for lit in self.solver.model().iter().flatten().map(imported) {
            self.model.resize(self.model.len().max(lit.variable() + 1), false);
            self.model[lit.variable()] = lit.is_positive();
        }
        Ok(Outcome::Satisfied)
    }

    fn value(&mut self, lit: Lit) -> bool {
        self.model.get(lit.variable()).copied().unwrap_or(false) == lit.is_positive()
    }
}
