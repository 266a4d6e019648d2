//! Random formulas over a finite domain, with their meaning written in Rust, so that all models can be listed.

use std::num::NonZero;
use std::rc::Rc;

use fastrand::Rng;
use plait_smt::{Config, Solver};

const DOMAIN: &str = r#"(declare-const x String) (declare-const y String) (declare-const n Int)
    (assert (str.in_re x ((_ re.loop 0 3) (re.range "0" "1")))) (assert (str.in_re y ((_ re.loop 0 2) (re.range "0" "1"))))
    (assert (<= (- 2) n 2))"#;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub x: String,
    pub y: String,
    pub n: i64,
}

pub struct Expression<T> {
    pub text: String,
    pub at: Rc<dyn Fn(&Point) -> T>,
}

fn leaf<T>(text: impl ToString, at: impl Fn(&Point) -> T + 'static) -> Expression<T> {
    Expression { text: text.to_string(), at: Rc::new(at) }
}

fn unary<A: 'static, T: 'static>(name: &str, only: Expression<A>, apply: fn(A) -> T) -> Expression<T> {
    leaf(format!("({name} {})", only.text), move |point| apply((only.at)(point)))
}

fn binary<A: 'static, T: 'static>(
    name: &str,
    [left, right]: [Expression<A>; 2],
    apply: fn(A, A) -> T,
) -> Expression<T> {
    leaf(format!("({name} {} {})", left.text, right.text), move |point| {
        apply((left.at)(point), (right.at)(point))
    })
}

fn string(rng: &mut Rng) -> Expression<String> {
    match rng.u8(..6) {
        0 | 1 => leaf("x", |point| point.x.clone()),
        2 | 3 => leaf("y", |point| point.y.clone()),
        4 => binary("str.++", [string(rng), string(rng)], |left, right| left + &right),
        _ => {
            let word = ["0", "1", "10"][rng.usize(..3)];
            leaf(format!("{word:?}"), move |_| word.to_owned())
        }
    }
}

pub fn integer(rng: &mut Rng) -> Expression<i64> {
    match rng.u8(..8) {
        0 => leaf("n", |point| point.n),
        1 | 2 => unary("str.len", string(rng), |word| word.len() as i64),
        3 => unary("str.to_int", leaf("x", |point| point.x.clone()), |word| word.parse().unwrap_or(-1)),
        4 => binary("-", [integer(rng), integer(rng)], |left, right| left - right),
        5 => unary("* 3", integer(rng), |value| 3 * value),
        _ => {
            let value = rng.i64(0..4);
            leaf(value, move |_| value)
        }
    }
}

pub fn formula(rng: &mut Rng) -> Expression<bool> {
    match rng.u8(..8) {
        0 | 1 => binary("<", [integer(rng), integer(rng)], |left, right| left < right),
        2 => binary("=", [integer(rng), integer(rng)], |left, right| left == right),
        3 => binary("=", [string(rng), string(rng)], |left, right| left == right),
        4 => binary("str.contains", [string(rng), string(rng)], |whole, part| whole.contains(&part)),
        5 => binary("or", [formula(rng), formula(rng)], |left, right| left || right),
        _ => unary("not", formula(rng), |holds| !holds),
    }
}

pub fn solver(shortest: bool) -> Solver {
    let mut config = Config::default();
    (config.jobs, config.shortest) = (NonZero::new(1), shortest);
    Solver::new(config).unwrap()
}

/// Asserts a random problem, and lists its models.
pub fn pose(solver: &mut Solver, rng: &mut Rng) -> Vec<Point> {
    let words = |most: usize| (1..2u32 << most).map(|marked| format!("{marked:b}")[1..].to_owned());
    let formulas = [formula(rng), formula(rng)];
    assert_eq!(
        solver.execute(&format!("{DOMAIN} (assert {}) (assert {})", formulas[0].text, formulas[1].text)),
        ""
    );
    let pairs = words(3).flat_map(|x| words(2).map(move |y| (x.clone(), y)));
    let points = pairs.flat_map(|(x, y)| (-2..=2).map(move |n| Point { x: x.clone(), y: y.clone(), n }));
    points.filter(|point| formulas.iter().all(|formula| (formula.at)(point))).collect()
}

pub fn text(solver: &mut Solver, term: &str) -> String {
    let term = solver.parse(term).unwrap();
    solver.value(&term).unwrap().to_text().unwrap()
}

pub fn point(solver: &mut Solver) -> Point {
    let n = text(solver, "(str.from_int (+ n 2))").parse::<i64>().unwrap() - 2;
    Point { x: text(solver, "x"), y: text(solver, "y"), n }
}

/// Keeps the points at which the cost is least, and returns that cost.
pub fn keep_least(points: &mut Vec<Point>, cost: impl Fn(&Point) -> i64) -> i64 {
    let least = points.iter().map(&cost).min().unwrap_or_default();
    points.retain(|point| cost(point) == least);
    least
}
