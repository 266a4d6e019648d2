use crate::brute_force::Problem;
use crate::replies;

const SMALL: &[&str] = &["(- 3)", "(- 2)", "(- 1)", "0", "1", "2", "3"];

/// The answer for some formulas over four integers.
fn answer(formulas: &str) -> String {
    let declarations: String =
        ["x", "y", "z", "w"].map(|name| format!("(declare-const {name} Int)")).concat();
    replies(&format!("(set-option :rlimit 20000000){declarations}(assert (and {formulas}))(check-sat)"))
}

#[test]
fn bounded_polynomials_and_quotients_agree_with_brute_force() {
    Problem {
        prelude: "(define-fun clamp ((n Int)) Int (ite (<= (- 3) n 3) n 0))
            (define-fun nonzero ((n Int)) Int (ite (= n 0) 5 n))",
        variables: &[("x", "Int", SMALL), ("y", "Int", SMALL)],
        grammar: &[
            ('B', &["(= $T $T)", "(< $T $T)", "(= $T $C)"]),
            (
                'T',
                &[
                    "(* $I $I)",
                    "(* $I $I $I)",
                    "(div $I (nonzero $I))",
                    "(mod $I (nonzero $I))",
                    "(mod (* $I $I) 3)",
                ],
            ),
            (
                'I',
                &["(clamp x)", "(clamp y)", "(+ 7 (* 5 (clamp x)))", "(+ $I $I)", "(- $I $C)", "(* $I $I)"],
            ),
            ('C', &["0", "1", "6", "(- 12)"]),
        ],
        is_exhaustive: true,
    }
    .check(150);
}

#[test]
fn a_product_with_a_given_value_is_factored() {
    assert_eq!(answer("(< 1 x y) (= (* x y) 1000036000099)"), "sat");
    assert_eq!(answer("(< 1 x y z) (= (* x y z) 1001)"), "sat");
    assert_eq!(answer("(< 1 x 1000) (= (* x y) 9144435733)"), "unsat");
    assert_eq!(answer("(< 1 x 200) (= (mod 10007 x) 0)"), "unsat");
}

#[test]
fn laws_hold_for_all_integers() {
    for denial in [
        "(distinct (* x y z) (* z (* y x)))",
        "(= x (+ y 1)) (distinct (* x z) (+ (* y z) z))",
        "(= w (* y z)) (distinct (* x w) (* x y z))",
        "(= x y) (distinct (* x x x) (* y y y))",
        "(< (+ (* x x) (* y y)) (* 2 x y))",
        "(= (mod (* x x) 4) 3)",
        "(distinct y 0) (distinct (div (* x y) y) x)",
        "(distinct y 0) (distinct (mod (+ x (* z y)) y) (mod x y))",
        "(> y 0) (distinct (mod (+ (mod x y) (mod z y)) y) (mod (+ x z) y))",
        "(> y 0) (<= x z) (> (div x y) (div z y))",
        "(< 0 y z) (>= x 0) (> (div x z) (div x y))",
    ] {
        assert_eq!(answer(denial), "unsat", "{denial}");
    }
}

#[test]
fn powers_agree_with_brute_force() {
    Problem {
        prelude: "(define-fun clamp ((n Int)) Int (ite (<= (- 3) n 3) n 0))",
        variables: &[("x", "Int", SMALL), ("y", "Int", SMALL)],
        grammar: &[
            ('B', &["(= $T $C)", "(< $T $T)", "(= $T $T)"]),
            ('T', &["(^ $I $E)", "(^ $C $E)", "(^ $I 3)", "(* $I (^ 2 $E))"]),
            ('I', &["(clamp x)", "(clamp y)"]),
            ('E', &["(+ 3 (clamp x))", "(+ 4 (clamp y))", "(abs (clamp y))"]),
            ('C', &["0", "1", "(- 1)", "(- 2)", "16"]),
        ],
        is_exhaustive: true,
    }
    .check(80);
}

#[test]
fn exponents_need_no_bound() {
    assert_eq!(answer("(>= x 0) (= (^ 2 x) 1000)"), "unsat");
    assert_eq!(answer("(> y 1) (= (^ x y) 244)"), "unsat");
    assert_eq!(answer("(<= 0 x y) (> (^ 2 x) (^ 2 y))"), "unsat");
    assert_eq!(answer("(> x 1000000000) (< (^ 2 x) 1000000000000)"), "unsat");
    assert_eq!(answer("(> x 0) (> y 0) (= (- (^ 3 x) (^ 2 y)) 17)"), "sat");
}

#[test]
fn division_by_zero_is_some_function() {
    assert_eq!(answer("(= y 0) (= (div x y) 7) (= (mod x y) (- 1))"), "sat");
    assert_eq!(answer("(= y 0) (= x z) (distinct (div x y) (div z 0))"), "unsat");
}

#[test]
fn a_chain_of_squares_is_not_multiplied_out() {
    let chain =
        (0..200).fold("(< x 0)".to_owned(), |body, _| format!("(let ((x (* (+ x y) (+ x y)))) {body})"));
    assert_eq!(answer(&chain), "unsat");
}
