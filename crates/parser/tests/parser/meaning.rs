use plait_parser::parse_assertions;
use plait_term::{Op, Terms};

use crate::holds;

fn assert_true(formulas: &[&str]) {
    for formula in formulas {
        assert!(holds(&format!("(assert {formula})")), "{formula}");
        assert!(!holds(&format!("(assert (not {formula}))")), "{formula}");
    }
}

#[test]
fn operators_associate_and_chain_as_declared() {
    assert_true(&[
        "(=> false true false)",
        "(not (=> true true false))",
        "(xor true true true)",
        "(= (- 10 3 2) 5 (div 100 10 2) (abs (- 5)))",
        "(= (* 2 3 (- 4)) -24)",
        "(and (< 1 2 3) (not (< 1 3 2)) (>= 3 3 1) (not (> 3 3 1)))",
        "(and (distinct 1 2 3) (not (distinct 1 2 1)))",
        "(and (= (div (- 7) 2) (- 4)) (= (mod (- 7) (- 2)) 1) ((_ divisible 3) 9))",
        r#"(and (str.< "" "a" "ab" "b") (str.<= "a" "a" "b") (not (str.<= "a" "b" "a")))"#,
        r#"(= (re.diff (re.range "a" "c") (str.to_re "a") (str.to_re "b")) (str.to_re "c"))"#,
        "(= (+ 999999999999999999 18446744073709551616) 19446744073709551615)",
    ]);
}

#[test]
fn literals_have_only_the_standard_escapes() {
    assert_true(&[
        r#"(= "\u{41}\u0042\u{00043}" "ABC")"#,
        r#"(= (str.to_code "\u{2ffff}") 196607)"#,
        r#"(= (str.len "\u{30000}") 9)"#,
        r#"(= (str.len "\u{000041}") 10)"#,
        r#"(= (str.len "\u{}\u004\x41\n") 15)"#,
        r#"(= (str.len "\u{5c}u{41}") 6)"#,
        r#"(= (str.len "\\u0041") 2)"#,
        r#"(= """" (_ char #x22))"#,
        r#"(= "é😀" "\u{e9}\u{1F600}")"#,
        r#"(= (str.len "a;b|c)") 6)"#,
    ]);
}

#[test]
fn older_spellings_mean_the_same() {
    assert_true(&[
        r#"(str.in.re (int.to.str (str.to.int "012")) (re.union re.nostr (str.to.re "12")))"#,
        r#"(= (str.indexof "abab" "b") 1)"#,
        "(= (re.loop re.allchar 2 2) ((_ re.loop 2 2) re.allchar) ((_ re.^ 2) re.allchar))",
        "(= (re.loop re.allchar 1) (re.+ re.allchar))",
        "(= ((_ re.loop 3 2) re.all) re.none)",
    ]);
}

#[test]
fn let_is_parallel_and_scoped() {
    assert_true(&["(let ((a 1) (b 2)) (and (let ((a b) (b a)) (= (- a b) 1)) (= a 1)))"]);
    assert!(holds("(declare-const x Int) (assert (and (let ((x 5)) (= x 5)) (= |x| (as x Int) 0)))"));
}

#[test]
fn definitions_do_not_capture() {
    assert!(holds(
        "(define-sort First (A B) A) (define-sort Number () (First Int Bool))
         (define-fun y () Number 7)
         (define-fun plus-y ((x Int)) Int (+ x y))
         (define-fun swap ((y Int) (x Int)) Int (- (plus-y y) x))
         (assert (! (= (let ((y 100)) (swap 1 y)) (- 92)) :weight 3 :named fact))
         (assert fact)"
    ));
}

#[test]
fn a_variable_may_be_named_like_an_operator() {
    assert!(holds("(declare-const abs Int) (assert (= (abs (- 1)) (+ abs 1)))"));
}

#[test]
fn what_is_outside_the_language_becomes_opaque() {
    for (script, construct) in [
        ("(assert (! (fp.isNaN (_ NaN 8 24)) :named a))", "floating point"),
        ("(declare-const b (Bag Int)) (assert (= b b))", "the sort (Bag Int)"),
        ("(declare-datatype T ((leaf) (node (next RegLan)))) (assert (= leaf (node re.all)))", "the sort T"),
        ("(declare-const a (Array Int Int)) (assert (= a (lambda ((k Int)) k)))", "lambda terms"),
    ] {
        let mut terms = Terms::default();
        let assertions = parse_assertions(&mut terms, script).unwrap();
        let Op::Opaque(symbol) = terms.op(assertions[0]) else { panic!("{script}") };
        assert_eq!(&*terms.declaration(symbol).name, construct);
    }
}

#[test]
fn an_opaque_body_depends_on_the_arguments() {
    let script =
        "(define-fun p ((n Int)) Bool (exists ((k Int)) (= n (* 2 k)))) (assert (p 1)) (assert (p 2))";
    let assertions = parse_assertions(&mut Terms::default(), script).unwrap();
    assert_ne!(assertions[0], assertions[1]);
}

#[test]
fn depth_needs_no_stack() {
    let depth = 200_000;
    assert!(holds(&format!("(assert (= {depth} {}0{}))", "(+ 1 ".repeat(depth), ")".repeat(depth))));
    let lets = "(let ((p (and p p))) ".repeat(depth);
    assert!(holds(&format!("(assert (let ((p (str.contains \"a\" \"\"))) {lets}p{}))", ")".repeat(depth))));
}
