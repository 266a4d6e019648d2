//! Random values from the [`Domains`] of a case.

use fastrand::Rng;
use plait_automata::Word;
use plait_budget::Ticked;
use plait_term::{Model, Sort, Term, Terms, Value};

use super::domains::Domains;
use super::words::{Style, Words};
use crate::optimise::printable_words;

const LEAST_STRETCH: u64 = 4;

pub(super) struct Guesser {
    pub rng: Rng,
    pub alphabet: Alphabet,
    words: Words,
    /// Bounds the size of a guess. It grows while guesses repeat old models.
    stretch: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alphabet {
    Printable,
    /// Other characters only where a class has no printable one.
    Plain,
    Any,
}

/// What a guess keeps of the last model.
#[derive(Clone, Copy)]
pub(super) enum Keep {
    Nothing,
    Lengths,
    AllBut(Term),
}

impl Guesser {
    pub fn new(seed: u64) -> Guesser {
        Guesser {
            rng: Rng::with_seed(seed),
            alphabet: Alphabet::Plain,
            words: Words::default(),
            stretch: LEAST_STRETCH,
        }
    }

    /// Takes note of whether a guess was one of the `seen` old models.
    pub fn adapt(&mut self, is_old: bool, seen: usize) {
        let stretch = if is_old { self.stretch + 1 + self.stretch / 4 } else { self.stretch / 2 };
        self.stretch = stretch.clamp(LEAST_STRETCH, LEAST_STRETCH + seen as u64);
    }

    pub fn guess(
        &mut self,
        terms: &mut Terms,
        domains: &Domains,
        constants: &[Term],
        last: &Model,
        keep: Keep,
    ) -> Ticked<Model> {
        let mut model = last.clone();
        for &constant in constants.iter().filter(|&&constant| !domains.is_defined(constant)) {
            let length = match (keep, last.get(constant)) {
                (Keep::AllBut(changed), _) if changed != constant => continue,
                (Keep::Lengths, Some(Value::Str(word))) => Some(word.len()),
                (Keep::Lengths, _) => continue,
                _ => None,
            };
            if let Some(value) = self.value(terms, domains, constant, length)? {
                model.set(constant, value);
            }
        }
        domains.complete(terms, &mut model)?;
        Ok(model)
    }

    /// Equations that give the constants random values.
    pub fn pins(&mut self, terms: &mut Terms, domains: &Domains, constants: &[Term]) -> Ticked<Vec<Term>> {
        let mut pins = Vec::new();
        for &constant in constants {
            if let Some(value) = self.value(terms, domains, constant, None)? {
                let value = terms.constant(&value);
                pins.push(terms.eq(constant, value));
            }
        }
        Ok(pins)
    }

    /// A random range for the length of a string, which is easier to meet than a value.
    pub fn length_range(&mut self, terms: &mut Terms, string: Term) -> Term {
        let (least, length) = (self.rng.u64(..=2 * self.stretch), terms.len(string));
        let [least, most] = [least, 2 * least + LEAST_STRETCH].map(|bound| terms.int(bound));
        let both = [terms.le(least, length), terms.le(length, most)];
        terms.and(&both)
    }

    fn value(
        &mut self,
        terms: &mut Terms,
        domains: &Domains,
        constant: Term,
        length: Option<usize>,
    ) -> Ticked<Option<Value>> {
        let (sort, stretch) = (terms.sort(constant), self.rng.u64(1..=self.stretch));
        Ok(match sort {
            Sort::Bool => Some(domains.truth(constant, &mut self.rng).into()),
            Sort::Int => Some(domains.integer(constant, stretch.saturating_pow(4), &mut self.rng).into()),
            Sort::String => self.word(terms, domains, constant, length, stretch)?.map(Value::from),
            Sort::BitVec(width) => {
                let bits = self.rng.u64(..) >> self.rng.u32(..u64::BITS);
                Some(Value::Other(terms.bits(bits, width)))
            }
            // The solver finds other values of these.
            Sort::RegLan
            | Sort::Real
            | Sort::Scalar(_)
            | Sort::Datatype(_)
            | Sort::Array(_)
            | Sort::Seq(_) => None,
        })
    }

    fn word(
        &mut self,
        terms: &mut Terms,
        domains: &Domains,
        constant: Term,
        length: Option<usize>,
        stretch: u64,
    ) -> Ticked<Option<Word>> {
        let mut languages = vec![domains.language(terms, constant)];
        let regexes = &mut terms.regexes;
        languages.extend(length.map(|length| regexes.of_length(length.into(), Some(length.into()))));
        if self.alphabet == Alphabet::Printable {
            languages.push(printable_words(regexes, 0));
        }
        let (language, style) =
            (regexes.inter_all(&languages), Style { stretch, is_plain: self.alphabet != Alphabet::Any });
        self.words.draw(regexes, language, style, &mut self.rng)
    }
}
