//! The CDCL(T) search with linear integer arithmetic. Internal to Plait.
//!
//! [`Solver`] decides Boolean structure and linear integer arithmetic by itself. Every other atom or integer
//! term is *foreign*: a plain variable to the solver, whose meaning a [`Theory`] supplies.

mod arithmetic;
mod encode;
mod findings;
mod gates;
mod lemmas;
mod relevancy;
mod sat;
mod search;
mod solver;
mod spell;
mod state;
mod theory;

pub use sat::Lit;
pub use search::UnderAssumptions;
pub use solver::Solver;
pub use state::{Atom, Derived, Range};
pub use theory::{Outcome, Theory};
