//! Internal to Plait: regular languages and transducers over character classes.
//!
//! Every language is an [`Re`], an id in the hash-consed pool [`Regexes`]. A state of an explicit [`Nfa`] is
//! one kind of node, so expressions and automata mix freely and share one lazy emptiness test.

mod charset;
mod edge;
mod length_set;
mod nfa;
pub mod parikh;
mod regex;
mod runs;
mod transducer;

pub use charset::{CharSet, minterms};
pub use edge::{Edge, overlaps};
pub use length_set::{LengthSet, Progression};
pub use nfa::{Automaton, Nfa, NfaBuilder, State, explore};
pub use regex::{Edges, Literal, LoopLaw, Node, Re, Regexes, Replace};
pub use runs::{Run, Runs, WORD_TOO_LONG};
pub use transducer::{
    Agreement, Coincidence, Correspondence, Exits, Move, Output, Outputs, ParikhGraph, ParikhLabel,
    Transducer,
};

/// A code point, at most [`MAX_CHAR`].
pub type Char = u32;
pub type Word = Vec<Char>;

/// The last character of SMT-LIB's alphabet.
pub const MAX_CHAR: Char = 0x2FFFF;
