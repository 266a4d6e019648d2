use crate::brute_force::Problem;
use crate::replies;

const FORMULAS: &[&str] = &[
    "(= $S $S)",
    "(= $E $E)",
    "(= $I $I)",
    "(seq.contains $S $S)",
    "(seq.prefixof $S $S)",
    "(distinct $S $S $S)",
];
const SEQUENCES: &[&str] = &[
    "(seq.extract s 0 2)",
    "(seq.at t 0)",
    "(seq.unit $E)",
    "(seq.++ $S $S)",
    "(seq.extract $S $I $I)",
    "(seq.update $S $I (seq.unit $E))",
    "(seq.update $S $I $S)",
    "(seq.rev $S)",
    "(seq.replace $S $S $S)",
];
const INTEGERS: &[&str] = &["0", "1", "(seq.len $S)", "(seq.indexof $S $S 0)"];

/// Formulas see two elements of `s` and one of `t`, so the listed values are all that matter of two elements.
fn check(sort: &str, [first, second]: [&str; 2], is_exhaustive: bool) {
    let prelude = format!(
        "(define-sort E () {sort}) (define-const x E {first}) (define-const y E {second})
         (define-const none (Seq E) (as seq.empty (Seq E)))
         (define-fun two ((a E) (b E)) (Seq E) (seq.++ (seq.unit a) (seq.unit b)))
         (define-fun get ((s (Seq E)) (i Int)) E (ite (< (- 1) i (seq.len s)) (seq.nth s i) x))"
    );
    let values = ["none", "(seq.unit x)", "(seq.unit y)", "(two x x)", "(two x y)", "(two y x)", "(two y y)"];
    Problem {
        prelude: &prelude,
        variables: &[("s", "(Seq E)", &values), ("t", "(Seq E)", &values[..3]), ("e", "E", &["x", "y"])],
        grammar: &[
            ('B', FORMULAS),
            ('S', SEQUENCES),
            ('I', INTEGERS),
            ('E', &["e", "x", "y", "(get $S $I)"]),
        ],
        is_exhaustive,
    }
    .check(80);
}

#[test]
fn sequences_over_a_finite_sort_agree_with_brute_force() {
    check("Bool", ["false", "true"], true);
}

#[test]
fn sequences_over_an_infinite_sort_agree_with_brute_force() {
    check("Int", ["0", "(- 7)"], false);
}

#[test]
fn a_sort_has_as_many_letters_as_values() {
    let answer = |sort: &str| {
        let unit = |name| format!("(declare-const {name} (Seq {sort})) (assert (= (seq.len {name}) 1))");
        let units = ["a", "b", "c", "d"].map(unit).concat();
        replies(&format!(
            "(declare-sort U 0) (declare-datatype Three ((p) (q) (r))) {units}
             (assert (distinct a b c)) (check-sat) (assert (distinct a b c d)) (check-sat)"
        ))
    };
    assert_eq!(answer("Bool"), "unsat unsat");
    assert_eq!(answer("Three"), "sat unsat");
    for sort in ["(Array Bool Bool)", "U", "Real", "(Seq Bool)", "String"] {
        assert_eq!(answer(sort), "sat sat", "{sort}");
    }
}

#[test]
fn elements_may_hold_sequences_of_their_own_sort() {
    let script = "(declare-datatype Tree ((leaf) (node (children (Seq Tree))))) (declare-const t Tree)
        (define-const c (Seq Tree) (children t)) (assert ((_ is node) t)) (assert (= (seq.len c) 3))
        (assert (distinct c (seq.rev c))) (assert (not (seq.contains c (seq.unit leaf)))) (check-sat)";
    assert_eq!(replies(script), "sat");
}

#[test]
fn quantifiers_reach_the_places_that_only_strings_mention() {
    for formulas in [
        "(forall ((i Int)) (=> (< (- 1) i (seq.len s)) (= (seq.nth s i) (seq.nth t i)))) (= (seq.len s) (seq.len t)) (distinct s t)",
        "(forall ((i Int)) (=> (< (- 1) i (seq.len s)) (distinct (seq.nth s i) e))) (seq.contains s (seq.unit e))",
        "(forall ((u U)) (= u e)) (> (seq.len s) 0) (not (seq.contains s (seq.unit e)))",
    ] {
        let declarations =
            "(declare-sort U 0) (declare-const e U) (declare-const s (Seq U)) (declare-const t (Seq U))";
        let script =
            format!("(set-option :rlimit 5000000) {declarations} (assert (and {formulas})) (check-sat)");
        assert_eq!(replies(&script), "unsat", "{formulas}");
    }
}

#[test]
fn a_read_outside_a_sequence_is_a_function_of_its_arguments() {
    let script = "(declare-const s (Seq Int)) (declare-const t (Seq Int)) (assert (< (seq.len s) 2))
        (assert (distinct (seq.nth s 5) (seq.nth t 5))) (check-sat) (assert (= (seq.++ s s) (seq.++ t t))) (check-sat)";
    assert_eq!(replies(script), "sat unsat");
}
