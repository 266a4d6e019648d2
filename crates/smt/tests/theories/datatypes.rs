use crate::brute_force::Problem;
use crate::replies;

const LIST: &str = "(declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T)))))))";

#[test]
fn finite_datatypes_agree_with_brute_force() {
    let options: &[&str] =
        &["none", "(some red false)", "(some red true)", "(some blue false)", "(some blue true)"];
    Problem {
        prelude: "(declare-datatype Colour ((red) (blue))) (declare-datatype Pen ((none) (some (ink Colour) (is-thick Bool))))",
        variables: &[("p", "Pen", options), ("q", "Pen", options), ("c", "Colour", &["red", "blue"])],
        grammar: &[
            ('B', &["(= $P $P)", "(= $C $C)", "(is-none $P)", "((_ is some) $P)", "(distinct $P $P $P)"]),
            ('P', &["p", "q", "none", "(some $C $B)", "(ite $B $P $P)", "((_ update ink) $P $C)"]),
            ('C', &["c", "red", "(match $P ((none $C) ((some i t) (ite t i $C))))"]),
        ],
        is_exhaustive: true,
    }
    .check(300);
}

#[test]
fn recursive_datatypes_agree_with_brute_force() {
    let lists: &[&str] = &["nil", "(cons false nil)", "(cons true nil)", "(cons true (cons true nil))"];
    Problem {
        prelude: "(declare-datatype List ((nil) (cons (head Bool) (tail List))))",
        variables: &[("x", "List", lists), ("y", "List", lists), ("z", "List", lists)],
        grammar: &[
            ('B', &["(= $L $L)", "(= $L $L)", "(is-cons $L)", "(head $L)", "(distinct $L $L $L)"]),
            ('L', &["x", "y", "z", "nil", "(cons $B $L)", "(tail $L)", "(ite $B $L $L)"]),
        ],
        is_exhaustive: false,
    }
    .check(300);
}

#[test]
fn no_value_holds_itself() {
    let forest = "(declare-datatypes ((Tree 0) (Forest 0)) (((node (label String) (children Forest)))
        ((empty) (grow (first Tree) (rest Forest))))) (declare-const t Tree)";
    assert_eq!(replies(&format!("{forest}(assert (= (children t) (grow t empty)))(check-sat)")), "unsat");
    assert_eq!(replies(&format!("{forest}(assert (= (first (children t)) t))(check-sat)")), "sat");
    assert!(replies("(declare-datatype Stream ((more (next Stream))))").contains("no finite value"));
}

#[test]
fn a_field_of_a_variable_that_nothing_tests_gets_its_value() {
    let script = "(declare-const x (List Int)) (declare-const y (List Int)) (declare-const z (List Int))
        (assert (distinct x y z)) (assert (= (head y) (head z) 5)) (check-sat)";
    assert_eq!(replies(&format!("{LIST}{script}")), "sat");
}

#[test]
fn parametric_datatypes_are_inferred_and_printed_with_their_sort() {
    let script = r#"(declare-const x (List String)) (assert (= x (cons "a" (as nil (List String))))) (check-sat) (get-value (x))"#;
    assert_eq!(
        replies(&format!("{LIST}{script}")),
        r#"sat ((x ((as cons (List String)) "a" (as nil (List String)))))"#
    );
    let script = r#"(declare-const x (List (List Int))) (assert (distinct nil x (cons nil nil)))
        (assert (= x (cons (cons 1 nil) nil))) (check-sat) (eval (head (head x)))"#;
    assert_eq!(replies(&format!("{LIST}{script}")), "sat 1");
}

#[test]
fn the_old_syntax_and_tuples_are_read() {
    let script = r#"(declare-datatypes (T) ((Lst nil (cons (hd T) (tl Lst))))) (declare-const x (Lst (Tuple Int String)))
        (assert (is-cons x)) (assert (= (hd x) (tuple 1 "b"))) (check-sat) (eval ((_ tuple.select 1) (hd x)))"#;
    assert_eq!(replies(script), r#"sat "b""#);
}

#[test]
fn a_datatype_leaves_with_its_scope() {
    let script =
        "(push) (declare-datatype D ((a) (b))) (pop) (declare-datatype D ((b) (c))) (declare-const x D)
        (assert (distinct x b)) (check-sat) (eval x) (eval a)";
    assert_eq!(replies(script), r#"sat c (error "2:60: unknown constant `a`")"#);
}

#[test]
fn a_sort_error_names_the_line_the_operator_and_both_sorts() {
    let script = format!(
        "{LIST}(declare-const x (List Int))\n(assert (= (str.len x) (head 3)))\n(assert (is-nil \"\"))"
    );
    let errors = replies(&script);
    assert!(errors.contains("2:21: `str.len`: argument 1 must be String, not (List Int)"), "{errors}");
    assert!(errors.contains("3:17: `is-nil`: argument 1 must be List, not String"), "{errors}");
}

#[test]
fn a_constructor_that_fits_exactly_comes_before_one_that_fits_by_coercion() {
    let script =
        "(declare-datatype A ((mk (f Int)))) (declare-datatype B ((mk (g Real)))) (declare-const a A)
        (assert (= a (mk 1))) (check-sat) (eval a) (eval (g (mk 1.5)))";
    assert_eq!(replies(script), "sat ((as mk A) 1) (/ 3.0 2.0)");
}

#[test]
fn the_sort_of_a_shared_tree_is_inferred_once() {
    let tree = format!(
        "(let ((a leaf)) {}(and false (= x a)){}",
        "(let ((a (node a a))) ".repeat(60),
        ")".repeat(61)
    );
    let sorts =
        "(declare-datatype T (par (X) ((leaf) (node (l (T X)) (r (T X)))))) (declare-const x (T Int))";
    assert_eq!(replies(&format!("{sorts}(assert {tree})(check-sat)")), "unsat");
}

#[test]
fn a_parameter_in_a_model_hides_no_constructor() {
    let script = "(declare-datatype D ((x!0) (other))) (declare-fun f (D) Int) (assert (= (f x!0) 1)) (check-sat) (get-model)";
    assert_eq!(replies(script), "sat ( (define-fun f ((x!!0 D)) Int (ite (= x!!0 x!0) 1 0)) )");
}

#[test]
fn what_is_no_datatype_is_refused() {
    assert!(replies("(declare-datatype D ((a (f Int)) (b (f Int))))").contains("already has a `f`"));
    assert!(
        replies("(assert (match false ((true true) (false false))))")
            .contains("must be of a datatype, not Bool")
    );
}
