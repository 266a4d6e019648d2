//! Feasibility over the rationals, by the simplex method of Dutertre and de Moura (CAV 2006).
//!
//! Nonbasic variables always respect their bounds. A basic variable that does not is exchanged with a variable
//! of its row that has room to move; if none has, the bounds in that row are a conflict. Pivots first favour
//! short columns, and fall back on Bland's rule, which cannot cycle.
//!
//! A slack variable without bounds constrains nothing. Its row enters the tableau with its first bound and is
//! dropped when a pivot would have to rewrite it, so atoms that are not asserted cost nothing.

use std::cmp::{Ordering, Reverse};

use plait_budget::{Ticked, charge};

use crate::solver::normalized;
use crate::tableau::Row;
use crate::{Arith, Core, Int, Side, Tag, Var};

/// Pivots in one check after which Bland's rule takes over, besides one per variable.
const FREE_PIVOTS: usize = 50;

impl Arith {
    /// Decides whether the constraints have a rational solution. A conflict holds over the integers too.
    pub fn check_rational(&mut self) -> Ticked<Result<(), Core>> {
        let mut pivots = 0;
        while let Some(&Reverse(var)) = self.suspects.peek() {
            let (Some(side), Some(row)) = (self.violated(var), self.tableau.row(var)) else {
                self.suspects.pop();
                self.variables[var.index()].is_suspect = false;
                continue;
            };
            let Some(entering) = self.entering(row, side, pivots > FREE_PIVOTS + self.variables.len()) else {
                return Ok(Err(self.explain_row(var, row, side)));
            };
            pivots += 1;
            charge(4 + self.pivot(var, side, entering) / 2)?;
        }
        Ok(Ok(()))
    }

    fn violated(&self, var: Var) -> Option<Side> {
        [Side::Lower, Side::Upper].into_iter().find(|&side| self.violates(var, side))
    }

    #[inline]
    fn violates(&self, var: Var, side: Side) -> bool {
        let beyond = if side == Side::Lower { Ordering::Less } else { Ordering::Greater };
        self.limit(var, side).is_some_and(|limit| self.tableau.compare(var, &limit.value) == beyond)
    }

    #[inline]
    pub(crate) fn is_at_bound(&self, var: Var, side: Side) -> bool {
        self.limit(var, side).is_some_and(|limit| self.tableau.compare(var, &limit.value).is_eq())
    }

    /// Restores the invariants after a new bound on `var`.
    pub(crate) fn enforce(&mut self, var: Var, side: Side) {
        if !self.violates(var, side) {
            return;
        }
        if self.tableau.row(var).is_some() {
            self.suspect(var);
        } else if let Some(limit) = self.limit(var, side) {
            self.move_nonbasic(var, limit.value.clone());
        }
    }

    pub(crate) fn move_nonbasic(&mut self, var: Var, value: Int) {
        self.tableau.set_value(var, value);
        for position in 0..self.tableau.column(var).len() {
            self.suspect(self.tableau.column(var)[position]);
        }
    }

    #[inline]
    fn suspect(&mut self, var: Var) {
        if !std::mem::replace(&mut self.variables[var.index()].is_suspect, true) {
            self.suspects.push(Reverse(var));
        }
    }

    /// A variable of `row` that can move the basic variable back towards its `violated` bound.
    fn entering(&self, row: &Row, violated: Side, bland: bool) -> Option<Var> {
        let mut movable = row
            .entries
            .iter()
            .filter(|(var, factor)| !self.is_at_bound(*var, violated.opposite().through(factor)));
        let cost = |(var, factor): &&(Var, Int)| (!factor.is_unit(), self.tableau.column(*var).len());
        if bland { movable.next() } else { movable.min_by_key(cost) }.map(|entry| entry.0)
    }

    fn explain_row(&self, basic: Var, row: &Row, violated: Side) -> Core {
        let blocking = row.entries.iter().map(|(var, factor)| (*var, violated.opposite().through(factor)));
        let limits = blocking.chain([(basic, violated)]).map(|(var, side)| self.limit(var, side));
        normalized(limits.map(|limit| limit.expect("a blocked variable has a bound").tag).collect())
    }

    /// After a conflict of [`Arith::check_rational`], the multiples of its bounds that add up to a contradiction.
    pub fn multipliers(&self) -> Option<Vec<(Tag, Int)>> {
        let &Reverse(basic) = self.suspects.peek()?;
        let (violated, row) = (self.violated(basic)?, self.tableau.row(basic)?);
        let blocking =
            row.entries.iter().map(|(var, factor)| (*var, violated.opposite().through(factor), factor));
        let multiple =
            |(var, side, factor): (Var, Side, &Int)| Some((self.limit(var, side)?.tag, factor.abs()));
        blocking.chain([(basic, violated, &row.scale)]).map(multiple).collect()
    }

    /// Projects a variable without bounds out of the tableau.
    pub(crate) fn eliminate(&mut self, var: Var) {
        if let Some(&leaving) = self.tableau.column(var).first() {
            for position in 0..self.tableau.column(var).len() {
                self.suspect(self.tableau.column(var)[position]);
            }
            let violated = self.violated(leaving).and_then(|side| self.limit(leaving, side));
            let target = violated.map_or_else(|| self.tableau.floor(leaving), |limit| limit.value.clone());
            self.tableau.pivot(leaving, var, target);
        }
        if self.tableau.row(var).is_some() {
            self.tableau.remove_row(var);
        }
    }

    fn pivot(&mut self, leaving: Var, violated: Side, entering: Var) -> usize {
        // Backwards, because removing a row moves the column's last element into its place.
        for position in (0..self.tableau.column(entering).len()).rev() {
            let basic = self.tableau.column(entering)[position];
            let variable = &self.variables[basic.index()];
            if variable.limits.iter().any(Option::is_some) {
                self.suspect(basic);
            } else if variable.definition.is_some() {
                self.tableau.remove_row(basic);
            }
        }
        self.suspect(entering);
        self.pivots += 1;
        let target = self.limit(leaving, violated).expect("a violated bound exists").value.clone();
        self.tableau.pivot(leaving, entering, target)
    }
}
