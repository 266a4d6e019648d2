//! Bit-vectors.

use crate::rule::rules;

rules! {
    after super::quantifiers::END;
}
