//! Sequences.

use crate::rule::rules;

rules! {
    after super::reals::END;
}
