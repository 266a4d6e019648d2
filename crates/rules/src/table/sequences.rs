//! Sequences.

use crate::rule::rules;

rules! {
    after super::reals::END;

    Rewrite SEQUENCE_AS_STRING "sequence-as-string" "a sequence that is compared or searched becomes a string whose letters stand for its elements";
    Rewrite SEQUENCE_LENGTH "sequence-length" "the length of a sequence follows from those of its operands";
    Rewrite READ_SEQUENCE "read-sequence" "inside a sequence, nth looks through units, concatenation, extract, update, reversal and ite";
    Lemma SEQUENCE_ALPHABET "sequence-alphabet" "sequences over a sort with n values use only n letters";
    Lemma LETTER_AT "letter-at" "inside a sequence s, the letter at position i is that of nth(s, i)";
    Lemma LETTER_OF_ELEMENT "letter-of-element" "two elements have the same letter exactly if they are equal";
    Lemma SEQUENCE_AGREEMENT "sequence-agreement" "equal sequences have equal lengths, and agree at each position";
    Lemma SEQUENCE_DIFFERENCE "sequence-difference" "different sequences differ in length or at some position";
}
