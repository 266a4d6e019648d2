//! The passes of preprocessing, and their steps.

use crate::rule::rules;

rules! {
    after super::query::END;

    // The list of assertions.
    Pass REWRITING "rewriting" "each assertion is rewritten bottom-up; without this pass, only into the engines' language";
    Rewrite SPLIT_CONJUNCTION "split-conjunction" "an asserted conjunction, or negated disjunction, is asserted operand by operand";
    Conflict FALSE_ASSERTION "false-assertion" "an assertion has become false";
    Conflict COMPLEMENTARY_ASSERTIONS "complementary-assertions" "a formula and its negation are both asserted";
    Pass COMPONENTS "components" "assertions that share no variable are solved apart";

    // Inlining.
    Pass INLINING "inlining" "definitions, asserted atoms and asserted bounds are put into the other assertions";
    Rewrite INLINE_BOOLEAN "inline-boolean" "an asserted p, not p or p = f defines the Boolean variable p, unless definitions form a cycle";
    Rewrite INLINE_INTEGER "inline-integer" "an asserted linear equation defines a variable with the coefficient 1 or -1, unless definitions form a cycle";
    Rewrite INLINE_STRING "inline-string" "an asserted x = s defines the string variable x, unless definitions form a cycle";
    Rewrite INLINE_LANGUAGE "inline-language" "an asserted r = e defines the RegLan constant r, unless definitions form a cycle";
    Rewrite ASSERTED_ATOM "asserted-atom" "an asserted formula is true where it occurs inside another assertion";
    Rewrite BOUNDED_ATOM "bounded-atom" "the asserted bounds on a sum decide its comparison with a constant inside another assertion, and those on |s| refute s = w for a literal w of another length";
    Rewrite WEAKER_BOUND "weaker-bound" "the tightest asserted bounds on a sum decide another asserted comparison of it with a constant";
    Rewrite MEETING_BOUNDS "meeting-bounds" "asserted bounds k <= t and t <= k become t = k";
    Conflict CROSSING_BOUNDS "crossing-bounds" "the asserted lower bound on a sum is above its asserted upper bound";

    // Lowering.
    Pass LOWERING "lowering" "languages that are not ground give way to Boolean variables";
    Rewrite LOWER_OPEN_LANGUAGE "lower-open-language" "a membership in a RegLan constant with no definition becomes a Boolean variable";
    Rewrite LOWER_LANGUAGE_TERM "lower-language-term" "any other use of a language that is not ground becomes a variable, which over-approximates it";
    Lemma LOWER_CONGRUENCE "lower-congruence" "equal strings are both in a language or both outside it";

    // Variable patterns and replacements.
    Split SPLIT_PARAMETERS "split-parameters" "the variables in a pattern or replacement take each of their few values, up to renaming letters that nothing tells apart";
    Lemma REPLACE_ALL_LENGTH "replace-all-length" "replace_all(s, t, u) changes the length of s by |u| - |t| or more in that direction if t is not empty and occurs, and otherwise not at all";

    // Regular pre-images.
    Pass REGULAR_PRE_IMAGES "regular-pre-images" "regular constraints on functions of one string become memberships of that string";
    Rewrite REGULAR_EQUATION "regular-equation" "s = w for a literal w is a membership of s";
    Rewrite REGULAR_LENGTH "regular-length" "a comparison of |s| with a constant is a membership of s";
    Rewrite REGULAR_LENGTH_MOD "regular-length-mod" "a comparison of mod(|s|, k) with a constant is a membership of s";
    Rewrite REGULAR_TO_INT "regular-to-int" "a comparison of to_int(s) with a constant is a membership of s";
    Rewrite REGULAR_TO_CODE "regular-to-code" "a comparison of to_code(s) with a constant is a membership of s";
    Rewrite REGULAR_CHECKSUM "regular-checksum" "a comparison of sums, residues and quotients of the numerals and codes at fixed places in s, and of residues of to_int(s) and |s|, is a membership of s";
    Rewrite REGULAR_INDEXOF "regular-indexof" "a comparison of indexof(s, w, i) for a literal w with another position in s is a membership of s, for chains of up to three searches";
    Rewrite REGULAR_INTEGER_ITE "regular-integer-ite" "an ite in a comparison or in the bounds of a substr is split on its condition, if that is regular";
    Rewrite REGULAR_CONNECTIVE "regular-connective" "a Boolean combination of memberships of functions of one string is one membership";
    Rewrite PRE_IMAGE_SUBSTR "pre-image-substr" "substr(s, i, n) in L is a membership of s, if i and i + n are offsets from the ends of s or from matches in it";
    Rewrite PRE_IMAGE_FUNCTION "pre-image-function" "f(s) in L is a membership of s, if f has constant parameters and regular pre-images";
    Rewrite PRE_IMAGE_PREFIX "pre-image-prefix" "w ++ s in L for a literal w becomes s in the left quotient of L by w";
    Rewrite PRE_IMAGE_SUFFIX "pre-image-suffix" "s ++ w in L for a literal w becomes s in the right quotient of L by w";
    Rewrite PRE_IMAGE_CONCAT "pre-image-concat" "f(s) ++ g(s) in L is a membership of s: a union over the states of the automaton of L";
    Rewrite PRE_IMAGE_ITE "pre-image-ite" "ite(c, f(s), g(s)) in L is a membership of s, if c is one";
    Lemma LOOP_POWERS "loop-powers" "the words of a large loop that lead from one state of an automaton to another are those of its two halves, joined through each state";
    Lemma LOOP_INCLUSION "loop-inclusion" "r{a,b} lies in s{c,d} if r lies in s, c <= a and b <= d, and so do concatenations whose factors lie in each other";
    Conflict NO_COMMON_WORD "no-common-word" "the asserted memberships of one string have no word in common";
    Rewrite FREE_VARIABLE "free-variable" "a variable that only its own memberships mention takes any word that they allow";
    Rewrite MERGE_VARIABLES "merge-variables" "a concatenation of literals and variables that occur once becomes one variable, in the concatenation of their languages";
    Rewrite ORDER_EXTREME "order-extreme" "a variable in L that need only be below some strings is dropped, and each must be above some word of L; likewise above";
    Rewrite SPARE_WORD "spare-word" "a variable in L that need only differ from d strings is dropped if L has more than d words";
    Conflict TOO_FEW_WORDS "too-few-words" "more variables than L has words all lie in L and differ in pairs";

    // Letter counting.
    Lemma COUNT_CONCAT "count-concat" "s ++ t has each letter as often as s and t together" from "OSTRICH2, section IV-A";
    Lemma COUNT_REVERSE "count-reverse" "reverse(s) has each letter as often as s";
    Lemma COUNT_REPLACE "count-replace" "replace or replace_all of one literal by another trades their letters some number of times; replace at most once";
    Lemma COUNT_REPLACE_LETTER "count-replace-letter" "replace_all of a letter happens as often as the letter occurs";
    Lemma COUNT_ALPHABET "count-alphabet" "a string has no letter that the words of its language lack" from "OSTRICH2, section IV-A";
    Lemma COUNT_LENGTH_BOUNDS "count-length-bounds" "the length of a string lies within the bounds of its language";
    Lemma COUNT_ARITHMETIC "count-arithmetic" "an asserted comparison holds with each length read as the sum of its letter counts";
    Conflict PARIKH_VECTORS "parikh-vectors" "the sides of the asserted equations cannot have the same number of each letter";
}
