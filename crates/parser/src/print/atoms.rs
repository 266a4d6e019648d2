//! Names and literals.

use std::borrow::Cow;
use std::fmt::Write;

use dashu_int::IBig;
use dashu_int::ops::Abs;
use plait_arith::Ratio;
use plait_automata::Char;
use plait_term::{Scalar, Sort, Sorts};

pub(crate) const ROUNDING_MODES: [&str; 5] = ["RNE", "RNA", "RTP", "RTN", "RTZ"];

/// The reserved words of the standard, which include its commands, and then those of cvc5.
const RESERVED: &str = "_ ! as BINARY DECIMAL exists forall HEXADECIMAL lambda let match NUMERAL par STRING \
    assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort \
    declare-sort-parameter define-const define-fun define-fun-rec define-funs-rec define-sort echo exit \
    get-assertions get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core \
    get-value pop push reset reset-assertions set-info set-logic set-option \
    block-model block-model-values declare-codatatype declare-codatatypes declare-heap declare-oracle-fun \
    declare-pool find-synth find-synth-next get-abduct get-abduct-next get-difficulty get-interpolant \
    get-interpolant-next get-learned-literals get-model-domain-elements get-qe get-qe-disjunct get-timeout-core \
    get-timeout-core-assuming get-unsat-core-lemmas include simplify";

/// A name, between bars if it needs them.
pub fn symbol(name: &str) -> Cow<'_, str> {
    let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte);
    // Z3 reads `-5` as a number.
    let is_numeric = name.strip_prefix('-').unwrap_or(name).starts_with(|first: char| first.is_ascii_digit());
    let plain = !name.is_empty() && name.bytes().all(allowed) && !is_numeric;
    if plain && !RESERVED.split(' ').any(|word| word == name) {
        name.into()
    } else {
        format!("|{name}|").into()
    }
}

/// The inverse of [`symbol`].
pub fn unquoted(symbol: &str) -> &str {
    symbol.trim_matches('|')
}

/// A literal in printable ASCII.
pub fn string(word: &[Char]) -> String {
    let mut text = String::with_capacity(word.len() + 2);
    text.push('"');
    for (index, &code) in word.iter().enumerate() {
        let starts_escape = code == '\\'.into() && word.get(index + 1) == Some(&'u'.into());
        match char::from_u32(code) {
            Some('"') => text.push_str("\"\""),
            Some(character @ ' '..='~') if !starts_escape => text.push(character),
            _ => _ = write!(text, "\\u{{{code:x}}}"),
        }
    }
    text + "\""
}

pub fn integer(value: &IBig) -> String {
    if *value < IBig::ZERO { format!("(- {})", -value) } else { value.to_string() }
}

pub fn real(value: &Ratio) -> String {
    let magnitude = match value.denominator() {
        one if one.is_one() => format!("{}.0", value.numerator().abs()),
        denominator => format!("(/ {}.0 {denominator}.0)", value.numerator().abs()),
    };
    if *value < Ratio::ZERO { format!("(- {magnitude})") } else { magnitude }
}

/// In hexadecimal where the width allows it, as Z3 does.
pub fn bits(value: &IBig, width: u32) -> String {
    if width.is_multiple_of(4) {
        format!("#x{}", padded(format!("{value:x}"), width / 4))
    } else {
        binary(value, width)
    }
}

fn binary(value: &IBig, width: u32) -> String {
    format!("#b{}", padded(format!("{value:b}"), width))
}

fn padded(digits: String, width: u32) -> String {
    "0".repeat(width as usize - digits.len()) + &digits
}

/// The value of a scalar sort that has this number. One of a declared sort is a name, which a model declares.
pub fn element(sorts: &Sorts, sort: Sort, number: &IBig) -> String {
    match sorts.as_scalar(sort) {
        Some(Scalar::Char) => format!("(_ Char {number})"),
        Some(Scalar::RoundingMode) => ROUNDING_MODES[usize::try_from(number).unwrap_or(0)].into(),
        Some(&Scalar::Float(exponent, significand)) => {
            let positives = IBig::from(Scalar::infinity(exponent, significand)) + 1;
            let (sign, magnitude): (IBig, IBig) = (number / &positives, number % &positives);
            if sign > IBig::ONE {
                return format!("(_ NaN {exponent} {significand})");
            }
            let high = &magnitude >> (significand as usize - 1);
            let low = magnitude - (&high << (significand as usize - 1));
            format!("(fp #b{sign} {} {})", binary(&high, exponent), binary(&low, significand - 1))
        }
        _ => symbol(&format!("{}!val!{number}", sorts.name(sort).replace('|', ""))).into(),
    }
}
