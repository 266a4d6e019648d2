//! A product of two factors, and what a model makes of it.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_arith::big;
use plait_budget::{Ticked, tick};
use plait_rules::Rule;
use plait_term::{Term, Terms};

use crate::round::Round;

/// Models that chase a product can double the length of their numbers each time. They are not followed beyond this.
pub(super) const MOST_BITS: usize = 1 << 13;

/// Terms of the core language, of which the last stands for the product of the others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Product {
    pub factors: [Term; 2],
    pub result: Term,
}

impl Product {
    pub fn is_square(self) -> bool {
        self.factors[0] == self.factors[1]
    }

    pub fn swapped(self) -> Product {
        Product { factors: [self.factors[1], self.factors[0]], ..self }
    }

    pub fn read(self, round: &mut Round) -> Ticked<Reading> {
        tick()?;
        let factors = [Quantity::read(round, self.factors[0])?, Quantity::read(round, self.factors[1])?];
        Ok(Reading { factors, result: Quantity::read(round, self.result)? })
    }

    /// That the first factor has this value, and the result is that multiple of the second.
    pub fn pinned(self, terms: &mut Terms, value: &IBig) -> [Term; 2] {
        let value = terms.int(value.clone());
        let multiple = terms.mul(value, self.factors[1]);
        [terms.eq(self.factors[0], value), terms.eq(self.result, multiple)]
    }
}

/// An integer term, and its value in the model.
#[derive(Clone)]
pub(super) struct Quantity {
    pub term: Term,
    pub value: IBig,
}

impl Quantity {
    pub fn read(round: &mut Round, term: Term) -> Ticked<Quantity> {
        Ok(Quantity { term, value: round.value(term)?.int().clone() })
    }

    pub fn minus(&self, terms: &mut Terms, other: &Quantity) -> Quantity {
        Quantity { term: terms.sub(self.term, other.term), value: &self.value - &other.value }
    }

    /// 1 for zero.
    pub fn sign(&self) -> i8 {
        if self.value < IBig::ZERO { -1 } else { 1 }
    }
}

/// A product in a model.
#[derive(Clone)]
pub(super) struct Reading {
    pub factors: [Quantity; 2],
    pub result: Quantity,
}

impl Reading {
    pub fn product(&self) -> Product {
        Product { factors: [self.factors[0].term, self.factors[1].term], result: self.result.term }
    }

    /// What the result should be.
    pub fn exact(&self) -> IBig {
        big::product(&self.factors[0].value, &self.factors[1].value)
    }

    pub fn is_right(&self) -> bool {
        self.exact() == self.result.value
    }

    pub fn is_huge(&self) -> bool {
        self.factors.iter().chain([&self.result]).any(|quantity| quantity.value.bit_len() > MOST_BITS)
    }

    pub fn swapped(&self) -> Reading {
        Reading { factors: [self.factors[1].clone(), self.factors[0].clone()], result: self.result.clone() }
    }

    /// With either factor first.
    pub fn both_ways(&self) -> impl Iterator<Item = Reading> + use<> {
        [self.clone(), self.swapped()].into_iter().take(if self.product().is_square() { 1 } else { 2 })
    }
}

/// Adds a lemma, unless its rule is off.
pub(super) fn learn(round: &mut Round, rule: Rule, lemma: impl FnOnce(&mut Terms) -> Term) {
    if rule.applies() {
        let lemma = lemma(round.terms());
        round.add_lemma(lemma);
    }
}

pub(super) fn implication(terms: &mut Terms, premises: &[Term], conclusion: Term) -> Term {
    let mut cases: Vec<Term> = premises.iter().map(|&premise| terms.not(premise)).collect();
    cases.push(conclusion);
    terms.or(&cases)
}

/// That the absolute value is at most this.
pub(super) fn within(terms: &mut Terms, term: Term, bound: impl Into<IBig>) -> Term {
    let bound: IBig = bound.into();
    let (least, most) = (terms.int(-&bound), terms.int(bound));
    let sides = [terms.le(least, term), terms.le(term, most)];
    terms.and(&sides)
}
