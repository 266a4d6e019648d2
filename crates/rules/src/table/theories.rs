//! The refinement loop, uninterpreted functions and sorts, datatypes and arrays.

use crate::rule::rules;

rules! {
    after super::adt::END;

    Pass REFINE "refine" "terms of the other theories give way to variables, and a model that breaks their laws is answered with lemmas";
    Rewrite FOLD_CONSTANTS "fold-theory-constants" "an operator of another theory on constants is its value";
    Rewrite SOLVE_EQUATION "solve-theory-equation" "if x = t is asserted and t does not hold x, then x stands for t in the other theories";
    Model GUESS "guess" "a model is first sought under assumptions that would make it obey a theory";
    Rewrite LOWER_FUNCTION "lower-function" "an application of an uninterpreted function becomes a variable";
    Rewrite LOWER_OPAQUE "lower-opaque" "a term outside the language, such as one of floating point, becomes a variable, which over-approximates it";
    Lemma CONGRUENCE "congruence" "two applications of one function to equal arguments are equal";
    Rewrite NUMBER_SCALARS "number-scalars" "a character, a float or a value of a declared sort becomes its number";
    Rewrite OPEN_CONSTRUCTOR "open-constructor" "a tester, a selector or an equation looks into a constructor, and into both branches of an ite";
    Rewrite TAG_DATATYPE "tag-datatype" "a variable of a datatype becomes the number of its constructor, and its fields";
    Rewrite NUMBER_DATATYPE "number-datatype" "two variables of a large or recursive datatype are equal exactly if their numbers are";
    Lemma DATATYPE_DIFFERENCE "datatype-difference" "different values of a datatype have different constructors or differ in a field";
    Lemma DATATYPE_CYCLE "datatype-cycle" "no value of a datatype is a part of itself";
    Rewrite READ_OVER_WRITE "read-over-write" "select(store(a, i, v), j) is v if i = j, and else select(a, j); likewise for constant arrays, ite and the operators on sets";
    Lemma ARRAY_DIFFERENCE "array-difference" "different arrays differ at some index";
    Lemma ARRAY_AGREEMENT "array-agreement" "equal arrays agree at each index";
    Lemma UNWRITTEN_INDEX "unwritten-index" "a sort with more values than there are stores has an index that none of them writes";
}
