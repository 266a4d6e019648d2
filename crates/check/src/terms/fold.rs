//! The values of functions on literals.

use dashu_int::IBig;
use dashu_int::ops::{DivEuclid, RemEuclid};

use super::linear::cost;
use super::store::{LAST_LETTER, Op, Term, Terms, check_bits, check_letters};
use crate::budget::Checked;
use crate::function::Function::{self, *};

enum Literal<'a> {
    Int(&'a IBig),
    Word(&'a [u32]),
}

/// `None` if negative. No word is as long as the value to which a huge integer is cut.
fn natural(n: &IBig) -> Option<usize> {
    (*n >= IBig::ZERO).then(|| usize::try_from(n).unwrap_or(usize::MAX))
}

fn truth(holds: bool) -> Term {
    Term::FALSE.negated_if(holds)
}

impl Terms {
    /// The value of an application, if the normal form asks for it.
    pub(super) fn fold(&mut self, function: Function, args: &[Term]) -> Checked<Option<Term>> {
        use Literal::{Int, Word};
        if !args.iter().all(|&arg| self.as_int(arg).is_some() || self.as_word(arg).is_some()) {
            return Ok(None);
        }
        let ops: Vec<Op> = args.iter().map(|&arg| self.op(arg).clone()).collect();
        let literals = ops.iter().filter_map(|op| match op {
            Op::Word(word) => Some(Word(word)),
            Op::Sum { constant, .. } => Some(Int(constant)),
            _ => None,
        });
        let literals: Vec<Literal> = literals.collect();
        let work = literals.iter().map(|literal| match literal {
            Int(n) => cost(n, n),
            Word(_) if matches!(function, Length | Char | Substr) => 1,
            Word(word) => 1 + word.len() / 16,
        });
        self.budget.charge(work.sum())?;
        Ok(Some(match (function, &literals[..]) {
            (Div, &[Int(n), Int(d)]) if !d.is_zero() => self.int(n.div_euclid(d))?,
            (Mod, &[Int(n), Int(d)]) if !d.is_zero() => self.int(n.rem_euclid(d))?,
            (Length, &[Word(s)]) => self.int(s.len())?,
            (Substr, &[Word(s), Int(i), Int(n)]) => {
                let rest = natural(i).and_then(|i| s.get(i..)).unwrap_or_default();
                self.word(&rest[..rest.len().min(natural(n).unwrap_or(0))])?
            }
            (PrefixOf, &[Word(s), Word(t)]) => truth(t.starts_with(s)),
            (SuffixOf, &[Word(s), Word(t)]) => truth(t.ends_with(s)),
            (Contains, &[Word(s), Word(t)]) => truth(self.find(s, t, 0)?.is_some()),
            (IndexOf, &[Word(s), Word(t), Int(i)]) => {
                let found = self.find(s, t, natural(i).unwrap_or(usize::MAX))?;
                self.int_or_minus_one(found)?
            }
            (Less, &[Word(s), Word(t)]) => truth(s < t),
            (Replace, &[Word(s), Word(t), Word(u)]) => match self.find(s, t, 0)? {
                Some(at) => self.word(&[&s[..at], u, &s[at + t.len()..]].concat())?,
                None => args[0],
            },
            (ReplaceAll, &[Word(_), Word([]), _]) => args[0],
            (ReplaceAll, &[Word(s), Word(t), Word(u)]) => self.replace_all(s, t, u)?,
            (ToCode, &[Word(s)]) => self.int_or_minus_one(s.first().copied().filter(|_| s.len() == 1))?,
            (FromCode, &[Int(n)]) => {
                self.word(u32::try_from(n).ok().filter(|&code| code <= LAST_LETTER).as_slice())?
            }
            (ToInt, &[Word(s)]) => {
                let digit = |&letter: &u32| char::from_u32(letter).filter(char::is_ascii_digit);
                let digits = s.iter().map(digit).collect::<Option<String>>().filter(|_| !s.is_empty());
                let value = digits.map(|digits| self.decimal(&digits)).transpose()?;
                self.int_or_minus_one(value)?
            }
            (FromInt, &[Int(n)]) if *n < IBig::ZERO => self.word(&[])?,
            (FromInt, &[Int(n)]) => self.word(&n.to_string().bytes().map(u32::from).collect::<Vec<_>>())?,
            (Char, &[Word(s), Int(i)]) => {
                self.int_or_minus_one(natural(i).and_then(|i| s.get(i).copied()))?
            }
            (Count, &[Word(s), Int(a), Int(b)]) => {
                let codes = natural(a).unwrap_or(0)..natural(b).map_or(0, |b| b.saturating_add(1));
                self.int(s.iter().filter(|&&letter| codes.contains(&(letter as usize))).count())?
            }
            (Power, &[Int(n)]) => match natural(n) {
                Some(n) => {
                    check_bits(n.saturating_mul(3))?;
                    self.budget.charge((n / 128).pow(2))?;
                    self.int(IBig::from(10).pow(n))?
                }
                None => self.int(0)?,
            },
            _ => return Ok(None),
        }))
    }

    fn int_or_minus_one(&mut self, value: Option<impl Into<IBig>>) -> Checked<Term> {
        self.int(value.map_or(IBig::NEG_ONE, Into::into))
    }

    /// The first position from `start` on at which `t` occurs in `s`.
    fn find(&mut self, s: &[u32], t: &[u32], start: usize) -> Checked<Option<usize>> {
        let Some(last) = s.len().checked_sub(t.len()) else { return Ok(None) };
        for at in start..=last {
            let common = s[at..].iter().zip(t).take_while(|(a, b)| a == b).count();
            self.budget.charge(common.div_ceil(32))?;
            if common == t.len() {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    fn replace_all(&mut self, s: &[u32], t: &[u32], u: &[u32]) -> Checked<Term> {
        let (mut result, mut done) = (Vec::new(), 0);
        while let Some(at) = self.find(s, t, done)? {
            result.extend_from_slice(&s[done..at]);
            result.extend_from_slice(u);
            check_letters(result.len())?;
            done = at + t.len();
        }
        result.extend_from_slice(&s[done..]);
        self.word(&result)
    }
}
