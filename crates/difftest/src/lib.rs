//! The differential tester: random formulas, every engine alone, and an independent judge. Internal to Plait.
//!
//! A seed fixes a script, the engines' options, the rules that are off and, since the limit is counted in ticks, every reply.

mod brute;
mod campaign;
mod expr;
mod forgery;
mod generate;
mod judge;
mod printed;
mod profile;
mod reference;
mod script;
mod setup;
mod shrink;
mod tally;
#[cfg(test)]
mod tests;
mod trial;

pub use campaign::Campaign;
pub use forgery::Forgeries;
pub use generate::random_script;
pub use judge::Failure;
pub use profile::Profile;
pub use tally::Tally;
pub use trial::Trial;
