//! The languages that have a syntax of their own: markers, ECMAScript patterns, automata and case closures.
//!
//! Groups, laziness and anchors matter only to the capture functions. In a term each is a [`Marker`], which as a
//! language is the empty word. A group or a lazy loop is its marker followed by the plain regex.

use std::sync::Arc;

use plait_automata::{Char, Nfa, Re, Regexes};
use plait_budget::Ticked;
use plait_ecma::{Group, Pattern};
use plait_term::{Op, Sort, Term, Terms};

pub(crate) const BACK_REFERENCE: &str =
    "a back-reference belongs in a template, or in a pattern that has its group once";

#[derive(Clone, Copy, PartialEq)]
pub enum Marker {
    Lazy,
    Capture(Group),
    Reference(Group),
    Begin,
    End,
}

impl Marker {
    pub fn term(self, terms: &mut Terms) -> Term {
        terms.add_pattern(Arc::new(self))
    }

    pub(crate) fn before(self, terms: &mut Terms, regex: Term) -> Term {
        let marker = self.term(terms);
        terms.app(Op::ReConcat, &[marker, regex])
    }
}

impl plait_term::Pattern for Marker {
    fn language(&self, _: &mut Regexes) -> Ticked<Re> {
        Ok(if let Marker::Reference(_) = self { Re::NONE } else { Re::EPSILON })
    }

    fn matches(&self, word: &[Char]) -> Ticked<bool> {
        Ok(word.is_empty() && !matches!(self, Marker::Reference(_)))
    }
}

pub struct Ecma(pub Pattern);

impl plait_term::Pattern for Ecma {
    fn language(&self, regexes: &mut Regexes) -> Ticked<Re> {
        self.0.language(regexes)
    }

    fn matches(&self, word: &[Char]) -> Ticked<bool> {
        Ok(self.0.match_whole(word)?.is_some())
    }

    fn is_regular(&self) -> bool {
        self.0.references().is_empty()
    }
}

/// Whether a regex has a back-reference, in either syntax.
pub(crate) fn refers_back(terms: &Terms, regex: Term) -> Ticked<bool> {
    let parts = terms.post_order_except(&[regex], |part| terms.sort(part) != Sort::RegLan)?;
    Ok(parts.into_iter().any(|part| match terms.extension(part) {
        Some(Ecma(pattern)) => !pattern.references().is_empty(),
        None => matches!(terms.extension(part), Some(Marker::Reference(_))),
    }))
}

pub(crate) struct Automaton(pub Nfa);

impl plait_term::Pattern for Automaton {
    fn language(&self, regexes: &mut Regexes) -> Ticked<Re> {
        regexes.compact_nfa(&self.0)
    }

    fn matches(&self, word: &[Char]) -> Ticked<bool> {
        self.0.accepts(word)
    }
}

/// The case closure of a regex: by its syntax as a pattern, if it is one, and by its language elsewhere.
pub(crate) struct Caseless {
    pub pattern: Option<Pattern>,
    pub language: Automaton,
}

impl plait_term::Pattern for Caseless {
    fn language(&self, regexes: &mut Regexes) -> Ticked<Re> {
        self.language.language(regexes)
    }

    fn matches(&self, word: &[Char]) -> Ticked<bool> {
        self.language.matches(word)
    }
}
