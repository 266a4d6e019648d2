//! Integer solutions by branch and bound, and small ones by tightening.
//!
//! The search is depth first, tries the side nearer to zero first, and skips the other side when the conflict
//! does not depend on the branch. Its depth is limited and the limit doubles, so that an unbounded direction
//! cannot swallow it. Branches alternate between single variables and the sums of [`crate::lattice`].

use plait_budget::{Ticked, charge};

use crate::solver::normalized;
use crate::{Arith, Atom, Bound, Core, Int, Linear, Side, Tag, Var};

/// The branch at depth `d` has the tag `BRANCH + d`.
const BRANCH: Tag = 1 << 31;
const FIRST_DEPTH: usize = 16;
/// One branch in this many looks for a sum to branch on.
const LATTICE_PERIOD: u64 = 3;
/// Values up to this distance from zero are not worth shrinking.
const SMALL: i64 = 8;
/// The branches spent on one attempt to shrink a value.
const SHRINK_BRANCHES: usize = 24;

/// The result of a search with limited effort.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Feasibility {
    Feasible,
    Infeasible(Core),
    Undecided,
}

/// A branch in progress, with the result of its first side once that is known.
struct Branch {
    second: Bound,
    first_result: Option<Feasibility>,
}

impl Arith {
    /// Decides the constraints over the integers. On success, [`Arith::value`] gives a solution.
    pub fn check(&mut self) -> Ticked<Result<(), Core>> {
        Ok(match self.check_within(usize::MAX)? {
            Feasibility::Infeasible(core) => Err(core),
            Feasibility::Feasible => Ok(()),
            Feasibility::Undecided => unreachable!("no run lasts for that many branches"),
        })
    }

    /// Like [`Arith::check`], but gives up after about so many branches.
    pub fn check_within(&mut self, mut branches: usize) -> Ticked<Feasibility> {
        let scopes = self.scope_count();
        let mut depth = FIRST_DEPTH;
        loop {
            let allowance = branches.min(depth.saturating_mul(depth));
            let result = self.search(depth, allowance);
            self.pop(self.scope_count() - scopes);
            branches -= allowance;
            if branches == 0 || result != Ok(Feasibility::Undecided) {
                return result;
            }
            depth *= 2;
        }
    }

    fn search(&mut self, max_depth: usize, mut branches_left: usize) -> Ticked<Feasibility> {
        let mut path: Vec<Branch> = Vec::new();
        let mut asserted = Ok(());
        loop {
            let rational = if asserted.is_ok() { self.check_rational()? } else { asserted };
            let result = match rational {
                Err(core) => Feasibility::Infeasible(core),
                Ok(()) => match self.branch()? {
                    None => return Ok(Feasibility::Feasible),
                    Some(_) if branches_left == 0 => return Ok(Feasibility::Undecided),
                    Some(_) if path.len() >= max_depth => Feasibility::Undecided,
                    Some(first) => {
                        branches_left -= 1;
                        path.push(Branch { second: first.negated(), first_result: None });
                        asserted = self.enter(first, path.len());
                        continue;
                    }
                },
            };
            match self.backtrack(&mut path, result) {
                Ok(second) => asserted = self.enter(second, path.len()),
                Err(result) => return Ok(result),
            }
        }
    }

    fn enter(&mut self, bound: Bound, depth: usize) -> Result<(), Core> {
        self.push();
        self.assert_bound(bound, BRANCH + depth as Tag)
    }

    /// Leaves finished branches. Returns the next side to try, or else the result of the whole search.
    fn backtrack(&mut self, path: &mut Vec<Branch>, mut result: Feasibility) -> Result<Bound, Feasibility> {
        while let Some(Branch { second, first_result }) = path.pop() {
            self.pop(1);
            let tag = BRANCH + path.len() as Tag + 1;
            if let Feasibility::Infeasible(core) = &mut result
                && core.pop_if(|last| *last == tag).is_none()
            {
                continue;
            }
            result = match (first_result, result) {
                (None, first) => {
                    path.push(Branch { second: second.clone(), first_result: Some(first) });
                    return Ok(second);
                }
                (Some(Feasibility::Infeasible(first)), Feasibility::Infeasible(second)) => {
                    Feasibility::Infeasible(normalized([first, second].concat()))
                }
                _ => Feasibility::Undecided,
            };
        }
        Err(result)
    }

