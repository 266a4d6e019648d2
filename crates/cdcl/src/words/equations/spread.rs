//! Dividing a word among variables that were eliminated together.

use crate::words::Token;
use crate::words::search::{Assignment, System};
use plait_automata::{Char, Re, Regexes};
use plait_budget::{Ticked, tick};
use rustc_hash::FxHashSet;

enum Part {
    Letter(Char),
    /// Takes any word of the language.
    Free(plait_arith::Var, Re),
    /// Takes as many letters as the arithmetic chose.
    Measured(plait_arith::Var),
}

/// A concatenation of different variables and letters, with the languages they had when they were eliminated.
pub struct Pattern(Vec<Part>);

/// A point of the search: `part` began at `start`, and needs a word of `rest` from `position` on.
#[derive(Clone, Copy)]
struct Cursor {
    part: usize,
    start: usize,
    position: usize,
    rest: Re,
}

impl Pattern {
    pub fn new(system: &System, tokens: &[Token]) -> Pattern {
        let part = |&token: &Token| match token {
            Token::Letter(letter) => Part::Letter(letter),
            Token::Var(var) if system.is_measured(var) => Part::Measured(var),
            Token::Var(var) => Part::Free(var, system.language(var)),
        };
        Pattern(tokens.iter().map(part).collect())
    }

    /// Gives the variables values with which the pattern spells `word`, which is in its language.
    pub fn spread(&self, regexes: &mut Regexes, word: &[Char], model: &mut Assignment) -> Ticked<()> {
        if let [Part::Free(var, _)] = self.0[..] {
            model.set_word(var, word.to_vec());
            return Ok(());
        }
        let language = |part: &Part| match *part {
            Part::Letter(letter) => regexes.word(&[letter]),
            Part::Free(_, language) => language,
            Part::Measured(var) => {
                regexes.of_length(model.planned_length(var).into(), Some(model.planned_length(var).into()))
            }
        };
        let languages: Vec<Re> = self.0.iter().map(language).collect();
        let borders = borders(regexes, &languages, word)?;
        for (index, part) in self.0.iter().enumerate() {
            if let Part::Free(var, _) | Part::Measured(var) = *part {
                model.set_word(var, word[borders[index]..borders[index + 1]].to_vec());
            }
        }
        Ok(())
    }
}

/// Where each part of `word` starts, and the last one ends. The search is depth first, and ends parts early.
fn borders(regexes: &mut Regexes, languages: &[Re], word: &[Char]) -> Ticked<Vec<usize>> {
    let mut borders = vec![word.len(); languages.len() + 1];
    let mut seen = FxHashSet::default();
    let mut pending = vec![Cursor { part: 0, start: 0, position: 0, rest: languages[0] }];
    while let Some(cursor @ Cursor { part, start, position, rest }) = pending.pop() {
        tick()?;
        if rest == Re::NONE || !seen.insert((part, position, rest)) {
            continue;
        }
        borders[part] = start;
        let is_last = part + 1 == languages.len();
        if is_last && (rest == Re::ALL || position == word.len() && regexes.nullable(rest)) {
            return Ok(borders);
        }
        if let Some(&letter) = word.get(position) {
            pending.push(Cursor {
                position: position + 1,
                rest: regexes.derivative(rest, letter)?,
                ..cursor
            });
        }
        if !is_last && regexes.nullable(rest) {
            pending.push(Cursor { part: part + 1, start: position, position, rest: languages[part + 1] });
        }
    }
    unreachable!("the word was constrained to the language of the pattern")
}
