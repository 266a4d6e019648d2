//! The language of OSTRICH, from script text to answers.

mod operators;
mod paper;
mod transducers;

use plait_smt::{Config, Solver};

const DECLARATIONS: &str = "(set-option :parse-transducers true)
    (declare-const x String) (declare-const y String) (declare-const z String) (declare-const n Int)\n";

/// The replies to a script, on one line.
fn replies(script: &str) -> String {
    replies_with(Config::default(), script)
}

fn replies_with(config: Config, script: &str) -> String {
    let mut solver = Solver::new(config).unwrap();
    solver.set_timeout(Some(std::time::Duration::from_secs(60)));
    let replies = solver.execute(script);
    assert_eq!(solver.statistics().bugs(), &[] as &[String], "{script}");
    replies.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Checks each formula in turn, over strings `x`, `y`, `z` and an integer `n`, after the `definitions`.
fn check(definitions: &str, cases: &[(&str, &str)]) {
    check_with(&Config::default(), definitions, cases);
}

fn check_with(config: &Config, definitions: &str, cases: &[(&str, &str)]) {
    for (formula, expected) in cases {
        let script = format!("{DECLARATIONS}{definitions} (assert {formula}) (check-sat)");
        assert_eq!(replies_with(config.clone(), &script), *expected, "{formula} with {:?}", config.engines);
    }
}

/// Checks that each command is refused with an error that holds the given text.
fn check_errors(cases: &[(&str, &str)]) {
    for (command, expected) in cases {
        let reply = replies(&format!("{DECLARATIONS}{command}"));
        assert!(reply.starts_with("(error") && reply.contains(expected), "{command}: {reply}");
    }
}
