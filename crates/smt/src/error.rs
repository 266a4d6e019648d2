//! The one error type of the library.

use std::fmt;

use plait_budget::Stop;
use plait_parser::Excerpt;

/// Why a call or a command was refused. It had no effect, and the solver is still usable.
///
/// An error in SMT-LIB text displays as `line:column: message`.
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    place: Option<Box<(Excerpt, Option<String>)>>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error { message: message.into(), place: None }
    }

    pub(crate) fn located(excerpt: Excerpt, error: plait_parser::Error) -> Error {
        Error { message: error.message, place: Some(Box::new((excerpt, error.suggestion))) }
    }

    /// For text that the user did not write.
    pub(crate) fn without_place(self) -> Error {
        Error { place: None, ..self }
    }

    /// The line and the column in the text, counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_deref().map(|(excerpt, _)| (excerpt.position.line, excerpt.position.column))
    }

    /// For a person: the source line, a marker under the fault, and the nearest name to a misspelt one.
    pub fn annotation(&self) -> Option<String> {
        let (Excerpt { position, before, marked, after }, suggestion) = self.place.as_deref()?;
        let line = position.line.to_string();
        let (margin, indent) = (" ".repeat(line.len()), " ".repeat(before.chars().count()));
        let marker = "^".repeat(marked.chars().count().max(1));
        let hint = suggestion.as_ref().map_or(String::new(), |name| format!(" did you mean `{name}`?"));
        Some(format!(" {line} | {before}{marked}{after}\n {margin} | {indent}{marker}{hint}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.position() {
            write!(formatter, "{line}:{column}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error::new(stop.to_string())
    }
}
