//! Linear expressions and constraints over integer variables.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use smallvec::{SmallVec, smallvec};

use crate::Int;

/// An integer variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    #[inline]
    pub fn new(index: usize) -> Var {
        Var(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A constant plus a sum of variables with coefficients. Equal expressions compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Sorted by variable, with no zero coefficient.
    terms: SmallVec<[(Var, Int); 2]>,
    constant: Int,
}

impl Linear {
    pub fn constant(value: impl Into<Int>) -> Linear {
        Linear { terms: SmallVec::new(), constant: value.into() }
    }

    /// The sum of `terms`, which may come in any order and repeat variables.
    pub fn from_terms(terms: impl IntoIterator<Item = (Var, Int)>) -> Linear {
        let mut terms: SmallVec<[(Var, Int); 2]> = terms.into_iter().collect();
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Linear { terms, constant: Int::ZERO }
    }

    /// The sum of many expressions, in time that is not quadratic in their number.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Linear>) -> Linear {
        let mut constant = Int::ZERO;
        let terms = parts.into_iter().inspect(|part| constant += &part.constant);
        Linear::from_terms(terms.flat_map(|part| part.terms.iter().cloned())).plus(constant)
    }

    #[inline]
    pub fn terms(&self) -> &[(Var, Int)] {
        &self.terms
    }

    #[inline]
    pub fn constant_part(&self) -> &Int {
        &self.constant
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<&Int> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn coefficient(&self, var: Var) -> Option<&Int> {
        self.terms.binary_search_by_key(&var, |term| term.0).ok().map(|position| &self.terms[position].1)
    }

    pub fn plus(mut self, constant: impl Into<Int>) -> Linear {
        self.constant += &constant.into();
        self
    }

    pub fn times(&self, factor: &Int) -> Linear {
        Linear::default().plus_multiple(factor, self)
    }

    /// `self + factor * other`.
    pub fn plus_multiple(&self, factor: &Int, other: &Linear) -> Linear {
        let mut terms = SmallVec::new();
        merge(&self.terms, &other.terms, |var, ours, theirs| {
            let coefficient = ours.unwrap_or(&Int::ZERO) + &(factor * theirs.unwrap_or(&Int::ZERO));
            if !coefficient.is_zero() {
                terms.push((var, coefficient));
            }
        });
        Linear { terms, constant: &self.constant + &(factor * &other.constant) }
    }

    pub fn evaluate(&self, mut value: impl FnMut(Var) -> Int) -> Int {
        self.terms.iter().fold(self.constant.clone(), |sum, (var, factor)| &sum + &(factor * &value(*var)))
    }

    /// The greatest common divisor of the coefficients.
    pub(crate) fn content(&self) -> Int {
        common_divisor(Int::ZERO, &self.terms)
    }

    /// The variable part, with each coefficient divided by `divisor` and rounded as by [`Int::div_euclid`].
    pub(crate) fn quotient(&self, divisor: &Int) -> Linear {
        Linear::from_terms(self.terms.iter().map(|(var, factor)| (*var, factor.div_euclid(divisor))))
    }

    pub fn at_most(&self, other: &Linear) -> Constraint {
        Constraint::NonPositive(self - other)
    }

    pub fn at_least(&self, other: &Linear) -> Constraint {
        Constraint::NonPositive(other - self)
    }

    pub fn equals(&self, other: &Linear) -> Constraint {
        Constraint::Zero(self - other)
    }
}

/// The greatest common divisor of `start` and the coefficients of `terms`.
pub(crate) fn common_divisor(start: Int, terms: &[(Var, Int)]) -> Int {
    let mut divisor = start;
    for (_, coefficient) in terms {
        if divisor.is_one() {
            break;
        }
        divisor = divisor.gcd(coefficient);
    }
    divisor
}

/// Visits the variables of two sorted sums in order, with their coefficient in each.
#[inline(always)]
pub(crate) fn merge(
    left: &[(Var, Int)],
    right: &[(Var, Int)],
    mut visit: impl FnMut(Var, Option<&Int>, Option<&Int>),
) {
    let (mut i, mut j) = (0, 0);
    while i < left.len() && j < right.len() {
        let order = left[i].0.cmp(&right[j].0);
        match order {
            Ordering::Less => visit(left[i].0, Some(&left[i].1), None),
            Ordering::Equal => visit(left[i].0, Some(&left[i].1), Some(&right[j].1)),
            Ordering::Greater => visit(right[j].0, None, Some(&right[j].1)),
        }
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
    }
    left[i..].iter().for_each(|(var, coefficient)| visit(*var, Some(coefficient), None));
    right[j..].iter().for_each(|(var, coefficient)| visit(*var, None, Some(coefficient)));
}

impl From<Var> for Linear {
    fn from(var: Var) -> Linear {
        Linear { terms: smallvec![(var, Int::ONE)], constant: Int::ZERO }
    }
}

impl Add for &Linear {
    type Output = Linear;

    fn add(self, other: &Linear) -> Linear {
        self.plus_multiple(&Int::ONE, other)
    }
}

impl Sub for &Linear {
    type Output = Linear;

    fn sub(self, other: &Linear) -> Linear {
        self.plus_multiple(&Int::MINUS_ONE, other)
    }
}

impl Neg for &Linear {
    type Output = Linear;

    fn neg(self) -> Linear {
        self.times(&Int::MINUS_ONE)
    }
}

/// A comparison of a linear expression with zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constraint {
    NonPositive(Linear),
    Zero(Linear),
}

impl Constraint {
    pub fn holds(&self, value: impl FnMut(Var) -> Int) -> bool {
        match self {
            Constraint::NonPositive(linear) => !linear.evaluate(value).is_positive(),
            Constraint::Zero(linear) => linear.evaluate(value).is_zero(),
        }
    }
}
