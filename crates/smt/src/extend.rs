//! What it takes to write a string function for [`Solver::register`](crate::Solver::register).
//!
//! Of the methods of `Regexes` and `Transducer`, only those that `docs/string-functions.md` names are public API.

use std::any::Any;
use std::sync::Arc;

use dashu_int::IBig;
pub use plait_automata::{Char, CharSet, Exits, Output, Re, Regexes, Transducer, Word};
pub use plait_budget::{Stop, Ticked, tick};

use crate::Sort;

/// The value of a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// Of sort `Bool`.
    Bool(bool),
    /// Of sort `Int`.
    Int(IBig),
    /// Of sort `String`.
    Str(Arc<[Char]>),
    /// Of sort `RegLan`. It is meaningful only beside the `Regexes` that it came with.
    Lang(Re),
}

impl Value {
    /// The value of whatever a model leaves open.
    pub fn default_of(sort: Sort) -> Value {
        match sort {
            Sort::Bool => Value::Bool(false),
            Sort::Int => Value::Int(IBig::ZERO),
            Sort::String => Value::Str(Arc::default()),
            Sort::RegLan => Value::Lang(Re::NONE),
        }
    }

    /// Like its three siblings, this panics on another sort.
    pub fn bool(&self) -> bool {
        let Value::Bool(value) = self else { panic!("{self:?} is not a Boolean") };
        *value
    }

    /// The integer that it is.
    pub fn int(&self) -> &IBig {
        let Value::Int(value) = self else { panic!("{self:?} is not an integer") };
        value
    }

    /// The string that it is.
    pub fn word(&self) -> &[Char] {
        let Value::Str(value) = self else { panic!("{self:?} is not a string") };
        value
    }

    /// The language that it is.
    pub fn language(&self) -> Re {
        let Value::Lang(value) = self else { panic!("{self:?} is not a language") };
        *value
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Value {
        Value::Bool(value)
    }
}

impl From<IBig> for Value {
    fn from(value: IBig) -> Value {
        Value::Int(value)
    }
}

impl From<Word> for Value {
    fn from(value: Word) -> Value {
        Value::Str(value.into())
    }
}

impl From<&[Char]> for Value {
    fn from(value: &[Char]) -> Value {
        Value::Str(value.into())
    }
}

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

    /// The result for this subject and these parameters.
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
