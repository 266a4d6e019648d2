//! Checks a certificate against a script, as `docs/certificates.md` specifies. It depends on no other Plait crate.

mod budget;
mod certificate;
pub mod columns;
pub mod command;
pub mod delay;
mod function;
pub mod languages;
mod read;
mod rules;
mod schemas;
mod script;
mod terms;

pub use budget::{Budget, Checked, Refusal};
pub use certificate::check;
pub use dashu_int::IBig;
pub use function::{Function, Sort};
pub use schemas::Schemas;
pub use script::Script;
pub use terms::{Op, Term, Terms};
