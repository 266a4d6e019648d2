//! Products of unknowns, division by an unknown, and powers.

use crate::rule::rules;

rules! {
    after super::operators::END;

    Rewrite LOWER_DIVISION_BY_ZERO "lower-division-by-zero" "div(n, 0) and mod(n, 0) are uninterpreted functions of n";
    Rewrite LOWER_DIVISION "lower-division" "div(n, d) becomes a variable q with d = 0 or 0 <= n - d*q < abs(d), and mod(n, d) becomes n - d*q";
    Rewrite LOWER_PRODUCT "lower-product" "a product of unknowns becomes a variable, which over-approximates it";
    Lemma PRODUCT_SMALL_FACTOR "product-small-factor" "a = k implies a*b = k*b, for each k from -4 to 4";
    Lemma PRODUCT_MAGNITUDE "product-magnitude" "a > 0 and b > 0 imply a*b >= a + b - 1, and likewise for the other signs";
    Lemma PRODUCT_DISTRIBUTION "product-distribution" "a product of sums equals the polynomial that multiplying it out gives";
    Lemma PRODUCT_TANGENT "product-tangent" "for constants i and j, a >= i and b >= j imply (a - i)*(b - j) >= 0, and likewise for the other signs";
    Lemma PRODUCT_BOUND "product-bound" "for a constant k, a >= k and b > 0 imply a*b >= k*b + a - k, and likewise for the other signs";
    Lemma PRODUCT_SQUARE "product-square" "for constants i and j, (a - i)*(a - i - 1) >= 0, and i <= a <= j implies (a - i)*(a - j) <= 0";
    Lemma PRODUCT_SHARED_FACTOR "product-shared-factor" "a*c - b*c has the bounds of the product (a - b)*c, which also relates quotients by one divisor";
    Lemma PRODUCT_ORDER "product-order" "abs(a) <= abs(c) and abs(b) <= abs(d) imply abs(a*b) <= abs(c*d), and a larger factor adds at least the other";
    Lemma PRODUCT_BINOMIAL "product-binomial" "a*a + b*b - 2*a*b is the square of a - b, and a*a + b*b + 2*a*b that of a + b";
    Lemma PRODUCT_REGROUPING "product-regrouping" "a*(b*c) has the bounds of the product of b and a*c";
    Lemma QUOTIENT_MULTIPLES "quotient-multiples" "the multiples of d in a dividend, less d times the quotient by d, are one product with the factor d";
    Split PRODUCT_RESIDUE "product-residue" "for a constant m, a = i and b = j imply a*b = i*j modulo m, for all i and j below m";
    Split PRODUCT_DIVISORS "product-divisors" "a*b = k, for a constant k other than 0, implies that a is one of the divisors of k";
    Split PRODUCT_DIGITS "product-digits" "where a is bounded, a*b is the sum of the multiples of b by the binary digits of a";
    Model PIN_FACTORS "pin-factors" "a model is sought in which one factor of each product, and each exponent, keeps its last value";
    Model SHORTEN_FACTORS "shorten-factors" "a model is sought in which one factor of each product has few binary digits";
    Rewrite EXPAND_POWER "expand-power" "a power with a constant exponent from 0 to 64 is a product";
    Rewrite LOWER_POWER "lower-power" "a power becomes a variable with its sign and its trivial cases, and an uninterpreted function where the exponent is negative";
    Lemma POWER_EXPONENT "power-exponent" "e = k implies b^e = b^k, for a natural constant k";
    Lemma POWER_GROWTH "power-growth" "for constants c >= 2 and k >= 0, abs(b) >= c and e >= k imply abs(b^e) >= c^k, and likewise from above";
    Lemma POWER_STEP "power-step" "for e >= 0 and a natural constant k, f = e + k implies b^f = b^k * b^e, and a larger f gives no less if b > 0";
}
