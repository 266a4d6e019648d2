//! What an operator table is made of.
//!
//! The indices of `((_ f i j) x)` become integer arguments after the others, as if it were `(f x i j)`. Several
//! operators may have one name: the first whose signature fits counts, and else the first that fits by coercion.

use plait_expand::Built;
use plait_term::{Term, Terms};

use crate::signature::Signature;

/// Makes the term from arguments that fit the signature.
pub(crate) type Build = fn(&mut Terms, &[Term]) -> Built;

/// For an operator whose indices are weights: any number of them, and of either sign.
pub(crate) const WEIGHTS: usize = usize::MAX;

pub(crate) struct Operator {
    /// The standard name, then other spellings.
    pub names: &'static [&'static str],
    pub signature: Signature<'static>,
    /// How many of the last arguments may be written as indices.
    pub indices: usize,
    /// Whether it is written `(as name sort)`. Some value of that sort becomes its last argument.
    pub is_ascribed: bool,
    pub build: Build,
}

impl Operator {
    pub const fn new(
        names: &'static [&'static str],
        signature: Signature<'static>,
        build: Build,
    ) -> Operator {
        Operator { names, signature, indices: 0, is_ascribed: false, build }
    }

    pub const fn indexed(self, indices: usize) -> Operator {
        Operator { indices, ..self }
    }

    pub const fn ascribed(self) -> Operator {
        Operator { is_ascribed: true, ..self }
    }
}

/// An operator that the term store has as it is.
macro_rules! direct {
    ($names:expr, $signature:expr, $op:expr) => {
        $crate::operator::Operator::new($names, $signature, |terms, args| Ok(terms.app($op, args)))
    };
}

pub(crate) use direct;
