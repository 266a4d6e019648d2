//! Building terms through the library.

use std::sync::Arc;

use dashu_int::IBig;
use plait_automata::MAX_CHAR;
use plait_budget::supervised;
use plait_parser::{Definition, Origin, Reader};
use plait_term::{Op, StringFunction as _, words};

use crate::extend::StringFunction;
use crate::registered::Registered;
use crate::{Error, Solver, Sort, Term};

impl Solver {
    /// Declares a variable, which scripts and [`Solver::parse`] can then refer to by name.
    pub fn declare(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let definition = Definition::declared(&mut self.terms, name, &[], sort.internal());
        let variable = definition.body;
        self.names.define(name.as_bytes(), definition).map_err(Error::new)?;
        self.handle(variable)
    }

    /// `true` or `false`.
    pub fn bool(&mut self, value: bool) -> Term {
        self.handles.lend(plait_term::Term::from_bool(value), Sort::Bool)
    }

    /// An integer constant.
    pub fn int(&mut self, value: impl Into<IBig>) -> Term {
        self.handles.lend(self.terms.int(value), Sort::Int)
    }

    /// A string constant with exactly these characters: nothing is an escape. Fails past U+2FFFF.
    pub fn string(&mut self, value: &str) -> Result<Term, Error> {
        let word = words::from_str(value);
        if let Some(code) = word.iter().find(|&&code| code > MAX_CHAR) {
            return Err(Error::new(format!("U+{code:X} is past U+2FFFF, the last character of SMT-LIB")));
        }
        let term = self.terms.word(&word);
        self.handle(term)
    }

    /// Applies an operator or a defined function, by its SMT-LIB name. Indices are passed as the last arguments:
    /// `((_ re.loop 1 3) r)` is `apply("re.loop", &[&r, &one, &three])`.
    pub fn apply(&mut self, name: &str, arguments: &[&Term]) -> Result<Term, Error> {
        let arguments =
            arguments.iter().map(|argument| self.resolve(argument)).collect::<Result<Vec<_>, _>>()?;
        let built = supervised(self.reading_limits(), || {
            self.names.apply(&mut self.terms, name.as_bytes(), None, &arguments)
        });
        let built = built.ok_or_else(|| Error::new(format!("unknown function `{name}`")))?;
        self.handle(built.map_err(|misuse| Error::new(format!("`{name}`: {misuse}")))?)
    }

    /// Reads one SMT-LIB term over the names in scope.
    pub fn parse(&mut self, text: &str) -> Result<Term, Error> {
        let mut reader = Reader::new(text.as_bytes());
        if !reader.advance().is_ok_and(|found| found) {
            return Err(Error::new("expected a term"));
        }
        let names = self.names.mark();
        let term = supervised(self.reading_limits(), || {
            reader.tree().and_then(|tree| self.names.term(&mut self.terms, tree.root(), None))
        });
        let term = term.map_err(|error| Error::located(reader.excerpt(&error), error))?;
        if reader.advance().is_ok_and(|found| found) {
            self.names.restore(names);
            return Err(Error::new("expected one term, found more"));
        }
        self.handle(term)
    }

    /// Adds a string function under its own name. Like a definition, the name belongs to the current scope.
    pub fn register(&mut self, function: impl StringFunction + 'static) -> Result<(), Error> {
        let function = Registered::new(function);
        let name = function.name().to_owned();
        let sorts = [&[plait_term::Sort::String], function.parameters()].concat();
        let op = Op::Apply(self.terms.register(Arc::new(function)));
        let definition = Definition::of_op(&mut self.terms, Origin::Defined, op, &sorts);
        self.names.define(name.as_bytes(), definition).map_err(Error::new)
    }

    fn handle(&mut self, term: plait_term::Term) -> Result<Term, Error> {
        let sort = self.terms.sort(term);
        let core = Sort::of(sort)
            .ok_or_else(|| Error::new(format!("unsupported: the sort {}", self.terms.sorts.name(sort))))?;
        Ok(self.handles.lend(term, core))
    }

    pub(crate) fn resolve(&self, term: &Term) -> Result<plait_term::Term, Error> {
        self.handles.resolve(term).ok_or_else(|| Error::new("the term belongs to another solver"))
    }

    pub(crate) fn formula(&self, term: &Term) -> Result<plait_term::Term, Error> {
        if term.sort() != Sort::Bool {
            return Err(Error::new(format!("expected a term of sort Bool, not {}", term.sort())));
        }
        self.resolve(term)
    }
}
