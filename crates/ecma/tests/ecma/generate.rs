//! Seeded random patterns, templates and subjects over a small alphabet.

use fastrand::Rng;
use plait_ecma::{Pattern, Piece};

use crate::word;

const ATOMS: &[&str] =
    &["a", "a", "a", "b", "b", "A", " ", ".", "[ab]", "[^a]", r"\w", r"\W", r"\s", r"\n", "[^]"];
const ASSERTIONS: &[&str] = &["^", "$", r"\b", r"\B"];
const LOOKS: &[&str] = &["(?=", "(?!", "(?<=", "(?<!"];
const QUANTIFIERS: &[&str] = &["*", "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"];

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

pub fn pattern(rng: &mut Rng, depth: u32) -> String {
    let alternatives = (0..1 + rng.usize(..4) / 3).map(|_| {
        let length = [0, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)];
        (0..length).map(|_| term(rng, depth)).collect::<String>()
    });
    alternatives.collect::<Vec<_>>().join("|")
}

fn term(rng: &mut Rng, depth: u32) -> String {
    let atom = match rng.usize(..if depth == 0 { 7 } else { 14 }) {
        0 => return pick(rng, ASSERTIONS).into(),
        1..7 => pick(rng, ATOMS).into(),
        7..9 => return format!("{}{})", pick(rng, LOOKS), pattern(rng, depth - 1)),
        9 => format!("(?:{})", pattern(rng, depth - 1)),
        _ => format!("({})", pattern(rng, depth - 1)),
    };
    if rng.bool() { atom } else { format!("{atom}{}{}", pick(rng, QUANTIFIERS), pick(rng, &["", "", "?"])) }
}

/// A pattern with a group, in which most letters `a` have given way to back-references.
pub fn referring_pattern(rng: &mut Rng) -> String {
    let quantifier = pick(rng, &["", "", "?", "+"]);
    let source =
        format!("{}({}){quantifier}{}a{}", term(rng, 0), pattern(rng, 1), term(rng, 1), pattern(rng, 1));
    let groups = source.matches('(').count() - source.matches("(?").count();
    let mut is_in_class = false;
    let replaced = |letter: char| {
        is_in_class = letter == '[' || is_in_class && letter != ']';
        let is_replaced = letter == 'a' && !is_in_class && rng.usize(..4) > 0;
        if is_replaced { format!(r"\{}", rng.usize(1..=groups)) } else { letter.into() }
    };
    source.chars().map(replaced).collect()
}

pub fn flags(rng: &mut Rng) -> String {
    "imsu".chars().filter(|_| rng.usize(..4) == 0).collect()
}

pub fn subject(rng: &mut Rng) -> String {
    (0..rng.usize(..7)).map(|_| pick(rng, &["a", "a", "a", "b", "b", "A", " ", "\n"])).collect()
}

pub fn template(rng: &mut Rng, pattern: &Pattern) -> Vec<Piece> {
    let piece = |rng: &mut Rng| match rng.choice(pattern.groups()) {
        Some(&group) if rng.usize(..3) > 0 => {
            Piece::Capture { group, otherwise: word(pick(rng, &["", "", "b"])) }
        }
        _ => Piece::Text(word(pick(rng, &["a", "b", "ba"]))),
    };
    (0..rng.usize(..4)).map(|_| piece(rng)).collect()
}
