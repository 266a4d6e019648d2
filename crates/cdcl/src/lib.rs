//! The CDCL(T) search shared by the word-level engines. Internal to Plait.
//!
//! [`Solver`] decides Boolean structure and linear integer arithmetic by itself. Every other atom or integer
//! term is *foreign*: a plain variable to the solver, whose meaning a [`Theory`] supplies.

mod arithmetic;
mod encode;
mod gates;
mod lemmas;

mod relevancy;
mod sat;
mod search;
mod solver;
mod theory;
pub mod words;

pub use arithmetic::Range;

pub use sat::Lit;
pub use search::Answer;
pub use solver::Solver;
pub use theory::{Atom, Outcome, Theory};
