//! Strings as lists, after ADT-Str (Hague et al., "OSTRICH2", section III-A). Internal to Plait.
//!
//! [`translation`] turns a string into a list of code points, an operator into its recursive definition from the
//! [`library`], and a regex into a predicate for each derivative ([`states`]). The theories of datatypes and of
//! recursive functions then decide that formula, over an [`oracle`] that knows only Booleans and integers.

mod library;
mod lists;
mod oracle;
mod states;
mod translation;

use plait_budget::Ticked;
use plait_engine::{Decision, Engine, EngineSpec, GiveUp, OptionKind, OptionSpec, Statistics, Verdict};
use plait_term::{Evaluator, Term, Terms};
use plait_theories::Refiner;

use oracle::Integers;
use translation::Translation;

pub const ENGINE: EngineSpec = EngineSpec {
    name: "adt",
    summary: "strings as lists, functions by their recursive definitions, and regexes by derivatives",
    by_default: false,
    options: &[
        OptionSpec {
            name: "sizes",
            kind: OptionKind::Flag,
            default: "on",
            help: "state how the size of each result follows from the sizes of the arguments",
        },
        OptionSpec::paper_preset("sizes=off"),
    ],
    build: |options| Box::new(Adt { states_sizes: options.flag("sizes") }),
};

struct Adt {
    states_sizes: bool,
}

impl Engine for Adt {
    fn solve(&self, terms: &mut Terms, assertions: &[Term], stats: &mut Statistics) -> Ticked<Verdict> {
        let mut translation = Translation::new(terms, self.states_sizes)?;
        assertions.iter().try_for_each(|&assertion| translation.assert(terms, assertion))?;
        translation.states.define_more(terms)?;
        let (mut refiner, mut oracle) = (Refiner::default(), Integers::new(terms, stats));
        loop {
            let of_lists = match refiner.decide(&mut oracle, &translation.goals)? {
                Decision::Sat(model) => model,
                Decision::Unsat(refutation) => return Ok(Verdict::Unsat(refutation)),
                Decision::Unknown(_) => return Ok(Verdict::Unknown(GiveUp::UnsolvedConstraint)),
            };
            let terms = &mut *oracle.terms;
            let model = translation.model(terms, &of_lists)?;
            if Evaluator::first_unsatisfied(terms, &model, assertions)?.is_none() {
                return Ok(Verdict::Sat(model));
            }
            let has_corrected = translation.correct_values(terms, &of_lists, &model)?;
            if translation.states.define_more(terms)? {
                // It has taken these predicates for uninterpreted.
                refiner.forget();
            } else if !has_corrected {
                return Ok(Verdict::Unknown(GiveUp::UnsolvedConstraint));
            }
        }
    }
}
