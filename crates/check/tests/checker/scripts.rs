//! Commands, scopes, and the terms of other theories.

use std::cell::Cell;

use plait_check::{Budget, Checked, Op, Refusal, Script, Sort, Term};

use crate::examples::verdict;
use crate::random::text;

/// The premises of a check that follows `commands`.
fn premises(commands: &str) -> Checked<String> {
    let source = format!("{commands}\n(check-sat)");
    let mut script = Script::new(&source, Budget::default());
    let premises = script.advance_to(commands.matches("(check-sat").count())?;
    Ok(premises.iter().map(|&premise| text(&script.terms, premise)).collect::<Vec<_>>().join(" "))
}

const PQR: &str = "(declare-const p Bool) (declare-fun q () Bool) (declare-const |r| Bool)";

#[test]
fn commands_give_the_premises() {
    for (commands, expected) in [
        ("(assert p) (push) (assert q) (push 2) (assert r) (pop 1) (assert (not r))", "p q (not r)"),
        ("(assert p) (push) (assert q) (push 2) (assert r) (pop 2)", "p q"),
        ("(assert p) (push) (assert q) (push 2) (assert r) (pop 3)", "p"),
        ("(push 2) (assert p) (pop) (assert q) (pop) (assert r)", "r"),
        ("(push) (assert p) (push 0) (assert q) (pop 0)", "p q"),
        ("(push 1000000000000000000) (assert p) (pop 999999999999999999) (assert q)", "q"),
        ("(check-sat-assuming (p)) (assert q) (check-sat)", "q"),
        ("(assert p) (reset-assertions) (assert q)", "q"),
        ("(assert p) (push) (reset-assertions) (define-const p Bool false) (assert p)", "(not true)"),
        ("(assert p) (reset) (define-fun p () Bool true) (assert p)", "true"),
        ("(push) (define-const d Bool p) (pop) (define-const d Bool q) (assert d)", "q"),
        ("(set-option :global-declarations true) (push) (define-const d Bool p) (pop) (assert d)", "p"),
        ("(set-option :global-decls true) (push) (define-const d Bool p) (pop) (assert d)", "p"),
        ("(assert (or (! p :named d) true)) (assert (not d))", "true (not p)"),
        (
            "(assert-soft p) (get-value ((assert q))) (set-info :a |\n(assert p)|) (echo \"\"\"(assert p)\")",
            "",
        ),
        ("; (assert p)\r\n(assert q) ; (assert r)", "q"),
        ("(define-sort B () Bool) (define-sort C () B) (declare-const c C) (assert c)", "c"),
        ("(declare-const R (RegEx String)) (assert (= R re.none))", "(= R re.none)"),
        ("(define-fun-rec f ((x Bool)) Bool (not (f x))) (assert (f p))", "(f p)"),
        ("(define-funs-rec ((f () Bool) (g ((x Bool)) Bool)) (true false)) (assert (g f))", "(g f)"),
        ("(declare-datatype D ((c (s Bool)) (d))) (assert (s (c p))) (assert (s d))", "(s (c p)) (s d)"),
        ("(declare-datatypes () ((D d (c (s Bool))))) (assert (s d))", "(s d)"),
        ("(declare-fun |let| (Bool) Bool) (assert (|let| p))", "(let p)"),
        // Binders shadow anything, and the body of a macro sees only what was there before it.
        ("(assert (let ((true false) (and p) (@1 q)) (or true (not and))))", "(not p)"),
        ("(define-fun f ((x Bool)) Bool p) (assert (let ((p q)) (f p)))", "p"),
        (
            "(define-fun f ((p Bool)) Bool p) (define-fun g ((q Bool)) Bool (f (not q))) (assert (g r))",
            "(not r)",
        ),
        (
            "(define-fun f ((x Int)) Bool (< x -5)) (assert (let ((-5 9)) (f 0))) (assert (let ((-5 9)) (< 0 -5)))",
            "(not true) true",
        ),
        (
            "(define-fun f ((x Bool)) Bool x) (push) (define-fun g ((x Bool)) Bool x) (assert (g p)) (pop) \
          (define-fun g ((x Bool)) Bool (not x)) (assert (g p))",
            "(not p)",
        ),
    ] {
        assert_eq!(premises(&format!("\u{feff}{PQR} {commands}")).as_deref(), Ok(expected), "{commands}");
    }
}

