//! Functions from strings to strings, built in or registered by a user.

mod replace;
mod reverse;

use std::sync::Arc;

use plait_automata::{Char, Re, Regexes, Word};
use plait_budget::Ticked;

use crate::{Op, Sort, Term, Terms, Value};

/// A total function of a string, its subject, and of further parameters.
///
/// Evaluation is enough to check models. The images let the solver reason about an unknown subject when
/// the parameters are constant.
pub trait StringFunction: Send + Sync {
    /// The name in scripts.
    fn name(&self) -> &str;

    /// The sorts of the arguments after the subject.
    fn parameters(&self) -> &[Sort] {
        &[]
    }

    fn evaluate(&self, subject: &[Char], parameters: &[Value], regexes: &mut Regexes) -> Ticked<Word>;

    /// Exactly the subjects whose result is in `results`, if that is known.
    fn pre_image(&self, _results: Re, _parameters: &[Value], _regexes: &mut Regexes) -> Ticked<Option<Re>> {
        Ok(None)
    }

    /// At least the results of all `subjects`.
    fn post_image(&self, _subjects: Re, _parameters: &[Value], _regexes: &mut Regexes) -> Ticked<Re> {
        Ok(Re::ALL)
    }
}

/// A [`StringFunction`] registered in a term store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function(pub(crate) u32);

impl Function {
    pub const REPLACE: Function = Function(0);
    pub const REPLACE_ALL: Function = Function(1);
    pub const REPLACE_RE: Function = Function(2);
    pub const REPLACE_RE_ALL: Function = Function(3);
    pub const REVERSE: Function = Function(4);
}

/// In the order of the constants on [`Function`].
pub(crate) fn built_in() -> Vec<Arc<dyn StringFunction>> {
    vec![
        Arc::new(replace::ReplaceWord { all: false }),
        Arc::new(replace::ReplaceWord { all: true }),
        Arc::new(replace::ReplaceRegex { all: false }),
        Arc::new(replace::ReplaceRegex { all: true }),
        Arc::new(reverse::Reverse),
    ]
}

/// An application whose parameters are all constant.
pub struct Unary {
    pub function: Arc<dyn StringFunction>,
    pub subject: Term,
    pub parameters: Vec<Value>,
}

impl Terms {
    pub fn as_unary(&self, term: Term) -> Option<Unary> {
        let Op::Apply(function) = self.op(term) else { return None };
        let (&subject, parameters) = self.args(term).split_first()?;
        let parameters =
            parameters.iter().map(|&parameter| self.as_value(parameter)).collect::<Option<_>>()?;
        Some(Unary { function: self.function(function), subject, parameters })
    }
}
