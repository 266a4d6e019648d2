//! Patterns as automata and substitutions as transducers, for reasoning about unknown subjects.

mod captured;
mod condition;
mod language;
mod post_image;
mod pre_image;
mod product;
mod program;
mod stepper;
mod streaming;
mod tapes;

pub use language::ignoring_case;
pub(crate) use streaming::Streaming;

/// Runs one level of a recursion whose depth depends on the input.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 2 << 20, level)
}
