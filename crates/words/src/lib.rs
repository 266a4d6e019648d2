//! The word layer: the theory of strings, as far as the word-level engines share it. Internal to Plait.
//!
//! Extended functions are reduced to [`Basic`] constraints when they become relevant (`reduce`), lengths and
//! simple languages prune partial assignments (`prune`), and a final check hands each connected
//! [`Conjunction`] to the engine's [`Procedure`] (`components`, `theory`). [`search`] decides what is left once
//! the equations are gone, and builds the model.

mod basic;
mod components;
mod driver;
pub mod equations;
pub mod images;
mod languages;

mod open_replace;
mod prune;
mod reduce;
pub mod search;
mod shortcuts;
mod theory;
mod translate;
mod unknowns;

pub use basic::{
    Application, Basic, Concat, Conjunction, Kind, Parameter, Procedure, Satisfiability, Token, Valuation,
    as_word, concatenation, length, letters, runs, variables,
};
pub use driver::{KeptSearch, solve};
pub use search::solve_leaf;
pub use shortcuts::SHORTCUTS;
