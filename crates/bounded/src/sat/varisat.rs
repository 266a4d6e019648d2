//! Varisat, which is pure Rust.
//!
//! It has no callback, but it writes a proof as it searches and stops at a write error. So the proof goes
//! to a writer that ticks and keeps nothing. (A proof processor would also switch on proof checking.)
//!
//! Version 0.2.2 can report too small a core: the analysis leaves its marks on fixed variables, whose slots
//! new variables then take. So a core counts only once a second call has refuted it too.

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

    fn is_satisfiable(&mut self, assumptions: &[Lit]) -> Ticked<bool> {
        self.fill_buffer(assumptions);
        self.solver.assume(&self.buffer);
        self.solver.solve().map_err(|_| self.watchdog.reason())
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
        if !self.is_satisfiable(assumptions)? {
            let reported = self.solver.failed_core().expect("the last call was refuted");
            let core: Vec<Lit> = reported.iter().map(imported).collect();
            let is_confirmed = !self.is_satisfiable(&core)?;
            return Ok(Outcome::Refuted(if is_confirmed { core } else { assumptions.to_vec() }));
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
