//! JavaScript's `String.prototype.replace` with a fixed pattern and template, as a function of the subject.

use std::sync::OnceLock;

use plait_automata::{Char, CharSet, Re, Regexes, Word};
use plait_budget::{Ticked, charge};

use crate::matcher::Match;
use crate::pattern::{Group, Pattern, Quantifier, Side};
use crate::symbolic::Streaming;

/// A part of a template.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Text(Word),
    /// What a group captured, or `otherwise` if it took no part in the match.
    Capture {
        group: Group,
        otherwise: Word,
    },
}

/// Which matches are replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Occurrences {
    First,
    All,
}

/// A total function on words. `apply` backtracks, whereas the images go through a transducer.
pub struct Substitution {
    pub(crate) pattern: Pattern,
    pub(crate) template: Vec<Piece>,
    pub(crate) occurrences: Occurrences,
    transducer: OnceLock<Streaming>,
}

impl Substitution {
    pub fn new(pattern: Pattern, template: Vec<Piece>, occurrences: Occurrences) -> Self {
        Substitution { pattern, template, occurrences, transducer: OnceLock::new() }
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

    /// Exactly the subjects whose result is in `results`, unless the template uses a group in a look-around.
    pub fn pre_image(&self, results: Re, regexes: &mut Regexes) -> Ticked<Option<Re>> {
        let Some(transducer) = self.transducer()? else { return Ok(None) };
        let subjects = transducer.pre_image(&regexes.nfa(results)?.reduce()?)?;
        regexes.from_nfa(subjects.reduce()?).map(Some)
    }

    /// At least the results of `subjects`; no more if the template uses each group once and in order.
    pub fn post_image(&self, subjects: Re, regexes: &mut Regexes) -> Ticked<Re> {
        let Some(transducer) = self.transducer()? else { return Ok(Re::ALL) };
        let results = transducer.post_image(&regexes.nfa(subjects)?)?;
        regexes.from_nfa(results.reduce()?)
    }

    fn transducer(&self) -> Ticked<Option<&Streaming>> {
        if self.transducer.get().is_none()
            && let Some(built) = Streaming::of(self)?
        {
            return Ok(Some(self.transducer.get_or_init(|| built)));
        }
        Ok(self.transducer.get())
    }
}

impl Piece {
    fn text<'a>(&'a self, subject: &'a [Char], found: &Match) -> &'a [Char] {
        match self {
            Piece::Text(text) => text,
            Piece::Capture { group, otherwise } => {
                found.group(*group).map_or(otherwise, |span| &subject[span])
            }
        }
    }
}