#[test]
fn bad_scripts_are_refused() {
    for (commands, why) in [
        ("(declare-const p Int)", "script, line 2, column 1: `p` is declared twice"),
        ("(push) (declare-const |p| Bool)", "declared twice"),
        ("(assert (! q :named p))", "declared twice"),
        ("(reset-assertions) (assert p) (declare-const p Bool)", "declared twice"),
        ("(define-const d Bool p) (reset-assertions) (assert d) (declare-const p Bool)", "declared twice"),
        (
            "(set-option :global-declarations true) (reset-assertions) (declare-const p Bool)",
            "declared twice",
        ),
        ("(declare-fun |str.len| (String) Int)", "reserved"),
        ("(define-fun abs ((x Int)) Int x)", "reserved"),
        ("(define-fun-rec div ((x Int) (y Int)) Int x)", "reserved"),
        ("(declare-datatype D ((true) (false)))", "reserved"),
        ("(declare-datatypes ((D 0)) (((c (mod Int)))))", "reserved"),
        ("(declare-datatypes ((Int 0)) (((zero))))", "reserved"),
        ("(declare-datatypes () ((String a b)))", "reserved"),
        ("(declare-sort RegEx 1)", "reserved"),
        ("(define-sort Int () Real)", "reserved"),
        ("(declare-const @1 Bool)", "reserved"),
        ("(declare-const -5 Int)", "reserved"),
        ("(assert (forall ((i Int)) (= 0 (! 0 :named -5))))", "reserved"),
        ("(define-fun f ((i Int)) Int (! 0 :named re.none))", "reserved"),
        ("(assert (< (@power 1) 0))", "a script cannot use `@power`"),
        ("(assert (@opaque p \"a\"))", "a script cannot use `@opaque`"),
        ("(assert 1)", "the sort Int instead of Bool"),
        ("(define-const d Int \"\")", "the sort String instead of Int"),
        ("(assert (let ((x p) (x q)) x))", "bound twice"),
        ("(assert p q)", "malformed"),
        ("(declare-fun f Bool)", "malformed"),
        ("(push) (pop 2)", "fewer levels"),
        ("(push) (reset-assertions) (pop)", "fewer levels"),
        ("(exit)", "no check 0"),
        ("(assert (= \"é\" \"a))", "line 2, column 16: this `\"` is never closed"),
        ("(assert |a\\|)", "backslash"),
        ("(assert (< 1x 2))", "column 12: this is neither"),
        ("(assert (= \"\u{30000}\" \"\"))", "beyond U+2FFFF"),
        ("(assert \0)", "is not expected"),
        ("(assert (f 'a b'))", "column 12: '\\'' is not expected"),
        ("(assert (f a#b))", "'#' is not expected"),
        ("(assert\u{a0}p)", "is not expected"),
        ("assert", "a list is expected"),
    ] {
        let refusal = premises(&format!("{PQR}\n{commands}"));
        assert!(
            matches!(&refusal, Err(Refusal::Invalid(text)) if text.contains(why)),
            "{commands}: {refusal:?}"
        );
    }
}

const THEORIES: &str = "(declare-const x Real) (declare-const n Int) (declare-const v (_ BitVec 8)) \
    (declare-const u (Seq Int)) (declare-const a (Array Int Bool)) (define-sort Id (Int) Int) \
    (declare-const y (Id Real)) (define-fun real ((r Real)) Real r) \
    (declare-datatypes ((Box 1)) ((par (Int) ((box (unbox Int)))))) \
    (declare-datatypes (String) ((Old (old (new String)))))";

#[test]
fn other_theories_are_opaque_and_certificates_can_name_them() {
    for formula in [
        "(< 0 x 1)",
        "(< 0 y)",
        "(= (* 2 x) 1)",
        "(< 0 (/ n 2))",
        "(< 0 (real n))",
        "(< 0 (ite (< n 0) 1 0.5))",
        "(< 0 (unbox (box 0.5)))",
        "(<= 0 (str.len (new (old u))))",
        "(<= 0 (str.len u))",
        "(bvult v #x0f)",
        "(= ((_ extract 0 0) v) (_ bv1 1))",
        "(= u (as seq.empty (Seq Int)))",
        "(select a n)",
        "(a n)",
        "(= (fold or a) (fold false a))",
        "(let ((k n)) (forall ((s String)) (! (distinct s \"\\u{61}\"\"é\" (f k)) :named |a b|)))",
        "undeclared",
    ] {
        let source = format!("{THEORIES} (assert {formula}) (assert (not {formula})) (check-sat)");
        let mut script = Script::new(&source, Budget::default());
        let premise = script.advance_to(0).unwrap()[0];
        let atom = if formula == "(< 0 x 1)" { script.terms.args(premise)[0] } else { premise };
        let are_other = script.terms.args(atom).iter().all(|&arg| script.terms.sort(arg) == Sort::Other);
        assert!(matches!(script.terms.op(atom), Op::Opaque(_)) || are_other, "{formula}");
        assert!(
            script.terms.args(atom).iter().any(|&arg| script.terms.sort(arg) == Sort::Other),
            "{formula}"
        );
        let steps = "(c 1 (@1) assume) (c 2 ((not @1)) assume) (c 3 () rup 1 2)";
        let certificate =
            format!("(plait-certificate 1 :check 0) (t 1 {}) {steps}", text(&script.terms, premise));
        assert_eq!(verdict(&source, &certificate), Ok(vec![0]), "{formula}");
    }
}

