//! Interval arithmetic over the integers, without overflow.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

/// The derived order is the order of the number line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    MinusInfinity,
    At(IBig),
    PlusInfinity,
}

/// Both ends belong to it. The low end is never plus infinity, nor the high end minus infinity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: End,
    pub high: End,
}

/// Rounded down; the divisor is positive.
pub fn divide_down(dividend: IBig, divisor: &IBig) -> IBig {
    if divisor.is_one() { dividend } else { dividend.div_euclid(divisor) }
}

/// Rounded up; the divisor is positive.
pub fn divide_up(dividend: IBig, divisor: &IBig) -> IBig {
    -divide_down(-dividend, divisor)
}

impl End {
    pub fn finite(&self) -> Option<&IBig> {
        if let End::At(value) = self { Some(value) } else { None }
    }

    fn map(&self, function: impl FnOnce(&IBig) -> IBig) -> End {
        self.finite().map_or_else(|| self.clone(), |value| End::At(function(value)))
    }

    fn negated(&self) -> End {
        match self {
            End::MinusInfinity => End::PlusInfinity,
            End::At(value) => End::At(-value),
            End::PlusInfinity => End::MinusInfinity,
        }
    }

    /// For two low ends or two high ends.
    fn plus(&self, other: &End) -> End {
        self.finite().map_or_else(|| self.clone(), |value| other.map(|more| value + more))
    }
}

impl Interval {
    pub const ALL: Interval = Interval { low: End::MinusInfinity, high: End::PlusInfinity };

    pub fn between(low: impl Into<IBig>, high: impl Into<IBig>) -> Interval {
        Interval { low: End::At(low.into()), high: End::At(high.into()) }
    }

    pub fn from(low: impl Into<IBig>) -> Interval {
        Interval { low: End::At(low.into()), high: End::PlusInfinity }
    }

    pub fn up_to(high: impl Into<IBig>) -> Interval {
        Interval { low: End::MinusInfinity, high: End::At(high.into()) }
    }

    pub fn is_empty(&self) -> bool {
        self.low > self.high
    }

    /// The ends of an interval that is known to be finite.
    pub fn ends(&self) -> (&IBig, &IBig) {
        self.low.finite().zip(self.high.finite()).expect("every number has a finite range under the bounds")
    }

    /// The member that is nearest to the value.
    pub fn nearest(&self, value: &IBig) -> IBig {
        match (&self.low, &self.high) {
            (End::At(low), _) if value < low => low.clone(),
            (_, End::At(high)) if value > high => high.clone(),
            _ => value.clone(),
        }
    }

    pub fn meet(&self, other: &Interval) -> Interval {
        Interval { low: (&self.low).max(&other.low).clone(), high: (&self.high).min(&other.high).clone() }
    }

    pub fn hull(&self, other: &Interval) -> Interval {
        Interval { low: (&self.low).min(&other.low).clone(), high: (&self.high).max(&other.high).clone() }
    }

    /// The values of the larger of a member of each.
    pub fn maximum(&self, other: &Interval) -> Interval {
        Interval { low: (&self.low).max(&other.low).clone(), high: (&self.high).max(&other.high).clone() }
    }

    pub fn plus(&self, other: &Interval) -> Interval {
        Interval { low: self.low.plus(&other.low), high: self.high.plus(&other.high) }
    }

    pub fn negated(&self) -> Interval {
        Interval { low: self.high.negated(), high: self.low.negated() }
    }

    /// The image under `x * factor + offset`, where the factor is not zero.
    pub fn affine(&self, factor: &IBig, offset: &IBig) -> Interval {
        if *factor < IBig::ZERO {
            return self.negated().affine(&-factor, offset);
        }
        let image = |value: &IBig| value * factor + offset;
        Interval { low: self.low.map(image), high: self.high.map(image) }
    }

    /// The pre-image under `x * factor + offset`, where the factor is not zero.
    pub fn before_affine(&self, factor: &IBig, offset: &IBig) -> Interval {
        if *factor < IBig::ZERO {
            return self.before_affine(&-factor, offset).negated();
        }
        Interval {
            low: self.low.map(|value| divide_up(value - offset, factor)),
            high: self.high.map(|value| divide_down(value - offset, factor)),
        }
    }
}
