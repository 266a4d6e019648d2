//! The bounded engine: the whole formula as incremental SAT, with bounds raised by unsatisfiable cores.
//! Internal to Plait.
//!
//! The method is that of Lotz et al., "Solving String Constraints Using SAT" (CAV 2023), carried over to
//! concatenation, arithmetic and the extended functions. Read `constraint` for the idea of the encoding,
//! `translate` for the operators and `refinement` for the loop.

mod alphabet;
mod bits;
mod circuit;
mod constraint;
mod formula;
mod integer;
mod refinement;
mod regular;
mod sat;
mod settings;
mod small_model;
mod text;
mod translate;

use plait_budget::Ticked;
use plait_engine::{Engine, EngineSpec, GiveUp, OptionKind, OptionSpec, Options, Statistics, Verdict};
use plait_rules::table::bounded::{REDUCE_ALPHABET, REDUCE_ALPHABET_BY_CLASSES};
use plait_rules::{detail, log};
use plait_term::{Term, Terms};

use alphabet::Alphabet;
use formula::Formula;
use refinement::Refinement;
use settings::Settings;

pub const ENGINE: EngineSpec = EngineSpec {
    name: "bounded",
    summary: "incremental SAT over strings of growing length; finds short models",
    by_default: true,
    options: OPTIONS,
    build,
};

const OPTIONS: &[OptionSpec] = &[
    OptionSpec {
        name: "sat",
        kind: OptionKind::Choice(sat::BACK_ENDS),
        default: sat::BACK_ENDS[0],
        help: "the SAT solver",
    },
    OptionSpec {
        name: "first-bound",
        kind: OptionKind::Number { min: 0, max: 1000 },
        default: "2",
        help: "how far a string may at first exceed its least possible length",
    },
    OptionSpec {
        name: "growth",
        kind: OptionKind::Number { min: 100, max: 1000 },
        default: "200",
        help: "a raised bound as a percentage of the old one; it grows by at least 1",
    },
    OptionSpec {
        name: "max-bound",
        kind: OptionKind::Number { min: 0, max: 1_000_000 },
        default: "100000",
        help: "how far a string may ever exceed its least possible length",
    },
    OptionSpec {
        name: "cores",
        kind: OptionKind::Flag,
        default: "on",
        help: "raise only the bounds in the unsatisfiable core",
    },
    OptionSpec {
        name: "reduce-alphabet",
        kind: OptionKind::Flag,
        default: "on",
        help: "use only as many letters as the formula can tell apart",
    },
    OptionSpec::paper_preset(""),
];

struct Bounded(Settings);

fn build(options: &Options) -> Box<dyn Engine> {
    Box::new(Bounded(Settings {
        back_end: options.choice("sat"),
        first_bound: options.number("first-bound"),
        growth_percent: options.number("growth"),
        max_bound: options.number("max-bound"),
        core_guided: options.flag("cores"),
        reduce_alphabet: options.flag("reduce-alphabet"),
        follows_paper: options.follows_paper(),
    }))
}

impl Bounded {
    fn first_alphabet(&self, terms: &Terms, formula: &Formula) -> Ticked<Alphabet> {
        let (rule, alphabet) = match self.0 {
            Settings { reduce_alphabet: false, .. } => return Ok(Alphabet::FULL),
            Settings { follows_paper: true, .. } => (REDUCE_ALPHABET, Alphabet::occurring(terms, formula)?),
            _ => (REDUCE_ALPHABET_BY_CLASSES, Alphabet::reduced(terms, formula)?),
        };
        if alphabet.is_full() || !rule.applies() {
            return Ok(Alphabet::FULL);
        }
        log::describe(|| detail![format!("{} letters", alphabet.size())]);
        Ok(alphabet)
    }
}

impl Engine for Bounded {
    fn solve(&self, terms: &mut Terms, assertions: &[Term], stats: &mut Statistics) -> Ticked<Verdict> {
        let formula = Formula::new(terms, assertions)?;
        if !formula.is_interpreted(terms) {
            return Ok(Verdict::Unknown(GiveUp::Uninterpreted));
        }
        if self.0.follows_paper && !regular::covers(terms, &formula.subterms)? {
            return Ok(Verdict::Unknown(GiveUp::OutsideFragment));
        }
        let start = log::mark();
        let alphabet = self.first_alphabet(terms, &formula)?;
        let is_exact = alphabet.is_exact();
        let verdict = Refinement::new(&self.0, terms, &formula, alphabet)?.run(terms, stats)?;
        if is_exact || matches!(verdict, Verdict::Sat(_)) {
            return Ok(verdict);
        }
        log::abandon(start, log::mark());
        Refinement::new(&self.0, terms, &formula, Alphabet::FULL)?.run(terms, stats)
    }
}
