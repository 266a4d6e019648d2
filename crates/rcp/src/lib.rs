//! The regular constraint propagation engine (Hague, Jeż, Lin, Markgraf and Rümmer, "The Power of Regular
//! Constraint Propagation", 2025). Internal to Plait.
//!
//! It supplies the `strategy` for the word layer's search. Equations and functions are taken out by exact images
//! in the order of the marking algorithm, which decides every orderable conjunction (`fragment`). What stays is
//! attacked by a fair schedule of images (`propagate`), by composing functions of one string (`chains`) to compare
//! them (`compare`, `overhangs`) and count their letters (`counting`), and by splitting (`parameters`, `cut`).

mod chains;
mod compare;
mod counting;
mod cut;
mod fragment;
mod overhangs;
mod parameters;
mod propagate;
mod settings;
mod strategy;

use plait_budget::Ticked;
use plait_engine::{Engine, EngineSpec, Features, Statistics, Verdict};
use plait_term::{Function, Op, Term, Terms};
use plait_words::search::{Context, System, answer, deepen};
use plait_words::{Conjunction, Procedure, Satisfiability};

use chains::Machines;
use fragment::Fragment;
use overhangs::Overhangs;
use propagate::Schedule;
use settings::Settings;
use strategy::Propagation;

pub const ENGINE: EngineSpec = EngineSpec {
    name: "rcp",
    summary: "regular languages propagated through equations, functions and transducers",
    by_default: true,
    options: settings::OPTIONS,
    build: |options| Box::new(Rcp(Settings::new(options))),
};

struct Rcp(Settings);

impl Engine for Rcp {
    fn solve(&self, terms: &mut Terms, assertions: &[Term], stats: &mut Statistics) -> Ticked<Verdict> {
        let keeps_replace = Features::of(terms, assertions)?.positions == 0;
        let mut prover = Prover {
            options: self.0,
            keeps_replace,
            machines: Machines::default(),
            schedule: Schedule::new(self.0),
            overhangs: Overhangs::default(),
            widest: None,
        };
        plait_rules::switched(self.0.switches(), || plait_words::solve(terms, assertions, &mut prover, stats))
    }
}

/// What lasts from one conjunction of a query to the next.
struct Prover {
    options: Settings,
    /// Beside offsets, the equations that `str.replace` reduces to say more than its transducer.
    keeps_replace: bool,
    machines: Machines,
    schedule: Schedule,
    overhangs: Overhangs,
    /// The least fragment that holds every conjunction so far.
    widest: Option<Fragment>,
}

impl Procedure for Prover {
    fn keeps(&self, terms: &Terms, term: Term) -> bool {
        terms.op(term) == Op::Apply(Function::REPLACE)
            && self.keeps_replace
            && terms.is_constant(terms.args(term)[1])
    }

    fn solve(
        &mut self,
        terms: &mut Terms,
        conjunction: &Conjunction,
        stats: &mut Statistics,
    ) -> Ticked<Satisfiability> {
        let fragment = Fragment::of(terms, conjunction)?;
        let fragment = *self.widest.insert(self.widest.map_or(fragment, |widest| widest.join(fragment)));
        stats.note("fragment", fragment.to_string());
        let mut cx = Context::new(terms);
        let mut strategy = Propagation::new(
            self.options,
            &mut self.machines,
            &mut self.schedule,
            &mut self.overhangs,
            stats,
        );
        let result = System::new(&mut cx, conjunction).and_then(|mut root| {
            root.propagate(&mut cx, &mut strategy)?;
            deepen(&mut cx, &mut strategy, &root)
        });
        stats.add("nodes", cx.nodes);
        answer(result, conjunction)
    }
}
