//! The engine alone, with no preprocessing to help it, on problems with known answers and against brute force.

use fastrand::Rng;
use plait_budget::with_fuel;
use plait_engine::{Statistics, Verdict};
use plait_simplify::{Effort, Preprocessed, preprocess};
use plait_term::{Evaluator, Model, Terms, words};

const DECLARATIONS: &str =
    "(declare-const x String) (declare-const y String) (declare-const z String) (declare-const i Int)";

/// Whether the assertions are satisfiable, if `fuel` ticks are enough to tell. A model is checked.
fn solve(options: &str, assertions: &str, fuel: u64) -> Option<bool> {
    let terms = &mut Terms::default();
    let assertions = plait_parser::parse_assertions(terms, &format!("{DECLARATIONS} {assertions}")).unwrap();
    let Preprocessed::Open(problem) = preprocess(terms, &assertions, Effort::Minimal).unwrap() else {
        return Some(false);
    };
    let (engine, goals) = (plait_cost::ENGINE.configure(options).unwrap(), problem.components.concat());
    match with_fuel(fuel, || engine.solve(terms, &goals, &mut Statistics::default())).unwrap()? {
        Verdict::Sat(model) => {
            assert_eq!(Evaluator::first_unsatisfied(terms, &model, &goals), Ok(None));
            Some(true)
        }
        Verdict::Unsat(_) => Some(false),
        Verdict::Unknown(_) => None,
    }
}

/// A refutation must cost far less than unrolling would. A model has to be written out.
fn expect(satisfiable: bool, assertions: &str) {
    let fuel = if satisfiable { 30_000_000 } else { 100_000 };
    assert_eq!(solve("images=eager", assertions, fuel), Some(satisfiable), "{assertions}");
}

#[test]
fn intersected_loops_stay_counters() {
    let loops = |least: u64| {
        format!(
            r#"(assert (str.in_re x ((_ re.loop 100000 200000) (re.union (str.to_re "ab") (str.to_re "c")))))
               (assert (str.in_re x ((_ re.loop {least} 900000) (str.to_re "abc"))))"#
        )
    };
    expect(true, &loops(100_000));
    expect(false, &loops(100_001));
}

#[test]
fn nested_loops_stay_counters() {
    let nested = r#"(assert (str.in_re x ((_ re.loop 300 400) (re.++ ((_ re.loop 500 600) (str.to_re "a")) (str.to_re ",")))))"#;
    expect(true, &format!("{nested} (assert (= (str.len x) 170001))"));
    expect(
        false,
        &format!(
            "{nested} (assert (str.in_re x ((_ re.loop 0 299) (re.++ (re.* (str.to_re \"a\")) (str.to_re \",\")))))"
        ),
    );
}

#[test]
fn negated_loops_stay_counters() {
    let inclusion = |most: u64| {
        format!(
            r#"(assert (str.in_re x (re.++ (str.to_re "<") ((_ re.loop 1 70000) (str.to_re "ab")) (str.to_re ">"))))
               (assert (not (str.in_re x (re.++ (str.to_re "<") ((_ re.loop 2 {most}) (re.range "a" "z")) (str.to_re ">")))))"#
        )
    };
    expect(false, &inclusion(140_000));
    expect(true, &inclusion(139_999));
}

#[test]
fn positions_are_counted() {
    let apart = r#"(assert (str.in_re x (re.* (re.union (str.to_re "ab") (str.to_re "cd")))))
                   (assert (>= (str.indexof x "a" 0) 0))"#;
    let distance =
        |n: u64| format!("{apart} (assert (= (str.indexof x \"c\" 0) (+ (str.indexof x \"a\" 0) {n})))");
    expect(true, &distance(50_000));
    expect(false, &distance(50_001));
}

#[test]
fn lengths_pass_through_replacements() {
    let escaped = r#"(assert (= y (str.replace_all (str.replace_all x "&" "&amp;") "<" "&lt;")))"#;
    let growth = |n: u64| format!("{escaped} (assert (= (str.len y) (+ (str.len x) {n})))");
    expect(false, &growth(5));
    expect(true, &growth(1001));
}

#[test]
fn a_cycle_that_the_run_never_reaches_adds_no_length() {
    expect(
        false,
        r#"(assert (= x (str.++ y z))) (assert (= (str.len y) 7)) (assert (= (str.len z) 1))
           (assert (str.in_re x (re.union (str.to_re "ab") (re.++ (str.to_re "ccccccccc") (re.* (str.to_re "de"))))))"#,
    );
}

fn counted_regex(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["(str.to_re \"a\")", "(str.to_re \"b\")", "(str.to_re \"ab\")", "(re.range \"a\" \"b\")"]
            [rng.usize(..4)]
        .into();
    }
    let [a, b] = [depth - 1, rng.u32(..depth)].map(|depth| counted_regex(rng, depth));
    let least = rng.u8(..4);
    match rng.u8(..10) {
        0 | 1 => format!("(re.++ {a} {b})"),
        2 => format!("(re.union {b} {a})"),
        3 => format!("(re.inter {a} {b})"),
        4 => format!("(re.* {a})"),
        5 => format!("(re.comp {a})"),
        _ => format!("((_ re.loop {least} {}) {a})", least + rng.u8(..3)),
    }
}

#[test]
fn counted_loops_agree_with_brute_force() {
    let mut answers = [0; 2];
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (length, [inside, outside]) = (rng.usize(..8), [3, 3].map(|depth| counted_regex(rng, depth)));
        let text = format!(
            r#"(assert (str.in_re x {inside})) (assert (not (str.in_re x {outside})))
               (assert (str.in_re x (re.* (re.range "a" "b")))) (assert (= (str.len x) {length}))"#
        );
        let terms = &mut Terms::default();
        let assertions = plait_parser::parse_assertions(terms, &format!("{DECLARATIONS} {text}")).unwrap();
        let x = terms.variables(&assertions).unwrap()[0];
        let has_model = (0..1 << length).any(|bits| {
            let word: String = (0..length).map(|place| ['a', 'b'][bits >> place & 1]).collect();
            let mut model = Model::default();
            model.set(x, words::from_str(&word));
            Evaluator::first_unsatisfied(terms, &model, &assertions).unwrap().is_none()
        });
        assert_eq!(solve("images=eager,unroll=1", &text, 5_000_000), Some(has_model), "{text}");
        answers[usize::from(has_model)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 50), "{answers:?}");
}
