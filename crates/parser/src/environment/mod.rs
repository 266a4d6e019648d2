//! The names in scope and what they stand for.

mod calls;

pub(crate) use calls::ascribe;

use indexmap::IndexMap;
use plait_expand::{Built, Misuse, definition};
use plait_term::{Op, Sort, Term, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::error::Error;
use crate::members::Members;
use crate::omissions::{Author, Omissions};
use crate::operator::Operator;
use crate::sexp::Sexp;
use crate::signature::{Signature, coerce};
use crate::sorts::SortNames;
use crate::tables::{operators, overloads};

/// In the order of declaration, so that leaving a scope is a truncation.
type Names<T> = IndexMap<Box<[u8]>, T, FxBuildHasher>;

/// Follows the name in the key of a definition, once for each earlier one with that name. No script has it in a name.
const OVERLOADED: u8 = 0;

/// A function, or a constant if it has no parameters. Applying it substitutes into the body.
#[derive(Clone, Debug)]
pub struct Definition {
    pub origin: Origin,
    /// Variables that occur nowhere but in `body`.
    pub parameters: Vec<Term>,
    pub body: Term,
    /// Whether it is from before `reset-assertions`, and has come back by being used.
    pub is_revived: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Models give it a value.
    Declared,
    Defined,
    /// By a `:named` annotation.
    Named,
    /// Plait could not take its definition. The body is an opaque term that says why.
    Foreign,
}

impl Definition {
    pub(crate) fn new(origin: Origin, parameters: Vec<Term>, body: Term) -> Definition {
        Definition { origin, parameters, body, is_revived: false }
    }

    pub(crate) fn constant(origin: Origin, body: Term) -> Definition {
        Definition::new(origin, Vec::new(), body)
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
        let body = terms.app(op, &parameters);
        Definition::new(origin, parameters, body)
    }

    pub(crate) fn foreign(terms: &mut Terms, construct: &str) -> Definition {
        Definition::constant(Origin::Foreign, terms.opaque(construct, Sort::Bool, &[]))
    }

    fn apply(&self, terms: &mut Terms, args: &[Term]) -> Built {
        if let (Origin::Foreign, Op::Opaque(construct)) = (self.origin, terms.op(self.body)) {
            return Err(Misuse::Unsupported(terms.declaration(construct).name.to_string()));
        }
        let args = coerce(terms, Signature::Fixed(&self.parameter_sorts(terms)), args)?;
        Ok(definition::apply(terms, self.body, &self.parameters, &args)?)
    }

    fn is_constant(&self) -> bool {
        self.parameters.is_empty() && self.origin != Origin::Foreign
    }

    pub fn parameter_sorts(&self, terms: &Terms) -> Vec<Sort> {
        self.parameters.iter().map(|&parameter| terms.sort(parameter)).collect()
    }

    /// Whether a solver with overloading would refuse the two under one name.
    fn clashes_with(&self, other: &Definition, terms: &Terms) -> bool {
        let signature = |of: &Definition| (of.parameter_sorts(terms), terms.sort(of.body));
        self.origin != Origin::Foreign
            && other.origin != Origin::Foreign
            && signature(self) == signature(other)
    }
}

/// What the name at the head of an application stands for.
#[derive(Clone, Copy)]
pub(crate) enum Callee {
    /// The first with the name, and the position of that name among its own.
    Operator(&'static Operator, u8),
    /// An index into the environment's definitions.
    Definition(usize),
    /// A constructor or a selector, by the index of its name, like the two that follow.
    Member(usize),
    Tester(usize),
    Updater(usize),
}

/// The extent of an [`Environment`] at some moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    definitions: usize,
    sorts: usize,
    members: usize,
    omitted_assertions: usize,
    omitted_declarations: usize,
}

#[derive(Default)]
pub struct Environment {
    definitions: Names<Definition>,
    pub(crate) sorts: SortNames,
    pub(crate) members: Members,
    /// Names that the standard has removed, but that a client of Z3 may go on using. They can be declared anew.
    retired: Names<Definition>,
    pub(crate) omissions: Omissions,
    pub(crate) parse_transducers: bool,
    /// The operators met so far. Filling it on demand keeps the start of a process free.
    operators: FxHashMap<&'static [u8], Callee>,
}

impl Environment {
    pub fn mark(&self) -> Mark {
        Mark {
            definitions: self.definitions.len(),
            sorts: self.sorts.count(),
            members: self.members.count(),
            omitted_assertions: self.omissions.assertions.len(),
            omitted_declarations: self.omissions.declarations.len(),
        }
    }

    /// How many [definitions](Self::definitions) there are.
    pub fn count(&self) -> usize {
        self.definitions.len()
    }

    /// Forgets the names added since `mark`.
    pub fn restore(&mut self, mark: Mark) {
        self.definitions.truncate(mark.definitions);
        self.sorts.truncate(mark.sorts);
        self.members.truncate(mark.members);
        self.omissions.declarations.truncate(mark.omitted_declarations);
        self.retract(mark);
    }

    /// Forgets the assertions that were refused since `mark`, and keeps the names.
    pub fn retract(&mut self, mark: Mark) {
        self.omissions.assertions.truncate(mark.omitted_assertions);
    }

    /// Takes every name out of scope. One that is used again without a new declaration comes back.
    pub fn retire(&mut self) {
        self.retired.extend(self.definitions.drain(..));
        self.sorts.retire();
        self.omissions.names_are_lost |= self.omissions.declarations.drain(..).next().is_some();
    }

    /// Takes note of a command that was refused, which starts on this line.
    pub fn note_refusal(&mut self, command: Sexp, error: &Error, line: usize, author: Author) {
        self.omissions.note(command, error, line, author, |name| !self.definitions.contains_key(name));
    }

    /// Why the assertions in scope may say less than the script does, if they may.
    pub fn omission(&self) -> Option<&str> {
        let mut omissions = self.omissions.declarations.iter().chain(&self.omissions.assertions);
        let uncorrected = omissions
            .find(|omission| omission.name.as_ref().is_none_or(|name| !self.definitions.contains_key(name)));
        uncorrected.map(|omission| omission.reason.as_str())
    }

    /// Whether a recursive definition is compiled, which can take far more work than its text suggests.
    pub fn reads_transducers(&self) -> bool {
        self.parse_transducers
    }

    pub fn has_constructor_with_prefix(&self, prefix: &str) -> bool {
        self.members.names().any(|name| name.starts_with(prefix.as_bytes()))
    }

    /// Whether any name stands for a sort, or belongs to one.
    pub fn has_sorts(&self) -> bool {
        !self.sorts.is_empty()
    }

    pub fn definitions(&self) -> impl Iterator<Item = (&[u8], &Definition)> {
        let name = |key: &[u8]| key.len() - key.iter().rev().take_while(|&&byte| byte == OVERLOADED).count();
        self.definitions.iter().map(move |(key, definition)| (&key[..name(key)], definition))
    }

    /// Adds a name, or says why it is not free. Names of theories are free, since not every logic has them.
    pub fn define(&mut self, name: &[u8], definition: Definition) -> Result<(), String> {
        if name == b"true" || name == b"false" || self.definitions.contains_key(name) {
            return Err(format!("`{}` is already declared", String::from_utf8_lossy(name)));
        }
        self.definitions.insert(name.into(), definition);
        Ok(())
    }

    pub(crate) fn define_at(
        &mut self,
        terms: &Terms,
        name: Sexp,
        definition: Definition,
    ) -> Result<(), Error> {
        let namesakes: Vec<&Definition> = self.namesakes(name.symbol()?).collect();
        let parameters = |of: &Definition| (of.origin != Origin::Foreign).then(|| of.parameter_sorts(terms));
        let is_distinct = |old: &&Definition| {
            parameters(old).zip(parameters(&definition)).is_some_and(|(old, new)| old != new)
        };
        if !namesakes.is_empty() && namesakes.iter().all(is_distinct) {
            let key = [name.content(), &vec![OVERLOADED; namesakes.len()]].concat();
            return self.define(&key, definition).map_err(|message| name.error(message));
        }
        let is_repeated = namesakes.iter().any(|old| old.clashes_with(&definition, terms));
        let refusal = |message| if is_repeated { name.error(message).slip() } else { name.error(message) };
        self.define(name.symbol()?, definition).map_err(refusal)
    }

    /// Applies the function or operator called `name`, as `(as name sort)` if a sort is given. `None` if there is none.
    pub fn apply(
        &mut self,
        terms: &mut Terms,
        name: &[u8],
        sort: Option<Sort>,
        args: &[Term],
    ) -> Option<Built> {
        let callee = self.callee(terms, name, !args.is_empty())?;
        Some(self.call(terms, callee, sort, args))
    }

    /// Reads one sort.
    pub fn sort(&mut self, terms: &mut Terms, sexp: Sexp) -> Result<Sort, Error> {
        self.sorts.resolve(&mut terms.sorts, sexp)
    }

    /// Shows every term that a name holds, so that it can be moved to another store.
    pub fn visit_terms(&mut self, visit: &mut impl FnMut(&mut Term)) {
        for definition in self.definitions.values_mut().chain(self.retired.values_mut()) {
            definition.parameters.iter_mut().chain([&mut definition.body]).for_each(&mut *visit);
        }
    }

    /// A constant called `div` or `head` does not hide the function from an application.
    pub(crate) fn callee(&mut self, terms: &Terms, name: &[u8], applied: bool) -> Option<Callee> {
        let mut found = self.definitions.get_index_of(name);
        if found.is_none() && !self.retired.is_empty() {
            found = self.revive(terms, name);
        }
        match found {
            Some(index) if !applied || !self.definitions[index].parameters.is_empty() => {
                Some(Callee::Definition(index))
            }
            _ => self.theory_callee(name).or(found.map(Callee::Definition)),
        }
    }

    fn theory_callee(&mut self, name: &[u8]) -> Option<Callee> {
        let tested =
            |members: &Members| members.find_constructor(name.strip_prefix(b"is-")?).map(Callee::Tester);
        self.members
            .find(name)
            .map(Callee::Member)
            .or_else(|| self.operator(name))
            .or_else(|| tested(&self.members))
    }

    /// A constructor or a selector that has been declared since keeps the name.
    ///
    /// The declared names that a definition uses come back with it, so that models give them values.
    fn revive(&mut self, terms: &Terms, name: &[u8]) -> Option<usize> {
        let definition = self.retired.get(name).filter(|_| self.members.find(name).is_none())?.clone();
        if definition.origin != Origin::Declared {
            let parts = terms.reachable(&[definition.body]).unwrap_or_default();
            let used: FxHashSet<Op> = parts.into_iter().map(|part| terms.op(part)).collect();
            let is_used =
                |old: &Definition| old.origin == Origin::Declared && used.contains(&terms.op(old.body));
            for (name, old) in self.retired.iter().filter(|(_, old)| is_used(old)) {
                self.definitions
                    .entry(name.clone())
                    .or_insert_with(|| Definition { is_revived: true, ..old.clone() });
            }
        }
        Some(self.definitions.insert_full(name.into(), Definition { is_revived: true, ..definition }).0)
    }

    pub(crate) fn operator(&mut self, name: &[u8]) -> Option<Callee> {
        if let Some(&callee) = self.operators.get(name) {
            return Some(callee);
        }
        let (operator, spelling) = overloads(name).next()?;
        self.operators
            .insert(operator.names[usize::from(spelling)].as_bytes(), Callee::Operator(operator, spelling));
        Some(Callee::Operator(operator, spelling))
    }

    /// Whether any term so far has used the operator with this spelling.
    pub(crate) fn has_met(&self, operator: &str) -> bool {
        self.operators.contains_key(operator.as_bytes())
    }

    /// All definitions with the name.
    fn namesakes(&self, name: &[u8]) -> impl Iterator<Item = &Definition> {
        let first = self.definitions.get(name);
        let mut key = if first.is_some() { name.to_vec() } else { Vec::new() };
        std::iter::successors(first, move |_| {
            key.push(OVERLOADED);
            self.definitions.get(&key[..])
        })
    }

    /// The names of all functions and operators.
    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        let operators = operators().map(|operator| operator.names[0].as_bytes());
        self.definitions.keys().map(|name| &**name).chain(self.members.names()).chain(operators)
    }
}
