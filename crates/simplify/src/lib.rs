//! Rewriting and preprocessing, with the steps that rebuild a model. Internal to Plait.

use plait_budget::Ticked;
use plait_term::{Model, Term, Terms};

/// How much preprocessing may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    /// Only what brings a formula into the engines' language.
    Minimal,
    #[default]
    Full,
}

pub enum Preprocessed {
    Unsat,
    Open(Problem),
}

/// What is left for the engines.
pub struct Problem {
    /// Conjunctions that share no variable.
    pub components: Vec<Vec<Term>>,
    /// The construct that was over-approximated, if any. A model may then fail the original assertions.
    pub approximated: Option<String>,
    pub rebuilder: Rebuilder,
}

#[derive(Default)]
pub struct Rebuilder {}

impl Rebuilder {
    /// Extends the union of the components' models to the variables that preprocessing removed.
    pub fn rebuild(&self, _terms: &mut Terms, model: Model) -> Ticked<Model> {
        Ok(model)
    }
}

pub fn preprocess(_terms: &mut Terms, assertions: &[Term], _effort: Effort) -> Ticked<Preprocessed> {
    let components = vec![assertions.to_vec()];
    Ok(Preprocessed::Open(Problem { components, approximated: None, rebuilder: Rebuilder::default() }))
}
