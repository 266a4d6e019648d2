//! Expressions, and a matcher that follows their definitions word for word.

use std::rc::Rc;

use fastrand::Rng;
use plait_check::{Function, IBig, Term, Terms};
use rustc_hash::FxHashMap;

pub type Word = Vec<u32>;
pub type Regex = Rc<Expression>;

/// The matcher tries words up to this length where a definition says "for some word".
const REACH: usize = 3;

#[derive(Debug)]
pub enum Expression {
    Word(Word),
    Range(Word, Word),
    Repeat(Regex, i64, i64),
    Residue(i64, i64),
    Apply(Function, Vec<Regex>),
}

pub fn letters(text: &str) -> Word {
    text.chars().map(u32::from).collect()
}

pub fn word(text: &str) -> Regex {
    Rc::new(Expression::Word(letters(text)))
}

pub fn range(first: &str, last: &str) -> Regex {
    Rc::new(Expression::Range(letters(first), letters(last)))
}

pub fn repeat(body: &Regex, least: i64, most: i64) -> Regex {
    Rc::new(Expression::Repeat(body.clone(), least, most))
}

pub fn apply(function: Function, parts: &[&Regex]) -> Regex {
    Rc::new(Expression::Apply(function, parts.iter().copied().cloned().collect()))
}

pub fn any_letter() -> Regex {
    apply(Function::ReAllChar, &[])
}

pub fn all() -> Regex {
    apply(Function::ReStar, &[&any_letter()])
}

pub fn int(terms: &mut Terms, value: impl Into<IBig>) -> Term {
    terms.sum(&[], value.into()).unwrap()
}

pub fn term(terms: &mut Terms, regex: &Regex) -> Term {
    let (function, args) = match &**regex {
        Expression::Word(word) => (Function::ToRe, vec![terms.word(word).unwrap()]),
        Expression::Range(a, b) => (Function::ReRange, vec![terms.word(a).unwrap(), terms.word(b).unwrap()]),
        Expression::Repeat(body, m, n) => {
            (Function::ReRepeat, vec![term(terms, body), int(terms, *m), int(terms, *n)])
        }
        Expression::Residue(m, r) => (Function::ReResidue, vec![int(terms, *m), int(terms, *r)]),
        Expression::Apply(function, parts) => {
            (*function, parts.iter().map(|part| term(terms, part)).collect())
        }
    };
    terms.apply(function, &args).unwrap()
}

/// All words over `alphabet` up to a length, the short ones first.
pub fn words(alphabet: &str, longest: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    let mut next = 0;
    while words[next].len() < longest {
        for letter in letters(alphabet) {
            words.push([&words[next][..], &[letter]].concat());
        }
        next += 1;
    }
    words
}

/// A random expression in which `c` behaves like every letter but `a` and `b`. If it is `exact`, each "for some word"
/// ranges over words within [`REACH`]. If not, it stands under no negation, so the matcher can only miss words.
pub fn random(rng: &mut Rng, depth: u32, exact: bool) -> Regex {
    use Function::*;
    if depth == 0 || rng.u8(..8) == 0 {
        return match rng.u8(..20) {
            0 => apply(ReNone, &[]),
            1 | 2 => any_letter(),
            3 | 4 => all(),
            5 => range("a", "b"),
            6 => range(["b", "", "aa"][rng.usize(..3)], "a"),
            7 => repeat(&any_letter(), rng.i64(0..3), rng.i64(1..5)),
            8 | 9 => apply(ReStar, &[&word(["a", "b", "ab"][rng.usize(..3)])]),
            _ => word(["", "a", "a", "b", "b", "aa", "ab", "ba", "aba", "aab"][rng.usize(..10)]),
        };
    }
    let (a, b) = (random(rng, depth - 1, exact), random(rng, depth - 1, exact));
    let within_reach = |regex: &Regex| {
        if exact { apply(ReInter, &[regex, &repeat(&any_letter(), 0, REACH as i64)]) } else { regex.clone() }
    };
    match rng.u8(..17) {
        0..=2 => apply(ReConcat, &[&a, &b]),
        3..=5 => apply(ReUnion, &[&a, &b]),
        6 => apply(ReInter, &[&a, &b]),
        7 => apply(ReStar, &[&a]),
        8 | 9 => apply(ReComp, &[&random(rng, depth - 1, true)]),
        10 => repeat(&a, rng.i64(-1..3), rng.i64(-1..5)),
        11 => apply(ReAfter, &[&within_reach(&a), &b]),
        12 => apply(ReBefore, &[&a, &within_reach(&b)]),
        choice => {
            let pattern = random(rng, (depth - 1).min(2), true);
            match choice {
                13 => apply(ReImage, &[&within_reach(&a), &pattern, &b]),
                14 => apply(ReImageAll, &[&within_reach(&a), &pattern, &b]),
                15 => apply(ReSource, &[&a, &pattern, &within_reach(&b)]),
                _ => apply(ReSourceAll, &[&a, &pattern, &within_reach(&b)]),
            }
        }
    }
}

