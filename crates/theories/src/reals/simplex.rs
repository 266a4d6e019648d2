//! Feasibility of inequalities over the reals, by the simplex method with Bland's rule.
//!
//! Each sum of several variables is a basic variable at first, and an inequality is a bound. A strict one is off by an
//! infinitesimal. Nonbasic variables always respect their bounds. If a basic one does not, and no variable of its row can
//! move to mend that, the row gives the factors by which the bounds add up to a contradiction.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_arith::Ratio;
use plait_budget::{Ticked, charge};
use plait_term::Term;
use rustc_hash::FxHashMap;

use super::sum::{Inequality, Solution, Sum, add_multiple, magnitude};

/// A round of refinement costs more than this many conflicts do.
const MOST_CONFLICTS: usize = 32;

/// Positions of inequalities with positive factors, by which their variables cancel and what is left is false.
pub(super) type Conflict = Vec<(usize, Ratio)>;

/// A number and a multiple of the infinitesimal.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Value(Ratio, Ratio);

struct Bound {
    value: Value,
    /// It is the inequality at this position, times this factor.
    source: (usize, Ratio),
}

struct Variable {
    value: Value,
    /// The lower and the upper one.
    bounds: [Option<Bound>; 2],
    /// What a basic variable is, in terms of the nonbasic ones.
    row: Option<BTreeMap<usize, Ratio>>,
}

#[derive(Default)]
struct Simplex {
    variables: Vec<Variable>,
    positions: FxHashMap<BTreeMap<Term, Ratio>, usize>,
    conflicts: Vec<Conflict>,
}

/// The sums hold real variables only.
pub(super) fn solve(inequalities: &[Inequality]) -> Ticked<Result<Solution, Vec<Conflict>>> {
    let mut simplex = Simplex::default();
    for (position, inequality) in inequalities.iter().enumerate() {
        simplex.assert(position, inequality)?;
    }
    simplex.search()?;
    Ok(if simplex.conflicts.is_empty() { Ok(simplex.solution()?) } else { Err(simplex.conflicts) })
}

impl Value {
    const ZERO: Value = Value(Ratio::ZERO, Ratio::ZERO);

    fn plus_multiple(&self, factor: &Ratio, other: &Value) -> Ticked<Value> {
        Ok(Value(self.0.plus(&other.0.times(factor)?)?, self.1.plus(&other.1.times(factor)?)?))
    }

    fn minus(&self, other: &Value) -> Ticked<Value> {
        Ok(Value(self.0.minus(&other.0)?, self.1.minus(&other.1)?))
    }

    fn is_beyond(&self, limit: &Value, is_upper: bool) -> bool {
        if is_upper { self > limit } else { self < limit }
    }
}

impl Variable {
    fn bound(&self, is_upper: bool) -> Option<&Bound> {
        self.bounds[usize::from(is_upper)].as_ref()
    }

    /// Whether the bound that it breaks is the upper one, if it breaks any.
    fn violation(&self) -> Option<bool> {
        let breaks = |&is_upper: &bool| {
            self.bound(is_upper).is_some_and(|bound| self.value.is_beyond(&bound.value, is_upper))
        };
        [false, true].into_iter().find(breaks)
    }
}

impl Simplex {
    fn variable(&mut self, parts: BTreeMap<Term, Ratio>) -> usize {
        if let Some(&known) = self.positions.get(&parts) {
            return known;
        }
        let entry = |(&leaf, coefficient): (&Term, &Ratio)| {
            (self.variable(Sum::leaf(leaf).parts), coefficient.clone())
        };
        let row = (parts.len() > 1).then(|| parts.iter().map(entry).collect());
        self.variables.push(Variable { value: Value::ZERO, bounds: [None, None], row });
        self.positions.insert(parts, self.variables.len() - 1);
        self.variables.len() - 1
    }

    fn assert(&mut self, position: usize, inequality: &Inequality) -> Ticked<()> {
        if inequality.sum.parts.is_empty() {
            if !inequality.holds_of(&inequality.sum.constant) {
                self.conflicts.push(vec![(position, Ratio::ONE)]);
            }
            return Ok(());
        }
        let (lead, Sum { constant, parts }) = inequality.sum.monic()?;
        let is_upper = lead > Ratio::ZERO;
        let margin = IBig::from(inequality.is_strict) * if is_upper { -1 } else { 1 };
        let value = Value(constant.negated(), Ratio::whole(margin));
        let source = (position, Ratio::ONE.divided_by(&magnitude(&lead))?);
        let index = self.variable(parts);
        let variable = &mut self.variables[index];
        if let Some(opposite) =
            variable.bound(!is_upper).filter(|bound| value.is_beyond(&bound.value, !is_upper))
        {
            self.conflicts.push(vec![source, opposite.source.clone()]);
        } else if variable.bound(is_upper).is_none_or(|old| old.value.is_beyond(&value, is_upper)) {
            variable.bounds[usize::from(is_upper)] = Some(Bound { value, source });
        }
        Ok(())
    }

