//! Real arithmetic.

use crate::rule::rules;

rules! {
    after super::bits::END;
}
