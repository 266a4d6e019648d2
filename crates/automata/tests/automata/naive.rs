//! Random expressions with a matcher that follows the definitions and shares nothing with the pool.

use fastrand::Rng;
use plait_automata::{Char, MAX_CHAR, Re, Regexes, Word};

pub const A: Char = 'a' as Char;

pub fn word(text: &str) -> Word {
    text.chars().map(Char::from).collect()
}

/// All words over `a`, `b` and `c` up to a length.
pub fn words(longest: usize) -> Vec<Word> {
    let mut all = vec![Word::new()];
    let mut next = 0;
    while all[next].len() < longest {
        all.extend((A..A + 3).map(|letter| [&all[next][..], &[letter]].concat()).collect::<Vec<_>>());
        next += 1;
    }
    all
}

pub fn random_word(rng: &mut Rng, longest: usize) -> Word {
    (0..rng.usize(..=longest)).map(|_| A + rng.u32(..2)).collect()
}

#[derive(Debug)]
pub enum Expression {
    Word(Word),
    Range(Char, Char),
    Concat(Box<[Expression; 2]>),
    Union(Box<[Expression; 2]>),
    Inter(Box<[Expression; 2]>),
    Complement(Box<Expression>),
    Repeat(Box<Expression>, usize, Option<usize>),
    /// The same language, passed through an explicit automaton.
    Unrolled(Box<Expression>),
}

impl Expression {
    /// `a` and `b` are told apart, and `c` stands for every other letter.
    pub fn random(rng: &mut Rng, depth: usize) -> Self {
        let operand = |rng: &mut Rng| Self::random(rng, depth - 1);
        match rng.u32(if depth == 0 { 0..3 } else { 2..14 }) {
            0 => Self::Word(random_word(rng, 3)),
            1 => Self::Range(0, MAX_CHAR),
            2 => Self::Range(A + rng.u32(..2), A + rng.u32(..2)),
            3..6 => Self::Concat(Box::new([operand(rng), operand(rng)])),
            6..8 => Self::Union(Box::new([operand(rng), operand(rng)])),
            8 => Self::Inter(Box::new([operand(rng), operand(rng)])),
            9 => Self::Complement(Box::new(operand(rng))),
            10 => Self::Unrolled(Box::new(operand(rng))),
            _ => {
                let lo = rng.usize(..3);
                Self::Repeat(Box::new(operand(rng)), lo, rng.bool().then(|| lo + rng.usize(..3)))
            }
        }
    }

    pub fn build(&self, pool: &mut Regexes) -> Re {
        let mut both = |operands: &[Expression; 2]| operands.each_ref().map(|operand| operand.build(pool));
        match self {
            Self::Word(word) => pool.word(word),
            Self::Range(lo, hi) => pool.range(*lo, *hi),
            Self::Concat(operands) => {
                let operands = both(operands);
                pool.concat_all(&operands)
            }
            Self::Union(operands) => {
                let operands = both(operands);
                pool.union_all(&operands)
            }
            Self::Inter(operands) => {
                let operands = both(operands);
                pool.inter_all(&operands)
            }
            Self::Complement(body) => {
                let body = body.build(pool);
                pool.complement(body)
            }
            Self::Repeat(body, lo, hi) => {
                let body = body.build(pool);
                pool.repeat(body, (*lo).into(), hi.map(Into::into))
            }
            Self::Unrolled(body) => {
                let body = body.build(pool);
                let nfa = pool.nfa(body).unwrap().reduce().unwrap();
                pool.from_nfa(nfa).unwrap()
            }
        }
    }

    pub fn matches(&self, word: &[Char]) -> bool {
        self.ends(word, 1) >> word.len() & 1 == 1
    }

    /// The positions at which a match can end if it starts at one of `starts`, both as bit sets.
    fn ends(&self, word: &[Char], starts: u128) -> u128 {
        let from_each = |ends: &dyn Fn(usize) -> u128| {
            (0..=word.len()).filter(|start| starts >> start & 1 == 1).fold(0, |all, start| all | ends(start))
        };
        match self {
            Self::Word(own) => {
                from_each(&|at| if word[at..].starts_with(own) { 1 << (at + own.len()) } else { 0 })
            }
            Self::Range(lo, hi) => from_each(&|at| {
                u128::from(word.get(at).is_some_and(|letter| lo <= letter && letter <= hi)) << (at + 1)
            }),
            Self::Concat(both) => both[1].ends(word, both[0].ends(word, starts)),
            Self::Union(both) => both[0].ends(word, starts) | both[1].ends(word, starts),
            Self::Inter(both) => from_each(&|at| both[0].ends(word, 1 << at) & both[1].ends(word, 1 << at)),
            Self::Complement(body) => {
                from_each(&|at| !body.ends(word, 1 << at) & ((2 << word.len()) - (1 << at)))
            }
            Self::Unrolled(body) => body.ends(word, starts),
            Self::Repeat(body, lo, hi) => {
                let mut all = (0..*lo).fold(starts, |reached, _| body.ends(word, reached));
                for _ in *lo..hi.unwrap_or(usize::MAX) {
                    let more = all | body.ends(word, all);
                    if std::mem::replace(&mut all, more) == more {
                        break;
                    }
                }
                all
            }
        }
    }
}
