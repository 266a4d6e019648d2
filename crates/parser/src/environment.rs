//! The names in scope and what they stand for.

use indexmap::IndexMap;
use plait_term::{Args, Op, Sort, Term, TermMap, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::operator::{Operator, Signature};
use crate::ostrich::Extensions;
use crate::sorts::SortDefinition;
use crate::{Error, Misuse, Sexp};

/// In the order of declaration, so that leaving a scope is a truncation.
type Names<T> = IndexMap<Box<[u8]>, T, FxBuildHasher>;

/// A function, or a constant if it has no parameters. Applying it substitutes into the body.
#[derive(Clone, Debug)]
pub struct Definition {
    pub origin: Origin,
    /// Variables that occur nowhere but in `body`.
    pub parameters: Vec<Term>,
    pub body: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Models give it a value.
    Declared,
    Defined,
    /// By a `:named` annotation.
    Named,
    /// It takes or gives a sort of another theory. The body is an opaque term that says which.
    Foreign,
}

impl Definition {
    pub fn constant(origin: Origin, body: Term) -> Definition {
        Definition { origin, parameters: Vec::new(), body }
    }

    /// A new variable or uninterpreted function.
    pub fn declared(terms: &mut Terms, name: &str, parameters: &[Sort], result: Sort) -> Definition {
        let symbol = terms.declare(name, result);
        let op = if parameters.is_empty() { Op::Var(symbol) } else { Op::Call(symbol) };
        Definition::of_op(terms, Origin::Declared, op, parameters)
    }

    /// A name for `op` on arguments of these sorts.
    pub fn of_op(terms: &mut Terms, origin: Origin, op: Op, parameters: &[Sort]) -> Definition {
        let parameters: Vec<Term> = parameters.iter().map(|&sort| terms.variable("x", sort)).collect();
        Definition { origin, body: terms.app(op, &parameters), parameters }
    }

    pub(crate) fn foreign(terms: &mut Terms, construct: &str) -> Definition {
        Definition::constant(Origin::Foreign, opaque(terms, construct, Sort::Bool, &[]))
    }

    fn apply(&self, terms: &mut Terms, args: &[Term]) -> Result<Term, Misuse> {
        if let (Origin::Foreign, Op::Opaque(construct)) = (self.origin, terms.op(self.body)) {
            return Err(Misuse::Unsupported(terms.declaration(construct).name.to_string()));
        }
        if self.parameters.is_empty() && args.is_empty() {
            return Ok(self.body);
        }
        let sorts: Vec<Sort> = self.parameters.iter().map(|&parameter| terms.sort(parameter)).collect();
        Signature::Fixed(&sorts).check(terms, args)?;
        let mut images: TermMap<Term> = self.parameters.iter().copied().zip(args.iter().copied()).collect();
        Ok(terms.substitute(self.body, &mut images)?)
    }
}

/// A term about which nothing is known, except that it is a function of `parameters`.
pub(crate) fn opaque(terms: &mut Terms, construct: &str, sort: Sort, parameters: &[Term]) -> Term {
    let symbol = terms.declare(construct, sort);
    terms.app(Op::Opaque(symbol), parameters)
}

/// What the name at the head of an application stands for.
#[derive(Clone, Copy)]
pub(crate) enum Callee {
    Operator(&'static Operator),
    /// An index into the environment's definitions.
    Definition(usize),
}

/// The extent of an [`Environment`] at some moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    definitions: usize,
    sorts: usize,
    regex_definitions: usize,
}

#[derive(Default)]
pub struct Environment {
    definitions: Names<Definition>,
    pub(crate) sorts: Names<SortDefinition>,
    /// Names that the standard has removed, but that a client of Z3 may go on using. They can be declared anew.
    retired: Names<Definition>,
    pub(crate) retired_sorts: Names<SortDefinition>,
    pub(crate) extensions: Extensions,
    /// The operators met so far. Filling it on demand keeps the start of a process free.
    operators: FxHashMap<&'static [u8], &'static Operator>,
}

impl Environment {
    pub fn mark(&self) -> Mark {
        let regex_definitions = self.extensions.regex_definitions.len();
        Mark { definitions: self.definitions.len(), sorts: self.sorts.len(), regex_definitions }
    }

    /// Forgets the names added since `mark`.
    pub fn restore(&mut self, mark: Mark) {
        self.definitions.truncate(mark.definitions);
        self.sorts.truncate(mark.sorts);
        self.retract(mark);
    }

    /// Forgets what the assertions since `mark` have said, and keeps the names.
    pub fn retract(&mut self, mark: Mark) {
        self.extensions.regex_definitions.truncate(mark.regex_definitions);
    }

    /// Takes every name out of scope. One that is used again without a new declaration comes back.
    pub fn retire(&mut self) {
        self.retired.extend(self.definitions.drain(..));
        self.retired_sorts.extend(self.sorts.drain(..));
    }

    pub fn definitions(&self) -> impl Iterator<Item = (&[u8], &Definition)> {
        self.definitions.iter().map(|(name, definition)| (&**name, definition))
    }

    /// Adds a name, or says why it is not free. Names of theories are free, since not every logic has them.
    pub fn define(&mut self, name: &[u8], definition: Definition) -> Result<(), String> {
        if name == b"true" || name == b"false" || self.definitions.contains_key(name) {
            return Err(format!("`{}` is already declared", String::from_utf8_lossy(name)));
        }
        self.definitions.insert(name.into(), definition);
        Ok(())
    }

    pub(crate) fn define_at(&mut self, name: Sexp, definition: Definition) -> Result<(), Error> {
        self.define(name.symbol()?, definition).map_err(|message| name.error(message))
    }

    /// Applies the function or operator called `name`; `None` if there is none.
    pub fn apply(&mut self, terms: &mut Terms, name: &[u8], args: &[Term]) -> Option<Result<Term, Misuse>> {
        let callee = self.callee(name, !args.is_empty())?;
        Some(self.call(terms, callee, args))
    }

    /// Shows every term that a name holds, so that it can be moved to another store.
    pub fn visit_terms(&mut self, visit: &mut impl FnMut(&mut Term)) {
        for definition in self.definitions.values_mut().chain(self.retired.values_mut()) {
            definition.parameters.iter_mut().chain([&mut definition.body]).for_each(&mut *visit);
        }
        self.extensions.regex_definitions.iter_mut().flatten().for_each(visit);
    }

    /// A constant called `div` or `abs` does not hide the operator from an application.
    pub(crate) fn callee(&mut self, name: &[u8], applied: bool) -> Option<Callee> {
        let Some((index, _, definition)) = self.definitions.get_full(name) else {
            return self.operator(name).map(Callee::Operator).or_else(|| self.revive(name));
        };
        let hidden = if applied && definition.parameters.is_empty() { self.operator(name) } else { None };
        Some(hidden.map_or(Callee::Definition(index), Callee::Operator))
    }

    fn revive(&mut self, name: &[u8]) -> Option<Callee> {
        let definition = self.retired.get(name)?.clone();
        Some(Callee::Definition(self.definitions.insert_full(name.into(), definition).0))
    }

    pub(crate) fn operator(&mut self, name: &[u8]) -> Option<&'static Operator> {
        if let Some(operator) = self.operators.get(name) {
            return Some(operator);
        }
        let (spelling, operator) = Operator::all().find_map(|operator| {
            operator.names.iter().find(|known| known.as_bytes() == name).map(|known| (known, operator))
        })?;
        self.operators.insert(spelling.as_bytes(), operator);
        Some(operator)
    }

    /// Whether any term so far has used the operator with this spelling.
    pub(crate) fn has_met(&self, operator: &str) -> bool {
        self.operators.contains_key(operator.as_bytes())
    }

    pub(crate) fn call(&self, terms: &mut Terms, callee: Callee, args: &[Term]) -> Result<Term, Misuse> {
        match callee {
            Callee::Definition(index) => self.definitions[index].apply(terms, args),
            Callee::Operator(operator) => {
                operator.signature.check(terms, args)?;
                if !operator.syntactic {
                    return (operator.build)(terms, args);
                }
                let spelt_out = args.iter().map(|&arg| self.extensions.spelt_out(terms, arg));
                let args: Args = spelt_out.collect::<Result<_, _>>()?;
                (operator.build)(terms, &args)
            }
        }
    }

    /// The names that a misspelt one may have meant.
    pub(crate) fn names(&self) -> impl Iterator<Item = &[u8]> {
        let operators = Operator::all().map(|operator| operator.names[0].as_bytes());
        self.definitions.keys().map(|name| &**name).chain(operators)
    }
}
