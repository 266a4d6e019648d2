//! Languages that are not made of the standard's operators.

use std::any::Any;

use plait_automata::{Char, Re, Regexes};
use plait_budget::Ticked;

/// A language with its own syntax. The evaluator uses `matches`, so it checks `language` independently.
pub trait Pattern: Any + Send + Sync {
    fn language(&self, regexes: &mut Regexes) -> Ticked<Re>;

    fn matches(&self, word: &[Char]) -> Ticked<bool>;

    /// If not, `language` is an error, and only a membership in the pattern by itself has a value.
    fn is_regular(&self) -> bool {
        true
    }
}
