//! Regular languages, carried through equations, concatenations and replacements, and held against the rest of a case.

mod chains;
mod classes;
mod conditions;
mod facts;
mod graph;
mod lengths;
mod letters;
mod memberships;
mod periods;
mod shapes;
mod splits;

pub use chains::compare_chains;
pub use conditions::Condition;
pub use graph::Graph;
pub use lengths::correct_lengths;
pub use letters::{correct_letters, read_all_letters};
pub use memberships::language_in;
pub use periods::share_period;
pub use splits::{split, split_subjects};
