//! Objectives, and what a check finds out about them.

use std::fmt;

use plait_term::Term;

use crate::Ratio;

/// What one `minimize`, `maximize` or `assert-soft` asks for.
#[derive(Clone)]
pub(crate) struct Wish {
    pub term: Term,
    pub aim: Aim,
    /// The term as written, or the group of a soft assertion.
    pub name: String,
    /// The position of its objective, which the soft assertions of one group share.
    pub objective: usize,
}

#[derive(Clone)]
pub(crate) enum Aim {
    Least,
    Greatest,
    /// The formula should hold, and costs this much otherwise.
    True(Ratio),
}

/// One end of the range in which the best value of an objective lies. It displays as Z3 writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// Below every number.
    MinusInfinity,
    /// A number.
    Finite(Ratio),
    /// Above every number.
    Infinity,
}

impl fmt::Display for Bound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::MinusInfinity => formatter.write_str("(* (- 1) oo)"),
            Bound::Finite(value) => value.fmt(formatter),
            Bound::Infinity => formatter.write_str("oo"),
        }
    }
}

/// What is known of the best value of one objective. It displays as its entry in `get-objectives`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// The term as a script wrote it, or the group of soft assertions. It is empty for a term from the library.
    pub name: String,
    /// The best value is no less.
    pub lower: Bound,
    /// The best value is no greater.
    pub upper: Bound,
}

impl Optimum {
    /// The best value, if the bounds meet. It is infinite for an objective that is proved to be unbounded.
    pub fn value(&self) -> Option<&Bound> {
        (self.lower == self.upper).then_some(&self.lower)
    }
}

impl fmt::Display for Optimum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value() {
            Some(value) => write!(formatter, "({} {value})", self.name),
            None => write!(formatter, "({}  (interval {} {}))", self.name, self.lower, self.upper),
        }
    }
}
