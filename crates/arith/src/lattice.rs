//! Directions to branch in that take the integer solutions of equalities into account.
//!
//! Branching on single variables never ends on `x = 3y ∧ 1 ≤ x − 3z ≤ 2` and its like, where the
//! rational solutions are unbounded. Following Dillig, Dillig and Aiken (CAV 2009), the bounds on which the
//! current point lies are read as equations and solved over the integers, by Euclid's algorithm on their
//! coefficients. If that fails, it ends in a sum with integer coefficients that the equations force to a
//! fraction. Branching on that sum removes the whole face and not just one point of it.
//!
//! Any sum with integer coefficients is a sound direction, so nothing here needs an explanation.

use plait_budget::{Ticked, charge};
use rustc_hash::FxHashMap;

use crate::{Arith, Int, Linear, Side, Var};

/// A triangular system of solved equations over the problem's variables and fresh parameters.
struct Lattice {
    solved: FxHashMap<Var, Linear>,
    first_parameter: usize,
    /// Each parameter as a sum of the problem's variables.
    parameters: Vec<Linear>,
}

impl Lattice {
    /// Adds `equation = 0`. If no integer solution is left, returns a sum that is forced to a fraction.
    fn add(&mut self, mut equation: Linear) -> Ticked<Option<Linear>> {
        loop {
            equation = self.reduce(equation)?;
            let content = equation.content();
            if content.is_zero() {
                return Ok(None);
            }
            if !equation.constant_part().rem_euclid(&content).is_zero() {
                return Ok(Some(self.expand(&equation.quotient(&content))));
            }
            equation = equation.quotient(&content).plus(equation.constant_part().div_euclid(&content));
            let smallest = equation.terms().iter().rev().min_by_key(|term| term.1.abs());
            let (var, factor) = smallest.cloned().expect("the content is not zero");
            if factor.is_unit() {
                self.solved.insert(var, Linear::from(var).plus_multiple(&-&factor, &equation));
                return Ok(None);
            }
            // A change of basis that leaves only remainders modulo `factor` as the other coefficients.
            let quotient = equation.quotient(&factor);
            let parameter = Var::new(self.first_parameter + self.parameters.len());
            self.parameters.push(self.expand(&quotient));
            self.solved.insert(var, &(&Linear::from(var) - &quotient) + &parameter.into());
        }
    }

    fn reduce(&self, mut sum: Linear) -> Ticked<Linear> {
        while let Some((var, factor)) = sum.terms().iter().find(|term| self.solved.contains_key(&term.0)) {
            charge(sum.terms().len())?;
            sum = sum.plus_multiple(factor, &(&self.solved[var] - &Linear::from(*var)));
        }
        Ok(sum)
    }

    fn expand(&self, sum: &Linear) -> Linear {
        sum.terms().iter().fold(Linear::default(), |result, (var, factor)| {
            match var.index().checked_sub(self.first_parameter) {
                Some(parameter) => result.plus_multiple(factor, &self.parameters[parameter]),
                None => result.plus_multiple(factor, &Linear::from(*var)),
            }
        })
    }
}

impl Arith {
    /// A sum of variables whose current value is a fraction, if the tight bounds yield one.
    pub(crate) fn lattice_direction(&self) -> Ticked<Option<Linear>> {
        charge(self.var_count())?;
        let mut tight: Vec<(Var, Side)> = (self.vars().filter(|&var| self.tableau.mentions(var)))
            .filter_map(|var| {
                let side = [Side::Lower, Side::Upper].into_iter().find(|&side| self.is_at_bound(var, side));
                Some((var, side?))
            })
            .collect();
        // Narrow ranges first: a sum that only they determine has few values left to branch on.
        tight.sort_by_cached_key(|&(var, _)| self.narrowness(var));
        let mut lattice = Lattice {
            solved: FxHashMap::default(),
            first_parameter: self.var_count(),
            parameters: Vec::new(),
        };
        for (var, side) in tight {
            let sum = self.definition(var).cloned().unwrap_or_else(|| var.into());
            let value = self.limit(var, side).map_or(Int::ZERO, |limit| -&limit.value);
            if let Some(direction) = lattice.add(sum.plus(value))? {
                return Ok(Some(direction));
            }
        }
        let is_fraction = |sum: &Linear| (0.001..0.999).contains(&self.estimate_sum(sum).fract().abs());
        Ok(lattice.parameters.into_iter().rev().find(is_fraction))
    }

    /// A key that orders variables by the width of their range, unbounded ones last.
    pub(crate) fn narrowness(&self, var: Var) -> (bool, Int) {
        match (self.limit(var, Side::Lower), self.limit(var, Side::Upper)) {
            (Some(lower), Some(upper)) => (false, &upper.value - &lower.value),
            _ => (true, Int::ZERO),
        }
    }
}
