//! A model defines every declared name, in text that reads back.

use plait_smt::Solver;

/// The commands inside the model of a satisfiable script.
fn model(script: &str) -> String {
    let replies = Solver::default().execute(&format!("{script} (check-sat) (get-model)"));
    let (_, model) = replies.rsplit_once("sat\n(").unwrap_or_else(|| panic!("{script}: {replies}"));
    model.trim_end().strip_suffix(')').unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_constant_of_another_theory_gets_a_value_of_its_sort() {
    let sorts = "(declare-sort U 0) (define-sort Map (K) (Array K Real))
        (declare-datatypes ((L 1) (Tree 0)) ((par (T) ((link (head T) (tail (L T))) (end)))
                                             ((node (left Tree)) (leaf (size Int) (items (L U))))))";
    for (declaration, expected) in [
        ("() Real", "(define-fun c () Real 0.0)"),
        ("() (_ BitVec 8)", "(define-fun c () (_ BitVec 8) #x00)"),
        ("() (Map Int)", "(define-fun c () (Array Int Real) ((as const (Array Int Real)) 0.0))"),
        ("() Tree", "(define-fun c () Tree (leaf 0 (as end (L U))))"),
        ("(U Int) Bool", "(define-fun c ((x!0 U) (x!1 Int)) Bool false)"),
        ("() U", "(declare-fun U!val!0 () U) (define-fun c () U U!val!0)"),
    ] {
        assert_eq!(model(&format!("{sorts} (declare-fun c {declaration})")), expected);
        assert_eq!(Solver::default().execute(&format!("{sorts} {expected} (check-sat)")), "sat\n");
    }
}

#[test]
fn a_name_that_would_be_read_as_something_else_is_quoted() {
    for name in ["|assert|", "|check-sat|", "|STRING|", "|let|", "|-5|", "|1st|", "||", "assertion"] {
        assert_eq!(model(&format!("(declare-const {name} Int)")), format!("(define-fun {name} () Int 0)"));
    }
}

#[test]
fn nothing_of_a_model_survives_reset() {
    let before = "(assert (= (div 1 0) 4)) (check-sat)";
    assert!(model(before).contains("div0"));
    assert_eq!(model(&format!("{before} (reset) (declare-const x Int)")), "(define-fun x () Int 0)");
}

#[test]
fn a_loop_without_an_upper_bound_is_spelt_as_the_standard_has_it() {
    let letters = r#"(re.range "a" "b")"#;
    let model = model(&format!(
        "(declare-const r RegLan) (assert (= r (re.++ ((_ re.^ 2) {letters}) (re.* {letters}))))"
    ));
    assert_eq!(
        model,
        format!("(define-fun r () RegLan (re.++ ((_ re.loop 2 2) {letters}) (re.* {letters})))")
    );
}
