//! cvc5's `str.to_lower` and `str.to_upper`, which change only the letters of ASCII.

use std::sync::Arc;

use plait_automata::{Char, CharSet, Output, Regexes, Transducer, Word};
use plait_budget::Ticked;

use crate::{StringFunction, Value};

/// The conversion to a case.
#[derive(Clone, Copy)]
pub enum Case {
    Lower,
    Upper,
}

impl Case {
    pub fn changed_letters(self) -> CharSet {
        match self {
            Case::Lower => CharSet::range('A'.into(), 'Z'.into()),
            Case::Upper => CharSet::range('a'.into(), 'z'.into()),
        }
    }
}

impl StringFunction for Case {
    fn name(&self) -> &str {
        match self {
            Case::Lower => "str.to_lower",
            Case::Upper => "str.to_upper",
        }
    }

    fn evaluate(&self, subject: &[Char], _: &[Value], _: &mut Regexes) -> Ticked<Word> {
        let convert = match self {
            Case::Lower => u8::to_ascii_lowercase,
            Case::Upper => u8::to_ascii_uppercase,
        };
        Ok(subject
            .iter()
            .map(|&letter| u8::try_from(letter).map_or(letter, |byte| convert(&byte).into()))
            .collect())
    }

    fn transducer(&self, _: &[Value], _: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        let shift = match self {
            Case::Lower => 32,
            Case::Upper => -32,
        };
        let transducer = Transducer::explore((), |(), exits| {
            exits.read_class(&self.changed_letters(), &[Output::Shift(shift)], ());
            exits.read_class(&self.changed_letters().complement(), &[Output::COPY], ());
            exits.accept(&[]);
            Ok(())
        })?;
        Ok(Some(Arc::new(transducer)))
    }

    fn keeps_length(&self) -> bool {
        true
    }
}
