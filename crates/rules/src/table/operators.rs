//! The operators of Z3 and cvc5, and back-references.

use crate::rule::rules;

rules! {
    after super::theories::END;
}
