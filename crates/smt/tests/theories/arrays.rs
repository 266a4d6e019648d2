use crate::brute_force::Problem;
use crate::replies;

#[test]
fn arrays_over_a_finite_sort_agree_with_brute_force() {
    let arrays: &[&str] = &["no", "(store no false true)", "(store no true true)", "yes"];
    Problem {
        prelude: "(define-sort A () (Array Bool Bool)) (define-const no A ((as const A) false)) (define-const yes A ((as const A) true))",
        variables: &[("a", "A", arrays), ("b", "A", arrays), ("i", "Bool", &["false", "true"])],
        grammar: &[
            ('B', &["(= $A $A)", "(select $A $I)", "(subset $A $A)", "(distinct $A $A $A)"]),
            ('A', &["a", "b", "no", "((as const A) $I)", "(store $A $I $I)", "(ite $B $A $A)", "(union $A $A)", "(complement $A)"]),
            ('I', &["i", "true", "false", "(select $A $I)"]),
        ],
        is_exhaustive: true,
    }
    .check(300);
}

#[test]
fn stores_can_cover_a_finite_sort() {
    let sorts =
        "(declare-datatype D ((a) (b) (c) (d) (e))) (define-sort S () (Array D Bool)) (declare-const k D)";
    let four = "(store (store (store (store ((as const S) false) a true) b true) c true) d true)";
    let script =
        format!("{sorts}(assert (= (store {four} k true) ((as const S) true))) (check-sat) (eval k)");
    assert_eq!(replies(&format!("{script}(assert (distinct k e))(check-sat)")), "sat e unsat");
}

#[test]
fn arrays_over_an_infinite_sort_agree_with_brute_force() {
    let arrays: &[&str] = &["(all 0)", "(all 1)", "(store (all 0) 0 1)", "(store (all 1) 1 0)"];
    Problem {
        prelude: "(define-sort A () (Array Int Int)) (define-fun all ((v Int)) A ((as const A) v))",
        variables: &[("a", "A", arrays), ("b", "A", arrays), ("i", "Int", &["0", "1", "2"])],
        grammar: &[
            ('B', &["(= $A $A)", "(= $A $A)", "(= $I $I)"]),
            ('A', &["a", "b", "(all $I)", "(store $A $I $I)", "(ite $B $A $A)"]),
            ('I', &["i", "0", "1", "(select $A $I)"]),
        ],
        is_exhaustive: false,
    }
    .check(300);
}

#[test]
fn arrays_nest_and_index_each_other() {
    let script = "(declare-const m (Array (Array Bool Bool) (Array String Int))) (declare-const k (Array Bool Bool))
        (declare-const l (Array Bool Bool)) (assert (distinct (select m k) (select m l))) (assert (= (select k true) (select l true)))
        (check-sat) (assert (= (select k false) (select l false))) (check-sat)";
    assert_eq!(replies(script), "sat unsat");
}

#[test]
fn sets_are_printed_in_the_dialect_that_they_were_written_in() {
    let members = r#"(declare-const s (Set String)) (declare-const e (Set Bool))
        (assert (= s (set.insert "a" "b" (set.singleton "c")))) (assert (set.member true e)) (assert (set.member false e))"#;
    let sets = r#"(set.union (set.singleton "a") (set.union (set.singleton "b") (set.singleton "c")))"#;
    assert_eq!(replies(&format!("{members}(check-sat)(eval s)")), format!("sat {sets}"));
    assert_eq!(
        replies(&format!("{members}(check-sat)(eval e)")),
        "sat (set.union (set.singleton false) (set.singleton true))"
    );
    let script = "(declare-const s (Set Int)) (assert (= (complement s) (store ((as const (Set Int)) false) 3 true))) (check-sat) (eval s)";
    assert_eq!(replies(script), "sat (store ((as const (Set Int)) true) 3 false)");
}

#[test]
fn a_declared_sort_is_not_taken_to_be_large() {
    let script = "(declare-sort U 0) (declare-const u U) (define-sort S () (Array U Bool))
        (assert (= (store ((as const S) false) u true) ((as const S) true))) (check-sat)";
    assert_eq!(replies(script), "unknown");
}

#[test]
fn the_dialect_of_sets_ends_with_reset() {
    let script = "(declare-const s (Set Int)) (assert (select s 1)) (reset) (declare-const s (Set Int)) (check-sat) (eval s)";
    assert_eq!(replies(script), "sat (as set.empty (Set Int))");
}

#[test]
fn a_set_and_an_array_of_booleans_are_one_sort_only_where_a_script_mixes_them() {
    let both = "(declare-const s (Set Int)) (declare-const a (Array Int Bool)) (assert (select a 1))";
    assert_eq!(replies(&format!("{both}(check-sat)(eval s)")), "sat (as set.empty (Set Int))");
    assert_eq!(replies(&format!("{both}(assert (= s a))(check-sat)(eval (select s 1))")), "sat true");
    assert_eq!(
        replies(&format!("{both}(assert (subset a s))(assert (not (select s 1)))(check-sat)")),
        "unsat"
    );
}

#[test]
fn constant_arrays_are_not_compared_as_if_a_declared_sort_were_large() {
    let script = "(declare-sort U 0) (define-sort P () (Array U Bool)) (define-sort A () (Array P Int))
        (assert (= (store (store ((as const A) 0) ((as const P) true) 1) ((as const P) false) 1) ((as const A) 1))) (check-sat)";
    assert_ne!(replies(script), "unsat");
    let script = "(declare-sort U 0) (declare-const u U) (assert (forall ((v U)) (= u v))) (check-sat)
        (eval (= (store ((as const (Array U Int)) 0) u 1) ((as const (Array U Int)) 1)))";
    assert!(replies(script).ends_with(
        r#"cannot evaluate arrays or datatypes over a declared sort that the model makes finite")"#
    ));
}
