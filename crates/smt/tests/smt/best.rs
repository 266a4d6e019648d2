//! Objectives, soft assertions and shortest models.

use fastrand::Rng;
use plait_smt::{Answer, Bound, Ratio, Solver};

use crate::small::{self, Point, keep_least, text};
use crate::{HOPELESS, answers};

const NAMES: &str = r#"(declare-const x String) (declare-const y String) (declare-const n Int) (declare-const m Int)
    (define-fun digits () RegLan (re.+ (re.range "0" "9"))) (define-fun pairs () RegLan (re.* (str.to_re "ab")))"#;

/// Adds a random objective, keeps the points that are best for it, and returns its value there.
fn add_objective(solver: &mut Solver, rng: &mut Rng, points: &mut Vec<Point>, group: &str) -> Ratio {
    if rng.u8(..3) > 0 {
        let (objective, sign) = (small::integer(rng), if rng.bool() { 1 } else { -1 });
        let term = solver.parse(&objective.text).unwrap();
        if sign > 0 { solver.minimize(&term) } else { solver.maximize(&term) }.unwrap();
        return (sign * keep_least(points, |point| sign * (objective.at)(point))).into();
    }
    let softs: Vec<_> = (0..4).map(|_| (small::formula(rng), rng.i64(-3..12))).collect();
    let sixths = |count: i64| format!("{count}/6").parse::<Ratio>().unwrap();
    for (formula, weight) in &softs {
        let formula = solver.parse(&formula.text).unwrap();
        solver.assert_soft(&formula, sixths(*weight), group).unwrap();
    }
    sixths(keep_least(points, |point| {
        softs.iter().filter(|soft| !(soft.0.at)(point)).map(|soft| soft.1).sum()
    }))
}

#[test]
fn best_values_and_models_agree_with_brute_force() {
    for seed in 0..300 {
        let (mut rng, shortest) = (Rng::with_seed(seed), seed % 2 == 0);
        let mut solver = small::solver(shortest);
        let mut points = small::pose(&mut solver, &mut rng);
        let values =
            ["a", "b"].map(|group| Bound::Finite(add_objective(&mut solver, &mut rng, &mut points, group)));
        keep_least(&mut points, |point| if shortest { (point.x.len() + point.y.len()) as i64 } else { 0 });
        assert_eq!(solver.check(), if points.is_empty() { Answer::Unsat } else { Answer::Sat }, "{seed}");
        if !points.is_empty() {
            let found: Vec<_> =
                solver.objectives().unwrap().iter().filter_map(|best| best.value().cloned()).collect();
            assert_eq!((&found[..], solver.why_not_best()), (&values[..], None), "{seed}");
            assert!(points.contains(&small::point(&mut solver)), "{seed}");
        }
    }
}

fn greatest(assertions: &str, objective: &str) -> String {
    let mut solver = small::solver(false);
    let script = format!("{NAMES} (assert (and {assertions})) (maximize {objective}) (check-sat)");
    assert_eq!(solver.execute(&script), "sat\n", "{assertions}");
    solver.objectives().unwrap()[0].value().map_or("open".into(), Bound::to_string)
}

