//! SMT-LIB text to commands and terms, and back to text. Internal to Plait.
//!
//! A [`Reader`] cuts a stream into S-expressions, and an [`Environment`] turns each into a [`Command`]. Nothing
//! recurses on the depth of the input. Parsed terms keep their syntax and use no regex of the pool other than
//! its constants, so they can be copied to a fresh store.

mod command;
mod datatypes;
mod declare;
mod elaborate;
mod encoding;
mod environment;
mod error;
mod literal;
mod members;
mod omissions;
mod open_sorts;
mod operator;
mod position;
pub mod print;
mod reader;
mod sexp;
mod signature;
mod sorts;
mod tables;
mod transducer;

pub use command::{Command, Written};
pub use environment::{Definition, Environment, Mark, Origin};
pub use error::{Error, nearest};
pub use omissions::Author;
pub use position::{Excerpt, Position};
pub use reader::Reader;
pub use sexp::{Items, Kind, Sexp, Tree};

use plait_term::{Term, Terms};

/// Every assertion of a script, whatever its other commands. For tests, which want errors as text.
pub fn parse_assertions(terms: &mut Terms, script: &str) -> Result<Vec<Term>, String> {
    let mut reader = Reader::new(script.as_bytes());
    let mut environment = Environment::default();
    let mut assertions = Vec::new();
    while reader.advance().map_err(|error| error.to_string())? {
        let read = reader.tree().and_then(|tree| {
            if let Command::Assert(assertion) = environment.command(terms, tree.root())? {
                assertions.push(assertion.term);
            }
            Ok(())
        });
        read.map_err(|error| format!("{}: {error}", reader.excerpt(&error).position))?;
    }
    plait_expand::Expander::default().formulas(terms, &assertions).map_err(|stop| stop.to_string())
}
