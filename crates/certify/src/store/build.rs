//! Shorthands for building terms.

use plait_arith::{Int, Linear, Var};
use plait_budget::Ticked;
use plait_check::{Function, IBig, Term};
use rustc_hash::FxHashMap;

use super::{Store, ticked};

impl Store {
    pub fn apply(&mut self, function: Function, args: &[Term]) -> Ticked<Term> {
        ticked(self.terms.apply(function, args))
    }

    pub fn rebuild(&mut self, like: Term, args: &[Term]) -> Ticked<Term> {
        ticked(self.terms.rebuild(like, args))
    }

    pub fn instance(&mut self, schema: &str, args: &[Term]) -> Ticked<Term> {
        ticked(self.schemas.instance(&mut self.terms, schema, args))
    }

    pub fn or(&mut self, literals: &[Term]) -> Ticked<Term> {
        Ok(!self.apply(Function::And, &literals.iter().map(|&literal| !literal).collect::<Vec<_>>())?)
    }

    pub fn equal(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.apply(Function::Equal, &[left, right])
    }

    pub fn sum(&mut self, summands: &[(Int, Term)], constant: &Int) -> Ticked<Term> {
        let summands: Vec<(IBig, Term)> =
            summands.iter().map(|(factor, term)| (factor.to_big(), *term)).collect();
        ticked(self.terms.sum(&summands, constant.to_big()))
    }

    pub fn number(&mut self, value: impl Into<IBig>) -> Ticked<Term> {
        ticked(self.terms.sum(&[], value.into()))
    }

    pub fn add(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.sum(&[(Int::ONE, left), (Int::ONE, right)], &Int::ZERO)
    }

    pub fn subtract(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.sum(&[(Int::ONE, left), (Int::MINUS_ONE, right)], &Int::ZERO)
    }

    pub fn at_most(&mut self, left: Term, right: Term) -> Ticked<Term> {
        let excess = self.subtract(left, right)?;
        self.apply(Function::AtMostZero, &[excess])
    }

    /// The literal `sum ≤ 0`, for a sum of the simplex whose variables stand for these terms.
    pub fn non_positive(&mut self, sum: &Linear, terms: &FxHashMap<Var, Term>) -> Ticked<Term> {
        let summands: Vec<_> = sum.terms().iter().map(|(var, factor)| (factor.clone(), terms[var])).collect();
        let sum = self.sum(&summands, sum.constant_part())?;
        self.apply(Function::AtMostZero, &[sum])
    }

    /// The literal `number ≤ limit`.
    pub fn up_to(&mut self, number: Term, limit: impl Into<IBig>) -> Ticked<Term> {
        let excess = ticked(self.terms.sum(&[(IBig::ONE, number)], -limit.into()))?;
        self.apply(Function::AtMostZero, &[excess])
    }

    pub fn word(&mut self, letters: &[u32]) -> Ticked<Term> {
        ticked(self.terms.word(letters))
    }

    pub fn concat(&mut self, parts: &[Term]) -> Ticked<Term> {
        match *parts {
            [] => self.word(&[]),
            [only] => Ok(only),
            _ => self.apply(Function::Concat, parts),
        }
    }

    pub fn length(&mut self, string: Term) -> Ticked<Term> {
        self.apply(Function::Length, &[string])
    }

    pub fn letter(&mut self, string: Term, index: Term) -> Ticked<Term> {
        self.apply(Function::Char, &[string, index])
    }

    pub fn member(&mut self, string: Term, language: Term) -> Ticked<Term> {
        self.apply(Function::InRe, &[string, language])
    }

    /// The language of one string.
    pub fn only(&mut self, string: Term) -> Ticked<Term> {
        self.apply(Function::ToRe, &[string])
    }

    pub fn all_words(&mut self) -> Ticked<Term> {
        let letter = self.apply(Function::ReAllChar, &[])?;
        self.apply(Function::ReStar, &[letter])
    }

    /// The words of one letter with a code in this range.
    pub fn range(&mut self, first: Term, last: Term) -> Ticked<Term> {
        let ends = [self.apply(Function::FromCode, &[first])?, self.apply(Function::FromCode, &[last])?];
        self.apply(Function::ReRange, &ends)
    }

    /// The concatenation of some languages, at least one.
    pub fn sequence(&mut self, languages: &[Term]) -> Ticked<Term> {
        let (&last, others) = languages.split_last().expect("there is a language");
        others.iter().try_rfold(last, |rest, &first| self.apply(Function::ReConcat, &[first, rest]))
    }

    /// The language, or its complement.
    pub fn signed(&mut self, language: Term, positive: bool) -> Ticked<Term> {
        if positive { Ok(language) } else { self.apply(Function::ReComp, &[language]) }
    }

    /// The words with a length in this range.
    pub fn of_length(&mut self, least: usize, most: usize) -> Ticked<Term> {
        let args = [self.apply(Function::ReAllChar, &[])?, self.number(least)?, self.number(most)?];
        self.apply(Function::ReRepeat, &args)
    }
}
