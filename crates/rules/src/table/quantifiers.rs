//! Quantifiers and recursive functions.

use crate::rule::rules;

rules! {
    after super::products::END;

    Rewrite DIVISIBILITY "divisibility" "c*k + r = 0 has an integer solution k exactly if c divides r";
    Rewrite NARROW_BINDER "narrow-binder" "a universal drops its unused variables, goes into each conjunct, and leaves the disjuncts that do not need it";
    Rewrite MERGE_BINDERS "merge-binders" "a universal takes over the variables of one that is a disjunct of its body";
    Rewrite SOLVE_BOUND_VARIABLE "solve-bound-variable" "if x = t is a premise under a universal over x, or can be solved for x, then t stands for x";
    Rewrite EXPAND_SMALL_SORT "expand-small-sort" "a universal over a sort with few values is the conjunction of its instances";
    Rewrite BIND_FIELDS "bind-fields" "a universal over the values of one constructor is one over its fields";
    Rewrite TEST_POINTS "test-points" "a formula that only compares an integer with other terms holds everywhere if it holds next to each of them";
    Rewrite QUANTIFIED_WORDS "quantified-words" "bound strings with regular constraints give way to their languages in the concatenation that holds them";
    Rewrite QUANTIFIED_POSITIONS "quantified-positions" "a universal over the positions of a string, with a regular body, is a membership of that string";
    Lemma QUANTIFIER_WITNESS "quantifier-witness" "if a universal is false, its body is false at some new constants";
    Lemma MATCH_TRIGGER "match-trigger" "a universal implies its instance at terms that match one of its patterns";
    Lemma COUNTEREXAMPLE_INSTANCE "counterexample-instance" "a universal implies its instance at terms for which a candidate model breaks it";
    Lemma EXPAND_RANGE "expand-range" "a universal over a range of integers implies its instances at the first of them";
    Model COMPLETE_MODEL "complete-model" "functions and arrays are given values that suit the universals, wherever no term has fixed them";
    Model FINITE_UNIVERSE "finite-universe" "a declared sort has only the values that the model mentions";
    Rewrite EVALUATE_CALL "evaluate-call" "a recursive function on constants is the value that its definition computes";
    Lemma UNFOLD_CALL "unfold-call" "a call of a recursive function equals its body at those arguments";
    Lemma CALL_VALUE "call-value" "if the arguments of a recursive call have these values, it has the value computed from them";
}
