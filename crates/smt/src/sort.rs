//! The sorts that the library's terms have.

use std::fmt;

/// The sorts of strings and integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    /// Truth values.
    Bool,
    /// Integers of any size.
    Int,
    /// Sequences of code points up to 0x2FFFF.
    String,
    /// Regular languages.
    RegLan,
}

impl Sort {
    pub(crate) fn of(sort: plait_term::Sort) -> Option<Sort> {
        [Sort::Bool, Sort::Int, Sort::String, Sort::RegLan].into_iter().find(|core| core.internal() == sort)
    }

    pub(crate) fn internal(self) -> plait_term::Sort {
        match self {
            Sort::Bool => plait_term::Sort::Bool,
            Sort::Int => plait_term::Sort::Int,
            Sort::String => plait_term::Sort::String,
            Sort::RegLan => plait_term::Sort::RegLan,
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}
