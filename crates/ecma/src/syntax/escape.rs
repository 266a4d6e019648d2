//! Single letters and backslash escapes, inside and outside square brackets.

use plait_automata::{CharSet, MAX_CHAR};

use super::Parser;
use crate::cursor::{Cursor, Parsed};
use crate::unicode;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Atom,
    Class,
}

pub(super) enum Letters {
    One(u32),
    Many(CharSet),
}

impl Letters {
    /// A pattern may name code points beyond the alphabet of SMT-LIB. No string holds them.
    pub fn between(low: u32, high: u32) -> CharSet {
        if low > MAX_CHAR { CharSet::empty() } else { CharSet::range(low, high.min(MAX_CHAR)) }
    }

    pub fn into_class(self) -> CharSet {
        match self {
            Letters::One(letter) => Self::between(letter, letter),
            Letters::Many(class) => class,
        }
    }
}

impl Parser<'_> {
    /// Reads a letter that stands for itself, or an escape.
    pub(super) fn letters(&mut self, place: Place) -> Parsed<Letters> {
        if !self.cursor.eat("\\") {
            return self
                .cursor
                .advance()
                .map_or_else(|| self.cursor.fail("expected ']'"), |code| Ok(Letters::One(code)));
        }
        let Some(kind) = self.cursor.peek() else {
            return self.cursor.fail("the pattern ends in a backslash");
        };
        if let Some(class) = self.class_escape(kind)? {
            return Ok(Letters::Many(class));
        }
        let strict = self.flags.unicode;
        match self.cursor.attempt(|cursor| letter_escape(cursor, place, strict)) {
            Some(letter) => Ok(Letters::One(letter)),
            None => self.identity_escape(kind, place).map(Letters::One),
        }
    }

    fn class_escape(&mut self, kind: char) -> Parsed<Option<CharSet>> {
        let class = match kind.to_ascii_lowercase() {
            'd' => unicode::digits(),
            's' => unicode::white_space(),
            'w' => self.word_letters(),
            'p' if self.flags.unicode => self.property()?,
            _ => return Ok(None),
        };
        self.cursor.advance();
        Ok(Some(if kind.is_ascii_uppercase() { class.complement() } else { class }))
    }

    /// Reads `p{name` and stops at the closing brace.
    fn property(&mut self) -> Parsed<CharSet> {
        self.cursor.advance();
        self.cursor.expect("{")?;
        let name = self.cursor.take_while(|letter| letter != '}');
        match unicode::property(&name) {
            Some(class) if self.cursor.sees("}") => Ok(class),
            _ => self.cursor.fail(format!("unknown Unicode property '{name}'")),
        }
    }

    fn identity_escape(&mut self, kind: char, place: Place) -> Parsed<u32> {
        let is_syntax = r"^$\.*+?()[]{}|/".contains(kind) || (kind == '-' && place == Place::Class);
        if self.flags.unicode && !is_syntax {
            return self.cursor.fail(format!(r"the escape '\{kind}' is invalid under flag u"));
        }
        // In a malformed control escape the backslash stands for itself, and the `c` is read next.
        Ok(if kind == 'c' { None } else { self.cursor.advance() }.unwrap_or('\\'.into()))
    }
}

/// Reads, after its backslash, an escape that spells one letter in another way.
fn letter_escape(cursor: &mut Cursor, place: Place, strict: bool) -> Option<u32> {
    match cursor.peek()? {
        '0'..='3' if !strict => return cursor.number(8, 3),
        '4'..='7' if !strict => return cursor.number(8, 2),
        _ => {}
    }
    match char::from_u32(cursor.advance()?)? {
        '0' if !cursor.peek().is_some_and(|next| next.is_ascii_digit()) => Some(0),
        'b' if place == Place::Class => Some(0x08),
        't' => Some(0x09),
        'n' => Some(0x0A),
        'v' => Some(0x0B),
        'f' => Some(0x0C),
        'r' => Some(0x0D),
        'c' => {
            let control = char::from_u32(cursor.advance()?)?;
            let legacy = !strict && place == Place::Class && (control.is_ascii_digit() || control == '_');
            (control.is_ascii_alphabetic() || legacy).then_some(u32::from(control) % 32)
        }
        'x' => hexadecimal(cursor, 2),
        'u' if strict => code_point(cursor),
        'u' => hexadecimal(cursor, 4),
        _ => None,
    }
}

fn hexadecimal(cursor: &mut Cursor, digits: usize) -> Option<u32> {
    let start = cursor.offset;
    cursor.number(16, digits).filter(|_| cursor.offset - start == digits)
}

/// What follows `\u` under flag `u`: a code point in braces, one UTF-16 unit, or a surrogate pair.
fn code_point(cursor: &mut Cursor) -> Option<u32> {
    if cursor.eat("{") {
        return cursor.number(16, usize::MAX).filter(|&code| code <= char::MAX.into() && cursor.eat("}"));
    }
    let unit = hexadecimal(cursor, 4)?;
    let pair = cursor.attempt(|cursor| {
        let trail = cursor.eat(r"\u").then(|| hexadecimal(cursor, 4))??;
        let is_pair = (0xD800..0xDC00).contains(&unit) && (0xDC00..0xE000).contains(&trail);
        is_pair.then(|| 0x10000 + ((unit - 0xD800) << 10) + (trail - 0xDC00))
    });
    Some(pair.unwrap_or(unit))
}
