//! Questions about ground languages, which the checker's own automata answer.

use std::rc::Rc;

use plait_budget::{Ticked, charge};
use plait_check::languages::{Edge, State};
use plait_check::{Term, columns, delay};

use super::{Store, ticked};

impl Store {
    pub fn is_ground(&mut self, language: Term) -> Ticked<bool> {
        Ok(ticked(self.languages.of(&mut self.terms, language))?.is_some())
    }

    /// The start of an automaton for the intersection of ground languages.
    pub fn automaton(&mut self, languages: &[Term]) -> Ticked<State> {
        let mut start =
            |&language| Ok(self.languages.of(&mut self.terms, language)?.expect("the language is ground"));
        let starts: Vec<State> = ticked(languages.iter().map(&mut start).collect())?;
        ticked(self.languages.intersection(&mut self.terms.budget, &starts))
    }

    /// A word in all these ground languages.
    pub fn witness(&mut self, languages: &[Term]) -> Ticked<Option<Vec<u32>>> {
        let start = self.automaton(languages)?;
        self.witness_from(start)
    }

    pub fn witness_from(&mut self, state: State) -> Ticked<Option<Vec<u32>>> {
        ticked(self.languages.witness(&mut self.terms.budget, state))
    }

    pub fn accepts(&mut self, language: Term, word: &[u32]) -> Ticked<bool> {
        let start = self.automaton(&[language])?;
        ticked(self.languages.accepts(&mut self.terms.budget, start, word))
    }

    pub fn edges(&mut self, state: State) -> Ticked<Rc<[Edge]>> {
        let edges = ticked(self.languages.edges(&mut self.terms.budget, state))?;
        charge(1 + edges.len())?;
        Ok(edges)
    }

    pub fn is_final(&self, state: State) -> bool {
        self.languages.is_final(state)
    }

    /// Whether the rule `delay` accepts the clause.
    pub fn holds_by_delay(&mut self, clause: &[Term], subject: Term, bound: usize) -> Ticked<bool> {
        let question = (clause.to_vec(), subject, bound);
        if let Some(&holds) = self.delays.get(&question) {
            return Ok(holds);
        }
        let holds = ticked(delay::holds(&mut self.terms, &mut self.languages, clause, subject, bound))?;
        self.delays.insert(question, holds);
        Ok(holds)
    }

    /// Whether the rule `columns` accepts the clause.
    pub fn holds_by_columns(&mut self, clause: &[Term]) -> Ticked<bool> {
        Ok(ticked(columns::counterexample(&mut self.terms, &mut self.languages, clause))?.is_none())
    }
}
