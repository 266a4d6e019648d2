//! The parts of a solver's state. The techniques that work on them are the modules beside this one.

mod integers;
mod journal;
mod relevant;
mod schedule;
mod tables;

pub use integers::Range;
pub(crate) use integers::{Arithmetic, Integer};
pub use journal::Derived;
pub(crate) use journal::Journal;
pub use relevant::Atom;
pub(crate) use relevant::{Activation, Relevancy};
pub(crate) use schedule::Schedule;
pub(crate) use tables::{Encoding, Gates, Inputs, Lemma, Lemmas, Node};
