//! The solver against enumeration, and on problems that plain branching cannot finish.

use dashu_int::IBig;
use fastrand::Rng;
use plait_arith::{Arith, Bound, Constraint, Int, Linear, Outcome, Side, Var, solve};
use plait_budget::with_fuel;

const VARS: usize = 3;
const RADIUS: i64 = 4;

fn linear(coefficients: &[i64], constant: i64) -> Linear {
    let terms = coefficients.iter().enumerate().map(|(index, &factor)| (Var::new(index), factor.into()));
    Linear::from_terms(terms).plus(constant)
}

fn random_constraint(rng: &mut Rng, vars: usize) -> Constraint {
    let coefficients: Vec<i64> =
        (0..vars).map(|_| if rng.u8(..4) == 0 { 0 } else { rng.i64(-6..=6) }).collect();
    let sum = linear(&coefficients, rng.i64(-12..=12));
    if rng.u8(..4) == 0 { Constraint::Zero(sum) } else { Constraint::NonPositive(sum) }
}

fn cube() -> Vec<Constraint> {
    let sides =
        |var: Linear| [var.at_most(&Linear::constant(RADIUS)), var.at_least(&Linear::constant(-RADIUS))];
    (0..VARS).flat_map(|index| sides(Var::new(index).into())).collect()
}

/// The solutions inside a cube slightly larger than [`cube`].
fn solutions<'a>(constraints: impl IntoIterator<Item = &'a Constraint>) -> Vec<[i64; VARS]> {
    let range = || -RADIUS - 1..=RADIUS + 1;
    let mut points: Vec<_> =
        range().flat_map(|x| range().flat_map(move |y| range().map(move |z| [x, y, z]))).collect();
    for constraint in constraints {
        points.retain(|point| constraint.holds(|var| point[var.index()].into()));
    }
    points
}

fn decide(vars: usize, constraints: &[Constraint]) -> Outcome {
    let outcome = with_fuel(5_000_000, || solve(vars, constraints)).unwrap();
    let outcome = outcome.unwrap_or_else(|| panic!("no answer for {constraints:?}"));
    if let Outcome::Sat(values) = &outcome {
        assert!(constraints.iter().all(|constraint| constraint.holds(|var| values[var.index()].clone())));
    }
    outcome
}

#[test]
fn unbounded_problems_get_models_or_true_cores() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let constraints: Vec<_> = (0..rng.usize(1..7)).map(|_| random_constraint(&mut rng, VARS)).collect();
        if let Outcome::Unsat(core) = decide(VARS, &constraints) {
            assert!(solutions(core.iter().map(|&position| &constraints[position])).is_empty());
        }
    }
}

#[test]
fn planted_solutions_are_found_in_more_dimensions() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let point: Vec<i64> = (0..6).map(|_| rng.i64(-30..30)).collect();
        let mut plant = || {
            let (Constraint::Zero(sum) | Constraint::NonPositive(sum)) = random_constraint(&mut rng, 6);
            let sum = sum.clone().plus(-&sum.evaluate(|var| point[var.index()].into()));
            if rng.u8(..3) == 0 {
                Constraint::Zero(sum)
            } else {
                Constraint::NonPositive(sum.plus(-rng.i64(0..5)))
            }
        };
        let constraints: Vec<_> = (0..6).map(|_| plant()).collect();
        assert!(matches!(decide(6, &constraints), Outcome::Sat(_)));
    }
}

#[test]
fn scopes_and_implied_bounds_agree_with_enumeration() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let mut arith = Arith::default();
        (0..VARS).for_each(|_| _ = arith.new_var());
        let mut stack = cube();
        let base = stack.len();
        stack.iter().zip(0..).for_each(|(constraint, tag)| arith.assert(constraint, tag).unwrap());
        for _ in 0..20 {
            arith.push();
            stack.push(random_constraint(&mut rng, VARS));
            let asserted = arith.assert(&stack[stack.len() - 1], stack.len() as u32 - 1);
            let mut keep = stack.len();
            match asserted.and_then(|()| arith.check().unwrap()) {
                Ok(()) => {
                    assert!(stack.iter().all(|constraint| constraint.holds(|var| arith.value(var))));
                    check_implied_bounds(&mut arith, &stack);
                }
                Err(core) => {
                    assert!(solutions(core.iter().map(|&tag| &stack[tag as usize])).is_empty());
                    keep = rng.usize(base..stack.len());
                }
            }
            arith.pop(stack.len() - keep);
            stack.truncate(keep);
            try_and_forget(&mut arith, &mut rng);
        }
    }
}

/// Solves with an extra variable and extra constraints, which must leave no trace.
fn try_and_forget(arith: &mut Arith, rng: &mut Rng) {
    let count = arith.var_count();
    arith.push();
    let extra = Linear::from(arith.new_var()).times(&rng.i64(1..4).into());
    let mut sum = || linear(&[rng.i64(-3..4), rng.i64(-3..4), rng.i64(-3..4)], rng.i64(-5..5));
    if [extra.equals(&sum()), extra.at_most(&sum())]
        .iter()
        .all(|constraint| arith.assert(constraint, 999).is_ok())
    {
        _ = arith.check().unwrap();
    }
    arith.pop(1);
    arith.forget_vars(count);
}

fn check_implied_bounds(arith: &mut Arith, stack: &[Constraint]) {
    let mut implied = Vec::new();
    arith.propagate(|bound, tags| implied.push((bound.clone(), tags.collect::<Vec<_>>())));
    for (Bound { var, side, value }, tags) in implied.into_iter().take(3) {
        let sum = arith.definition(var).cloned().unwrap_or_else(|| var.into());
        for point in solutions(tags.iter().map(|&tag| &stack[tag as usize])) {
            let actual = sum.evaluate(|var| point[var.index()].into());
            assert!(if side == Side::Upper { actual <= value } else { actual >= value });
        }
    }
}

#[test]
fn residues_refute_unbounded_strips() {
    let constraints = [
        Constraint::Zero(linear(&[1, -3, 0], 0)),
        Constraint::NonPositive(linear(&[-1, 0, 3], 1)),
        Constraint::NonPositive(linear(&[1, 0, -3], -2)),
    ];
    assert_eq!(decide(3, &constraints), Outcome::Unsat(vec![0, 1, 2]));
}

#[test]
fn digits_of_a_number_beyond_machine_words() {
    let number: IBig = "9081726354091827364509182736450918273645".parse().unwrap();
    let digit = |index| Linear::from(Var::new(index));
    let value = (0..40).fold(Linear::default(), |sum, index| &sum.times(&10.into()) + &digit(index));
    let mut constraints = vec![value.equals(&Linear::constant(&number))];
    for index in 0..40 {
        constraints.extend([
            digit(index).at_least(&Linear::constant(0)),
            digit(index).at_most(&Linear::constant(9)),
        ]);
    }
    let Outcome::Sat(digits) = decide(40, &constraints) else { panic!("every number has digits") };
    assert_eq!(digits.iter().map(Int::to_string).collect::<String>(), number.to_string());
}

#[test]
fn values_left_by_retracted_bounds_shrink() {
    let mut arith = Arith::default();
    let vars = [arith.new_var(), arith.new_var()];
    arith.assert(&Constraint::Zero(linear(&[1, -2], -3)), 0).unwrap();
    arith.push();
    arith.assert(&Constraint::NonPositive(linear(&[-1, 0], 100_000)), 1).unwrap();
    arith.check().unwrap().unwrap();
    arith.pop(1);
    arith.shrink(&vars).unwrap();
    assert!(vars.iter().all(|&var| arith.value(var).abs() <= 8.into()));
}
