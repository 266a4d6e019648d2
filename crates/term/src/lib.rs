//! Sorts, the hash-consed term DAG, values and the evaluator. Internal to Plait.
//!
//! The operator set is small: the constructors in `build` express the rest of SMT-LIB (`>=`, `-`, `=>`,
//! `str.at`, `re.+`, ...) by the standard's own definitions.

mod apply;
mod binder;
mod build;
mod compact;
mod evaluate;
pub mod function;
mod id;
mod language;
pub mod long;
mod numbers;
mod op;
mod pattern;
mod signature;
mod sort;
mod store;
mod theory;
mod traverse;
mod value;
pub mod words;

pub use binder::Quantifier;
pub use evaluate::{Evaluator, Undefined};
pub use function::StringFunction;
pub use id::{Args, Term, TermMap, TermSet};
pub use op::{ArrayOp, BitsOp, Deferred, Function, Literal, Op, PatternId, PeerOp, RealOp, SeqOp, Symbol};
pub use pattern::Pattern;
pub use sort::{Constructor, Datatype, Scalar, Selector, Sort, SortId, SortMark, Sorts, Variant};
pub use store::{Declaration, Terms};
pub use value::{Lambda, Model, Table, Text, Value};
