//! The engine on formulas with known answers, and against enumeration.

mod enumerated;
mod examples;

use plait_budget::with_fuel;
use plait_engine::{Statistics, Verdict};
use plait_simplify::{Effort, Preprocessed, preprocess};
use plait_term::{Evaluator, Term, Terms};

fn parse(terms: &mut Terms, formula: &str) -> Vec<Term> {
    let declarations = "(declare-const x String) (declare-const y String) (declare-const i Int)";
    plait_parser::parse_assertions(terms, &format!("{declarations} (assert (and true {formula}))")).unwrap()
}

/// Whether the formula is satisfiable, with every model checked; `None` if the fuel runs out.
fn decide(formula: &str, options: &str, fuel: u64) -> Option<bool> {
    let mut terms = Terms::default();
    let assertions = parse(&mut terms, formula);
    let Preprocessed::Open(problem) = preprocess(&mut terms, &assertions, Effort::Minimal).unwrap() else {
        return Some(false);
    };
    let assertions = problem.components.concat();
    let engine = plait_adt::ENGINE.configure(options).unwrap();
    match with_fuel(fuel, || engine.solve(&mut terms, &assertions, &mut Statistics::default())).unwrap()? {
        Verdict::Sat(model) => {
            assert_eq!(Evaluator::first_unsatisfied(&mut terms, &model, &assertions), Ok(None), "{formula}");
            Some(true)
        }
        Verdict::Unsat(_) => Some(false),
        Verdict::Unknown(reason) => panic!("{formula}: {reason}"),
    }
}
