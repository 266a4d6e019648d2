//! Models with strings that are too long to write out.

use plait_smt::Solver;

use crate::answers;

const DECLARATIONS: &str = "(declare-const x String) (declare-const y String) (declare-const z String)
    (declare-const i Int) (define-fun N () Int 100000000000000000000000000000)";

fn replies(script: &str) -> String {
    answers(&format!("{DECLARATIONS} {script}"))
}

#[test]
fn long_models_are_found() {
    for formula in [
        "(> (str.len x) N)",
        r#"(= (str.len x) N) (= y (str.++ x "A"))"#,
        r#"(= (str.len x) N) (str.in_re x (re.++ (str.to_re "id") (re.* (str.to_re "abc")) (re.opt (str.to_re "!!"))))"#,
        r#"(str.in_re x ((_ re.loop 5000000000 6000000000) (re.union (str.to_re "ab") (str.to_re "cde"))))"#,
        r#"(> (+ (str.len x) (str.len y)) N) (not (str.contains (str.++ x y) "aa"))"#,
        r#"(> (str.len (str.++ x y)) N) (str.suffixof "end" y) (str.prefixof "go" x)"#,
        "(= (str.indexof x (str.substr x 1 1) i) N)",
        r#"(= (str.at x N) "a") (= (str.at x (* 2 N)) "b")"#,
        r#"(= (str.++ x "-" y) z) (= (str.len x) (* 2 (str.len y))) (> (str.len y) N)"#,
        "(= (str.len x) (str.len y) N) (distinct x y)",
    ] {
        assert_eq!(replies(&format!("(assert (and {formula} true)) (check-sat)")), "sat", "{formula}");
    }
}

#[test]
fn only_the_long_string_itself_cannot_be_read() {
    let mut solver = Solver::default();
    solver.execute(DECLARATIONS);
    let script = r#"(assert (= (str.len x) 5000000000)) (assert (= y (str.++ x "end"))) (check-sat)"#;
    assert_eq!(solver.execute(script), "sat\n");
    assert_eq!(solver.execute("(get-value ((str.len y)))"), "(((str.len y) 5000000003))\n");
    assert!(solver.execute("(get-value ((str.substr y 5000000000 9)))").ends_with("\"end\"))\n"));
    for command in ["(get-value (y))", "(get-model)"] {
        let reply = solver.execute(command);
        assert!(reply.starts_with("(error") && reply.contains("too long to write out"), "{reply}");
    }
}

#[test]
fn a_short_model_is_preferred() {
    for sign in ["<", ">"] {
        let script = format!(
            "(assert (ite ({sign} i 7) (> (str.len x) (+ N (str.len y))) (= (str.len x) (+ 2 (str.len y)))))
             (assert (distinct x y)) (check-sat) (get-value ((< (str.len x) 100)))"
        );
        assert_eq!(replies(&script), "sat (((< (str.len x) 100) true))");
    }
}

#[test]
fn a_long_model_does_not_burden_the_next_check() {
    let script = r#"(push) (assert (> (str.len x) N)) (check-sat) (assert (< (str.len x) N)) (check-sat) (pop)
        (push) (assert (> (str.len x) N)) (check-sat) (pop)
        (assert (= (str.replace_all x "a" "b") "bc")) (check-sat) (get-value ((str.len x)))"#;
    assert_eq!(replies(script), "sat unsat sat sat (((str.len x) 2))");
}
