//! Sorts. Those that are made of others are names in a table, [`Sorts`].

mod datatype;
mod facts;
mod shape;
mod table;

pub use shape::{Constructor, Datatype, Scalar, Selector, Sort, SortId};
pub use table::{SortMark, Sorts, Variant};
