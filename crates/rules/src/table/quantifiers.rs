//! Quantifiers and recursive functions.

use crate::rule::rules;

rules! {
    after super::products::END;

    Rewrite DIVISIBILITY "divisibility" "c*k + r = 0 has an integer solution k exactly if c divides r";
}