#[test]
fn a_head_determines_its_function() {
    let same = |commands: &str| {
        let source = format!("{THEORIES} {commands} (check-sat)");
        let premises: Vec<Term> = Script::new(&source, Budget::default()).advance_to(0).unwrap();
        premises[0] == premises[1]
    };
    let script = "(declare-const n Int) (assert (let ((k 1)) (exists ((i Int)) (< i k n)))) (check-sat)";
    let documented =
        r#"(@opaque Bool "holds" (@opaque Other "( exists ( ( i Int ) ) ( < i k n ) ) |k| 1" 1))"#;
    let refusal = verdict(script, &format!("(plait-certificate 1 :check 0) (c 1 ({documented}) assume)"));
    assert!(refusal.unwrap_err().to_string().ends_with("does not end with the empty clause"));
    assert!(same("(assert (exists ((k Int)) (< k n))) (assert (exists ( (|k| Int) ) ; so\n (< k |n|)))"));
    for commands in [
        "(assert (let ((k 1)) (forall ((i Int)) (f i k)))) (assert (let ((k 2)) (forall ((i Int)) (f i k))))",
        "(assert (let ((n 1)) (forall ((i Int)) (f x n)))) (assert (let ((x 1)) (forall ((i Int)) (f x n))))",
        "(define-fun g ((k Int)) Bool (exists ((i Int)) (f i k))) (assert (g 1)) (assert (g 2))",
        "(assert (exists ((i Int)) (f i pi))) (declare-const pi Int) (assert (exists ((i Int)) (f i pi)))",
        "(define-fun g ((k Int)) Bool sep.emp) (define-const sep.emp Bool true) (assert (g 1)) (assert sep.emp)",
        "(define-const d Bool false) (reset-assertions) (get-value ((! true :named d))) (assert d) (assert false)",
        "(assert (exists ((i Int)) (f |x n|))) (assert (exists ((i Int)) (f x n)))",
        "(assert (exists ((i Int)) (f (g x) n))) (assert (exists ((i Int)) (f (g x n))))",
        "(assert (let ((k 1)) (f (as k Int)))) (assert (let ((k 2)) (f (as k Int))))",
        "(assert (let ((h a)) (h 1))) (assert (let ((h u)) (h 1)))",
        "(assert ((_ f 1) v)) (assert ((_ f 2) v))",
        "(assert (f #x01)) (assert (f |#x01|))",
        "(assert (f (real 1))) (assert (f 1))",
        "(assert (f or)) (assert (f false))",
        "(assert (< x y)) (assert (< y x))",
    ] {
        assert!(!same(commands), "{commands}");
    }
}

#[test]
fn an_interrupted_script_reads_on() {
    thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });
    let seldom = |_| !CALLS.replace(CALLS.get() + 1).is_multiple_of(2);
    let command = |i| {
        format!(
            "(define-fun f{i} ((x Int)) Int (+ x {i})) (assert (and (! true :named n{i}) (let ((k 1)) (< (f{i} k) m))))"
        )
    };
    let source = format!("(declare-const m Int) {} (check-sat)", (0..500).map(command).collect::<String>());
    let (mut script, mut interruptions) = (Script::new(&source, Budget::default().watched(seldom)), 0);
    let read = loop {
        match script.advance_to(0) {
            Err(Refusal::Limit(_)) => interruptions += 1,
            other => break other.unwrap(),
        }
    };
    assert!(interruptions > 20);
    let read: Vec<_> = read.iter().map(|&premise| text(&script.terms, premise)).collect();
    assert_eq!(premises(source.trim_end_matches("(check-sat)")), Ok(read.join(" ")));
}
