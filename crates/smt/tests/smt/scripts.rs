use plait_smt::{Config, Solver};

use crate::HOPELESS;

const DECLARATIONS: &str =
    "(declare-const x String) (declare-const n Int) (declare-const p Bool) (declare-const q Bool)\n";

/// Runs each command in turn and compares its replies.
fn converse(steps: &[(&str, &str)]) {
    let mut solver = Solver::default();
    assert_eq!(solver.execute(DECLARATIONS), "");
    for (commands, replies) in steps {
        assert_eq!(solver.execute(commands).trim_end(), *replies, "{commands}");
    }
}

#[test]
fn a_definition_from_before_reset_assertions_brings_its_constants_back_into_models() {
    converse(&[
        ("(define-fun two () Bool (= n 2)) (reset-assertions) (assert two) (check-sat)", "sat"),
        ("(get-model)", "(\n  (define-fun n () Int\n    2)\n)"),
    ]);
}

#[test]
fn models_are_laid_out_as_z3_does() {
    let model = "(\n  (define-fun x () String\n    \"a\"\"\\u{0}\\u{5c}u\")\n  (define-fun n () Int\n    (- 3))\n  \
        (define-fun p () Bool\n    true)\n  (define-fun q () Bool\n    false)\n)";
    converse(&[
        (r#"(assert (and (= x "a""\u0000\u") (= (+ n 3) 0) (! p :named holds) (not q))) (check-sat)"#, "sat"),
        ("(get-model)", model),
        ("(get-value ((str.len  x) (- n)))", "(((str.len x) 5)\n ((- n) 3))"),
        ("(get-assignment)", "((holds true))"),
        ("(eval (> n 0))", "false"),
        (
            "(assert p) (get-model)",
            "(error \"1:12: there is no model: the assertions have not been checked\")",
        ),
    ]);
}

#[test]
fn a_model_of_functions_and_languages_reads_back() {
    let declarations = "(declare-fun f (String Int) Int) (declare-const |a b| RegLan)";
    let assertions =
        r#"(assert (distinct (f "a" 1) (f "b" 1) (f "b" 2))) (assert (= |a b| (re.+ (re.range "a" "c"))))"#;
    let replies = Solver::default().execute(&format!("{declarations} {assertions} (check-sat) (get-model)"));
    let definitions = replies.strip_prefix("sat\n(").unwrap().strip_suffix(")\n").unwrap();
    assert_eq!(Solver::default().execute(&format!("{definitions} {assertions} (check-sat)")), "sat\n");
}

#[test]
fn under_print_success_every_command_has_one_reply() {
    converse(&[
        ("(set-option :print-success true)", "success"),
        ("(set-logic ALL) (set-info :status sat) (set-option :random-seed 7)", "success\nsuccess\nsuccess"),
        ("(set-option :no-such-option 1) (get-info :none)", "unsupported\nunsupported"),
        ("(set-option :produce-models 1)", "(error \"1:29: expected true or false\")"),
        ("(get-option :random-seed) (get-info :name) (echo \"a\"\"\")", "7\n(:name \"Plait\")\n\"a\"\"\""),
        ("(push 2) (get-info :assertion-stack-levels)", "success\n(:assertion-stack-levels 2)"),
        ("(pop 3) (pop 2)", "(error \"1:1: cannot pop 3 of 2 scopes\")\nsuccess"),
        ("(reset) (exit) (check-sat)", "success\nsuccess"),
    ]);
}

#[test]
fn scopes_hold_assertions_and_names() {
    converse(&[
        ("(push 4000000000) (declare-const y Int) (assert (< y n y)) (check-sat)", "unsat"),
        ("(pop 1) (check-sat) (assert (= y 1))", "sat\n(error \"1:32: unknown constant `y`\")"),
        (
            "(assert false) (reset-assertions) (get-info :assertion-stack-levels)",
            "(:assertion-stack-levels 0)",
        ),
        // The standard lets a name be declared again, and Z3 lets it be used again.
        ("(declare-const x Int) (assert (= x n 2)) (check-sat) (get-value (n))", "sat\n((n 2))"),
        ("(reset) (assert p)", "(error \"1:17: unknown constant `p`\")"),
        ("(set-option :global-declarations true) (push) (declare-const y Bool) (pop) (assert y)", ""),
    ]);
}

#[test]
fn assertions_come_back_as_written() {
    let commands =
        "(set-option :produce-assertions true) (assert (>  n ; why\n 1)) (push) (assert p) (get-assertions)";
    converse(&[(commands, "((> n 1)\n p)"), ("(pop) (get-assertions)", "((> n 1))")]);
}

#[test]
fn cores_name_only_what_is_needed() {
    converse(&[
        ("(assert (! (> n 5) :named big)) (assert (! p :named idle)) (assert (= n (str.len x)))", ""),
        ("(assert (! (=> q (= x \"abc\")) :named |short one|)) (check-sat-assuming (p q (> n 0)))", "unsat"),
        ("(get-unsat-core)", "(big |short one| q)"),
        ("(get-unsat-assumptions)", "(q)"),
        (
            "(check-sat) (get-unsat-core)",
            "sat\n(error \"1:13: there is no core: the last check did not answer unsat\")",
        ),
        ("(assert false) (check-sat) (get-unsat-core)", "unsat\n()"),
    ]);
}

#[test]
fn an_undecidable_assertion_is_never_dropped() {
    for (assertion, construct) in [
        ("(fp.isNaN (fp.abs ((_ to_fp 8 24) RNE (to_real n))))", "floating point"),
        ("(> (sin n) 0.5)", "transcendental functions"),
    ] {
        let reason = format!("unknown\n(:reason-unknown \"incomplete: {construct} (line 1)\")");
        converse(&[
            (&format!("(check-sat) (push) (assert {assertion})"), "sat"),
            ("(check-sat) (get-info :reason-unknown)", &reason),
            ("(check-sat-assuming (p (not p)))", "unsat"),
            ("(pop) (check-sat)", "sat"),
        ]);
    }
}

#[test]
fn the_command_after_a_timeout_works() {
    converse(&[
        (&format!("(push) {HOPELESS} (set-option :timeout 50)"), ""),
        ("(check-sat) (get-info :reason-unknown)", "unknown\n(:reason-unknown \"timeout\")"),
        ("(set-option :timeout 0) (pop) (assert (= x \"a\")) (check-sat)", "sat"),
    ]);
}

#[test]
fn the_simplified_problem_is_a_script_with_the_same_answer() {
    let mut config = Config::default();
    config.print_simplified = true;
    for (bound, answer) in [(4, "unsat\n"), (5, "sat\n")] {
        let script = format!(
            r#"{DECLARATIONS} (declare-const y String) (assert (= (str.++ x "b" y) (str.++ y "b" x)))
            (assert (str.contains (str.replace_all x "a" "cc") "ccc")) (assert (not (str.contains x "c")))
            (assert (< (+ (str.len x) (str.len y)) {bound})) (check-sat)"#
        );
        let simplified = Solver::new(config.clone()).unwrap().execute(&script);
        assert_eq!(Solver::default().execute(&simplified), answer, "{simplified}");
    }
}

#[test]
fn a_long_chain_is_decided_whether_or_not_a_greedy_choice_works() {
    let declarations: String = (0..=600).map(|i| format!("(declare-const v{i} Int)")).collect();
    let chain: String = (0..600).map(|i| format!("(assert (< v{i} v{}))", i + 1)).collect();
    for (ends, answer) in
        [("true", "sat\n"), ("(< v600 (- 5000))", "sat\n"), ("(< v600 (+ v0 600))", "unsat\n")]
    {
        let script = format!("{declarations} {chain} (assert {ends}) (check-sat)");
        assert_eq!(Solver::default().execute(&script), answer, "{ends}");
    }
}

#[test]
fn simplify_gives_an_equivalent_term_whatever_is_asserted() {
    converse(&[
        (r#"(simplify (str.replace "b+c" "+" "-"))"#, r#""b-c""#),
        (r#"(simplify (str.len (str.++ "plain" "ly")) :som true)"#, "7"),
        (r#"(simplify (str.in_re "2031" (re.+ (re.range "0" "9"))))"#, "true"),
        ("(assert (= n 1)) (simplify (+ n 2 (- 2)))", "n"),
        ("(simplify (bvadd #x01 #x02))", "#x03"),
        ("(simplify (or p (forall ((k Int)) (> k n))))", "(or p (forall ((k Int)) (> k n)))"),
    ]);
}

#[test]
fn the_options_of_other_solvers_are_honoured_or_passed_over() {
    converse(&[
        ("(set-option :smtlib2_compliant true)", "success"),
        ("(set-option :pp.max_depth 4294967295) (set-option :model.inline_def true)", "success\nsuccess"),
        ("(set-option :strings-exp true) (set-option :produce-interpolants false)", "success\nsuccess"),
        (
            "(set-option :produce-interpolants true) (set-option :strings-alpha-card 256)",
            "unsupported\nunsupported",
        ),
        ("(set-option :reproducible-resource-limit 5000) (get-option :rlimit)", "success\n5000"),
        (
            "(set-option :dump-unsat-cores true) (check-sat-assuming (q p (not p)))",
            "success\nunsat\n(p (not p))",
        ),
    ]);
}
