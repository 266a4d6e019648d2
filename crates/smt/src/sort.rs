//! The sorts that the library's terms have.

use std::fmt;

use plait_parser::print;
use plait_term::{Scalar, Sorts};

/// The sorts of strings and integers, which a [`Term`](crate::Term) has. [`AnySort`] has the others too.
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

/// The sort of an [`Expr`](crate::Expr). It displays in SMT-LIB's syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnySort {
    /// One of the four that strings and integers need.
    Core(Sort),
    /// Rational numbers.
    Real,
    /// Code points up to 0x2FFFF.
    Char,
    /// With the width.
    BitVec(u32),
    /// With the sorts of the indices and of the elements.
    Array(Box<AnySort>, Box<AnySort>),
    /// With the sort of the members. Its values are arrays of Booleans.
    Set(Box<AnySort>),
    /// With the sort of the elements.
    Seq(Box<AnySort>),
    /// A datatype or a declared sort, or any other that is known by its name, with its arguments.
    Named(String, Vec<AnySort>),
}

impl AnySort {
    /// The arrays from `index` to `element`.
    pub fn array(index: impl Into<AnySort>, element: impl Into<AnySort>) -> AnySort {
        AnySort::Array(Box::new(index.into()), Box::new(element.into()))
    }

    /// The sequences of `element`.
    pub fn seq(element: impl Into<AnySort>) -> AnySort {
        AnySort::Seq(Box::new(element.into()))
    }

    /// The sort with this name and no arguments.
    pub fn named(name: &str) -> AnySort {
        AnySort::Named(name.into(), Vec::new())
    }

    pub(crate) fn of(sorts: &Sorts, sort: plait_term::Sort) -> AnySort {
        use plait_term::Sort as Internal;
        let arguments: Vec<AnySort> =
            sorts.arguments(sort).iter().map(|&inner| AnySort::of(sorts, inner)).collect();
        match sort {
            Internal::Bool => Sort::Bool.into(),
            Internal::Int => Sort::Int.into(),
            Internal::String => Sort::String.into(),
            Internal::RegLan => Sort::RegLan.into(),
            Internal::Real => AnySort::Real,
            Internal::BitVec(width) => AnySort::BitVec(width),
            Internal::Array(_) if sorts.is_set(sort) => AnySort::Set(Box::new(arguments[0].clone())),
            Internal::Array(_) => AnySort::array(arguments[0].clone(), arguments[1].clone()),
            Internal::Seq(_) => AnySort::seq(arguments[0].clone()),
            Internal::Scalar(_) if sorts.as_scalar(sort) == Some(&Scalar::Char) => AnySort::Char,
            Internal::Scalar(_) | Internal::Datatype(_) => {
                AnySort::Named(print::unquoted(&sorts.head_name(sort)).into(), arguments)
            }
        }
    }
}

impl From<Sort> for AnySort {
    fn from(sort: Sort) -> AnySort {
        AnySort::Core(sort)
    }
}

impl fmt::Display for AnySort {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            AnySort::Core(sort) => sort.fmt(formatter),
            AnySort::Real => formatter.write_str("Real"),
            AnySort::Char => formatter.write_str("Unicode"),
            AnySort::BitVec(width) => write!(formatter, "(_ BitVec {width})"),
            AnySort::Array(index, element) => write!(formatter, "(Array {index} {element})"),
            AnySort::Set(member) => write!(formatter, "(Set {member})"),
            AnySort::Seq(element) => write!(formatter, "(Seq {element})"),
            AnySort::Named(indexed, _) if indexed.starts_with("(_ ") => formatter.write_str(indexed),
            AnySort::Named(name, arguments) if arguments.is_empty() => {
                formatter.write_str(&print::symbol(name))
            }
            AnySort::Named(name, arguments) => {
                write!(formatter, "({}", print::symbol(name))?;
                arguments.iter().try_for_each(|argument| write!(formatter, " {argument}"))?;
                formatter.write_str(")")
            }
        }
    }
}
