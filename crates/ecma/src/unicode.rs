//! The character classes that ECMAScript names, Unicode properties, and case closure.
//!
//! The tables come from `regex-syntax`. They hold scalar values only, so the surrogates are added here.

use plait_automata::{CharSet, MAX_CHAR};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);

pub(crate) fn digits() -> CharSet {
    CharSet::range(0x30, 0x39)
}

pub(crate) fn word_letters() -> CharSet {
    CharSet::from_ranges([(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)])
}

pub(crate) fn line_terminators() -> CharSet {
    CharSet::from_ranges([(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)])
}

pub(crate) fn white_space() -> CharSet {
    let alone = [0x20, 0xA0, 0x1680, 0x202F, 0x205F, 0x3000, 0xFEFF].map(|letter| (letter, letter));
    CharSet::from_ranges(alone.into_iter().chain([(0x09, 0x0D), (0x2000, 0x200A), (0x2028, 0x2029)]))
}

/// The letters that `\p{name}` stands for. Case, spaces and underscores in the name do not matter.
pub(crate) fn property(name: &str) -> Option<CharSet> {
    if !name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_= ".contains(letter)) {
        return None;
    }
    let surrogates = CharSet::range(SURROGATES.0, SURROGATES.1);
    let value = name.rsplit('=').next()?.to_ascii_lowercase();
    if matches!(value.as_str(), "cs" | "surrogate") {
        return Some(surrogates);
    }
    let scalars = match regex_syntax::parse(&format!(r"\p{{{name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => from_table(&class),
        HirKind::Literal(literal) => CharSet::single(str::from_utf8(&literal.0).ok()?.chars().next()?.into()),
        _ => CharSet::empty(),
    };
    let has_surrogates = matches!(value.as_str(), "any" | "assigned" | "c" | "other");
    Some(if has_surrogates { scalars.union(&surrogates) } else { scalars })
}

/// Which letters count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cases {
    Distinct,
    /// Under flag `i` alone.
    Upper,
    /// Under the flags `i` and `u`.
    Folded,
}

impl Cases {
    /// The letters that match one of the class.
    pub(crate) fn close(self, class: CharSet) -> CharSet {
        match self {
            Cases::Distinct => class,
            Cases::Upper => other_cases(&class),
            Cases::Folded => folded_cases(&class),
        }
    }
}

/// The closure of a class under simple case folding, which is what flag `i` means together with `u`.
pub(crate) fn folded_cases(class: &CharSet) -> CharSet {
    let mut table = to_table(class);
    table.case_fold_simple();
    from_table(&table).union(class)
}

/// The closure of a class under flag `i` alone, which identifies the letters with the same upper case.
/// Folding identifies all of these and a few more, so it gives the candidates.
pub(crate) fn other_cases(class: &CharSet) -> CharSet {
    let has_partner = |&candidate: &u32| {
        let partners = folded_cases(&CharSet::single(candidate)).intersect(class);
        partners.chars().map(upper_case).any(|upper| upper == upper_case(candidate))
    };
    let candidates = folded_cases(class).difference(class);
    class.union(&CharSet::from_ranges(candidates.chars().filter(has_partner).map(|added| (added, added))))
}

/// ECMAScript's `Canonicalize` without flag `u`: it works on UTF-16 units and never leads into ASCII.
fn upper_case(code: u32) -> u32 {
    let Some(letter) = char::from_u32(code).filter(|_| code <= 0xFFFF) else { return code };
    let mut upper = letter.to_uppercase();
    match (upper.next(), upper.next()) {
        (Some(upper), None) if letter.is_ascii() || !upper.is_ascii() => upper.into(),
        _ => code,
    }
}

fn without_surrogates(class: &CharSet) -> CharSet {
    class.difference(&CharSet::range(SURROGATES.0, SURROGATES.1))
}

fn to_table(class: &CharSet) -> ClassUnicode {
    let range =
        |&(low, high): &(u32, u32)| Some(ClassUnicodeRange::new(char::from_u32(low)?, char::from_u32(high)?));
    ClassUnicode::new(without_surrogates(class).ranges().iter().filter_map(range))
}

fn from_table(table: &ClassUnicode) -> CharSet {
    let ranges = table.iter().map(|range| (range.start().into(), u32::from(range.end()).min(MAX_CHAR)));
    without_surrogates(&CharSet::from_ranges(ranges.filter(|(low, high)| low <= high)))
}
