//! Regular languages, carried through equations, concatenations and replacements, and held against the rest of a case.

mod classes;
mod conditions;
mod facts;
mod graph;
mod lengths;
mod letters;
mod memberships;
mod shapes;
mod splits;

pub use conditions::Condition;
pub use graph::Graph;
pub use lengths::correct_lengths;
pub use letters::{correct_letters, read_all_letters};
pub use memberships::language_in;
pub use splits::{share_period, split, split_subjects};
