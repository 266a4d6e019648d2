//! The library and the script interpreter, through the public interface.

mod cases;
mod incremental;
mod library;
mod scripts;

/// Declarations and assertions that keep every engine busy.
const HOPELESS: &str = include_str!("pigeonhole.smt2");
