//! The theories beside strings and integers, each against brute force.

mod arrays;
mod bits;
mod brute_force;
mod datatypes;
mod functions;
mod library;
mod operators;
mod products;
mod quantifiers;
mod reals;
mod references;
mod sequences;

/// The replies to a script, on one line.
fn replies(script: &str) -> String {
    plait_smt::Solver::default().execute(script).split_whitespace().collect::<Vec<_>>().join(" ")
}
