//! Every rule of the table has an example that reaches it, and no answer changes when a rule is switched off.
//!
//! An example in `examples/` starts with comments that name its `rules:`, any `options:`, and the answer to
//! `expect:` of a check at its end.

use std::collections::BTreeSet;
use std::fs;
use std::num::NonZero;
use std::path::Path;

use plait_smt::{Answer, Config, Solver, describe_rules};

/// Enough for any example, and little enough for one that its rule was the only way to solve.
const WORK: u64 = 20_000_000;
const WORK_WITHOUT_RULE: u64 = 200_000;

struct Example {
    rules: Vec<String>,
    options: Vec<String>,
    expected: Answer,
    script: String,
}

impl Example {
    fn parse(text: &str) -> Example {
        let script = format!("; rules:{text}");
        let words = |key: &str| -> Vec<String> {
            let line = script.lines().find_map(|line| line.strip_prefix(key)).unwrap_or("");
            line.split_whitespace().map(String::from).collect()
        };
        let expected = match words("; expect:").concat().as_str() {
            "sat" => Answer::Sat,
            "unsat" => Answer::Unsat,
            _ => panic!("an example expects sat or unsat:\n{script}"),
        };
        Example { rules: words("; rules:"), options: words("; options:"), expected, script }
    }

    fn run(&self, without: Option<&str>) -> (Answer, Solver) {
        let mut config = Config::default();
        config.jobs = NonZero::new(1);
        config.resource_limit = Some(if without.is_some() { WORK_WITHOUT_RULE } else { WORK });
        config.without_rules.extend(without.map(String::from));
        for option in self.options.chunks(2) {
            match (option[0].as_str(), option[1].as_str()) {
                ("--preprocess", effort) => config.minimal_preprocessing = effort == "minimal",
                ("--certify", switch) => config.certify = switch == "on",
                ("--engine", engine) => config.engines.push(engine.into()),
                ("--without", rules) => config.without_rules.extend(rules.split(',').map(String::from)),
                (other, _) => panic!("an example cannot use {other}"),
            }
        }
        let mut solver = Solver::new(config).unwrap_or_else(|error| panic!("{error}\n{}", self.script));
        let replies = solver.execute(&self.script);
        assert!(!replies.contains("(error"), "{replies}{}", self.script);
        (solver.check(), solver)
    }
}

fn chain(links: usize) -> String {
    let link = |link| format!("(declare-const x{link} Int)(assert (< x{} x{link}))", link - 1);
    format!("(declare-const x0 Int){}", (1..=links).map(link).collect::<String>())
}

/// Too hard for the opening, but for a bound on a length that the first conflict proves.
fn pigeons() -> String {
    let holes = 6;
    let mut script = String::from(
        "(declare-const s String) (declare-const n Int) (declare-const m Int) (assert (< n m))
         (assert (or (and (< (+ m 3) (* 2 n)) (< m 0)) (< 5 (str.len s))))",
    );
    for pigeon in 0..=holes {
        script += &format!(
            "(declare-const p{pigeon} Int) (assert (< (str.len s) p{pigeon} (+ (str.len s) {holes} 1)))"
        );
        (0..pigeon).for_each(|other| script += &format!("(assert (distinct p{other} p{pigeon}))"));
    }
    script
}

/// The examples that need size.
fn generated() -> [Example; 3] {
    [
        format!(" sweep\n; expect: sat\n{}", chain(520)),
        format!(
            " keep-search failed-assumptions\n; expect: unsat\n{}(check-sat)(assert (< x200 x0))",
            chain(200)
        ),
        format!(" hand-on\n; expect: unsat\n{}", pigeons()),
    ]
    .map(|text| Example::parse(&text))
}

fn examples() -> Vec<Example> {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rules/examples");
    let mut examples = Vec::from(generated());
    for file in fs::read_dir(directory).unwrap() {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        examples.extend(text.split("; rules:").skip(1).map(Example::parse));
    }
    examples
}

#[test]
fn every_rule_has_an_example() {
    let listed: BTreeSet<String> =
        describe_rules().lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect();
    let named: BTreeSet<String> = examples().into_iter().flat_map(|example| example.rules).collect();
    let unmatched: Vec<_> = listed.symmetric_difference(&named).collect();
    assert!(unmatched.is_empty(), "without an example, or not in the table: {unmatched:?}");
}

#[test]
fn each_example_reaches_its_rules_and_its_answer() {
    let mut failures = Vec::new();
    for example in examples() {
        let (answer, solver) = example.run(None);
        let statistics = solver.statistics();
        let reached = example.rules.iter().all(|rule| statistics.uses(rule) > 0);
        if !reached || answer != example.expected || !statistics.bugs().is_empty() {
            failures.push(format!(
                "{}\n{answer:?} {:?}\n{statistics}",
                example.script.trim(),
                statistics.bugs()
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_rule_that_is_off_is_not_used_and_changes_no_answer() {
    let mut failures = Vec::new();
    for example in examples() {
        for rule in &example.rules {
            let (answer, solver) = example.run(Some(rule));
            let statistics = solver.statistics();
            let right = answer == example.expected || matches!(answer, Answer::Unknown(_));
            if !right || statistics.uses(rule) > 0 || !statistics.bugs().is_empty() {
                failures.push(format!(
                    "without {rule}: {answer:?} {:?}\n{}",
                    statistics.bugs(),
                    example.script
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
