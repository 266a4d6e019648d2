//! The standard's four replacement functions.

use std::ops::Range;
use std::sync::Arc;

use plait_automata::{Char, Re, Regexes, Replace, Transducer, Word};
use plait_budget::{Ticked, tick};

use crate::{Sort, StringFunction, Value, words};

/// `str.replace` and `str.replace_all`.
pub(super) struct ReplaceWord {
    pub all: bool,
}

/// `str.replace_re` and `str.replace_re_all`.
pub(super) struct ReplaceRegex {
    pub all: bool,
}

impl StringFunction for ReplaceWord {
    fn name(&self) -> &str {
        if self.all { "str.replace_all" } else { "str.replace" }
    }

    fn parameters(&self) -> &[Sort] {
        &[Sort::String, Sort::String]
    }

    fn evaluate(&self, subject: &[Char], parameters: &[Value], _: &mut Regexes) -> Ticked<Word> {
        let pattern = parameters[0].word();
        if self.all && pattern.is_empty() {
            return Ok(subject.to_vec());
        }
        replace(subject, parameters[1].word(), self.all, |rest| {
            Ok(words::find(rest, pattern).map(|start| start..start + pattern.len()))
        })
    }

    fn transducer(&self, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        let (pattern, replacement) = (regexes.word(parameters[0].word()), parameters[1].word().to_vec());
        Replace { pattern, replacement, all: self.all, longest: false }.transducer(regexes).map(Some)
    }

    fn inserted_parameter(&self) -> Option<usize> {
        Some(1)
    }
}

impl StringFunction for ReplaceRegex {
    fn name(&self) -> &str {
        if self.all { "str.replace_re_all" } else { "str.replace_re" }
    }

    fn parameters(&self) -> &[Sort] {
        &[Sort::RegLan, Sort::String]
    }

    fn evaluate(&self, subject: &[Char], parameters: &[Value], regexes: &mut Regexes) -> Ticked<Word> {
        let pattern = parameters[0].language();
        replace(subject, parameters[1].word(), self.all, |rest| {
            if !self.all && regexes.nullable(pattern) {
                return Ok(Some(0..0));
            }
            leftmost_shortest(rest, pattern, regexes)
        })
    }

    fn transducer(&self, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        let (pattern, replacement) = (parameters[0].language(), parameters[1].word().to_vec());
        Replace { pattern, replacement, all: self.all, longest: false }.transducer(regexes).map(Some)
    }

    fn inserted_parameter(&self) -> Option<usize> {
        Some(1)
    }
}

/// If `all` is set, `next_match` finds no empty match.
fn replace(
    subject: &[Char],
    replacement: &[Char],
    all: bool,
    mut next_match: impl FnMut(&[Char]) -> Ticked<Option<Range<usize>>>,
) -> Ticked<Word> {
    let mut result = Word::new();
    let mut rest = subject;
    while let Some(found) = next_match(rest)? {
        plait_budget::charge(1 + replacement.len() / 16)?;
        words::check_length(result.len() + found.start + replacement.len())?;
        result.extend_from_slice(&rest[..found.start]);
        result.extend_from_slice(replacement);
        rest = &rest[found.end..];
        if !all {
            break;
        }
    }
    result.extend_from_slice(rest);
    Ok(result)
}

/// Among the matches that are not empty.
fn leftmost_shortest(word: &[Char], pattern: Re, regexes: &mut Regexes) -> Ticked<Option<Range<usize>>> {
    for start in 0..word.len() {
        let mut state = pattern;
        for (last, &letter) in word.iter().enumerate().skip(start) {
            tick()?;
            state = regexes.derivative(state, letter)?;
            if regexes.nullable(state) {
                return Ok(Some(start..last + 1));
            } else if state == Re::NONE {
                break;
            }
        }
    }
    Ok(None)
}
