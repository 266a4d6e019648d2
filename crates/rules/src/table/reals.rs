//! Real arithmetic.

use crate::rule::rules;

rules! {
    after super::bits::END;

    Rewrite REALS_AS_INTEGERS "reals-as-integers" "a comparison or a floor of a rational combination of integers is one of integers, over a common denominator";
    Rewrite REAL_BOUND "real-bound" "a comparison of reals is a Boolean variable for an upper bound on a linear sum, and an equation is two";
    Lemma REAL_DEFINITION "real-definition" "an ite, a floor or a quotient of reals is a new variable with its defining property";
    Lemma REAL_BOUND_ORDER "real-bound-order" "an upper bound on a sum implies each weaker one";
    Lemma REAL_FARKAS "real-farkas" "bounds imply their positive combination in which all real variables cancel";
    Lemma REAL_COMMON_DENOMINATOR "real-common-denominator" "bounds on reals hold of integer numerators over one unknown positive denominator";
    Lemma REAL_PRODUCT_SIGN "real-product-sign" "the sign of (x - a)(y - b) is the product of the signs of its factors";
    Model REAL_PIN_FACTOR "real-pin-factor" "a product of reals is made linear by giving one factor a value";
}
