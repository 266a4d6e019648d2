//! Dividing a word among variables that were eliminated together.

use crate::Token;
use crate::search::{Assignment, System};
use plait_automata::{Char, Re, Regexes};
use plait_budget::Ticked;

enum Part {
    Letter(Char),
    /// Takes any word of the language.
    Free(plait_arith::Var, Re),
    /// Takes as many letters as the arithmetic chose.
    Measured(plait_arith::Var),
}

/// A concatenation of different variables and letters, with the languages they had when they were eliminated.
pub struct Pattern(Vec<Part>);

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
        let languages = self.languages(regexes, model);
        let factors = regexes.factorize(word, &languages)?.expect("the word was constrained to the pattern");
        self.variables(factors).for_each(|(var, factor)| model.set_word(var, factor.to_vec()));
        Ok(())
    }

    /// Like [`Pattern::spread`], for the word that `string` spells, however long.
    pub fn spread_string(
        &self,
        regexes: &mut Regexes,
        string: &[Token],
        model: &mut Assignment,
    ) -> Ticked<()> {
        if !model.is_long(string) {
            return self.spread(regexes, &model.spell(string), model);
        }
        let languages = self.languages(regexes, model);
        let factors = regexes.factorize_runs(&model.runs(string)?, &languages)?;
        self.variables(factors).try_for_each(|(var, factor)| model.set_runs(var, factor))
    }

    fn languages(&self, regexes: &mut Regexes, model: &Assignment) -> Vec<Re> {
        let language = |part: &Part| match *part {
            Part::Letter(letter) => regexes.word(&[letter]),
            Part::Free(_, language) => language,
            Part::Measured(var) => {
                regexes.of_length(model.planned_length(var), Some(model.planned_length(var)))
            }
        };
        self.0.iter().map(language).collect()
    }

    /// Each variable with its factor, given one for every part.
    fn variables<T>(&self, factors: Vec<T>) -> impl Iterator<Item = (plait_arith::Var, T)> {
        self.0.iter().zip(factors).filter_map(|(part, factor)| match *part {
            Part::Letter(_) => None,
            Part::Free(var, _) | Part::Measured(var) => Some((var, factor)),
        })
    }
}
