//! How an integer changes along a family of models.

use dashu_int::IBig;
use plait_term::{Sort, Term, Terms};

/// In model `k` the integer has grown by `slow * k + fast * K`. Here `K` outgrows every multiple of `k`: it is
/// what a pumped numeral has gained, over its own fast slope, or `k * k` if no numeral is pumped.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub slow: Term,
    pub fast: Term,
}

impl Slope {
    pub const LEVEL: Slope = Slope::slow(Term::ZERO);

    pub const fn slow(slow: Term) -> Slope {
        Slope { slow, fast: Term::ZERO }
    }

    pub fn unknown(terms: &mut Terms) -> Slope {
        Slope { slow: terms.variable("slow", Sort::Int), fast: terms.variable("fast", Sort::Int) }
    }

    pub fn sum(terms: &mut Terms, slopes: &[Slope]) -> Slope {
        let (slow, fast): (Vec<Term>, Vec<Term>) =
            slopes.iter().map(|slope| (slope.slow, slope.fast)).unzip();
        Slope { slow: terms.add(&slow), fast: terms.add(&fast) }
    }

    pub fn times(self, terms: &mut Terms, factor: &IBig) -> Slope {
        Slope { slow: terms.scale(factor.clone(), self.slow), fast: terms.scale(factor.clone(), self.fast) }
    }

    pub fn minus(self, terms: &mut Terms, other: Slope) -> Slope {
        Slope { slow: terms.sub(self.slow, other.slow), fast: terms.sub(self.fast, other.fast) }
    }

    pub fn is_level(self, terms: &mut Terms) -> Term {
        let both = [terms.eq(self.slow, Term::ZERO), terms.eq(self.fast, Term::ZERO)];
        terms.and(&both)
    }

    /// Whether the integer goes below every bound.
    pub fn falls(self, terms: &mut Terms) -> Term {
        let slowly = [terms.eq(self.fast, Term::ZERO), terms.lt(self.slow, Term::ZERO)];
        let either = [terms.lt(self.fast, Term::ZERO), terms.and(&slowly)];
        terms.or(&either)
    }
}
