//! Instances of the word equations of a pattern. A subject that must not match has to avoid each of them.

use plait_automata::Char;
use plait_budget::Ticked;
use plait_engine::Decision;
use plait_rules::table::operators::REFERENCE_SPLIT;
use plait_term::{Evaluator, Sort, Term, TermMap};

use super::Pieces;
use crate::round::Round;

/// For finding the pieces of a known subject.
const CUTTING_WORK: u64 = 1_000_000;

impl Pieces {
    /// Formulas that imply a match, and hold of this word, which matches. In one the pieces are substrings of the
    /// lengths that they have here, and in the other variables of the goals wherever those have their values.
    pub fn sufficient_cuts(&self, round: &mut Round, word: &[Char]) -> Ticked<Vec<Term>> {
        if !self.is_sufficient || !REFERENCE_SPLIT.applies() {
            return Ok(Vec::new());
        }
        let (goals, terms) = (round.goals, round.terms());
        let literal = terms.word(word);
        let known = terms.substitute(self.formula, &mut TermMap::from_iter([(self.subject, literal)]))?;
        let mut by_value = TermMap::default();
        for variable in terms.variables(goals)? {
            if round.terms().sort(variable) == Sort::String {
                let value = round.value(variable)?;
                by_value.entry(round.terms().constant(&value)).or_insert(variable);
            }
        }
        by_value.remove(&Term::EMPTY);
        let Decision::Sat(model) = round.ask(&[known], CUTTING_WORK)? else { return Ok(Vec::new()) };
        let (terms, mut evaluator, mut cuts) = (round.terms(), Evaluator::default(), Vec::new());
        for by_value in [TermMap::default(), by_value] {
            let mut images = TermMap::default();
            for (&piece, &before) in &self.places {
                let value = evaluator.value(terms, &model, piece)?;
                let (length, skipped) =
                    (value.word().len(), evaluator.value(terms, &model, before)?.word().len());
                let before = terms.substitute(before, &mut images.clone())?;
                let length =
                    if skipped + length == word.len() { terms.len(self.subject) } else { terms.int(length) };
                let start = if by_value.is_empty() { terms.int(skipped) } else { terms.len(before) };
                let image = match terms.constant(&value) {
                    Term::EMPTY => Term::EMPTY,
                    value => by_value
                        .get(&value)
                        .copied()
                        .unwrap_or_else(|| terms.substr(self.subject, start, length)),
                };
                images.insert(piece, image);
            }
            cuts.push(terms.substitute(self.formula, &mut images)?);
        }
        Ok(cuts)
    }
}
