//! The prover, which writes certificates. Each lemma is an instance of the checker's schemas, or follows from some.

use crate::rule::rules;

rules! {
    after super::sequences::END;

    Lemma PROVE_DEFINITION "prove-definition" "a term meets the schemas that define its operator";
    Lemma PROVE_CONGRUENCE "prove-congruence" "a function has equal values at equal arguments";
    Lemma PROVE_BY_SUBSTITUTION "prove-by-substitution" "a variable in a pattern or a language may be replaced by the constant that it equals";
    Lemma PROVE_BY_UNFOLDING "prove-by-unfolding" "a repeated replacement, or a membership in a language with variables, meets one more step of its definition";
    Lemma PROVE_PRODUCT "prove-product" "a product is linear once one factor has a value";
    Lemma PROVE_BY_CANCELLING "prove-by-cancelling" "an equation falls in two where both sides have a prefix of one length";
    Lemma PROVE_BY_COUNTING "prove-by-counting" "equal strings have equally many of each letter";
    Lemma PROVE_PERIOD "prove-period" "a string that overlaps itself is periodic, and two strings with one period and one length are equal";
    Lemma PROVE_SAME_LETTER "prove-same-letter" "two positions that a chain of equal stretches connects hold one letter";
    Lemma PROVE_DIFFERENCE "prove-difference" "different strings of one length differ at a first and a last position";
    Lemma PROVE_FIRST_MATCH "prove-first-match" "no match comes before the first";
    Lemma PROVE_DIGITS "prove-digits" "a numeral is made of digits, and its value is their weighted sum";
    Lemma PROVE_MAGNITUDE "prove-magnitude" "the value of a numeral lies between the powers of ten that its length gives";
    Lemma PROVE_BY_COLUMNS "prove-by-columns" "numerals in regular languages, read column by column, cannot meet some linear constraints";
    Lemma PROVE_EMPTY "prove-empty" "the languages that equations and functions carry to one string have no common word";
    Lemma PROVE_BY_DELAY "prove-by-delay" "two chains of replacements over one string, run side by side with a bounded delay, agree on every word or on none";
    Lemma PROVE_LENGTHS "prove-lengths" "a string has a length that its language has";
    Lemma PROVE_LETTERS "prove-letters" "a string has letters that its language allows at their positions";
    Lemma PROVE_BY_CASES "prove-by-cases" "a string is in a language, or it is not";
}
