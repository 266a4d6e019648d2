//! ECMAScript patterns as automata and prioritised transducers. Internal to Plait.
//!
//! Everything here exists twice. [`Pattern::match_whole`] and [`Substitution::apply`] backtrack over a known
//! subject, and check models. [`Pattern::language`] and the images of a [`Substitution`] serve the solver.
//! The two routes share only the syntax tree. A pattern with back-references has no language, only [bounds](Pattern::bound).

mod automaton_text;
mod bounds;
mod captures;
mod cursor;
mod matcher;
mod pattern;
pub mod relation;
mod substitution;
mod symbolic;
mod syntax;
mod template;
mod unicode;

pub use automaton_text::parse_automaton;
pub use bounds::{Bound, Texts};
pub use cursor::SyntaxError;
pub use matcher::Match;
pub use pattern::{Group, Look, MAX_DEPTH, Node, Pattern, Quantifier, Side};
pub use substitution::Substitution;
pub use symbolic::ignoring_case;
pub use syntax::Flags;
pub use template::{Occurrences, Piece};
pub use unicode::Cases;
