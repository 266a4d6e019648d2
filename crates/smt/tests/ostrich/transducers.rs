//! Transducers written as recursive functions.

use crate::paper::{TEMPLATE, TO_UPPER};
use crate::{DECLARATIONS, check, check_errors, replies};

#[test]
fn a_function_is_solved_in_both_polarities() {
    check(
        TO_UPPER,
        &[
            (r#"(and (toUpper x "AB") (distinct x "ab" "aB" "Ab" "AB"))"#, "unsat"),
            (r#"(and (not (toUpper x "A")) (str.in_re x (re.from_ecma2020 'a|A')))"#, "unsat"),
            (r#"(and (toUpper x y) (toUpper y z) (str.contains z "q"))"#, "unsat"),
        ],
    );
}

#[test]
fn a_relation_has_all_its_outputs() {
    check(
        TEMPLATE,
        &[
            (r#"(and (S "aba" x) (S "aba" y) (S "aba" z) (distinct x y z "b"))"#, "sat"),
            (r#"(and (S "aba" x) (distinct x "aba" "ab" "ba" "b"))"#, "unsat"),
            (r#"(and (S x y) (str.contains y "bb") (not (str.contains x "bb")))"#, "sat"),
            (r#"(and (S x y) (str.contains y "c") (not (str.contains x "c")))"#, "unsat"),
            (r#"(and (not (S "aa" y)) (str.in_re y (re.from_ecma2020 'a{0,2}')))"#, "unsat"),
            (r#"(and (not (S x "b")) (str.in_re x (re.from_ecma2020 'a*ba*')))"#, "unsat"),
            (r#"(and (= (S x "b") (= n 1)) (= x "ab") (= n 2))"#, "unsat"),
            (r#"(and (ite (S x "b") (= n 1) (= n 2)) (= x "ab") (= n 1))"#, "sat"),
        ],
    );
}

#[test]
fn priorities_choose_one_output() {
    // The group of /(a*)a*/ or of /(a*?)a*/.
    for (first, second, captured) in [("take", "leave", "aaa"), ("leave", "take", "")] {
        let definition = format!(
            r#"(define-funs-rec
              ((T ((x String) (y String)) Bool) (take ((x String) (y String)) Bool) (leave ((x String) (y String)) Bool))
              ((or ({first} x y) (and (not (exists ((z String)) ({first} x z))) ({second} x y)))
               (and (= (str.head x) "a") (= (str.head y) "a") (T (str.tail x) (str.tail y)))
               (or (and (= x "") (= y "")) (and (= (str.head x) "a") (leave (str.tail x) y)))))"#
        );
        let other = format!(r#"(and (T "aaa" y) (distinct y "{captured}"))"#);
        check(&definition, &[(r#"(T "aaa" y)"#, "sat"), (&other, "unsat"), (r#"(T "b" y)"#, "unsat")]);
    }
}

#[test]
fn clauses_may_look_without_consuming() {
    // Writes each byte as two letters from a to p, and a full stop at the end.
    let definition = r#"(define-funs-rec ((T ((x String) (y String)) Bool) (low ((x String) (y String)) Bool)
            (end ((x String) (y String)) Bool))
        ((or (and (<= 0 (str.head_code x) 255) (= (str.head_code y) (+ 97 (div (str.head_code x) 16))) (low x (str.tail y)))
             (and (= x "") (= (str.head y) ".") (end x (str.tail y))))
         (and (<= 0 (str.head_code x) 255) (= (str.head_code y) (+ 97 (mod (str.head_code x) 16))) (T (str.tail x) (str.tail y)))
         (= y "")))"#;
    check(
        definition,
        &[(r#"(T "Az" "ebhk.")"#, "sat"), (r#"(and (T x "ebhk.") (distinct x "Az"))"#, "unsat")],
    );
}

/// A guard's value on two letters must not depend on whether it was compiled or evaluated.
#[test]
fn guards_agree_with_the_evaluator() {
    fn number(rng: &mut fastrand::Rng, depth: u32) -> String {
        match rng.usize(..if depth == 0 { 3 } else { 8 }) {
            0 => "(str.head_code x)".into(),
            1 => "(char.code (str.head y))".into(),
            2 => rng.u32(..9).to_string(),
            3 => format!(
                "(ite {} {} {})",
                guard(rng, depth - 1),
                number(rng, depth - 1),
                number(rng, depth - 1)
            ),
            4 | 5 => format!(
                "({} {} {})",
                ["+", "-"][rng.usize(..2)],
                number(rng, depth - 1),
                number(rng, depth - 1)
            ),
            _ => format!(
                "({} {} {})",
                ["*", "div", "mod"][rng.usize(..3)],
                number(rng, depth - 1),
                rng.u32(1..4)
            ),
        }
    }
    fn guard(rng: &mut fastrand::Rng, depth: u32) -> String {
        format!(
            "({} {} {})",
            ["=", "<", "<=", "distinct"][rng.usize(..4)],
            number(rng, depth),
            number(rng, depth)
        )
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let guard =
            format!("(and (<= 0 (str.head_code x) 6) (<= 0 (str.head_code y) 6) {})", guard(&mut rng, 2));
        let pairs = (0..49).map(|pair| format!(r#""\u{{{}}}" "\u{{{}}}""#, pair / 7, pair % 7));
        let agreements: String = pairs.map(|pair| format!("(= (T {pair}) (G {pair}))")).collect();
        let script = format!(
            r#"{DECLARATIONS} (define-fun G ((x String) (y String)) Bool {guard})
            (define-fun-rec T ((x String) (y String)) Bool
                (or (and (= x "") (= y "")) (and {guard} (T (str.tail x) (str.tail y)))))
            (check-sat) (define-const agree Bool (and {agreements})) (check-sat) (get-value (agree))"#
        );
        assert_eq!(replies(&script), "sat sat ((agree true))", "{guard}");
    }
}

#[test]
fn an_error_points_at_the_offending_clause() {
    let define =
        |clause| format!("(define-fun-rec T ((x String) (y String)) Bool (or (= x \"\")\n{clause}))");
    let cases = [
        ("(T (str.tail x) y)", "4:1: this clause takes the tail of a track that may be empty"),
        ("(and (= (str.len x) 2) (T x y))", "4:1: a guard may only"),
        ("(and (= (str.head z) \"a\") (T x y))", "4:1: a guard may only"),
        ("(and (T x y) (T x y))", "4:14: a clause of a transducer has at most one call"),
        ("(T y x)", "4:4: expected x or (str.tail x)"),
        ("(not (T x y))", "4:1: a call must be a conjunct"),
        ("(and (not (exists ((z String)) (T x z))) (T x y))", "4:1: a clause may exclude only"),
        ("(and (< (str.head_code x) (str.head_code y)) (T x y))", "4:1: over so many letters"),
    ];
    for (clause, expected) in cases {
        check_errors(&[(&define(clause), expected)]);
    }
}
