use crate::brute_force::Problem;
use crate::replies;

#[test]
fn declared_sorts_agree_with_brute_force() {
    // Three variables need at most three elements.
    let elements: &[&str] = &["RNE", "RNA", "RTP"];
    Problem {
        prelude: "",
        variables: &[
            ("x", "RoundingMode", elements),
            ("y", "RoundingMode", elements),
            ("z", "RoundingMode", elements),
        ],
        grammar: &[('B', &["(= $U $U)", "(distinct $U $U $U)"]), ('U', &["x", "y", "z", "(ite $B $U $U)"])],
        is_exhaustive: true,
    }
    .check(200);
}

#[test]
fn congruence_holds_across_sorts() {
    let prelude =
        "(declare-sort U 0) (declare-fun f (U) U) (declare-fun name (U String) String) (declare-const a U)";
    let cycle = "(assert (= (f (f (f a))) a)) (assert (= (f (f (f (f (f a))))) a))";
    assert_eq!(
        replies(&format!("{prelude}{cycle}(check-sat)(assert (distinct (f a) a))(check-sat)")),
        "sat unsat"
    );
    let script = r#"(declare-const s String) (assert (= (str.++ s "a") "aa"))
        (assert (distinct (name a s) (name (f a) "a"))) (check-sat) (assert (= a (f a))) (check-sat)"#;
    assert_eq!(replies(&format!("{prelude}{script}")), "sat unsat");
}

#[test]
fn hundreds_of_applications_take_little_work() {
    for sort in ["Int", "String", "U"] {
        let mut script =
            format!("(set-option :rlimit 5000000) (declare-sort U 0) (declare-fun f ({sort}) Int)");
        for index in 0..400 {
            script += &format!("(declare-const x{index} {sort}) (assert (= (f x{index}) {index}))");
        }
        assert_eq!(
            replies(&format!("{script}(check-sat)(assert (= x7 x300))(check-sat)")),
            "sat unsat",
            "{sort}"
        );
    }
}

#[test]
fn a_model_declares_its_elements() {
    let script = "(declare-sort U 0) (declare-const a U) (declare-fun p (U) Bool) (assert (p a)) (check-sat) (get-model)";
    let model = "( (declare-fun U!val!0 () U) (define-fun a () U U!val!0) \
        (define-fun p ((x!0 U)) Bool (ite (= x!0 U!val!0) true false)) )";
    assert_eq!(replies(script), format!("sat {model}"));
}

#[test]
fn floats_are_compared_as_values_and_not_computed_with() {
    let script =
        "(declare-const x Float16) (assert (= x (fp #b1 #b11111 #b0000000001))) (check-sat) (get-value (x))
        (push) (assert (= (_ +zero 5 11) (_ -zero 5 11))) (check-sat) (pop)
        (get-info :reason-unknown) (assert (fp.isNaN x)) (check-sat) (get-info :reason-unknown)";
    let replies = replies(script);
    assert!(replies.starts_with("sat ((x (_ NaN 5 11))) unsat"), "{replies}");
    assert!(
        replies.ends_with(r#"unknown (:reason-unknown "incomplete: floating point (line 3)")"#),
        "{replies}"
    );
}

#[test]
fn functions_with_different_parameters_may_share_a_name() {
    let script = r#"(declare-fun f (Int) Int) (push) (declare-fun f (String) Bool) (declare-const f Int)
        (assert (and (f "a") (= (f f) 2))) (check-sat) (get-model) (pop) (assert (f "a"))"#;
    let replies = replies(script);
    assert_eq!(replies.matches("(define-fun f (").count(), 3, "{replies}");
    assert!(replies.starts_with("sat") && replies.contains("must be Int, not String"), "{replies}");
}

#[test]
fn equal_languages_are_equal_arguments() {
    let script = r#"(declare-fun f (RegLan) Int) (declare-const s String) (assert (str.in_re s (re.range "a" "b")))
        (assert (distinct (f (re.++ (str.to_re s) (re.* (str.to_re s)))) (f (re.+ (str.to_re s))))) (check-sat)"#;
    assert_eq!(replies(script), "unsat");
}

#[test]
fn a_function_that_outlives_reset_assertions_still_hides_an_operator() {
    let script = "(declare-fun member (Int (Array Int Bool)) Bool) (reset-assertions)
        (assert (member 1 ((as const (Array Int Bool)) false))) (check-sat)";
    assert_eq!(replies(script), "sat");
}
