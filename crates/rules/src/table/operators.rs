//! The operators of Z3 and cvc5, and back-references.

use crate::rule::rules;

rules! {
    after super::theories::END;

    Rewrite CASE_OF_CONCAT "case-of-concat" "to_lower(s ++ t) becomes to_lower(s) ++ to_lower(t); likewise for to_upper";
    Rewrite CASE_TWICE "case-twice" "of two conversions of case in a row, only the outer one stays";
    Rewrite CASE_OF_NUMERAL "case-of-numeral" "a conversion of case is dropped around from_int and inside to_int";
    Rewrite CASE_OF_REVERSE "case-of-reverse" "to_lower(reverse(s)) becomes reverse(to_lower(s)); likewise for to_upper";
    Rewrite LENGTH_OF_CASE "length-of-case" "|to_lower(s)| and |to_upper(s)| become |s|";
    Rewrite CASE_UNCHANGED "case-unchanged" "an equation between s, to_lower(s) and to_upper(s) says that s lacks the letters that would change";
    Rewrite CASELESS_EQUATION "caseless-equation" "to_upper(s) = to_upper(t) becomes to_lower(s) = to_lower(t)";
    Rewrite DEFINE_UPDATE "define-update" "update(s, i, t) is s with as much of t as fits written from position i, and is as long as s";
    Lemma DEFINE_LAST_INDEX "define-last-index" "t occurs in s at last_indexof(s, t) and not later, or that is -1 and t does not occur";
    Lemma DEFINE_REGEX_INDEX "define-regex-index" "a match of R starts in s at indexof_re(s, R, i) and none between i and there, or that is -1 and none starts from i on";
    Lemma DEFINE_CHARACTER "define-character" "inside a string s, nth(s, i) is the character of at(s, i)";
    Lemma LOOSEN_CODE "loosen-code" "read as an integer, nth(s, i) outside the string s may also be a number that is no character's";
    Lemma REFERENCE_BOUNDS "reference-bounds" "a pattern with back-references lies between two regular languages, which have a case for each known text of a group";
    Lemma REFERENCE_EQUATIONS "reference-equations" "a string that matches a pattern is a concatenation of pieces, in which a back-reference is the piece of its group";
    Lemma REFERENCE_SPLIT "reference-split" "a string matches a pattern with back-references if some given substrings serve as its pieces";
    Lemma REFERENCE_VERDICT "reference-verdict" "a literal is in a pattern with back-references exactly if the matcher says so";
}
