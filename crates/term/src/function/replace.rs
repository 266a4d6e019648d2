//! The standard's four replacement functions, and the two of OSTRICH that take the longest match.

use std::ops::Range;
use std::sync::Arc;

use plait_automata::{Char, Re, Regexes, Replace, Transducer, Word};
use plait_budget::{Ticked, tick};

use crate::{Sort, StringFunction, Value, words};

/// `str.replace` and `str.replace_all`.
pub(super) struct ReplaceWord {
    pub all: bool,
}

/// `str.replace_re` and `str.replace_re_all`, and their `_longest` variants.
pub(super) struct ReplaceRegex {
    pub all: bool,
    pub longest: bool,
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
        match (self.longest, self.all) {
            (false, false) => "str.replace_re",
            (false, true) => "str.replace_re_all",
            (true, false) => "str.replace_re_longest",
            (true, true) => "str.replace_re_longest_all",
        }
    }

    fn parameters(&self) -> &[Sort] {
        &[Sort::RegLan, Sort::String]
    }

    fn evaluate(&self, subject: &[Char], parameters: &[Value], regexes: &mut Regexes) -> Ticked<Word> {
        let pattern = parameters[0].language();
        replace(subject, parameters[1].word(), self.all, |rest| {
            if !self.all && regexes.nullable(pattern) {
                let longer = if self.longest { match_length(rest, pattern, true, regexes)? } else { None };
                return Ok(Some(0..longer.unwrap_or(0)));
            }
            for start in 0..rest.len() {
                if let Some(length) = match_length(&rest[start..], pattern, self.longest, regexes)? {
                    return Ok(Some(start..start + length));
                }
            }
            Ok(None)
        })
    }

    fn transducer(&self, parameters: &[Value], regexes: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        let (pattern, replacement) = (parameters[0].language(), parameters[1].word().to_vec());
        Replace { pattern, replacement, all: self.all, longest: self.longest }.transducer(regexes).map(Some)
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

/// The length of the shortest or longest prefix of `word` that matches and is not empty.
fn match_length(word: &[Char], pattern: Re, longest: bool, regexes: &mut Regexes) -> Ticked<Option<usize>> {
    let (mut state, mut found) = (pattern, None);
    for (last, &letter) in word.iter().enumerate() {
        tick()?;
        state = regexes.derivative(state, letter)?;
        if regexes.nullable(state) {
            found = Some(last + 1);
        }
        if state == Re::NONE || (found.is_some() && !longest) {
            break;
        }
    }
    Ok(found)
}