/// Holds on to the expressions that it has seen, since it knows them by their addresses.
#[derive(Default)]
pub struct Matcher {
    known: FxHashMap<(*const Expression, Word), (Regex, bool)>,
    /// Set when there were too many values of a replacement to try, after which the answers mean nothing.
    pub gave_up: bool,
}

impl Matcher {
    pub fn holds(&mut self, regex: &Regex, word: &[u32]) -> bool {
        let key = (Rc::as_ptr(regex), word.to_vec());
        if let Some(&(_, known)) = self.known.get(&key) {
            return known;
        }
        self.gave_up |= self.known.len() > 20_000;
        let holds = !self.gave_up && self.decide(regex, word);
        self.known.insert(key, (regex.clone(), holds));
        holds
    }

    fn decide(&mut self, regex: &Regex, w: &[u32]) -> bool {
        use Function::*;
        let (function, parts) = match &**regex {
            Expression::Word(word) => return word == w,
            Expression::Range(a, b) => {
                return [a.len(), b.len(), w.len()] == [1; 3] && a[0] <= w[0] && w[0] <= b[0];
            }
            Expression::Repeat(body, m, n) => {
                return (0.max(*m)..=*n).any(|count| self.is_power(body, count, w));
            }
            Expression::Residue(m, r) => return *m > 0 && value(w).is_some_and(|value| value % *m == *r),
            Expression::Apply(function, parts) => (*function, &parts[..]),
        };
        match (function, parts) {
            (ReNone, []) => false,
            (ReAllChar, []) => w.len() == 1,
            (ReConcat, [a, b]) => {
                (0..=w.len()).any(|cut| self.holds(a, &w[..cut]) && self.holds(b, &w[cut..]))
            }
            (ReUnion, [a, b]) => self.holds(a, w) || self.holds(b, w),
            (ReInter, [a, b]) => self.holds(b, w) && self.holds(a, w),
            (ReComp, [a]) => !self.holds(a, w),
            (ReStar, [a]) => {
                w.is_empty()
                    || (1..=w.len()).any(|cut| self.holds(a, &w[..cut]) && self.holds(regex, &w[cut..]))
            }
            (ReAfter, [a, b]) => self.members(a).iter().any(|u| self.holds(b, &[u, w].concat())),
            (ReBefore, [a, b]) => self.members(b).iter().any(|v| self.holds(a, &[w, v].concat())),
            (ReImage | ReImageAll, [a, p, c]) => self.members(a).iter().any(|subject| {
                let kept = self.kept(subject, p, function == ReImageAll);
                self.is_joined(&kept, c, w)
            }),
            (ReSource | ReSourceAll, [b, p, c]) => {
                let (kept, substitutes) = (self.kept(w, p, function == ReSourceAll), self.members(c));
                self.can_join(kept[0].to_vec(), &kept[1..], &substitutes, b)
            }
            _ => unreachable!("{regex:?}"),
        }
    }

    fn members(&mut self, regex: &Regex) -> Vec<Word> {
        words("abc", REACH).into_iter().filter(|word| self.holds(regex, word)).collect()
    }

    fn is_power(&mut self, body: &Regex, count: i64, w: &[u32]) -> bool {
        if count == 0 {
            return w.is_empty();
        }
        (0..=w.len()).any(|cut| self.holds(body, &w[..cut]) && self.is_power(body, count - 1, &w[cut..]))
    }

    /// What lies around the leftmost shortest matches that are replaced.
    fn kept<'a>(&mut self, mut subject: &'a [u32], pattern: &Regex, all: bool) -> Vec<&'a [u32]> {
        let mut kept = Vec::new();
        while all || kept.is_empty() {
            let length = subject.len();
            let mut spans =
                (0..=length).flat_map(|from| (from + usize::from(all)..=length).map(move |to| (from, to)));
            let Some((from, to)) = spans.find(|&(from, to)| self.holds(pattern, &subject[from..to])) else {
                break;
            };
            kept.push(&subject[..from]);
            subject = &subject[to..];
        }
        kept.push(subject);
        kept
    }

    /// Whether `w` is `kept` with words of `glue` in between.
    fn is_joined(&mut self, kept: &[&[u32]], glue: &Regex, w: &[u32]) -> bool {
        let Some(w) = w.strip_prefix(kept[0]) else { return false };
        if kept.len() == 1 {
            return w.is_empty();
        }
        (0..=w.len()).any(|cut| self.holds(glue, &w[..cut]) && self.is_joined(&kept[1..], glue, &w[cut..]))
    }

    /// Whether `start` and `kept`, with words of `glue` in between, can make a word of `goal`.
    fn can_join(&mut self, start: Word, kept: &[&[u32]], glue: &[Word], goal: &Regex) -> bool {
        let Some((next, rest)) = kept.split_first() else { return self.holds(goal, &start) };
        glue.iter()
            .any(|word| !self.gave_up && self.can_join([&start[..], word, next].concat(), rest, glue, goal))
    }
}

pub fn value(word: &[u32]) -> Option<IBig> {
    let digits: Option<Vec<u32>> = word.iter().map(|&letter| char::from_u32(letter)?.to_digit(10)).collect();
    digits
        .filter(|digits| !digits.is_empty())
        .map(|digits| digits.iter().fold(IBig::ZERO, |sum, &d| sum * 10 + d))
}
