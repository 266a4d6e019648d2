//! The constants of the sorts that are not core, and what the operators of the other theories do with them.
//!
//! Such a value is a term in a normal form, so values are compared and shared as terms are.

mod arrays;
mod bits;
mod enumerate;
mod peers;
mod reals;
mod sequences;