/// A cap far beyond the first models must turn each proof of `oo` into the cap's value.
#[test]
fn an_objective_is_unbounded_until_something_caps_it() {
    for (assertions, objective, cap, capped) in [
        ("(= (* 3 n) (+ (* 5 m) 1))", "n", "(< m 1000)", "1662"),
        ("(= (mod n 7) 3) (= m (div n 2))", "m", "(< n 1000)", "498"),
        ("(< 0 m 4)", "(* n m)", "(< (- 1) n 100) (= m 3)", "297"),
        ("(str.in_re x pairs)", "(str.len x)", "(str.in_re x ((_ re.loop 0 99) re.allchar))", "98"),
        (r#"(= x (str.++ y "ab" y)) (str.in_re x pairs)"#, "(str.len y)", "(< (str.len x) 99)", "48"),
        (
            "(str.in_re x pairs) (str.in_re y pairs) (distinct x y)",
            "(str.len x)",
            "(< (str.len x) (str.len y) 90)",
            "86",
        ),
        ("(str.in_re x pairs)", "(str.len x)", r#"(not (str.contains x "abababababababab"))"#, "14"),
        ("(str.in_re x pairs)", "(str.len x)", r#"(str.< x "abababababababab")"#, "14"),
        ("(str.in_re x pairs)", "(str.len x)", r#"(str.prefixof x "abababababababab")"#, "16"),
        ("(str.in_re x pairs)", "(str.len x)", r#"(= "" (str.substr x 40 1))"#, "40"),
        ("(str.in_re x pairs)", "(str.len x)", r#"(< (str.indexof x "b" 40) 0)"#, "40"),
        ("(= y (str.substr x 1 n)) (= n (str.len y))", "n", "(< (str.len x) 60)", "58"),
        (r#"(= n (str.indexof x "/" 0))"#, "n", "(< (str.len x) 60)", "58"),
        ("(str.in_re x digits) (= n (str.to_int x))", "n", "(< (str.len x) 9)", "99999999"),
        ("(= (mod (str.to_int x) 28) 5)", "(str.to_int x)", "(< (str.len x) 4)", "985"),
        ("(= (str.to_int x) 5)", "(str.len x)", r#"(not (str.prefixof "000000000000" x))"#, "12"),
        ("(= x (str.from_int n))", "(str.len x)", "(< n 1000000000000)", "12"),
    ] {
        assert_eq!(greatest(assertions, objective), "oo", "{assertions}");
        assert_eq!(greatest(&format!("{assertions} {cap}"), objective), capped, "{assertions} {cap}");
    }
    assert_eq!(greatest("(< 0 n) (= m (* n n))", "(- m)"), "(- 1)");
}

#[test]
fn a_constant_inside_a_recursive_function_is_not_pumped() {
    let mut solver = small::solver(false);
    solver.set_resource_limit(Some(1_000_000));
    let function = "(define-fun-rec small ((k Int)) Bool (ite (<= k 0) (< n 90) (small (- k 1))))";
    solver.execute(&format!("{NAMES} {function} (assert (<= 0 n)) (assert (small 2)) (maximize n)"));
    assert_eq!(solver.check(), Answer::Sat);
    assert_ne!(solver.objectives().unwrap()[0].lower, Bound::Infinity);
}

#[test]
fn objectives_are_listed_as_z3_lists_them() {
    let script = r#"(assert (> n (- 4))) (assert-soft (= x "a") :weight 1.5 :id g) (minimize n)
        (assert-soft (= x "b") :id g :weight 2.25) (assert-soft false) (minimize (+ m 1)) (check-sat) (get-objectives)"#;
    assert_eq!(
        Solver::default().execute(&format!("{NAMES} {script}")),
        "sat\n(objectives\n (g (/ 3.0 2.0))\n (n (- 3))\n ( 1)\n ((+ m 1) (* (- 1) oo))\n)\n"
    );
}

#[test]
fn objectives_follow_scopes_assumptions_and_the_priority() {
    let run = |script: &str| {
        answers(&format!("{NAMES} (assert (< 0 n 9)) (assert (= m (- n))) {script} (get-objectives)"))
    };
    assert_eq!(run("(push) (minimize n) (pop) (maximize n) (check-sat)"), "sat (objectives  (n 8) )");
    assert_eq!(run("(maximize n) (check-sat-assuming ((< n 5)))"), "sat (objectives  (n 4) )");
    assert_eq!(run("(maximize n) (reset-assertions) (check-sat)"), "sat (objectives )");
    assert_eq!(run("(maximize n) (reset) (check-sat)"), "sat (objectives )");
    assert_eq!(run("(maximize n) (maximize m) (check-sat)"), "sat (objectives  (n 8)  (m (- 8)) )");
    assert_eq!(
        run("(set-option :opt.priority box) (maximize n) (maximize m) (check-sat) (eval n)"),
        "sat 8 (objectives  (n 8)  (m (- 1)) )"
    );
}

#[test]
fn a_misused_objective_is_refused() {
    for (command, message) in [
        ("(minimize x)", "not String"),
        ("(assert-soft n)", "Bool"),
        ("(assert-soft true :weight 1/0)", "not a number"),
        ("(assert-soft true :weight)", "expected a number"),
        ("(set-option :opt.priority pareto)", "Pareto"),
        ("(minimize n) (get-objectives)", "not been checked"),
    ] {
        let replies = Solver::default().execute(&format!("{NAMES} {command}"));
        assert!(replies.starts_with("(error") && replies.contains(message), "{command}: {replies}");
    }
}

#[test]
fn past_a_limit_the_best_model_so_far_stands_unproven() {
    let mut solver = small::solver(false);
    solver.set_resource_limit(Some(300_000));
    solver.execute("(declare-const cost Int) (assert (< 0 cost 50)) (minimize cost) (maximize cost)");
    solver.execute(&HOPELESS.replace("(assert ", "(assert-soft "));
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.why_not_best(), Some("resourceout"));
    let proven: Vec<bool> = solver.objectives().unwrap().iter().map(|best| best.value().is_some()).collect();
    assert_eq!(proven, [true, true, false]);
    assert!(solver.execute("(get-objectives)").contains("(  (interval 0 "));
    assert_eq!(solver.execute("(eval cost)"), "1\n");
}

#[test]
fn a_shortest_model_is_printable_wherever_it_can_be() {
    let mut solver = small::solver(true);
    solver.execute(&format!(
        r#"{NAMES} (assert (str.in_re x ((_ re.loop 4 9) (re.range "\u{{0}}" "!")))) (assert (str.contains x "\u{{1}}"))
        (assert (str.in_re y (re.+ (re.union (str.to_re "\u{{2}}") (str.to_re "~"))))) (assert (> (str.len y) (str.len x)))"#
    ));
    assert_eq!(solver.check(), Answer::Sat);
    let x = text(&mut solver, "x");
    assert_eq!((x.len(), x.matches(char::is_control).count()), (4, 1));
    assert_eq!(text(&mut solver, "y"), "~~~~~");
}
