//! `plait bench`: every contestant on every benchmark, a few at a time, each result written as it comes.

mod archive;
mod certificates;
mod expected;
mod interruption;
mod offspring;
mod plan;
mod queries;
mod script;
mod solver_command;
mod suite;
mod transcript;
mod trial;
mod validate;
pub mod warden;

pub use plan::Plan;
pub use solver_command::SolverCommand;
