//! What the front end does around the engines.

use crate::rule::rules;

rules! {
    after 0;

    Rewrite EXPAND_DEFINITION "expand-definition" "an application of a defined function is its body, with the arguments for the parameters";
    Rewrite SPELL_OUT_REGEX "spell-out-regex" "in a pattern or a template, a RegLan constant r stands for R if r = R is asserted";
    Lemma ASSERT_DOMAIN "assert-domain" "an assertion that mentions str.extract also asserts that the subject matches the pattern";
    Lemma TRANSDUCER_RUN "transducer-run" "a transducer relates x to y exactly if some run of it reads x and writes y";
    Lemma HAND_ON "hand-on" "a bound or a membership that one engine has proved holds for the engines after it";
    Split BOUND_OBJECTIVE "bound-objective" "an objective is at most k or above k, so refuting the first case bounds its least value";
    Lemma PUMP_RAY "pump-ray" "an objective is unbounded if it falls while loops of a model's strings are pumped and its integers move along a ray, with every assertion kept true";
    Model SWEEP "sweep" "a long chain of loosely tied assertions is solved greedily, a few variables at a time";
    Model REUSE_MODEL "reuse-model" "the model of an earlier check satisfies the new assertions too";
    Pass KEEP_SEARCH "keep-search" "one search holds the lasting assertions from check to check, and assumes the others";
    Pass REPAIR_MODEL "repair-model" "only the assertions around those that the last model breaks are solved again";
    Pass REUSE_VERDICT "reuse-verdict" "what an earlier check decided of the same component still holds";
}
