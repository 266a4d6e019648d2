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
mod transducer;
mod translate;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::budget::{invalid, limit};
use crate::{Budget, Checked, Function, Term, Terms};
use replace::Replacement;
use state::Table;
pub(crate) use state::UNBOUNDED;
pub use state::{Edge, State};
pub(crate) use transducer::{END, START, Transducer};

const MAX_BYTES: usize = 1 << 29;
const MAX_DEPTH: u32 = 200_000;

/// The automaton. It serves one [`Terms`].
#[derive(Default)]
pub struct Languages {
    table: Table,
    words: Vec<Rc<[u32]>>,
    replacements: Vec<Replacement>,
    translations: FxHashMap<Term, Option<State>>,
    quotients: FxHashMap<(State, State), State>,
    /// The work of the constructors, which the next charge includes.
    unpaid: usize,
    /// An estimate of the memory in use.
    bytes: usize,
    depth: u32,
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
        check_room(self.bytes)?;
        budget.charge(units + std::mem::take(&mut self.unpaid))
    }

    /// Runs a step of a recursion, on a new piece of stack if need be.
    fn deeper<T>(&mut self, step: impl FnOnce(&mut Languages) -> Checked<T>) -> Checked<T> {
        if self.depth == MAX_DEPTH {
            return limit(format!("a language is nested more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let result = stacker::maybe_grow(64 << 10, 1 << 20, || step(self));
        self.depth -= 1;
        result
    }
}

/// Fails if an automaton, or a search in one, has grown too large.
pub(crate) fn check_room(bytes: usize) -> Checked<()> {
    if bytes > MAX_BYTES {
        limit(format!("an automaton needs more than {} MiB", MAX_BYTES >> 20))
    } else {
        Ok(())
    }
}
