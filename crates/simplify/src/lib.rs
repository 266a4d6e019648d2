//! Rewriting and preprocessing, with the steps that rebuild a model. Internal to Plait.
//!
//! Every pass keeps satisfiability, or weakens the formula and says so in [`Problem::approximated`]. So
//! [`Preprocessed::Unsat`], and any engine's refutation of a component, holds of the original assertions.

mod bounds;
mod components;
mod conjunction;
mod counting;
mod effort;
mod front;
mod inline;
mod linear;
mod lower;
mod mixed;
mod parameters;
mod rebuild;
mod regular;
mod relation;
mod rewrite;
#[cfg(test)]
mod tests;

use plait_budget::Ticked;
use plait_rules::{Refutation, switched};
use plait_term::{Term, Terms};

pub use components::split as independent_parts;
use conjunction::Conjunction;
pub use effort::Effort;
pub use linear::LinearSum;
pub use mixed::rewrite_any;
pub use rebuild::Rebuilder;
pub use regular::as_language;
pub use rewrite::Rewriter;

pub enum Preprocessed {
    Unsat(Refutation),
    Open(Problem),
}

/// What is left for the engines.
pub struct Problem {
    /// Conjunctions that share no variable, smallest first.
    pub components: Vec<Vec<Term>>,
    /// The construct that was over-approximated, if any. A model may then fail the original assertions.
    pub approximated: Option<String>,
    pub rebuilder: Rebuilder,
}

/// The assertions are in the core language: none [holds a theory](Terms::holds_theory).
pub fn preprocess(terms: &mut Terms, assertions: &[Term], effort: Effort) -> Ticked<Preprocessed> {
    regular::loops::switch_laws(&mut terms.regexes);
    switched(effort.switches(), || run_passes(terms, assertions, effort))
}

fn run_passes(terms: &mut Terms, assertions: &[Term], effort: Effort) -> Ticked<Preprocessed> {
    let mut conjunction = Conjunction::new(terms, assertions)?;
    let mut approximated = None;
    if effort == Effort::Full || conjunction.rewriter.met_front_operator() {
        inline::propagate(&mut conjunction)?;
    }
    if conjunction.rewriter.met_front_operator() {
        approximated = lower::lower(&mut conjunction)?;
    }
    parameters::settle(&mut conjunction)?;
    regular::pull_back(&mut conjunction)?;
    counting::compare(&mut conjunction)?;
    if let Some(refutation) = conjunction.refutation() {
        return Ok(Preprocessed::Unsat(refutation));
    }
    let components = components::split(conjunction.terms, &conjunction.conjuncts)?;
    tracing::debug!(components = components.len(), "preprocessed");
    Ok(Preprocessed::Open(Problem { components, approximated, rebuilder: conjunction.rebuilder }))
}

/// Whether an engine can take this rewritten term, given that it can take its arguments.
pub fn is_in_engine_language(terms: &Terms, term: Term) -> bool {
    !front::may_be_front(terms, term)
}