    /// After a conflict it drops a bound, and goes on to find others.
    fn search(&mut self) -> Ticked<()> {
        for index in 0..self.variables.len() {
            if let (None, Some(is_upper)) = (&self.variables[index].row, self.variables[index].violation()) {
                let step = self.distance_to_bound(index, is_upper)?;
                self.shift(index, &step)?;
            }
        }
        while self.conflicts.len() < MOST_CONFLICTS {
            charge(self.variables.len())?;
            let mut variables = self.variables.iter().enumerate();
            let Some((basic, is_upper)) =
                variables.find_map(|(index, variable)| Some((index, variable.violation()?)))
            else {
                break;
            };
            match self.entering(basic, is_upper)? {
                Ok(entering) => self.pivot(basic, is_upper, entering)?,
                Err(conflict) => {
                    self.conflicts.push(conflict);
                    self.variables[basic].bounds[usize::from(is_upper)] = None;
                }
            }
        }
        Ok(())
    }

    /// The first variable of the row that can move the basic one back to its bound.
    fn entering(&self, basic: usize, is_upper: bool) -> Ticked<Result<usize, Conflict>> {
        let basic = &self.variables[basic];
        let mut conflict: Conflict = basic.bound(is_upper).iter().map(|bound| bound.source.clone()).collect();
        for (&index, coefficient) in basic.row.iter().flatten() {
            let (variable, must_rise) = (&self.variables[index], is_upper != (*coefficient > Ratio::ZERO));
            match variable.bound(must_rise).filter(|bound| bound.value == variable.value) {
                Some(Bound { source: (position, factor), .. }) => {
                    conflict.push((*position, factor.times(&magnitude(coefficient))?))
                }
                None => return Ok(Ok(index)),
            }
        }
        Ok(Err(conflict))
    }

    fn distance_to_bound(&self, index: usize, is_upper: bool) -> Ticked<Value> {
        let variable = &self.variables[index];
        variable.bound(is_upper).expect("it breaks this bound").value.minus(&variable.value)
    }

    /// Moves a nonbasic variable, and with it the basic ones.
    fn shift(&mut self, nonbasic: usize, step: &Value) -> Ticked<()> {
        charge(self.variables.len())?;
        for (index, Variable { value, row, .. }) in self.variables.iter_mut().enumerate() {
            let factor = if index == nonbasic {
                Some(&Ratio::ONE)
            } else {
                row.as_ref().and_then(|row| row.get(&nonbasic))
            };
            if let Some(factor) = factor {
                *value = value.plus_multiple(factor, step)?;
            }
        }
        Ok(())
    }

    fn pivot(&mut self, leaving: usize, is_upper: bool, entering: usize) -> Ticked<()> {
        let mut row = self.variables[leaving].row.clone().expect("only a basic variable breaks a bound");
        let inverse = Ratio::ONE.divided_by(&row.remove(&entering).expect("it is from this row"))?;
        self.shift(
            entering,
            &Value::ZERO.plus_multiple(&inverse, &self.distance_to_bound(leaving, is_upper)?)?,
        )?;
        self.variables[leaving].row = None;
        let mut solved = BTreeMap::from([(leaving, inverse.clone())]);
        add_multiple(&mut solved, &inverse.negated(), &row)?;
        for other in self.variables.iter_mut().filter_map(|variable| variable.row.as_mut()) {
            if let Some(factor) = other.remove(&entering) {
                add_multiple(other, &factor, &solved)?;
            }
        }
        self.variables[entering].row = Some(solved);
        Ok(())
    }

    /// The infinitesimal becomes a power of a half that is small enough for every bound.
    fn solution(&self) -> Ticked<Solution> {
        let mut halvings = 0;
        for variable in &self.variables {
            for bound in variable.bounds.iter().flatten() {
                let Value(room, drift) = bound.value.minus(&variable.value)?;
                if room.times(&drift)? < Ratio::ZERO {
                    let below_inverse = -drift.divided_by(&room)?.floor() - IBig::ONE;
                    halvings = below_inverse.bit_len().max(halvings);
                }
            }
        }
        let infinitesimal = Ratio::reduced(IBig::ONE, IBig::ONE << halvings);
        let mut solution = Solution::default();
        for (parts, &index) in self.positions.iter().filter(|(parts, _)| parts.len() == 1) {
            let Value(number, margin) = &self.variables[index].value;
            let value = number.plus(&margin.times(&infinitesimal)?)?;
            solution.extend(parts.keys().map(|&leaf| (leaf, value.clone())));
        }
        Ok(solution)
    }
}
