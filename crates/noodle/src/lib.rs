//! The stabilization engine. Internal to Plait.
//!
//! Equations are taken in the order of their inclusion graph (`strategy`). One whose side occurs nowhere else
//! becomes a membership, which is split into noodles, or is aligned if lengths matter. That decides chain-free
//! systems. The cyclic rest is attacked in turns (`schedule`) by Nielsen's rule with `powers`, by the graph of that
//! rule (`graph`), by a guess (`unary`), and by a `refinement` of languages. The preset `paper` runs only the
//! published algorithm (`stabilize`).

mod functions;
mod graph;
mod length_equations;
mod powers;
mod refinement;
mod schedule;
mod settings;
mod stabilize;
mod strategy;
#[cfg(test)]
mod tests;
mod unary;

use plait_budget::Ticked;
use plait_engine::{Engine, EngineSpec, Incremental, Statistics, Verdict};
use plait_rules::Switches;
use plait_term::{Term, Terms};
use plait_words::search::{self, Context, System};
use plait_words::{Conjunction, Procedure, Satisfiability};

use settings::Settings;

pub const ENGINE: EngineSpec = EngineSpec {
    name: "noodle",
    summary: "stabilization of word equations with regular constraints and lengths",
    by_default: true,
    options: settings::OPTIONS,
    build: |options| Box::new(Noodle(Settings::new(options))),
};

#[derive(Clone, Copy)]
struct Noodle(Settings);

impl Engine for Noodle {
    fn solve(&self, terms: &mut Terms, assertions: &[Term], stats: &mut Statistics) -> Ticked<Verdict> {
        plait_rules::switched(self.0.switches(), || {
            plait_words::solve(terms, assertions, &mut self.clone(), stats)
        })
    }

    fn incremental(&self) -> Option<Box<dyn Incremental>> {
        // A kept search runs outside `solve`, where the rules that the settings leave out would be on.
        (self.0.switches() == Switches::current()).then(|| Box::new(plait_words::KeptSearch::new(*self)) as _)
    }
}

impl Procedure for Noodle {
    fn solve(
        &mut self,
        terms: &mut Terms,
        conjunction: &Conjunction,
        stats: &mut Statistics,
    ) -> Ticked<Satisfiability> {
        let mut cx = Context::new(terms);
        let result =
            System::new(&mut cx, conjunction).and_then(|root| schedule::solve(&mut cx, self.0, root, stats));
        stats.add("nodes", cx.nodes);
        search::answer(result, conjunction)
    }
}
