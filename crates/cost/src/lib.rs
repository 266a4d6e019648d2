//! The cost-enriched automata engine, after CE-Str of OSTRICH2. Internal to Plait.
//!
//! Registers on automata count lengths, positions and loop rounds (`automaton`, `positions`, `counting`).
//! Constraints are pulled back through equations and functions to the variables that nothing defines (`plan`,
//! `propagation`, `preimage`), and the Parikh images of their automata go to arithmetic (`projection`, `graph`,
//! `flow`, `parikh`). What that leaves open is tried at the lengths that arithmetic proposes (`search`, `align`).
//! `straight_line` is the procedure of the paper alone.

mod align;
mod arithmetic;
mod automaton;
mod candidate;
mod counting;
mod describe;
mod flow;
mod graph;
mod groups;
mod parikh;
mod plan;
mod positions;
mod preimage;
mod projection;
mod propagation;
mod registers;
mod roots;
mod search;
mod straight_line;

use plait_budget::{Ticked, with_fuel};
use plait_engine::{Engine, EngineSpec, OptionKind, OptionSpec, Statistics, Verdict};
use plait_rules::log;
use plait_rules::table::words::{DISJOINT_ATOMS, LENGTH_CLAUSES};
use plait_rules::{Switches, switched};
use plait_term::{Function, Op, Term, Terms};
use plait_words::{Basic, Conjunction, Procedure, Satisfiability};

use counting::{Counting, Precision};
use search::LengthSearch;

pub const ENGINE: EngineSpec = EngineSpec {
    name: "cost",
    summary: "cost-enriched automata: lengths, positions and loop rounds as registers, decided by arithmetic",
    by_default: true,
    options: &[
        OptionSpec {
            name: "unroll",
            kind: OptionKind::Number { min: 1, max: 10_000 },
            default: "32",
            help: "loops with bounds up to this are unrolled, and larger ones counted",
        },
        OptionSpec {
            name: "images",
            kind: OptionKind::Choice(&["both", "eager", "lazy"]),
            default: "both",
            help: "build all Parikh images at the start, only as conflicts call for them, or each way in turn",
        },
        OptionSpec::paper_preset("unroll=1,images=eager"),
    ],
    build: |options| {
        let unroll = options.number("unroll") as u16;
        let images = options.choice("images");
        let (eager, lazy) = (images != "lazy", images != "eager");
        // The lazy search rests on the additions.
        let follows_paper = options.follows_paper() && !lazy;
        let precision = if follows_paper { Precision::Exact } else { Precision::Relaxed };
        Box::new(CostEngine { counting: Counting { unroll, precision }, eager, lazy, follows_paper })
    },
};

/// The ticks of the first turn of each search, and their growth from turn to turn.
const FIRST_TURN: u64 = 20_000;
const TURN_GROWTH: u64 = 4;

#[derive(Clone, Copy)]
struct CostEngine {
    counting: Counting,
    eager: bool,
    lazy: bool,
    follows_paper: bool,
}

impl Engine for CostEngine {
    fn solve(&self, terms: &mut Terms, assertions: &[Term], stats: &mut Statistics) -> Ticked<Verdict> {
        let pruning = [LENGTH_CLAUSES, DISJOINT_ATOMS.rule()].into_iter().filter(|_| self.follows_paper);
        switched(Switches::current().without(pruning), || {
            plait_words::solve(terms, assertions, &mut self.clone(), stats)
        })
    }
}

impl Procedure for CostEngine {
    fn keeps(&self, terms: &Terms, term: Term) -> bool {
        let args = terms.args(term);
        self.follows_paper
            && match terms.op(term) {
                Op::Substr => true,
                Op::IndexOf => terms.is_constant(args[1]),
                Op::Apply(Function::REPLACE) => args[1..].iter().all(|&arg| terms.is_constant(arg)),
                _ => false,
            }
    }

    fn solve(
        &mut self,
        terms: &mut Terms,
        conjunction: &Conjunction,
        stats: &mut Statistics,
    ) -> Ticked<Satisfiability> {
        if self.follows_paper {
            return straight_line::solve(terms, conjunction, self.counting, stats);
        }
        let any = |test: &dyn Fn(&Basic) -> bool| conjunction.constraints.iter().any(test);
        let has_applications = any(&|constraint| matches!(constraint, Basic::Apply(_)));
        let has_equations = any(&|constraint| matches!(constraint, Basic::Equal(..)));
        let has_counters = any(
            &|constraint| matches!(constraint, Basic::Member(_, re) if self.counting.counts(&terms.regexes, *re)),
        );
        // With nothing to propagate or count, the Parikh images are the length sets that the word layer uses.
        let is_leaf = !has_applications && !has_equations;
        if is_leaf && !has_counters {
            return plait_words::solve_leaf(terms, conjunction, stats);
        }
        // Only an image can find the argument of a function.
        if has_applications || !self.lazy {
            return LengthSearch::new(terms, conjunction, self.counting, stats)?.run_eagerly();
        }
        let mut fuel = FIRST_TURN;
        loop {
            if self.eager
                && let Some(answer) = take_turn(fuel, || {
                    LengthSearch::new(terms, conjunction, self.counting, stats)?.run_eagerly()
                })?
            {
                return Ok(answer);
            }
            let other = || match is_leaf {
                true => plait_words::solve_leaf(terms, conjunction, stats),
                false => LengthSearch::new(terms, conjunction, self.counting, stats)?.run_lazily(),
            };
            if let Some(answer) = take_turn(fuel, other)? {
                return Ok(answer);
            }
            fuel = fuel.saturating_mul(TURN_GROWTH);
        }
    }
}

/// A search that runs out of fuel leaves nothing that the answer rests on.
fn take_turn(fuel: u64, search: impl FnOnce() -> Ticked<Satisfiability>) -> Ticked<Option<Satisfiability>> {
    let start = log::mark();
    let answer = with_fuel(fuel, search)?;
    if answer.is_none() {
        log::abandon(start, log::mark());
    }
    Ok(answer)
}
