//! `str.reverse`.

use plait_automata::{Char, Re, Regexes, Word};
use plait_budget::Ticked;

use crate::{StringFunction, Value};

pub(super) struct Reverse;

impl StringFunction for Reverse {
    fn name(&self) -> &str {
        "str.reverse"
    }

    fn evaluate(&self, subject: &[Char], _: &[Value], _: &mut Regexes) -> Ticked<Word> {
        Ok(subject.iter().rev().copied().collect())
    }

    fn has_exact_post_image(&self, _: &[Value], _: &mut Regexes) -> Ticked<bool> {
        Ok(true)
    }

    fn keeps_length(&self) -> bool {
        true
    }

    fn pre_image(&self, results: Re, _: &[Value], regexes: &mut Regexes) -> Ticked<Option<Re>> {
        regexes.reverse(results).map(Some)
    }

    fn post_image(&self, subjects: Re, _: &[Value], regexes: &mut Regexes) -> Ticked<Re> {
        regexes.reverse(subjects)
    }
}