    /// After a successful rational check, a bound such that it and its negation both exclude the current
    /// point; `None` if that point is integral.
    pub fn branch(&mut self) -> Ticked<Option<Bound>> {
        charge(1 + self.var_count() / 16)?;
        let fractional =
            self.vars().filter(|&var| !self.tableau.is_integral(var) && self.definition(var).is_none());
        let mut fractional: Vec<Var> = fractional.collect();
        if fractional.is_empty() {
            return Ok(None);
        }
        self.branches += 1;
        if self.branches.is_multiple_of(LATTICE_PERIOD)
            && let Some(direction) = self.lattice_direction()?
            && let Some(bound) = self.split_sum(&direction)
        {
            return Ok(Some(bound));
        }
        // The rotation is fair to all variables of equal range.
        let rotation = (self.branches / LATTICE_PERIOD) as usize % fractional.len();
        fractional.rotate_left(rotation);
        Ok(fractional.into_iter().min_by_key(|&var| self.narrowness(var)).map(|var| self.split(var)))
    }

    fn split(&self, var: Var) -> Bound {
        let below = Bound { var, side: Side::Upper, value: self.tableau.floor(var) };
        if below.value.is_negative() { below.negated() } else { below }
    }

    fn split_sum(&mut self, sum: &Linear) -> Option<Bound> {
        let Atom::Bound(Bound { var, .. }) = self.atom(sum) else { return None };
        if let Some(definition) = &self.variables[var.index()].definition
            && !self.tableau.mentions(var)
        {
            self.tableau.add_row(var, definition);
        }
        (!self.tableau.is_integral(var)).then(|| self.split(var))
    }

    /// After a successful integer check, looks for a solution in which `vars` are nearer to zero.
    pub fn shrink(&mut self, vars: &[Var]) -> Ticked<()> {
        let scopes = self.scope_count();
        let result = vars.iter().try_for_each(|&var| self.shrink_in_scopes(var, vars));
        self.pop(self.scope_count() - scopes);
        result
    }

    /// Confines `var` to ever wider ranges around zero until one has a solution, and leaves that range asserted.
    fn shrink_in_scopes(&mut self, var: Var, all: &[Var]) -> Ticked<()> {
        let magnitude = self.value(var).abs();
        let mut radius = Int::from(SMALL);
        if magnitude <= radius {
            return Ok(());
        }
        charge(self.var_count())?;
        let solution: Vec<Int> = self.vars().map(|var| self.value(var)).collect();
        let largest = all.iter().map(|var| solution[var.index()].abs()).max().unwrap_or_default();
        while radius < magnitude {
            self.push();
            // The others may grow, but not beyond the largest value so far.
            let confined =
                self.confine(var, &radius) && all.iter().all(|&other| self.confine(other, &largest));
            if confined && self.check_within(SHRINK_BRANCHES)? == Feasibility::Feasible {
                return Ok(());
            }
            self.pop(1);
            // Huge ranges grow faster, so that a number of any size takes few attempts.
            radius = &radius * &Int::from(4).max(radius.div_euclid(&Int::from(1 << 16)));
        }
        self.restore(&solution);
        Ok(())
    }

    fn confine(&mut self, var: Var, radius: &Int) -> bool {
        let bounds = [(Side::Lower, -radius), (Side::Upper, radius.clone())];
        bounds.into_iter().all(|(side, value)| self.assert_bound(Bound { var, side, value }, 0).is_ok())
    }

    /// Returns to an earlier solution, which may predate some slack variables.
    fn restore(&mut self, solution: &[Int]) {
        for var in self.vars() {
            if self.tableau.row(var).is_none() {
                let value = match self.definition(var) {
                    Some(definition) => definition.evaluate(|part| solution[part.index()].clone()),
                    None => solution[var.index()].clone(),
                };
                self.move_nonbasic(var, value);
            }
        }
    }
}
