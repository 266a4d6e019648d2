//! What definitions and OSTRICH's extensions mean in the core language. Internal to Plait.
//!
//! Patterns, captures and transducers become ordinary terms, patterns and string functions here, so nothing later
//! has a case for them. Most can be built as a command is read. What depends on other assertions, on the whole of
//! its own, or on the limits of a check stays [`Deferred`](plait_term::Deferred), and an [`Expander`] spells it out
//! from the very formulas that are to be decided. So no term ever holds a fact that may go out of scope.

pub mod capture;
pub mod definition;
mod expander;
mod guard;
mod languages;
mod misuse;
mod pattern;
mod references;
pub mod regex;
mod relation;
mod runs;
pub mod transducer;

use plait_term::{Evaluator, Model, Term, Terms, Value};

pub use expander::Expander;
pub use languages::{Ecma, Marker};
pub use misuse::{Built, Misuse};
pub use references::refuse_back_references;

/// The value of a term that is `role` to an operator which needs to know it at once.
fn fixed_value(terms: &mut Terms, term: Term, role: &str) -> Result<Value, Misuse> {
    if !terms.is_ground(term) {
        return Err(Misuse::Unsupported(format!("{role} that depends on a variable")));
    }
    Ok(Evaluator::default().value(terms, &Model::default(), term)?)
}
