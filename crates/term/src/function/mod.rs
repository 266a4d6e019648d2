//! Functions from strings to strings, built in or registered by a user.

mod case;
mod replace;
mod reverse;

use std::any::Any;
use std::sync::Arc;

use plait_automata::{Char, Re, Regexes, Transducer, Word};
use plait_budget::Ticked;

pub use case::Case;

use crate::{Sort, Term, Value};

/// A total function of a string, its subject, and of further parameters.
///
/// Evaluation is enough to check models. The images let the solver reason about an unknown subject when
/// the parameters are constant.
pub trait StringFunction: Any + Send + Sync {
    /// The name in scripts.
    fn name(&self) -> &str;

    /// The sorts of the arguments after the subject.
    fn parameters(&self) -> &[Sort] {
        &[]
    }

    fn evaluate(&self, subject: &[Char], parameters: &[Value], regexes: &mut Regexes) -> Ticked<Word>;

    /// A transducer that computes the function. It gives both images and the relation between the lengths,
    /// and lets the solver compose the function with others.
    fn transducer(&self, _parameters: &[Value], _regexes: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        Ok(None)
    }

    /// Exactly the subjects whose result is in `results`, if that is known.
    fn pre_image(&self, results: Re, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Option<Re>> {
        self.transducer(parameters, regexes)?.map(|function| function.pre_image(results, regexes)).transpose()
    }

    /// At least the results of all `subjects`.
    fn post_image(&self, subjects: Re, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Re> {
        self.transducer(parameters, regexes)?
            .map_or(Ok(Re::ALL), |function| function.post_image(subjects, regexes))
    }

    /// Whether [`StringFunction::post_image`] gives nothing but results.
    fn has_exact_post_image(&self, parameters: &[Value], regexes: &mut Regexes) -> Ticked<bool> {
        Ok(self.transducer(parameters, regexes)?.is_some_and(|function| function.has_exact_post_image()))
    }

    /// Whether every result is as long as its subject. Not needed beside a transducer.
    fn keeps_length(&self) -> bool {
        false
    }

    /// The position of a string parameter that is never inspected, only written whole into the result.
    /// The solver can then reason about the function while that parameter is unknown.
    fn inserted_parameter(&self) -> Option<usize> {
        None
    }
}

/// In the order of the constants on [`Function`](crate::Function).
pub(crate) fn built_in() -> Vec<Arc<dyn StringFunction>> {
    vec![
        Arc::new(replace::ReplaceWord { all: false }),
        Arc::new(replace::ReplaceWord { all: true }),
        Arc::new(replace::ReplaceRegex { all: false, longest: false }),
        Arc::new(replace::ReplaceRegex { all: true, longest: false }),
        Arc::new(reverse::Reverse),
        Arc::new(replace::ReplaceRegex { all: false, longest: true }),
        Arc::new(replace::ReplaceRegex { all: true, longest: true }),
        Arc::new(Case::Lower),
        Arc::new(Case::Upper),
    ]
}

/// An application whose parameters are all constant.
pub struct Unary {
    pub function: Arc<dyn StringFunction>,
    pub subject: Term,
    pub parameters: Vec<Value>,
}
