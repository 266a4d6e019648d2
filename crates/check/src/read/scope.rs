//! What names mean: as operators, by declarations, and by the binders around a term.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::operators::Operator;
use crate::budget::{Checked, invalid};
use crate::function::Sort;
use crate::terms::{Term, Terms};

/// A symbol, with or without bars.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Name(u32);

#[derive(Clone)]
pub(crate) enum Meaning {
    Term(Term),
    Function { symbol: Rc<str>, parameters: Rc<[Sort]>, result: Sort },
    Macro(Macro),
    Sort(Sort),
}

/// A definition with parameters. Its body, a node, is read again for each list of arguments.
#[derive(Clone)]
pub(crate) struct Macro {
    pub parameters: Rc<[(Name, Sort)]>,
    pub result: Sort,
    pub body: usize,
}

/// What a term can see. The body of a macro sees neither later declarations nor its caller's bindings.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub declarations_before: usize,
    pub bindings_from: usize,
}

impl View {
    pub const ALL: View = View { declarations_before: usize::MAX, bindings_from: 0 };
}

struct Entry<'a> {
    text: &'a str,
    operator: Option<Operator>,
    /// Indices of declarations: of a function, and of a sort.
    declared: [Option<usize>; 2],
    binding: Option<usize>,
}

struct Binding {
    name: Name,
    value: Term,
    shadowed: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Scope<'a> {
    names: FxHashMap<&'a str, Name>,
    entries: Vec<Entry<'a>>,
    declarations: Vec<(Name, Meaning)>,
    bindings: Vec<Binding>,
    /// The declarations from before `reset-assertions`. The standard drops them and Z3 keeps them, so a
    /// script may declare one of them again or use one, but not both.
    stale: Range<usize>,
    stale_is_used: Cell<bool>,
    /// The values of macros, by declaration and arguments.
    pub(super) expansions: FxHashMap<(usize, Vec<Term>), Term>,
}

pub(super) fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn namespace(meaning: &Meaning) -> usize {
    usize::from(matches!(meaning, Meaning::Sort(_)))
}

impl<'a> Scope<'a> {
    pub(super) fn name(&mut self, text: &'a str, terms: &mut Terms) -> Checked<Name> {
        if let Some(&name) = self.names.get(text) {
            return Ok(name);
        }
        terms.reserve(2 * size_of::<Entry>())?;
        let name = Name(self.entries.len() as u32);
        self.entries.push(Entry {
            text,
            operator: Operator::named(text),
            declared: [None; 2],
            binding: None,
        });
        self.names.insert(text, name);
        Ok(name)
    }

    pub(super) fn operator(&self, name: Name) -> Option<Operator> {
        self.entries[name.0 as usize].operator
    }

    /// The function that `name` is declared as, and the index of the declaration.
    pub(super) fn function(&self, name: Name, view: View) -> Option<(usize, &Meaning)> {
        self.declaration(name, 0, view)
    }

    pub(super) fn sort(&self, name: Name, view: View) -> Option<Sort> {
        if let (_, Meaning::Sort(sort)) = self.declaration(name, 1, view)? { Some(*sort) } else { None }
    }

    fn declaration(&self, name: Name, namespace: usize, view: View) -> Option<(usize, &Meaning)> {
        let index = self.entries[name.0 as usize].declared[namespace]?;
        self.stale_is_used.update(|used| used || self.stale.contains(&index));
        (index < view.declarations_before).then(|| (index, &self.declarations[index].1))
    }

    pub fn declare(&mut self, terms: &mut Terms, name: Name, meaning: Meaning) -> Checked<()> {
        terms.reserve(size_of::<(Name, Meaning)>())?;
        self.vacate(name, &meaning)?;
        self.entries[name.0 as usize].declared[namespace(&meaning)] = Some(self.declarations.len());
        self.declarations.push((name, meaning));
        Ok(())
    }

    /// Fails unless `name` is free for such a meaning, or only has a stale one.
    pub fn vacate(&mut self, name: Name, meaning: &Meaning) -> Checked<()> {
        let Entry { text, operator, declared, .. } = self.entries[name.0 as usize];
        let reserved = match meaning {
            Meaning::Sort(_) => Sort::named(text).is_some() || text == "RegEx",
            _ => {
                operator.is_some() || text.starts_with('@') || text.strip_prefix('-').is_some_and(is_numeral)
            }
        };
        if reserved {
            return invalid(format!("`{text:.80}` is reserved, and cannot be declared"));
        }
        if let Some(index) = declared[namespace(meaning)] {
            if !self.stale.contains(&index) || self.stale_is_used.get() {
                return invalid(format!("`{text:.80}` is declared twice"));
            }
            self.stale.clone().for_each(|index| self.hide(index));
            self.stale.start = self.stale.end;
        }
        Ok(())
    }

    fn hide(&mut self, index: usize) {
        let (name, meaning) = &self.declarations[index];
        self.entries[name.0 as usize].declared[namespace(meaning)].take_if(|current| *current == index);
    }

    pub fn declarations(&self) -> usize {
        self.declarations.len()
    }

    /// Forgets all declarations but the first `count`.
    pub fn keep_declarations(&mut self, count: usize) {
        if count < self.declarations.len() {
            (count..self.declarations.len()).for_each(|index| self.hide(index));
            self.declarations.truncate(count);
            self.stale = self.stale.start.min(count)..self.stale.end.min(count);
            self.expansions = FxHashMap::default();
        }
    }

    pub fn make_stale(&mut self) {
        self.stale.end = self.declarations.len();
        self.stale_is_used.set(false);
    }

    pub(super) fn bound(&self, name: Name, view: View) -> Option<Term> {
        let index = self.entries[name.0 as usize].binding.filter(|&index| index >= view.bindings_from)?;
        Some(self.bindings[index].value)
    }

    pub(super) fn bindings(&self) -> usize {
        self.bindings.len()
    }

    /// Binds `name`, for a binder whose first binding has the index `first`.
    pub(super) fn bind(&mut self, name: Name, value: Term, first: usize) -> Checked<()> {
        let entry = &mut self.entries[name.0 as usize];
        if entry.binding >= Some(first) {
            return invalid(format!("`{:.80}` is bound twice", entry.text));
        }
        let shadowed = entry.binding.replace(self.bindings.len());
        self.bindings.push(Binding { name, value, shadowed });
        Ok(())
    }

    pub(super) fn keep_bindings(&mut self, count: usize) {
        for Binding { name, shadowed, .. } in self.bindings.drain(count..).rev() {
            self.entries[name.0 as usize].binding = shadowed;
        }
    }
}
