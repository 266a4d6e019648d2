//! Exact incremental linear integer arithmetic with explanations. Internal to Plait.
//!
//! [`solve`] decides one conjunction of [`Constraint`]s. [`Arith`] is the incremental solver behind it:
//! constraints carry a [`Tag`], can be retracted by [`Arith::pop`], and a conflict names the tags it rests on.

pub mod big;
mod branch;
mod cases;
mod int;
mod lattice;
mod linear;
mod propagate;
mod ratio;
mod simplex;
mod solver;
mod tableau;

pub use branch::Feasibility;
pub use cases::{Cases, Condition};
pub use int::Int;
pub use linear::{Constraint, Linear, Var};
pub use ratio::Ratio;
pub use solver::{Arith, Atom, Bound, Core, Side, Tag};

use plait_budget::{Ticked, tick};

/// The answer of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A value for each variable, by [`Var::index`].
    Sat(Vec<Int>),
    /// The positions of some constraints that have no common integer solution.
    Unsat(Vec<usize>),
}

/// Decides a conjunction over the integer variables `Var::new(0)..Var::new(variables)`, preferring small values.
pub fn solve(variables: usize, constraints: &[Constraint]) -> Ticked<Outcome> {
    let unsat = |core: Core| Outcome::Unsat(core.into_iter().map(|tag| tag as usize).collect());
    let mut arith = Arith::default();
    let vars: Vec<Var> = (0..variables).map(|_| arith.new_var()).collect();
    for (position, constraint) in constraints.iter().enumerate() {
        tick()?;
        if let Err(core) = arith.assert(constraint, position as Tag) {
            return Ok(unsat(core));
        }
    }
    if let Err(core) = arith.check()? {
        return Ok(unsat(core));
    }
    arith.shrink(&vars)?;
    Ok(Outcome::Sat(vars.iter().map(|&var| arith.value(var)).collect()))
}
