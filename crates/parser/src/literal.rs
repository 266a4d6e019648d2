//! Numbers and string literals, read as the theory of Unicode strings defines them.
//!
//! The only escapes are `\udddd` and `\u{d}` to `\u{ddddd}` with a value up to 0x2FFFF; any other backslash is
//! itself. Raw text beyond ASCII, which the theory leaves out, stands for its code points.

use dashu_int::IBig;
use plait_arith::Ratio;
use plait_automata::{Char, MAX_CHAR, Word};
use plait_term::{Term, Terms};

use crate::sorts::bit_width;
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

/// An index that may be negative, as Z3 writes those of its pseudo-Boolean operators.
pub(crate) fn weight(sexp: Sexp) -> Result<IBig, Error> {
    let signed = sexp.text().parse().ok().filter(|_| sexp.source().starts_with(b"-"));
    signed.map_or_else(|| index(sexp), Ok)
}

/// A decimal, or a bit-vector in binary or hexadecimal.
pub(crate) fn other_number(terms: &mut Terms, sexp: Sexp) -> Result<Term, Error> {
    let text = sexp.text();
    let digits = |digits: &str, radix: u32| {
        let is_numeral = digits.chars().all(|digit| digit.is_digit(radix));
        IBig::from_str_radix(digits, radix).ok().filter(|_| is_numeral)
    };
    let malformed = || sexp.error(format!("`{text}` is neither a number nor a symbol"));
    let (written, bits) = match (text.strip_prefix("#x"), text.strip_prefix("#b"), text.split_once('.')) {
        (Some(written), ..) => (written, 4),
        (_, Some(written), _) => (written, 1),
        (.., Some((whole, fraction))) => {
            let scaled = digits(&format!("{whole}{fraction}"), 10).ok_or_else(malformed)?;
            let value = Ratio::new(scaled, IBig::from(10).pow(fraction.len()));
            return Ok(terms.real(&value.map_err(|stop| sexp.error(stop.to_string()).unsupported())?));
        }
        _ => return Err(malformed()),
    };
    let width = bit_width(sexp, written.len().saturating_mul(bits))?;
    Ok(terms.bits(digits(written, 1 << bits).ok_or_else(malformed)?, width))
}

/// `(_ bv5 8)`, if that is the form of the identifier.
pub(crate) fn indexed_bits(terms: &mut Terms, sexp: Sexp) -> Option<Result<Term, Error>> {
    let [_, name, width] = sexp.exactly("").ok()?;
    let digits = name.source().strip_prefix(b"bv").filter(|digits| digits.iter().all(u8::is_ascii_digit))?;
    let value: IBig = str::from_utf8(digits).ok()?.parse().ok()?;
    Some(width.small_numeral().and_then(|width| bit_width(sexp, width)).map(|width| terms.bits(value, width)))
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
