//! Questions about ground languages, which the checker's own automata answer.

use plait_budget::{Ticked, charge};
use plait_check::languages::State;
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
        ticked(self.languages.witness(&mut self.terms.budget, start))
    }

    pub fn accepts(&mut self, language: Term, word: &[u32]) -> Ticked<bool> {
        let start = self.automaton(&[language])?;
        ticked(self.languages.accepts(&mut self.terms.budget, start, word))
    }

    /// The sorted states that a letter in the range leads to from these.
    pub fn successors(&mut self, states: &[State], [first, last]: [u32; 2]) -> Ticked<Vec<State>> {
        let mut next = Vec::new();
        for &state in states {
            let edges = ticked(self.languages.edges(&mut self.terms.budget, state))?;
            charge(1 + edges.len())?;
            let taken = edges.iter().filter(|edge| edge.first <= last && first <= edge.last);
            next.extend(taken.map(|edge| edge.target));
        }
        charge(1 + next.len())?;
        next.sort_unstable();
        next.dedup();
        Ok(next)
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
