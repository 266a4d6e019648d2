//! No `sat` while a command that another solver might have taken is missing from the problem.

use plait_smt::{Answer, Console, Solver};

use crate::answers;

#[test]
fn a_refused_command_turns_sat_into_unknown_and_leaves_unsat() {
    for (commands, construct) in [
        ("(assert (= (an-operator-of-some-other-solver 1) 5))", "an-operator-of-some-other-solver"),
        ("(assert (< real.pi 3))", "real.pi"),
        ("(assert (not (distinct 1)))", "distinct"),
        ("(declare-sort-parameter T)", "declare-sort-parameter"),
        ("(declare-consts (a b) Int)", "declare-consts"),
        ("(declare-const n Int) (declare-const n String)", "already declared"),
        ("(declare-fun f (Int) Int) (assert (distinct f f))", "`f`"),
        ("(define-fun f () Int (gcd 7 3))", "gcd"),
        ("(assert \u{1b} false)", "control character"),
        ("(define-fun f ((a Int)) Bool (! false :named n)) (assert n)", "`n`"),
        ("(define-fun f () Bool (and (fp.isNaN (_ NaN 2 2)) (! false :named n))) (assert n)", "`n`"),
        ("(assert-soft (! false :named n) :cost 1) (assert n)", "`n`"),
        ("(block-model)", "block-model"),
        ("(assert-not true)", "assert-not"),
        ("(declare-const s (Bag Int)) (assert (distinct s s))", "the sort (Bag Int)"),
        ("(declare-const s (Set Int)) (assert (= (set.card s) 1))", "cardinalities"),
    ] {
        let mut solver = Solver::default();
        solver.execute(&format!("(push)\n\n{commands}"));
        let Answer::Unknown(reason) = solver.check() else { panic!("{commands} is not unknown") };
        assert!(reason.contains(construct), "{commands}: {reason}");
        assert!(reason.ends_with("(line 3)"), "{commands}: {reason}");
        assert_eq!(
            solver.execute("(check-sat-assuming (false)) (pop) (check-sat)"),
            "unsat\nsat\n",
            "{commands}"
        );
    }
}

#[test]
fn a_slip_that_no_solver_would_take_changes_nothing() {
    for command in [
        "(assert (= y 1))",
        r#"(assert (= 1 "a"))"#,
        r#"(assert (= (str.len "a" "b") 1))"#,
        "(assert 1)",
        "(assert)",
        "(assert (let (x 1) false))",
        "(asert false)",
        "(declare-const n Int) (declare-const n Int)",
        "(declare-const n Integer) (declare-const n Int)",
        "(get-labels) (get-value (y)) (check-sat-assuming ((f 1))) (minimize y) )",
    ] {
        assert_eq!(answers(&format!("{command} (check-sat)")), "sat", "{command}");
    }
}

#[test]
fn a_refused_declaration_lasts_as_long_as_its_name_would() {
    let refused = "(declare-const s (Heap Int))";
    let global = "(set-option :global-declarations true)";
    assert_eq!(
        answers(&format!("{global} (push) {refused} (pop) (check-sat) (reset) (check-sat)")),
        "unknown sat"
    );
    assert_eq!(answers(&format!("{global} (push) (assert (f 1)) (pop) (check-sat)")), "sat");
    // Z3 keeps names across `reset-assertions`.
    let script = format!("{refused} (reset-assertions) (check-sat) (assert (distinct s s)) (check-sat)");
    assert_eq!(answers(&script), "sat unknown");
}

#[test]
fn only_a_person_is_forgiven_a_misspelt_function() {
    struct Prompt(Vec<String>);
    impl Console for Prompt {
        fn reply(&mut self, text: &str) -> std::io::Result<()> {
            self.0.push(text.into());
            Ok(())
        }

        fn is_attended(&self) -> bool {
            true
        }
    }
    let misspelt = r#"(assert (str.contain "a" "b")) (check-sat)"#;
    let mut prompt = Prompt(Vec::new());
    Solver::default()
        .run(
            format!("{misspelt} (assert (an-operator-of-some-other-solver 1)) (check-sat)").as_bytes(),
            &mut prompt,
        )
        .unwrap();
    assert_eq!([&prompt.0[1], &prompt.0[3]], ["sat", "unknown"]);
    assert_eq!(answers(misspelt), "unknown");
}
