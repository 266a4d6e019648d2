use crate::brute_force::Problem;
use crate::replies;

#[test]
fn linear_reals_agree_with_brute_force() {
    let reals: &[&str] = &["(- 1.0)", "(- 0.5)", "0.0", "0.25", "0.5", "1.0", "1.5", "3.0"];
    Problem {
        prelude: "",
        variables: &[("x", "Real", reals), ("y", "Real", reals), ("n", "Int", &["(- 1)", "0", "2"])],
        grammar: &[
            ('B', &["(< $R $R)", "(<= $R $R)", "(= $R $R)", "(is_int $R)"]),
            (
                'R',
                &[
                    "x",
                    "y",
                    "(to_real n)",
                    "0.5",
                    "(+ $R $R)",
                    "(- $R $R)",
                    "(* 2 $R)",
                    "(/ $R 3)",
                    "(abs $R)",
                    "(ite $B $R $R)",
                    "(to_real (to_int $R))",
                ],
            ),
        ],
        is_exhaustive: false,
    }
    .check(200);
}

#[test]
fn a_real_stands_between_two_lengths() {
    let script = "(declare-const s String) (declare-const t String) (declare-const x Real)
        (assert (< (str.len s) x (str.len t))) (assert (= (* 4 x) 30)) (assert (< (- (str.len t) (str.len s)) 2))
        (check-sat) (eval (str.len s)) (assert (is_int (* 3 x))) (check-sat)";
    assert_eq!(replies(script), "sat 7 unsat");
}

#[test]
fn division_by_zero_is_a_function_of_the_dividend() {
    let script = "(declare-const x Real) (declare-const y Real) (assert (= y 0))
        (assert (= (/ x y) 5)) (assert (= (/ 2 0) 6)) (check-sat) (assert (<= 2 x 2)) (check-sat)";
    assert_eq!(replies(script), "sat unsat");
}

#[test]
fn products_are_searched() {
    let square =
        |value| format!("(declare-const x Real) (assert (= (^ x 2) {value})) (assert (< x 0)) (check-sat)");
    assert_eq!(replies(&(square("2.25") + "(eval (* 2 x))")), "sat (- 3.0)");
    assert_eq!(replies(&square("(- 1)")), "unsat");
    let reason = replies(&(square("2") + "(get-info :reason-unknown)"));
    assert!(reason.starts_with("unknown") && reason.contains("nonlinear real arithmetic"), "{reason}");
}
