//! The theories beside strings and linear integers. Internal to Plait.
//!
//! Strings propose, and the other theories check. A formula is reduced to the core language, in which what cannot go
//! exactly is a variable. An [`Oracle`] decides that, and each theory looks at the model and answers a breach of its
//! laws with lemmas. Lemmas are valid or define new variables, so a refutation stands. A model is accepted only by the
//! evaluator, on the formulas as they came in.

mod applications;
mod arrays;
mod bits;
mod clutter;
mod datatypes;
mod examination;
mod folding;
mod functions;
mod ledger;
mod operators;
mod oracle;
mod products;
mod quantifiers;
mod reals;
mod recursion;
mod reducer;
mod refiner;
mod registry;
mod round;
mod scalars;
mod sequences;
mod theory;

pub use oracle::Oracle;
pub use quantifiers::{has_finite_universe, is_evaluable, universe};
pub use refiner::Refiner;
