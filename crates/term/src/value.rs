//! Values and models.

use std::sync::Arc;

use dashu_int::IBig;
use indexmap::IndexMap;
use plait_automata::{Char, Re, Runs, Word};
use plait_budget::Ticked;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Op, Symbol, Term, TermMap, words};

/// A word that is cheap to copy.
pub type Text = Arc<[Char]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Int(IBig),
    Str(Text),
    /// Meaningful only beside the pool that made it, so engines never return one.
    Lang(Re),
    /// Of a sort that is not core: the constant that writes it, so it is meaningful only beside its store.
    Other(Term),
}

impl Value {
    /// Like its siblings, this panics on another sort: terms are well sorted.
    pub fn bool(&self) -> bool {
        let Value::Bool(value) = self else { panic!("{self:?} is not a Boolean") };
        *value
    }

    pub fn int(&self) -> &IBig {
        let Value::Int(value) = self else { panic!("{self:?} is not an integer") };
        value
    }

    pub fn word(&self) -> &[Char] {
        let Value::Str(value) = self else { panic!("{self:?} is not a string") };
        value
    }

    pub fn language(&self) -> Re {
        let Value::Lang(value) = self else { panic!("{self:?} is not a language") };
        *value
    }

    pub fn other(&self) -> Term {
        let Value::Other(constant) = self else { panic!("{self:?} is of a core sort") };
        *constant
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

/// Points of the graph of a function.
pub type Table = IndexMap<Vec<Value>, Value, FxBuildHasher>;

/// A function as a term over variables that occur nowhere else.
#[derive(Clone, Debug)]
pub struct Lambda {
    pub parameters: Vec<Term>,
    pub body: Term,
}

/// Values for variables, and for operators where SMT-LIB leaves them open: an uninterpreted function anywhere, a
/// division at zero, and so on. Whatever is left out has its sort's default value.
#[derive(Clone, Debug, Default)]
pub struct Model {
    values: TermMap<Value>,
    /// The strings that are too long to write out. They are not among the `values`.
    long: TermMap<Runs>,
    tables: FxHashMap<Op, Table>,
    /// What an uninterpreted function is outside its table.
    fallbacks: FxHashMap<Symbol, Lambda>,
}

impl Model {
    pub fn set(&mut self, variable: Term, value: impl Into<Value>) {
        self.values.insert(variable, value.into());
        self.long.remove(&variable);
    }

    /// Writes the word out if that is within the limit.
    pub fn set_runs(&mut self, variable: Term, word: Runs) -> Ticked<()> {
        if words::is_long(word.length()) {
            self.values.remove(&variable);
            self.long.insert(variable, word);
        } else {
            self.set(variable, word.written()?);
        }
        Ok(())
    }

    pub(crate) fn long_word(&self, variable: Term) -> Option<&Runs> {
        self.long.get(&variable)
    }

    /// Whether some strings are too long to write out, so that [`Model::get`] and [`Model::iter`] miss them.
    pub fn has_long_words(&self) -> bool {
        !self.long.is_empty()
    }

    pub fn get(&self, variable: Term) -> Option<&Value> {
        self.values.get(&variable)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Term, &Value)> {
        self.values.iter().map(|(&variable, value)| (variable, value))
    }

    /// Drops the other variables, such as those that an engine made in its own copy of the store.
    pub fn retain(&mut self, mut keep: impl FnMut(Term) -> bool) {
        self.values.retain(|&variable, _| keep(variable));
        self.long.retain(|&variable, _| keep(variable));
    }

    pub fn extend(&mut self, other: Model) {
        self.long.retain(|variable, _| !other.values.contains_key(variable));
        other.long.keys().for_each(|variable| _ = self.values.remove(variable));
        self.long.extend(other.long);
        self.values.extend(other.values);
        self.tables.extend(other.tables);
        self.fallbacks.extend(other.fallbacks);
    }

    pub fn table(&self, op: Op) -> Option<&Table> {
        self.tables.get(&op)
    }

    /// No argument may be a language, since two of those can be equal without looking so.
    pub fn table_mut(&mut self, op: Op) -> &mut Table {
        self.tables.entry(op).or_default()
    }

    pub fn fallback(&self, function: Symbol) -> Option<&Lambda> {
        self.fallbacks.get(&function)
    }

    /// The definition must not lead back to the function.
    pub fn set_fallback(&mut self, function: Symbol, definition: Lambda) {
        self.fallbacks.insert(function, definition);
    }
}
