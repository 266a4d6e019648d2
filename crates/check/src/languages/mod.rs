//! Ground languages, as the states of one automaton that is built on demand.
//!
//! A state is a hash-consed regular expression, and its edges lead to its partial derivatives (Antimirov, 1996):
//! the word `cw` is in a state just if an edge for `c` leads to a state that holds `w`. Everything that is
//! remembered is a fact about a state's language, and is written only once it is complete. So searches can nest,
//! and can be cut short by the budget.

mod build;
mod edges;
mod quotients;
mod replace;
mod search;
mod state;
mod translate;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::budget::invalid;
use crate::{Budget, Checked, Function, Term, Terms};
use replace::Replacement;
pub(crate) use state::UNBOUNDED;
pub use state::{Edge, State};
use state::{Entry, Node};

/// The automaton. It serves one [`Terms`].
pub struct Languages {
    entries: Vec<Entry>,
    states: FxHashMap<Node, State>,
    words: Vec<Rc<[u32]>>,
    replacements: Vec<Replacement>,
    translations: FxHashMap<Term, Option<State>>,
    quotients: FxHashMap<(State, State), State>,
    /// The work of the constructors, which the next charge includes.
    unpaid: usize,
}

impl Default for Languages {
    fn default() -> Languages {
        let mut languages = Languages {
            entries: Vec::new(),
            states: FxHashMap::default(),
            words: Vec::new(),
            replacements: Vec::new(),
            translations: FxHashMap::default(),
            quotients: FxHashMap::default(),
            unpaid: 0,
        };
        languages.add_constants();
        languages
    }
}

impl Languages {
    /// The words that are in all of `parts`.
    pub fn intersection(&mut self, budget: &mut Budget, parts: &[State]) -> Checked<State> {
        let state = self.all_of(parts);
        self.charge(budget, 1).map(|()| state)
    }

    /// The words that are not in `state`.
    pub fn complement(&mut self, budget: &mut Budget, state: State) -> Checked<State> {
        let state = self.not(state);
        self.charge(budget, 1).map(|()| state)
    }

    /// The rule `empty`: for some term, no word falsifies all of its memberships in ground languages.
    pub fn check_empty(&mut self, terms: &mut Terms, clause: &[Term]) -> Checked<()> {
        let mut memberships = Vec::new();
        for &literal in clause {
            memberships.extend(self.falsifiers(terms, literal)?);
        }
        memberships.sort_unstable();
        let mut reason = "the clause holds no membership in a ground language".to_owned();
        for group in memberships.chunk_by(|a, b| a.0 == b.0) {
            let parts: Vec<State> = group.iter().map(|&(_, state)| state).collect();
            let common = self.all_of(&parts);
            match self.witness(&mut terms.budget, common)? {
                None => return Ok(()),
                Some(word) => reason = format!("a word of length {} falsifies the memberships", word.len()),
            }
        }
        invalid(reason)
    }

    /// The subject of a signed membership in a ground language, and the words that make the literal false.
    pub(crate) fn falsifiers(&mut self, terms: &mut Terms, literal: Term) -> Checked<Option<(Term, State)>> {
        self.charge(&mut terms.budget, 1)?;
        let (Some(Function::InRe), &[subject, language]) = (terms.function(literal), terms.args(literal))
        else {
            return Ok(None);
        };
        let state = self.of(terms, language)?;
        Ok(state.map(|state| (subject, if literal.is_negated() { state } else { self.not(state) })))
    }

    fn charge(&mut self, budget: &mut Budget, units: usize) -> Checked<()> {
        budget.charge(units + std::mem::take(&mut self.unpaid))
    }
}

/// Runs a step of a recursion, on a new piece of stack if need be.
fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, step)
}
