//! Literals.

use std::fmt;
use std::ops::Not;

use plait_arith::Tag;

/// A Boolean variable or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub const TRUE: Lit = Lit(0);
    pub const FALSE: Lit = Lit(1);

    #[inline]
    pub(crate) fn positive(var: usize) -> Lit {
        Lit(2 * var as u32)
    }

    #[inline]
    pub(crate) fn var(self) -> usize {
        self.0 as usize / 2
    }

    /// Dense, for tables with an entry per literal.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The literal or its negation.
    #[inline]
    pub fn signed(self, positive: bool) -> Lit {
        if positive { self } else { !self }
    }

    /// The tag under which the arithmetic solver knows this literal.
    #[inline]
    pub(crate) fn tag(self) -> Tag {
        self.0
    }

    #[inline]
    pub(crate) fn from_tag(tag: Tag) -> Lit {
        Lit(tag)
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}b{}", if self.is_positive() { "" } else { "!" }, self.var())
    }
}
