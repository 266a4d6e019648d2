//! Valid certificates that use every rule between them.

use plait_check::{Budget, Checked, check};

pub struct Example {
    pub script: &'static str,
    pub certificate: &'static str,
    /// Replacements in the script, each of which makes it satisfiable.
    pub neighbours: &'static [(&'static str, &'static str)],
}

pub const EXAMPLES: [Example; 4] = [
    Example {
        script: r#"(declare-const x String)
            (assert (str.in_re x (re.* (str.to_re "a"))))
            (assert (str.in_re x (re.+ (str.to_re "b"))))
            (check-sat)"#,
        certificate: r#"(plait-certificate 1 :check 0)
            (t 1 (str.in_re x (re.* (str.to_re "a"))))
            (t 2 (str.in_re x (re.+ (str.to_re "b"))))
            (c 1 (@1) assume)
            (c 2 (@2) assume)
            (c 3 ((not @1) (not @2)) empty)
            (c 4 () rup 1 2 3)"#,
        neighbours: &[("re.+", "re.*"), ("\"b\"", "\"a\""), ("(assert", "(echo")],
    },
    Example {
        script: r#"(declare-const x String) (declare-const y String)
            (define-fun short ((s String)) Bool (< (str.len s) 2))
            (assert (and (short x) (! (= x (str.++ y "ab")) :named e)))
            (check-sat)"#,
        certificate: r#"(plait-certificate 1 :check 0)
            (t 1 (and (short x) e))
            (t 2 (= (str.len x) (+ (str.len y) 2)))
            (t 3 (>= (str.len x) (+ (str.len y) 2)))
            (c 1 (@1) assume)
            (c 2 ((not @1) (short x)) and @1)
            (c 3 ((not @1) e) and @1)
            (c 4 ((not e) @2) schema equal-length x (str.++ y "ab"))
            (c 5 ((not @2) @3) and @2)
            (c 6 ((<= 0 (str.len y))) schema length y)
            (c 7 ((not @3) (< (str.len y) 0) (not (short x))) farkas 1 1 1)
            (c 8 () rup 1 2 3 4 5 6 7)"#,
        neighbours: &[("2))", "3))"), ("\"ab\"", "\"a\""), ("(and", "(or")],
    },
    Example {
        script: "(declare-sort U 0) (declare-fun f (U Int) Bool) (declare-const a U) (declare-const b U)
            (assert (f a 1)) (push 1) (assert false) (check-sat) (pop 1)
            (assert (= a b)) (check-sat-assuming ((not (f b 1))))",
        certificate: "(plait-certificate 1 :check 1)
            (t 1 (= (f a 1) (f b 1)))
            (c 1 ((f a 1)) assume)
            (c 2 ((= a b)) assume)
            (c 3 ((not (f b 1))) assume)
            (c 4 ((not (= a b)) @1) cong (f a 1) b 1)
            (c 5 ((not @1) (not (f a 1)) (f b 1)) schema iff-forward (f a 1) (f b 1))
            (c 6 () rup 1 2 3 4 5)",
        neighbours: &[("(f b 1)", "(f b 2)"), ("(= a b)", "(= a a)"), ("(assert (f a 1))", "")],
    },
    Example {
        script: r#"(declare-const x String)
            (assert (str.in_re x (re.+ (str.to_re "1"))))
            (assert (<= 2 (str.to_int x))) (assert (<= (str.to_int x) 10))
            (check-sat)"#,
        certificate: r#"(plait-certificate 1 :check 0)
            (t 1 (str.in_re x (re.+ (str.to_re "1"))))
            (t 2 (str.to_int x))
            (c 1 (@1) assume)
            (c 2 ((<= 2 @2)) assume)
            (c 3 ((<= @2 10)) assume)
            (c 4 ((< @2 2) (<= 0 @2)) farkas 1 1)
            (c 5 ((< @2 0) (not @1) (< @2 2) (> @2 10)) columns)
            (c 6 () rup 1 2 3 4 5)"#,
        neighbours: &[("10", "11"), ("<= 2", "<= 1"), ("\"1\"", "\"2\"")],
    },
];

pub fn verdict(script: &str, certificate: &str) -> Checked<Vec<usize>> {
    check(script, certificate, Budget::default())
}

#[test]
fn the_examples_are_valid() {
    for Example { script, certificate, .. } in EXAMPLES {
        assert_eq!(verdict(script, certificate), Ok(vec![script.matches("(check-sat").count() - 1]));
    }
}
