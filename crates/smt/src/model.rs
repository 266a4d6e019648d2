//! Reading the model of the last check, as typed values.

use std::fmt;

use dashu_int::IBig;
use plait_budget::supervised;
use plait_parser::print;

use crate::{Answer, Error, Solver, Term};

/// The value of a term in a model. It displays as an SMT-LIB literal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// Of sort `Bool`.
    Bool(bool),
    /// Of sort `Int`.
    Int(IBig),
    /// Of sort `String`, as code points. They may be surrogates, which Rust's strings cannot hold.
    String(Vec<u32>),
    /// Of sort `RegLan`, as an SMT-LIB term.
    Regex(String),
    /// Of any other sort, as an SMT-LIB term.
    Other(String),
}

impl Value {
    /// A string without surrogates, as Rust text.
    pub fn to_text(&self) -> Option<String> {
        let Value::String(word) = self else { return None };
        word.iter().copied().map(char::from_u32).collect()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(value) => value.fmt(formatter),
            Value::Int(value) => formatter.write_str(&print::integer(value)),
            Value::String(word) => formatter.write_str(&print::string(word)),
            Value::Regex(text) | Value::Other(text) => formatter.write_str(text),
        }
    }
}

impl Solver {
    /// After `sat`: the value of any term in the model.
    pub fn value(&mut self, term: &Term) -> Result<Value, Error> {
        let term = self.resolve(term)?;
        supervised(self.reading_limits(), || self.value_of(term))
    }

    pub(crate) fn value_of(&mut self, term: plait_term::Term) -> Result<Value, Error> {
        Ok(match self.evaluate(term)? {
            plait_term::Value::Bool(value) => Value::Bool(value),
            plait_term::Value::Int(value) => Value::Int(value),
            plait_term::Value::Str(word) => Value::String(word.to_vec()),
            language @ plait_term::Value::Lang(_) => Value::Regex(print::value(&mut self.terms, &language)?),
            other @ plait_term::Value::Other(_) => Value::Other(print::value(&mut self.terms, &other)?),
        })
    }

    pub(crate) fn evaluate(&mut self, mut term: plait_term::Term) -> Result<plait_term::Value, Error> {
        self.require_model()?;
        if self.terms.holds_deferred(term) {
            let goals = self.goals();
            term = self.expander.term(&mut self.terms, &goals, term)?;
        }
        let value = self.recall.candidate().evaluate(&mut self.terms, term)?;
        value.map_err(|construct| Error::new(format!("cannot evaluate {construct}")))
    }

    pub(crate) fn require_model(&self) -> Result<(), Error> {
        match self.answer {
            Some(Answer::Sat) => Ok(()),
            Some(_) => Err(Error::new("there is no model: the last check did not answer sat")),
            None => Err(Error::new("there is no model: the assertions have not been checked")),
        }
    }
}
