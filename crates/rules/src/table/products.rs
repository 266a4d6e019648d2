//! Products of unknowns, and division by an unknown.

use crate::rule::rules;

rules! {
    after super::operators::END;

    Rewrite LOWER_DIVISION_BY_ZERO "lower-division-by-zero" "div(n, 0) and mod(n, 0) are uninterpreted functions of n";
    Rewrite LOWER_DIVISION "lower-division" "div(n, d) becomes a variable q with d = 0 or 0 <= n - d*q < abs(d), and mod(n, d) becomes n - d*q";
    Rewrite LOWER_PRODUCT "lower-product" "a product of unknowns becomes a variable, which over-approximates it";
    Lemma PRODUCT_SMALL_FACTOR "product-small-factor" "a = k implies a*b = k*b, for each k from -4 to 4";
    Lemma PRODUCT_MAGNITUDE "product-magnitude" "a > 0 and b > 0 imply a*b >= a + b - 1, and likewise for the other signs";
}
