//! From text to terms. Scripts, schemas and certificates all go through one reader.

mod declarations;
mod evaluate;
mod expressions;
mod operators;
mod scope;
mod syntax;

pub(crate) use declarations::Declarer;
pub(crate) use evaluate::Dialect;
pub(crate) use expressions::Reader;
pub(crate) use scope::{Meaning, Name};
pub(crate) use syntax::{MAX_TEXT, Source};
