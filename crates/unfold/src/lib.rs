//! The unfolding engine: a string is a length and its characters. Internal to Plait.
//!
//! [`encode`] turns every string term into a window on an array of characters, and every predicate into
//! arithmetic plus *facts* about all positions of a window. The CDCL(T) search solves the arithmetic and knows
//! nothing of the facts. [`check`] then tries to build strings of the lengths that it found, and unfolds each
//! fact that stands in the way, at the position where it does.

mod check;
mod encode;
mod store;

use plait_budget::{Stop, Ticked};
use plait_cdcl::{Outcome, Solver, Theory};
use plait_engine::{Engine, EngineSpec, OptionKind, OptionSpec, Statistics, Verdict};
use plait_term::{Term, Terms};

use store::{Store, Unfolder};

pub const ENGINE: EngineSpec = EngineSpec {
    name: "unfold",
    summary: "strings as lengths and characters at symbolic positions, unfolded where a candidate model fails",
    by_default: true,
    options: &[OptionSpec {
        name: "eager",
        kind: OptionKind::Number { min: 0, max: 64 },
        default: "3",
        help: "spell out windows of at most this many characters from the start",
    }],
    build: |options| Box::new(Unfold { eager: options.number("eager") as usize }),
};

struct Unfold {
    eager: usize,
}

impl Engine for Unfold {
    fn solve(&self, terms: &mut Terms, assertions: &[Term], stats: &mut Statistics) -> Ticked<Verdict> {
        let mut solver = Solver::new();
        let mut store = Store::new(self.eager);
        Unfolder { solver: &mut solver, terms, store: &mut store }.assert_all(assertions)?;
        let verdict = solver.solve(terms, &mut store);
        solver.report(stats);
        if matches!(verdict, Err(Stop::Fuel)) {
            stats.findings = solver.findings(terms);
        }
        stats.add("characters read", store.reads.len() as u64);
        verdict
    }
}

impl Theory for Store {
    fn final_check(&mut self, solver: &mut Solver, terms: &mut Terms) -> Ticked<Outcome> {
        Unfolder { solver, terms, store: self }.check()
    }
}
