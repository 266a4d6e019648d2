//! Rational combinations of real variables and integer terms.

use std::collections::BTreeMap;

use dashu_int::IBig;
use plait_arith::{Ratio, big};
use plait_budget::{Ticked, charge};
use plait_term::{Args, Op, RealOp, Sort, Term, TermMap, Terms};

use crate::round::Round;

const TICKS_PER_PART: usize = 4;

/// Values of real variables; any other is zero.
pub(super) type Solution = TermMap<Ratio>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Sum {
    pub constant: Ratio,
    /// No coefficient is zero.
    pub parts: BTreeMap<Term, Ratio>,
}

/// That the sum is at most zero, or below it.
#[derive(Clone)]
pub(super) struct Inequality {
    pub sum: Sum,
    pub is_strict: bool,
}

pub(super) fn minus_one() -> Ratio {
    Ratio::whole(IBig::NEG_ONE)
}

pub(super) fn magnitude(value: &Ratio) -> Ratio {
    value.negated().max(value.clone())
}

/// Adds a multiple of one combination to another.
pub(super) fn add_multiple<K: Ord + Copy>(
    total: &mut BTreeMap<K, Ratio>,
    factor: &Ratio,
    other: &BTreeMap<K, Ratio>,
) -> Ticked<()> {
    charge(TICKS_PER_PART * other.len())?;
    for (&key, coefficient) in other {
        let sum = coefficient.times(factor)?.plus(&total.remove(&key).unwrap_or(Ratio::ZERO))?;
        if !sum.is_zero() {
            total.insert(key, sum);
        }
    }
    Ok(())
}

impl Sum {
    pub const ZERO: Sum = Sum::constant(Ratio::ZERO);

    pub const fn constant(constant: Ratio) -> Sum {
        Sum { constant, parts: BTreeMap::new() }
    }

    pub fn leaf(leaf: Term) -> Sum {
        Sum { constant: Ratio::ZERO, parts: [(leaf, Ratio::ONE)].into() }
    }

    pub fn plus_multiple(mut self, factor: &Ratio, other: &Sum) -> Ticked<Sum> {
        self.constant = self.constant.plus(&other.constant.times(factor)?)?;
        add_multiple(&mut self.parts, factor, &other.parts)?;
        Ok(self)
    }

    pub fn minus(&self, other: &Sum) -> Ticked<Sum> {
        self.clone().plus_multiple(&minus_one(), other)
    }

    pub fn times(&self, factor: &Ratio) -> Ticked<Sum> {
        Sum::ZERO.plus_multiple(factor, self)
    }

    /// The first coefficient, and the sum divided by it. There is one.
    pub fn monic(&self) -> Ticked<(Ratio, Sum)> {
        let lead = self.parts.values().next().expect("the sum is not constant");
        Ok((lead.clone(), self.times(&Ratio::ONE.divided_by(lead)?)?))
    }

    pub fn integer_leaves<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = Term> + 'a {
        self.parts.keys().copied().filter(|&leaf| terms.sort(leaf) == Sort::Int)
    }

    /// Whether it has no real variable.
    pub fn is_discrete(&self, terms: &Terms) -> bool {
        self.integer_leaves(terms).count() == self.parts.len()
    }

    /// With the model's values in place of the integer leaves.
    pub fn with_integers(&self, round: &mut Round) -> Ticked<Sum> {
        self.at(|leaf| {
            let is_integer = round.terms().sort(leaf) == Sort::Int;
            is_integer.then(|| Ok(Ratio::whole(round.value(leaf)?.int().clone()))).transpose()
        })
    }

    /// Of a sum of real variables.
    pub fn value(&self, solution: &Solution) -> Ticked<Ratio> {
        Ok(self.at(|leaf| Ok(Some(solution.get(&leaf).cloned().unwrap_or(Ratio::ZERO))))?.constant)
    }

    /// With values in place of the leaves that have one.
    fn at(&self, mut value: impl FnMut(Term) -> Ticked<Option<Ratio>>) -> Ticked<Sum> {
        charge(TICKS_PER_PART * self.parts.len())?;
        let mut rest = Sum::constant(self.constant.clone());
        for (&leaf, coefficient) in &self.parts {
            match value(leaf)? {
                Some(value) => rest.constant = rest.constant.plus(&value.times(coefficient)?)?,
                None => _ = rest.parts.insert(leaf, coefficient.clone()),
            }
        }
        Ok(rest)
    }

    pub fn denominator(&self) -> Ticked<IBig> {
        Sum::common_denominator([self])
    }

    /// The least common one of all constants and coefficients.
    pub fn common_denominator<'a>(sums: impl IntoIterator<Item = &'a Sum>) -> Ticked<IBig> {
        let mut numbers = sums.into_iter().flat_map(|sum| sum.parts.values().chain([&sum.constant]));
        numbers.try_fold(IBig::ONE, |common, coefficient| {
            let missing = Ratio::new(coefficient.denominator().clone(), common.clone())?;
            Ok(big::product(&common, missing.numerator()))
        })
    }

    /// A discrete sum times a multiple of its denominator, as an integer term.
    pub fn numerator(&self, terms: &mut Terms, denominator: &IBig) -> Ticked<Term> {
        let whole = self.times(&Ratio::whole(denominator.clone()))?;
        let mut summands: Args =
            whole.parts.iter().map(|(&leaf, factor)| terms.scale(factor.floor(), leaf)).collect();
        summands.push(terms.int(whole.constant.floor()));
        Ok(terms.add(&summands))
    }

    pub fn to_term(&self, terms: &mut Terms) -> Term {
        let mut summands = Args::from_slice(&[terms.real(&self.constant)]);
        for (&leaf, coefficient) in &self.parts {
            let factors = [
                terms.real(coefficient),
                if terms.sort(leaf) == Sort::Int { terms.to_real(leaf) } else { leaf },
            ];
            summands.push(terms.app(Op::Real(RealOp::Mul), &factors));
        }
        terms.app(Op::Real(RealOp::Add), &summands)
    }
}

impl Inequality {
    pub fn negated(&self) -> Ticked<Inequality> {
        Ok(Inequality { sum: self.sum.times(&minus_one())?, is_strict: !self.is_strict })
    }

    pub fn holds_of(&self, value: &Ratio) -> bool {
        *value < Ratio::ZERO || value.is_zero() && !self.is_strict
    }

    /// One with a discrete sum, as a formula of the core language.
    pub fn on_integers(&self, terms: &mut Terms) -> Ticked<Term> {
        let numerator = self.sum.numerator(terms, &self.sum.denominator()?)?;
        Ok(terms.le(numerator, if self.is_strict { Term::MINUS_ONE } else { Term::ZERO }))
    }
}
