//! JavaScript's `String.prototype.replace` with a fixed pattern and template, as a function of the subject.

use std::sync::{Arc, OnceLock};

use plait_automata::{Char, CharSet, Re, Regexes, Transducer, Word};
use plait_budget::{Ticked, charge};

use crate::pattern::{Group, Pattern, Quantifier, Side};
use crate::symbolic::Streaming;
use crate::template::{Occurrences, Piece};

/// A total function on words. `apply` backtracks, whereas the images go through a transducer.
pub struct Substitution {
    pattern: Pattern,
    template: Vec<Piece>,
    occurrences: Occurrences,
    compiled: OnceLock<Compiled>,
}

enum Compiled {
    Rational(Arc<Transducer>),
    Streaming(Streaming),
}

impl Substitution {
    pub fn new(pattern: Pattern, template: Vec<Piece>, occurrences: Occurrences) -> Self {
        Substitution { pattern, template, occurrences, compiled: OnceLock::new() }
    }

    /// What a group captures in a match of the whole subject; `otherwise` if there is no such capture.
    pub fn extraction(pattern: Pattern, group: Group, otherwise: Word) -> Self {
        let anything = Pattern::class(CharSet::full()).repeat(Quantifier { min: 0, max: None, greedy: true });
        let whole =
            Pattern::sequence(vec![Pattern::choice(vec![pattern, anything]), Pattern::anchor(Side::Ahead)]);
        Self::new(whole, vec![Piece::Capture { group, otherwise }], Occurrences::First)
    }

    pub fn apply(&self, subject: &[Char]) -> Ticked<Word> {
        let mut result = Word::new();
        let (mut copied, mut start) = (0, 0);
        while let Some(found) = self.pattern.find(subject, start)? {
            result.extend_from_slice(&subject[copied..found.span.start]);
            for piece in &self.template {
                let text = piece.text(subject, &found);
                charge(1 + text.len() / 16)?;
                result.extend_from_slice(text);
            }
            copied = found.span.end;
            start = found.span.end + usize::from(found.span.is_empty());
            if self.occurrences == Occurrences::First {
                break;
            }
        }
        result.extend_from_slice(&subject[copied..]);
        Ok(result)
    }

    /// With a back-reference it can only be applied.
    pub fn has_images(&self) -> bool {
        self.pattern.references().is_empty()
    }

    /// Exactly the subjects whose result is in `results`.
    pub fn pre_image(&self, results: Re, regexes: &mut Regexes) -> Ticked<Re> {
        match self.compiled()? {
            Compiled::Rational(transducer) => transducer.pre_image(results, regexes),
            Compiled::Streaming(transducer) => {
                let subjects = transducer.pre_image(&regexes.nfa(results)?.reduce()?)?;
                regexes.compact_nfa(&subjects)
            }
        }
    }

    /// At least the results of `subjects`; no more if there is a [`Self::transducer`].
    pub fn post_image(&self, subjects: Re, regexes: &mut Regexes) -> Ticked<Re> {
        match self.compiled()? {
            Compiled::Rational(transducer) => transducer.post_image(subjects, regexes),
            Compiled::Streaming(transducer) => {
                let results = transducer.post_image(&regexes.nfa(subjects)?)?;
                regexes.compact_nfa(&results)
            }
        }
    }

    /// An ordinary transducer, which exists if the template neither repeats nor reorders any text, and
    /// uses no group of a look-around.
    pub fn transducer(&self) -> Ticked<Option<Arc<Transducer>>> {
        Ok(if let Compiled::Rational(transducer) = self.compiled()? {
            Some(transducer.clone())
        } else {
            None
        })
    }

    fn compiled(&self) -> Ticked<&Compiled> {
        if let Some(compiled) = self.compiled.get() {
            return Ok(compiled);
        }
        let streaming = Streaming::of(&self.pattern, &self.template, self.occurrences)?;
        let compiled = streaming
            .as_rational()?
            .map_or(Compiled::Streaming(streaming), |rational| Compiled::Rational(Arc::new(rational)));
        Ok(self.compiled.get_or_init(|| compiled))
    }
}

impl PartialEq for Substitution {
    fn eq(&self, other: &Self) -> bool {
        (&self.pattern, &self.template, self.occurrences)
            == (&other.pattern, &other.template, other.occurrences)
    }
}
