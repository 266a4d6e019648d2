//! Preferring printable characters: in all strings if possible, and otherwise in as much of each as can be.

use std::ops::RangeInclusive;

use dashu_int::UBig;
use plait_automata::{Char, Re, Regexes};
use plait_term::{Evaluator, Term, Terms};

use crate::Answer;
use crate::probe::{Patience, Probe};

pub(crate) const PRINTABLE: RangeInclusive<Char> = 0x20..=0x7E;

/// The words with at most so many other characters.
pub(crate) fn printable_words(regexes: &mut Regexes, exceptions: usize) -> Re {
    let letter = regexes.range(*PRINTABLE.start(), *PRINTABLE.end());
    let (text, other) = (regexes.star(letter), regexes.difference(Re::ANY_CHAR, letter));
    let exception = regexes.concat(other, text);
    let rest = regexes.repeat(exception, UBig::ZERO, Some(exceptions.into()));
    regexes.concat(text, rest)
}

pub(crate) fn all_printable(terms: &mut Terms, strings: &[Term]) -> Vec<Term> {
    strings.iter().map(|&string| nearly_printable(terms, string, 0)).collect()
}

/// An earlier string has the first claim, but one that is printable already stays so.
pub(super) fn prefer(probe: &mut Probe, strings: &[Term]) {
    let all = all_printable(probe.terms(), strings);
    if probe.decide(&all, Patience::Brief) == Answer::Sat {
        return;
    }
    let mut strings = strings.to_vec();
    strings.sort_by_cached_key(|&string| exceptions(probe, string) != Some(0));
    for string in strings {
        let mut floor = 0;
        while let Some(count) = exceptions(probe, string) {
            if count <= floor {
                let kept = nearly_printable(probe.terms(), string, count);
                probe.held.push(kept);
                break;
            }
            let target = if floor == 0 { 0 } else { floor.midpoint(count - 1) };
            let fewer = nearly_printable(probe.terms(), string, target);
            if probe.decide(&[fewer], Patience::Brief) != Answer::Sat {
                floor = target + 1;
            }
        }
    }
}

fn nearly_printable(terms: &mut Terms, string: Term, exceptions: usize) -> Term {
    let words = printable_words(&mut terms.regexes, exceptions);
    terms.member(string, words)
}

/// How many characters of the string are not printable in the model. `None` past the limits.
fn exceptions(probe: &mut Probe, string: Term) -> Option<usize> {
    let value =
        probe.inspect(|query, _, model| Evaluator::default().value(query.terms, model, string)).ok()?;
    Some(value.word().iter().filter(|letter| !PRINTABLE.contains(letter)).count())
}
