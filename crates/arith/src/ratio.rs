//! Rational numbers. They are reduced with [`big::gcd`], which the budget can stop and which takes operands of any size.

use std::cmp::Ordering;

use dashu_int::IBig;
use plait_budget::Ticked;

use crate::big;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: IBig,
    denominator: IBig,
}

impl Ratio {
    pub const ZERO: Ratio = Ratio::whole(IBig::ZERO);
    pub const ONE: Ratio = Ratio::whole(IBig::ONE);

    pub const fn whole(numerator: IBig) -> Ratio {
        Ratio { numerator, denominator: IBig::ONE }
    }

    /// The denominator is not zero.
    pub fn new(numerator: IBig, denominator: IBig) -> Ticked<Ratio> {
        if denominator.is_one() {
            return Ok(Ratio::whole(numerator));
        }
        let common = IBig::from_parts(denominator.sign(), big::gcd(&numerator, &denominator)?);
        Ok(Ratio {
            numerator: big::quotient(&numerator, &common),
            denominator: big::quotient(&denominator, &common),
        })
    }

    /// From parts that are already in lowest terms.
    pub fn reduced(numerator: IBig, denominator: IBig) -> Ratio {
        Ratio { numerator, denominator }
    }

    pub fn numerator(&self) -> &IBig {
        &self.numerator
    }

    pub fn denominator(&self) -> &IBig {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn floor(&self) -> IBig {
        big::quotient(&self.numerator, &self.denominator)
    }

    pub fn negated(&self) -> Ratio {
        Ratio { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    pub fn plus(&self, other: &Ratio) -> Ticked<Ratio> {
        let (left, right) = self.over_one_denominator(other);
        Ratio::new(big::sum(&left, &right), big::product(&self.denominator, &other.denominator))
    }

    pub fn minus(&self, other: &Ratio) -> Ticked<Ratio> {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Ratio) -> Ticked<Ratio> {
        Ratio::new(
            big::product(&self.numerator, &other.numerator),
            big::product(&self.denominator, &other.denominator),
        )
    }

    /// The divisor is not zero.
    pub fn divided_by(&self, divisor: &Ratio) -> Ticked<Ratio> {
        let (numerator, denominator) = self.over_one_denominator(divisor);
        Ratio::new(numerator, denominator)
    }

    fn over_one_denominator(&self, other: &Ratio) -> (IBig, IBig) {
        (big::product(&self.numerator, &other.denominator), big::product(&other.numerator, &self.denominator))
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Ratio) -> Ordering {
        let (left, right) = self.over_one_denominator(other);
        left.cmp(&right)
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Ratio) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
