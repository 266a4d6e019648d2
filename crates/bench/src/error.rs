//! What can keep a run or a report from being made. A solver's failure is a result, never an error.

use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}: {source}", path.display())]
    File { path: PathBuf, source: std::io::Error },
    #[error("{}:{line}: {reason}", path.display())]
    Malformed { path: PathBuf, line: usize, reason: String },
    /// The request makes no sense, or does not fit the results already there.
    #[error("{0}")]
    Invalid(String),
    #[error("cannot supervise a run: {0}")]
    Supervision(#[from] std::io::Error),
    #[error("cannot draw the plot: {0}")]
    Plot(String),
    #[error("interrupted; the same command resumes the run")]
    Interrupted,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Names the file in an I/O error; made for `map_err`.
    pub fn at(path: &Path) -> impl Fn(std::io::Error) -> Error {
        move |source| Error::File { path: path.to_owned(), source }
    }
}
