//! The order encoding (Tamura, Taga, Kitagawa and Banbara, 2009): a literal for each `n >= k` in use.
//!
//! Every clause here is an instance of monotonicity, such as `a >= i` and `b >= j` give `a + b >= i + j`,
//! and so holds whatever the ranges are.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use plait_budget::Ticked;

use super::interval::{divide_down, divide_up};
use super::{End, Int, Integers, Kind};
use crate::circuit::Circuit;
use crate::sat::Lit;

/// A sum goes through an adder if an operand has more values than this,
const MAX_UNARY_VALUES: usize = 1500;
/// or if its thresholds times the values of its narrower operand are more than this.
const MAX_UNARY_PAIRS: usize = 30_000;

impl Integers {
    pub fn at_least(&mut self, circuit: &mut Circuit, int: Int, threshold: impl Into<IBig>) -> Lit {
        let threshold = threshold.into();
        let node = self.node_mut(int);
        if let Kind::Affine { base, factor, offset } = &node.kind {
            let (base, positive) = (*base, *factor > IBig::ZERO);
            let threshold = if positive {
                divide_up(threshold - offset, factor)
            } else {
                divide_down(offset - threshold, &-factor) + IBig::ONE
            };
            return self.at_least(circuit, base, threshold).is(positive);
        }
        node.is_used = true;
        match (&node.limits.low, &node.limits.high) {
            (End::At(low), _) if threshold <= *low => return Lit::TRUE,
            (_, End::At(high)) if threshold > *high => return Lit::FALSE,
            _ => {}
        }
        if let Some(&lit) = node.thresholds.get(&threshold) {
            return lit;
        }
        let lit = circuit.fresh();
        if let Some((_, &below)) = node.thresholds.range(..&threshold).next_back() {
            circuit.clause(&[!lit, below]);
        }
        if let Some((_, &above)) = node.thresholds.range(&threshold..).next() {
            circuit.clause(&[!above, lit]);
        }
        node.thresholds.insert(threshold, lit);
        node.is_stale = true;
        lit
    }

    pub fn equals(&mut self, circuit: &mut Circuit, int: Int, value: impl Into<IBig>) -> Lit {
        let value = value.into();
        let above = self.at_least(circuit, int, &value + IBig::ONE);
        let reached = self.at_least(circuit, int, value);
        circuit.and(reached, !above)
    }

    pub fn is_at_most(&mut self, circuit: &mut Circuit, left: Int, right: Int) -> Lit {
        let gap = self.subtract(right, left);
        self.at_least(circuit, gap, 0)
    }

    pub fn are_equal(&mut self, circuit: &mut Circuit, left: Int, right: Int) -> Lit {
        let gap = self.subtract(right, left);
        let ends = [self.at_least(circuit, gap, 0), !self.at_least(circuit, gap, 1)];
        circuit.and_all(ends)
    }

    /// Ties the thresholds of a number to its operands. Those outside its range follow from the two ends.
    pub(super) fn define(&mut self, circuit: &mut Circuit, int: Int) -> Ticked<()> {
        let kind = self.node(int).kind.clone();
        if matches!(kind, Kind::Free { .. } | Kind::Derived(_)) && !self.node(int).binary.is_in_use() {
            return Ok(());
        }
        let thresholds = self.thresholds_in_range(circuit, int);
        match kind {
            Kind::Sum(left, right) if self.suits_order(left, right, thresholds.len()) => {
                self.define_sum(circuit, left, right, &thresholds)
            }
            Kind::Max(left, right) => thresholds.into_iter().try_for_each(|(threshold, lit)| {
                let [left, right] = [left, right].map(|part| self.at_least(circuit, part, threshold.clone()));
                circuit.lemma(&[!left, lit]);
                circuit.lemma(&[!right, lit]);
                circuit.lemma(&[!lit, left, right]);
                circuit.tick()
            }),
            Kind::Ite(condition, then, otherwise) => {
                thresholds.into_iter().try_for_each(|(threshold, lit)| {
                    let [then, otherwise] =
                        [then, otherwise].map(|part| self.at_least(circuit, part, threshold.clone()));
                    circuit.equate_unless(&[!condition], lit, then);
                    circuit.equate_unless(&[condition], lit, otherwise);
                    circuit.lemma(&[!then, !otherwise, lit]);
                    circuit.lemma(&[then, otherwise, !lit]);
                    circuit.tick()
                })
            }
            _ => self.define_by_bits(circuit, int, &thresholds),
        }
    }

    /// With both ends, even if they are constants: their lemmas then enforce the limits.
    fn thresholds_in_range(&mut self, circuit: &mut Circuit, int: Int) -> Vec<(IBig, Lit)> {
        let [reached, not_beyond] = self.within_range(circuit, int);
        let (low, high) = self.range(int);
        let inner = self.node(int).thresholds.range(low..=high).filter(|(threshold, _)| *threshold != low);
        let inner = inner.map(|(threshold, &lit)| (threshold.clone(), lit));
        inner.chain([(low.clone(), reached), (high + IBig::ONE, !not_beyond)]).collect()
    }

    /// The distance between neighbouring values.
    fn stride(&self, int: Int) -> IBig {
        if let Kind::Affine { factor, .. } = &self.node(int).kind { factor.abs() } else { IBig::ONE }
    }

    fn value_count(&self, int: Int) -> usize {
        let (low, high) = self.range(int);
        usize::try_from((high - low) / self.stride(int) + IBig::ONE).unwrap_or(usize::MAX)
    }

    fn suits_order(&self, left: Int, right: Int, thresholds: usize) -> bool {
        let (left, right) = (self.value_count(left), self.value_count(right));
        let (fewer, more) = (left.min(right), left.max(right));
        fewer <= 2 || more <= MAX_UNARY_VALUES && fewer * thresholds <= MAX_UNARY_PAIRS
    }

    fn define_sum(
        &mut self,
        circuit: &mut Circuit,
        left: Int,
        right: Int,
        sum: &[(IBig, Lit)],
    ) -> Ticked<()> {
        let (narrow, wide) =
            if self.value_count(left) <= self.value_count(right) { (left, right) } else { (right, left) };
        let (stride, count) = (self.stride(narrow), self.value_count(narrow));
        let first = self.range(narrow).0.clone();
        let value = |index: usize| &first + &stride * IBig::from(index);
        let steps: Vec<Lit> = (0..=count).map(|index| self.at_least(circuit, narrow, value(index))).collect();
        let index_of =
            |index: IBig| usize::try_from(index.clamp(IBig::ZERO, (count - 1).into())).unwrap_or(0);
        for (threshold, lit) in sum {
            // With the other values of the narrow operand, the range of the wide one settles the matter.
            let (low, high) = self.range(wide);
            let from = index_of(divide_down(threshold - high - IBig::ONE - &first, &stride));
            let to = index_of(divide_up(threshold - low - &first, &stride));
            for index in from..=to {
                circuit.tick()?;
                let rest = self.at_least(circuit, wide, threshold - value(index));
                circuit.lemma(&[!steps[index], !rest, *lit]);
                circuit.lemma(&[steps[index + 1], rest, !*lit]);
            }
        }
        Ok(())
    }
}
