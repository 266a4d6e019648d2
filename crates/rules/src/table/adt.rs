//! The `adt` engine.

use crate::rule::rules;

rules! {
    after super::bounded::END;

    Rewrite STRINGS_AS_LISTS "strings-as-lists" "a string is a list of code points, made of nil and cons, and its length is the size of the list" from "OSTRICH2, section III-A";
    Rewrite DEFINE_ON_LISTS "define-on-lists" "an operator on strings is its recursive definition on lists" from "OSTRICH2, section III-A";
    Lemma DEFINE_BY_DERIVATIVES "define-by-derivatives" "nil is in R exactly if R is nullable, and cons(c, x) exactly if x is in the derivative of R by c" from "OSTRICH2, section III-A";
    Lemma DEFINE_BY_TRANSDUCER "define-by-transducer" "from a state, a transducer takes x to y exactly if it accepts there, or some move reads the start of x, writes the start of y and leads to a state that takes the rest of x to the rest of y";
    Lemma DEFINE_BY_STRUCTURE "define-by-structure" "membership in a regex with variables, and a replacement of matches that depends on variables, are recursive functions that try each cut of the list";
    Lemma SIZE_BY_INDUCTION "size-by-induction" "the sizes of the arguments give or bound the size or the value of a result, as only induction on its definition would show";
    Lemma VALUE_AT_CANDIDATE "value-at-candidate" "a string function with no definition on lists has, at the arguments of a failed candidate, the value that evaluation gives";
}
