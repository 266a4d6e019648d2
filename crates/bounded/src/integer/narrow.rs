//! Interval propagation from the asserted comparisons, before any bound is chosen.
//!
//! It finds the lower limits at which the bounds start, and the upper limits that make a bound needless.
//! Each step is implied by the formula, so the limits may be used as facts.

use dashu_int::IBig;
use plait_budget::{Ticked, tick};

use super::{Ceiling, End, Int, Integers, Interval, Kind};
use crate::circuit::Circuit;
use crate::sat::Lit;

/// A cycle of inequalities could narrow for ever.
const MAX_PASSES: usize = 12;

impl Integers {
    /// Records an interval that holds in every model, and tells whether that is news.
    /// If it leaves no value, the circuit gets the empty clause.
    pub fn restrict(&mut self, circuit: &mut Circuit, int: Int, interval: &Interval) -> bool {
        // Through the base, so that the ends of a multiple stay multiples.
        if let Kind::Affine { base, factor, offset } = &self.node(int).kind {
            return self.restrict(circuit, *base, &interval.before_affine(factor, offset));
        }
        let node = self.node_mut(int);
        let limits = node.limits.meet(interval);
        if limits.is_empty() {
            circuit.lemma(&[]);
            return false;
        }
        let is_news = limits != node.limits;
        node.limits = limits;
        is_news
    }

    pub fn narrow(&mut self, circuit: &mut Circuit) -> Ticked<()> {
        for int in self.all() {
            tick()?;
            let asserted = self.asserted(circuit, int);
            self.restrict(circuit, int, &asserted);
        }
        for _ in 0..MAX_PASSES {
            let mut is_news = false;
            for int in self.all().rev() {
                tick()?;
                is_news |= self.narrow_operands(circuit, int);
            }
            for int in self.all() {
                tick()?;
                is_news |= self.narrow_result(circuit, int);
            }
            if !is_news {
                break;
            }
        }
        self.all().for_each(|int| self.settle_thresholds(circuit, int));
        Ok(())
    }

    fn asserted(&self, circuit: &Circuit, int: Int) -> Interval {
        let known = self.node(int).thresholds.iter().map(|(threshold, &lit)| match circuit.fold(lit) {
            Lit::TRUE => Interval::from(threshold.clone()),
            Lit::FALSE => Interval::up_to(threshold - IBig::ONE),
            _ => Interval::ALL,
        });
        known.fold(Interval::ALL, |all, one| all.meet(&one))
    }

    fn narrow_result(&mut self, circuit: &mut Circuit, int: Int) -> bool {
        let kind = &self.node(int).kind;
        let [left, right] = kind.operands();
        let image = kind.image(self.limits(left), self.limits(right));
        if matches!(kind, Kind::Affine { .. }) {
            self.node_mut(int).limits = image;
            return false;
        }
        self.restrict(circuit, int, &image)
    }

    fn narrow_operands(&mut self, circuit: &mut Circuit, int: Int) -> bool {
        let [left, right] = self.node(int).kind.operands();
        let mut is_news = false;
        for (operand, other) in [(left, right), (right, left)] {
            let (result, other) = (self.limits(int), self.limits(other));
            let needed = match &self.node(int).kind {
                Kind::Derived(Ceiling::Value(_)) if result.low >= End::At(IBig::ZERO) => {
                    Interval { low: result.low.clone(), high: End::PlusInfinity }
                }
                Kind::Sum(..) => result.plus(&other.negated()),
                Kind::Max(..) | Kind::Ite(..) if result.meet(other).is_empty() => result.clone(),
                Kind::Max(..) => Interval { low: End::MinusInfinity, high: result.high.clone() },
                _ => continue,
            };
            is_news |= self.restrict(circuit, operand, &needed);
        }
        is_news
    }

    /// Fixes the existing literals that the limits decide.
    fn settle_thresholds(&mut self, circuit: &mut Circuit, int: Int) {
        let node = self.node(int);
        for (threshold, &lit) in &node.thresholds {
            let threshold = End::At(threshold.clone());
            if threshold <= node.limits.low {
                circuit.assert(lit);
            } else if threshold > node.limits.high {
                circuit.assert(!lit);
            }
        }
    }
}
