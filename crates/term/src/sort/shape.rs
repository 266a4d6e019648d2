//! What sorts are made of.

use std::sync::Arc;

use dashu_int::UBig;
use plait_automata::MAX_CHAR;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    Bool,
    Int,
    String,
    RegLan,
    Real,
    /// With the width, which is positive.
    BitVec(u32),
    /// Its values are numbered, and have no parts.
    Scalar(SortId),
    Datatype(SortId),
    /// A set is an array of Booleans.
    Array(SortId),
    /// Never of characters: that is `String`.
    Seq(SortId),
}

impl Sort {
    pub const CHAR: Sort = Sort::Scalar(SortId::CHAR);

    /// Whether it is one of the four sorts that preprocessing and the engines know.
    pub fn is_core(self) -> bool {
        matches!(self, Sort::Bool | Sort::Int | Sort::String | Sort::RegLan)
    }

    pub(super) fn id(self) -> Option<SortId> {
        match self {
            Sort::Scalar(id) | Sort::Datatype(id) | Sort::Array(id) | Sort::Seq(id) => Some(id),
            Sort::Bool | Sort::Int | Sort::String | Sort::RegLan | Sort::Real | Sort::BitVec(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SortId(pub(crate) u32);

impl SortId {
    pub const CHAR: SortId = SortId(0);
}

/// A declared datatype, which may have parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Datatype(pub(super) u32);

/// A constructor of one instance of a datatype.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constructor(pub(crate) u32);

/// A field of one [`Constructor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Selector(pub(crate) u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Char,
    /// By `declare-sort`, with its name as it is printed.
    Declared(Arc<str>),
    /// The widths of the exponent and of the significand. Such values are carried and compared, but not computed with.
    /// They are numbered from +0 to +oo, then from -0 to -oo, and NaN is last.
    Float(u32, u32),
    RoundingMode,
    /// In the fields of a datatype or the body of `define-sort`, the argument at this position.
    Parameter(usize),
    /// Of a theory that Plait lacks, as it is printed.
    Foreign(Arc<str>),
}

impl Scalar {
    /// The number of its values, if that is fixed.
    pub fn size(&self) -> Option<UBig> {
        match *self {
            Scalar::Char => Some((MAX_CHAR + 1).into()),
            Scalar::Float(exponent, significand) => Some(Scalar::infinity(exponent, significand) * 2u8 + 3u8),
            Scalar::RoundingMode => Some(5u8.into()),
            Scalar::Declared(_) | Scalar::Parameter(_) | Scalar::Foreign(_) => None,
        }
    }

    /// The number of +oo among the floats of these widths, which is also its bits.
    pub fn infinity(exponent: u32, significand: u32) -> UBig {
        ((UBig::ONE << exponent as usize) - 1u8) << (significand as usize - 1)
    }
}

/// A sort of the table is a head applied to arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Scalar(Scalar),
    Datatype(Datatype),
    Array,
    /// With the arguments of an array of Booleans.
    Set,
    Seq,
}

impl Head {
    pub fn sort(&self, id: SortId) -> Sort {
        match self {
            Head::Scalar(_) => Sort::Scalar(id),
            Head::Datatype(_) => Sort::Datatype(id),
            Head::Array | Head::Set => Sort::Array(id),
            Head::Seq => Sort::Seq(id),
        }
    }
}
