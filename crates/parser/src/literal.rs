//! Numerals and string literals, read as the theory of Unicode strings defines them.
//!
//! The only escapes are `\udddd` and `\u{d}` to `\u{ddddd}` with a value up to 0x2FFFF; any other backslash is
//! itself. Raw text beyond ASCII, which the theory leaves out, stands for its code points.

use dashu_int::IBig;
use plait_automata::{Char, MAX_CHAR, Word};

use crate::{Error, Kind, Sexp};

const NOT_UTF8: &str = "this literal is not UTF-8, so its encoding is ambiguous; \
    save the script as UTF-8 or write the characters as \\u{...}";

pub(crate) fn numeral(sexp: Sexp) -> Result<IBig, Error> {
    let digits = sexp.content();
    if digits.len() <= 18 {
        return Ok(digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0')).into());
    }
    sexp.text().parse().map_err(|_| sexp.error("expected a numeral"))
}

/// The index of an operator: a numeral, or `#x…` as in `(_ char #x41)`.
pub(crate) fn index(sexp: Sexp) -> Result<IBig, Error> {
    if sexp.kind() == Kind::Numeral {
        return numeral(sexp);
    }
    let code = sexp.source().strip_prefix(b"#x").and_then(hexadecimal);
    code.map(IBig::from).ok_or_else(|| sexp.error("an index is a numeral, or #x and one to five digits"))
}

/// The value of a conversion such as `(bv2nat #x41)`, if its argument is a literal.
pub(crate) fn bits(conversion: Sexp) -> Option<IBig> {
    let [_, literal] = conversion.exactly("").ok()?;
    let (radix, digits) = match literal.source() {
        [b'#', b'x', digits @ ..] => (16, digits),
        [b'#', b'b', digits @ ..] => (2, digits),
        _ => return None,
    };
    let digits =
        str::from_utf8(digits).ok().filter(|digits| digits.chars().all(|digit| digit.is_digit(radix)))?;
    IBig::from_str_radix(digits, radix).ok()
}

/// Replaces the contents of `word` by the characters of a literal.
pub(crate) fn string(sexp: Sexp, word: &mut Word) -> Result<(), Error> {
    let mut rest = str::from_utf8(sexp.content()).map_err(|_| sexp.error(NOT_UTF8))?;
    let standard = sexp.kind() == Kind::String;
    word.clear();
    while let Some(first) = rest.chars().next() {
        let plain = (Char::from(first), first.len_utf8());
        let (character, length) = match first {
            '"' if standard => (plain.0, 2),
            '\\' if standard => escape(rest.as_bytes()).unwrap_or(plain),
            '\r' if sexp.has_crlf_lines() && rest.starts_with("\r\n") => (Char::from('\n'), 2),
            _ => plain,
        };
        if character > MAX_CHAR {
            return Err(sexp.error(format!("U+{character:X} is past U+2FFFF, the last character of SMT-LIB")));
        }
        word.push(character);
        rest = &rest[length..];
    }
    Ok(())
}

/// The character and the length of the escape at the start of `text`, if there is one.
fn escape(text: &[u8]) -> Option<(Char, usize)> {
    let rest = text.strip_prefix(b"\\u")?;
    let Some(braced) = rest.strip_prefix(b"{") else {
        return Some((hexadecimal(rest.get(..4)?)?, 6));
    };
    let digits = braced.iter().take(6).position(|&byte| byte == b'}')?;
    let code = hexadecimal(&braced[..digits])?;
    (code <= MAX_CHAR).then_some((code, digits + 4))
}

fn hexadecimal(digits: &[u8]) -> Option<Char> {
    if !(1..=5).contains(&digits.len()) {
        return None;
    }
    digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
}
