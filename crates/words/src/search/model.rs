//! Values for the variables.

use dashu_int::UBig;
use plait_arith::{Int, Linear, Var};
use plait_automata::{Char, Runs, WORD_TOO_LONG, Word};
use plait_budget::{Ticked, charge};
use plait_term::{Terms, Value, long, words};
use rustc_hash::FxHashMap;

use crate::{Application, Basic, Parameter, Token, Valuation, variables};

pub struct Assignment {
    /// `None` for an integer.
    words: Vec<Option<Word>>,
    /// The words that are too long to write out. They are empty among the `words`.
    long: FxHashMap<Var, Runs>,
    /// What the arithmetic chose: the value of an integer, or the length of a measured string.
    numbers: Vec<Int>,
}

impl Assignment {
    pub(super) fn new(words: Vec<Option<Word>>, numbers: Vec<Int>) -> Assignment {
        Assignment { words, long: FxHashMap::default(), numbers }
    }

    pub fn word(&self, var: Var) -> &[Char] {
        self.words[var.index()].as_deref().expect("the variable is a string")
    }

    pub fn set_word(&mut self, var: Var, word: Word) {
        self.words[var.index()] = Some(word);
        self.long.remove(&var);
    }

    pub fn long_word(&self, var: Var) -> Option<&Runs> {
        self.long.get(&var)
    }

    /// Writes the word out if that is within the limit.
    pub fn set_runs(&mut self, var: Var, word: Runs) -> Ticked<()> {
        if words::is_long(word.length()) {
            self.set_word(var, Word::new());
            self.long.insert(var, word);
        } else {
            self.set_word(var, word.written()?);
        }
        Ok(())
    }

    /// Gives `var` the word that `string` spells.
    pub fn define(&mut self, var: Var, string: &[Token]) -> Ticked<()> {
        if self.is_long(string) {
            return self.set_runs(var, self.runs(string)?);
        }
        self.afford(string)?;
        self.set_word(var, self.spell(string));
        Ok(())
    }

    /// The length that a measured variable must get.
    pub fn planned_length(&self, var: Var) -> UBig {
        self.numbers[var.index()].to_big().try_into().expect("a length is not negative")
    }

    pub(super) fn set_integer(&mut self, var: Var, value: Int) {
        self.numbers[var.index()] = value;
    }

    pub(super) fn evaluate(&self, sum: &Linear) -> Int {
        sum.evaluate(|var| match (self.long_word(var), &self.words[var.index()]) {
            (Some(word), _) => Int::from(&word.length().clone().into()),
            (None, Some(word)) => word.len().into(),
            (None, None) => self.numbers[var.index()].clone(),
        })
    }

    /// The string must not be a long one.
    pub fn spell(&self, string: &[Token]) -> Word {
        let mut word = Word::new();
        for &token in string {
            match token {
                Token::Letter(letter) => word.push(letter),
                Token::Var(var) => word.extend_from_slice(self.word(var)),
            }
        }
        word
    }

    /// Like [`Assignment::spell`], for a string of any length.
    pub fn runs(&self, string: &[Token]) -> Ticked<Runs> {
        let mut word = Runs::default();
        for part in string.chunk_by(|left, right| !self.is_long(&[*left, *right])) {
            match part[0].as_var().and_then(|var| self.long_word(var)) {
                Some(long) => word.append(long)?,
                None => self.afford(part).and_then(|()| word.push(&self.spell(part), UBig::ONE))?,
            }
        }
        Ok(word)
    }

    /// Each letter that a token spells, at least once.
    pub(super) fn letters(&self, token: Token) -> Word {
        let long = token.as_var().and_then(|var| self.long_word(var));
        long.map_or_else(|| self.spell(&[token]), |word| word.letters().collect())
    }

    pub fn is_long(&self, string: &[Token]) -> bool {
        !self.long.is_empty() && variables(string).any(|var| self.long.contains_key(&var))
    }

    /// Accounts for spelling `string`, and refuses if it is too long.
    pub fn afford(&self, string: &[Token]) -> Ticked<()> {
        if self.is_long(string) {
            return Err(WORD_TOO_LONG);
        }
        let size = string.iter().map(|token| token.as_var().map_or(1, |var| self.word(var).len())).sum();
        words::check_length(size)?;
        charge(1 + size / 32)
    }

    /// The value of the function on its arguments.
    pub fn apply(&self, terms: &mut Terms, application: &Application) -> Ticked<Word> {
        let value = |parameter: &Parameter| match parameter {
            Parameter::Constant(value) => Ok(value.clone()),
            Parameter::String(string) => self.afford(string).map(|()| self.spell(string).into()),
            Parameter::Integer(sum) => {
                Ok(sum.evaluate(|var| self.numbers[var.index()].clone()).to_big().into())
            }
        };
        let parameters: Vec<Value> = application.parameters.iter().map(value).collect::<Ticked<_>>()?;
        self.afford(&application.subject)?;
        terms.function(application.function).evaluate(
            &self.spell(&application.subject),
            &parameters,
            &mut terms.regexes,
        )
    }

    /// Whether a fact holds. Conversions count as true, since their variables' words are chosen to fit.
    pub(super) fn satisfies(&self, terms: &mut Terms, basic: &Basic) -> Ticked<bool> {
        if basic.strings().any(|string| self.is_long(string)) {
            return self.satisfies_long(terms, basic);
        }
        basic.strings().try_for_each(|string| self.afford(string))?;
        Ok(match basic {
            Basic::Equal(left, right) => self.spell(left) == self.spell(right),
            Basic::Differ(left, right) => self.spell(left) != self.spell(right),
            Basic::Member(string, language) => terms.regexes.matches(*language, &self.spell(string))?,
            Basic::Avoid { haystack, needle } => {
                words::find(&self.spell(haystack), &self.spell(needle)).is_none()
            }
            Basic::Apply(application) => self.apply(terms, application)? == self.spell(&application.result),
            Basic::Code(..) | Basic::Numeral(..) | Basic::Arithmetic(_) => true,
            Basic::Substr { .. } | Basic::IndexOf { .. } => false,
        })
    }

    fn satisfies_long(&self, terms: &mut Terms, basic: &Basic) -> Ticked<bool> {
        Ok(match basic {
            Basic::Equal(left, right) => self.runs(left)?.compare(&self.runs(right)?)?.is_eq(),
            Basic::Differ(left, right) => self.runs(left)?.compare(&self.runs(right)?)?.is_ne(),
            Basic::Member(string, language) => terms.regexes.matches_runs(*language, &self.runs(string)?)?,
            Basic::Avoid { haystack, needle } => !long::contains(&self.runs(haystack)?, &self.runs(needle)?)?,
            _ => return Err(WORD_TOO_LONG),
        })
    }

    pub(super) fn into_valuation(self) -> Valuation {
        let value =
            |(word, number): (Option<Word>, Int)| word.map_or_else(|| number.to_big().into(), Value::from);
        let values = self.words.into_iter().zip(self.numbers).map(value).collect();
        Valuation { values, long: self.long.into_iter().collect() }
    }
}
