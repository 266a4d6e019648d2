//! An objective as an integer term that is to be least.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use plait_term::{BitsOp, Op, Sort, Term, Terms};

use super::descent::{Least, descend, descend_sum};
use crate::objective::{Aim, Wish};
use crate::probe::Probe;
use crate::{Bound, Optimum, Ratio};

/// The objective's value is `(term + offset) / scale`, or the negation of that if it is to be greatest.
pub(super) struct Cost {
    pub term: Term,
    /// Of soft assertions: the summands of `term`, none of which is ever negative.
    penalties: Vec<Term>,
    /// What the sort allows at least.
    floor: Option<IBig>,
    offset: IBig,
    scale: IBig,
    is_negated: bool,
    name: String,
}

impl Cost {
    pub fn new(terms: &mut Terms, wishes: &[&Wish]) -> Cost {
        let mut cost = Cost {
            term: wishes[0].term,
            penalties: Vec::new(),
            floor: None,
            offset: IBig::ZERO,
            scale: IBig::ONE,
            is_negated: false,
            name: wishes[0].name.clone(),
        };
        if let Sort::BitVec(width) = terms.sort(cost.term) {
            cost.term = terms.app(Op::Bits(BitsOp::ToInt), &[cost.term]);
            let places = if matches!(wishes[0].aim, Aim::Greatest) { width } else { 0 };
            cost.floor = Some(IBig::ONE - (IBig::ONE << places as usize));
        }
        match wishes[0].aim {
            Aim::Least => {}
            Aim::Greatest => (cost.term, cost.is_negated) = (terms.neg(cost.term), true),
            Aim::True(_) => cost.weigh(terms, wishes),
        }
        cost
    }

    fn weigh(&mut self, terms: &mut Terms, wishes: &[&Wish]) {
        let weighted = wishes.iter().filter_map(|wish| match &wish.aim {
            Aim::True(weight) => Some((wish.term, weight)),
            Aim::Least | Aim::Greatest => None,
        });
        for (_, weight) in weighted.clone() {
            self.scale *= Ratio::new(self.scale.clone(), weight.denominator().clone()).denominator();
        }
        for (formula, weight) in weighted {
            let weight = weight.numerator() * (&self.scale / weight.denominator());
            // A negative weight is a reward, which is counted at once and lost if the formula holds.
            let wanted = terms.signed(formula, weight >= IBig::ZERO);
            self.offset += weight.clone().min(IBig::ZERO);
            let penalty = terms.int(weight.abs());
            self.penalties.push(terms.ite(wanted, Term::ZERO, penalty));
        }
        self.term = terms.add(&self.penalties);
    }

    pub fn lower(&self, probe: &mut Probe) -> Least {
        if self.penalties.is_empty() {
            descend(probe, self.term, self.floor.clone())
        } else {
            descend_sum(probe, &self.penalties)
        }
    }

    pub fn optimum(&self, least: &Least) -> Optimum {
        let (sign, good, bad) = match self.is_negated {
            true => (-1, Bound::Infinity, Bound::MinusInfinity),
            false => (1, Bound::MinusInfinity, Bound::Infinity),
        };
        let value = |cost: &IBig| Bound::Finite(Ratio::new((cost + &self.offset) * sign, self.scale.clone()));
        let hoped = least.floor().map_or(good.clone(), value);
        let reached =
            if matches!(least, Least::Unbounded) { good } else { least.ceiling().map_or(bad, value) };
        let (lower, upper) = if self.is_negated { (reached, hoped) } else { (hoped, reached) };
        Optimum { name: self.name.clone(), lower, upper }
    }
}
