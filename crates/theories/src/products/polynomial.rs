//! Polynomials with integer coefficients over integer terms.

use std::collections::BTreeMap;

use dashu_int::IBig;
use plait_arith::big;
use plait_budget::{Ticked, charge, tick};
use plait_term::{Args, Op, Term, Terms};

/// A sum is read in so many steps, and what is left of it by then counts as atoms. Shared parts are read each time.
const MOST_STEPS: usize = 64;

/// Each factor with its exponent, which is positive.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Monomial(BTreeMap<Term, u32>);

impl Monomial {
    pub fn of(factor: Term) -> Monomial {
        Monomial([(factor, 1)].into())
    }

    pub fn factors(&self) -> impl Iterator<Item = Term> {
        self.0.keys().copied()
    }

    pub fn degree(&self) -> u32 {
        self.0.values().sum()
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        let mut product = self.clone();
        other.0.iter().for_each(|(&factor, exponent)| *product.0.entry(factor).or_default() += exponent);
        product
    }

    /// `None` unless the other divides this.
    pub fn over(&self, other: &Monomial) -> Option<Monomial> {
        let mut quotient = self.clone();
        for (factor, exponent) in &other.0 {
            let left = quotient.0.remove(factor)?.checked_sub(*exponent)?;
            quotient.0.extend((left > 0).then_some((*factor, left)));
        }
        Some(quotient)
    }

    /// Two monomials with this product, which are equal if they can be.
    pub fn halves(&self) -> [Monomial; 2] {
        let odd = self.0.iter().rfind(|&(_, exponent)| exponent % 2 == 1).map(|(&factor, _)| factor);
        let reduced = |(&factor, &exponent): (&Term, &u32)| match odd {
            Some(odd) => (factor, exponent - u32::from(factor == odd)),
            None => (factor, exponent / 2),
        };
        let first = Monomial(self.0.iter().map(reduced).filter(|&(_, exponent)| exponent > 0).collect());
        let second = odd.map_or_else(|| first.clone(), Monomial::of);
        [first, second]
    }
}

/// Each monomial with its coefficient, which is not zero.
#[derive(Clone, Default)]
pub(super) struct Polynomial(BTreeMap<Monomial, IBig>);

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Polynomial {
        Polynomial([(monomial, IBig::ONE)].into())
    }
}

impl Polynomial {
    /// Reads a term of the core language, so the degree is at most one.
    pub fn linear(terms: &Terms, root: Term) -> Ticked<Polynomial> {
        let (mut sum, mut unread, mut steps) = (Polynomial::default(), vec![(root, IBig::ONE)], 0);
        while let Some((term, coefficient)) = unread.pop() {
            tick()?;
            steps += 1;
            let multiple = terms.matching(term, Op::Mul).and_then(|[left, right]| {
                terms.as_int(left).zip(Some(right)).or(terms.as_int(right).zip(Some(left)))
            });
            if let Some(value) = terms.as_int(term) {
                sum.add(Monomial::default(), big::product(value, &coefficient));
            } else if let Some((factor, part)) = multiple.filter(|_| steps < MOST_STEPS) {
                unread.push((part, big::product(factor, &coefficient)));
            } else if terms.op(term) == Op::Add && steps < MOST_STEPS {
                unread.extend(terms.args(term).iter().map(|&part| (part, coefficient.clone())));
            } else {
                sum.add(Monomial::of(term), coefficient);
            }
        }
        Ok(sum)
    }

    pub fn summands(&self) -> impl ExactSizeIterator<Item = (&Monomial, &IBig)> {
        self.0.iter()
    }

    pub fn add(&mut self, monomial: Monomial, coefficient: IBig) {
        let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }

    pub fn times(&self, other: &Polynomial) -> Ticked<Polynomial> {
        charge(self.0.len() * other.0.len())?;
        let mut product = Polynomial::default();
        for (left, left_coefficient) in &self.0 {
            for (right, right_coefficient) in &other.0 {
                product.add(left.times(right), big::product(left_coefficient, right_coefficient));
            }
        }
        Ok(product)
    }

    /// Divides by the greatest common divisor of the coefficients, with the sign of the last, and returns that.
    pub fn remove_content(&mut self) -> Ticked<IBig> {
        let gcd = |gcd: IBig, coefficient| big::gcd(&gcd, coefficient).map(IBig::from);
        let sign = self.0.values().next_back().map_or(IBig::ZERO, IBig::signum);
        let content = self.0.values().try_fold(IBig::ZERO, gcd)? * sign;
        self.0.values_mut().for_each(|coefficient| *coefficient = big::quotient(coefficient, &content));
        Ok(content)
    }

    /// The sum, with a term for each monomial.
    pub fn to_term(
        &self,
        terms: &mut Terms,
        mut term_for: impl FnMut(&mut Terms, &Monomial) -> Ticked<Term>,
    ) -> Ticked<Term> {
        let mut parts = Args::new();
        for (monomial, coefficient) in &self.0 {
            let term = term_for(terms, monomial)?;
            parts.push(terms.scale(coefficient.clone(), term));
        }
        Ok(terms.add(&parts))
    }
}
