//! The parser against the text of the standard, and the printer against the parser.

mod errors;
mod meaning;
mod printing;
mod streams;

use plait_parser::parse_assertions;
use plait_term::{Evaluator, Model, Terms};

/// Whether the script's assertions are all true when every variable has its default value.
fn holds(script: &str) -> bool {
    let mut terms = Terms::default();
    let assertions = parse_assertions(&mut terms, script).unwrap_or_else(|error| panic!("{script}: {error}"));
    Evaluator::first_unsatisfied(&mut terms, &Model::default(), &assertions).unwrap().is_none()
}
