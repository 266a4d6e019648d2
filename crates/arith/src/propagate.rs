//! Bounds that follow from one row of the tableau and the bounds of its other variables.
//!
//! Write a row as `Σ c·x = 0`. If every term but `c·x` has a least value, then `c·x` is at most minus their
//! sum, which is rounded because `x` is an integer. The same holds with greatest values.

use smallvec::SmallVec;

use crate::{Arith, Bound, Int, Side, Tag, Var};

/// Longer rows rarely imply anything, and give weak explanations when they do.
const LONGEST_ROW: usize = 16;

impl Arith {
    /// Reports the new bounds implied by the rows whose variables were bounded since the last call.
    ///
    /// `report` receives each bound and, lazily, the tags that imply it. Returns the number of rows visited.
    pub fn propagate(&mut self, mut report: impl FnMut(&Bound, &mut dyn Iterator<Item = Tag>)) -> usize {
        let mut basics: SmallVec<[Var; 32]> = SmallVec::new();
        for var in self.tightened.drain(..) {
            self.variables[var.index()].is_tightened = false;
            basics.push(var);
            basics.extend_from_slice(self.tableau.column(var));
        }
        basics.sort_unstable();
        basics.dedup();
        for &basic in &basics {
            let Some(row) = self.tableau.row(basic).filter(|row| row.entries.len() < LONGEST_ROW) else {
                continue;
            };
            let own = (basic, -&row.scale);
            for extreme in [Side::Lower, Side::Upper] {
                self.propagate_row(row.entries.iter().chain([&own]), extreme, &mut report);
            }
        }
        basics.len()
    }

    fn propagate_row<'a>(
        &self,
        terms: impl Iterator<Item = &'a (Var, Int)> + Clone,
        extreme: Side,
        report: &mut impl FnMut(&Bound, &mut dyn Iterator<Item = Tag>),
    ) {
        let limit = |(var, factor): &(Var, Int)| self.limit(*var, extreme.through(factor));
        let mut unbounded = None;
        let mut total = Int::ZERO;
        for term in terms.clone() {
            match limit(term) {
                Some(limit) => total += &(&term.1 * &limit.value),
                None if unbounded.is_some() => return,
                None => unbounded = Some(term.0),
            }
        }
        for term @ (var, factor) in terms.clone().filter(|term| unbounded.is_none_or(|only| only == term.0)) {
            let others = limit(term).map_or_else(|| total.clone(), |own| &total - &(factor * &own.value));
            let side = extreme.opposite().through(factor);
            let numerator = if factor.is_positive() { -&others } else { others };
            let value = match side {
                Side::Upper => numerator.div_euclid(&factor.abs()),
                Side::Lower => -&(-&numerator).div_euclid(&factor.abs()),
            };
            if self.limit(*var, side).is_none_or(|old| side.is_tighter(&value, &old.value)) {
                let reasons = terms.clone().filter(|other| other.0 != *var).filter_map(limit);
                report(&Bound { var: *var, side, value }, &mut reasons.map(|limit| limit.tag));
            }
        }
    }
}
