//! Character classes in square brackets.

use plait_automata::CharSet;

use super::Parser;
use super::escape::{Letters, Place};
use crate::cursor::Parsed;

impl Parser<'_> {
    /// Reads a class after its `[`. Case closure comes before negation, so `[^a]` under `i` refuses `A`.
    pub(super) fn bracketed_class(&mut self) -> Parsed<CharSet> {
        let negated = self.cursor.eat("^");
        let mut ranges = Vec::new();
        while !self.cursor.eat("]") {
            ranges.extend_from_slice(self.class_item()?.ranges());
        }
        let class = self.with_cases(CharSet::from_ranges(ranges));
        Ok(if negated { class.complement() } else { class })
    }

    fn class_item(&mut self) -> Parsed<CharSet> {
        let first = self.letters(Place::Class)?;
        if self.cursor.sees("-]") || !self.cursor.eat("-") {
            return Ok(first.into_class());
        }
        match (first, self.letters(Place::Class)?) {
            (Letters::One(low), Letters::One(high)) if low <= high => Ok(Letters::between(low, high)),
            (Letters::One(_), Letters::One(_)) => self.cursor.fail("the ends of a range are out of order"),
            _ if self.flags.unicode => self.cursor.fail("a class cannot be the end of a range under flag u"),
            (first, last) => {
                Ok(first.into_class().union(&last.into_class()).union(&CharSet::single('-'.into())))
            }
        }
    }
}
