//! Generated members of the decidable fragments must be decided by exact steps alone.
//!
//! A formula is built in the reverse of the marking order: each new constraint has one side of fresh variables.
//! Values are planted along the way. The memberships either all hold of them, which makes the formula satisfiable,
//! or are random; an `unsat` is then checked against every choice of short inputs.

use fastrand::Rng;

use crate::solve;

#[derive(Clone, Copy, PartialEq, Debug)]
enum Fragment {
    StraightLine,
    ChainFree,
    Orderable,
}

/// A regex and a test for its words.
type Language = (&'static str, fn(&str) -> bool);

const LANGUAGES: [Language; 6] = [
    (r#"(re.* (str.to_re "ab"))"#, |word| word == "ab".repeat(word.len() / 2)),
    (r#"(re.++ re.all (str.to_re "ba") re.all)"#, |word| word.contains("ba")),
    (r#"(re.++ re.all (str.to_re "bb") re.all)"#, |word| word.contains("bb")),
    (r#"(re.++ (str.to_re "a") re.all)"#, |word| word.starts_with('a')),
    (r#"(re.++ re.all (str.to_re "b"))"#, |word| word.ends_with('b')),
    ("(re.* (re.++ re.allchar re.allchar))", |word| word.len().is_multiple_of(2)),
];
const INPUTS: usize = 2;

fn random_word(rng: &mut Rng, shortest: usize) -> String {
    (0..rng.usize(shortest..=2)).map(|_| rng.char('a'..='b')).collect()
}

fn name(index: usize) -> char {
    (b'a' + index as u8) as char
}

/// Assertions and values for their variables. The assertions depend on `rng` only, and not on the inputs.
struct Generator {
    rng: Rng,
    values: Vec<String>,
    assertions: Vec<String>,
}

impl Generator {
    fn generate(fragment: Fragment, seed: u64, inputs: [&str; INPUTS]) -> Generator {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            values: inputs.map(String::from).into(),
            assertions: Vec::new(),
        };
        for _ in 0..generator.rng.usize(2..=4) {
            let (term, value) = generator.application(fragment);
            let side = generator.fresh_side(fragment, &value);
            generator.assertions.push(format!("(= {side} {term})"));
        }
        generator
    }

    fn variable(&mut self) -> (String, String) {
        let index = self.rng.usize(..self.values.len());
        (name(index).into(), self.values[index].clone())
    }

    fn fresh(&mut self, value: &str) -> char {
        self.values.push(value.into());
        name(self.values.len() - 1)
    }

    fn application(&mut self, fragment: Fragment) -> (String, String) {
        let ((subject, value), (other, other_value)) = (self.variable(), self.variable());
        let (pattern, word) = (random_word(&mut self.rng, 1), random_word(&mut self.rng, 0));
        match self.rng.usize(..if fragment == Fragment::ChainFree { 4 } else { 6 }) {
            0 | 1 => {
                (format!(r#"(str.++ {subject} "{word}" {other})"#), format!("{value}{word}{other_value}"))
            }
            2 => (
                format!(r#"(str.replace_all {subject} "{pattern}" "{word}")"#),
                value.replace(&pattern, &word),
            ),
            3 => (
                format!(r#"(str.replace {subject} "{pattern}" "{word}")"#),
                value.replacen(&pattern, &word, 1),
            ),
            4 => (format!("(str.reverse {subject})"), value.chars().rev().collect()),
            _ => (
                format!(r#"(str.replace_all {subject} "{pattern}" {other})"#),
                value.replace(&pattern, &other_value),
            ),
        }
    }

    /// A term over new variables that has this value.
    fn fresh_side(&mut self, fragment: Fragment, value: &str) -> String {
        match self.rng.usize(..if fragment == Fragment::StraightLine { 1 } else { 3 }) {
            0 => self.fresh(value).into(),
            1 => format!(
                "(str.++ {} {})",
                self.fresh(&value[..value.len() / 2]),
                self.fresh(&value[value.len() / 2..])
            ),
            _ => format!(r#"(str.replace_all {} "c" "b")"#, self.fresh(value)),
        }
    }
}

fn check(fragment: Fragment, names: &[&str]) {
    let words = ["", "a", "b", "aa", "ab", "ba", "bb", "aab", "bab", "abab"];
    let mut refuted = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(!seed);
        let planted = [(); INPUTS].map(|()| words[rng.usize(..words.len())]);
        let Generator { values, mut assertions, .. } = Generator::generate(fragment, seed, planted);
        let mut tests = Vec::new();
        for _ in 0..5 {
            let (index, (regex, holds)) =
                (rng.usize(..values.len()), LANGUAGES[rng.usize(..LANGUAGES.len())]);
            let expected = if seed % 3 == 0 { holds(&values[index]) } else { rng.bool() };
            assertions.push(format!("(= {expected} (str.in_re {} {regex}))", name(index)));
            tests.push(move |values: &[String]| holds(&values[index]) == expected);
        }
        let outcome = solve("nielsen=off,cut=off", &assertions);
        assert!(outcome.fragment().is_none_or(|name| names.contains(&&*name)), "{assertions:?}");
        assert_eq!(outcome.stats.count("branching propagations"), 0, "{assertions:?}");
        if !outcome.is_sat.unwrap_or_else(|| panic!("undecided: {assertions:?}")) {
            refuted += 1;
            for inputs in words.into_iter().flat_map(|first| words.map(|second| [first, second])) {
                let values = Generator::generate(fragment, seed, inputs).values;
                assert!(!tests.iter().all(|test| test(&values)), "{values:?} solve {assertions:?}");
            }
        }
    }
    assert!((20..180).contains(&refuted), "{refuted}");
}

#[test]
fn straight_line_formulas_are_decided() {
    check(Fragment::StraightLine, &["straight-line"]);
}

#[test]
fn chain_free_formulas_are_decided() {
    check(Fragment::ChainFree, &["straight-line", "chain-free"]);
}

#[test]
fn orderable_formulas_are_decided() {
    check(Fragment::Orderable, &["straight-line", "chain-free", "orderable"]);
}
