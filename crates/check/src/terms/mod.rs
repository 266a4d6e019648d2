//! Terms, which exist only in normal form.

mod fold;
mod linear;
mod normal;
mod store;

pub(crate) use store::LAST_LETTER;
pub use store::{Op, Term, Terms};
