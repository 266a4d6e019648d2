//! Random expressions against direct evaluation, at scales that call for either encoding.

use fastrand::Rng;

use super::*;
use crate::sat::{self, BACK_ENDS, Outcome};

/// Numbers, each with the value that it has when the unknowns have theirs.
fn expressions(
    random: &mut Rng,
    integers: &mut Integers,
    circuit: &mut Circuit,
    pool: &mut Vec<(Int, IBig)>,
) {
    for _ in 0..8 {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| pool[random.usize(..pool.len())].clone());
        let small = random.i64(-4..5);
        pool.push(match random.u8(..7) {
            0 => (integers.add(a, b), x + y),
            1 => (integers.subtract(a, b), x - y),
            2 => (integers.scale(a, small), x * small),
            3 => (integers.plus(a, small), x + small),
            4 => (integers.max(a, b), x.max(y)),
            5 => (integers.min(a, b), x.min(y)),
            _ => {
                let condition = integers.at_least(circuit, c, small);
                (integers.ite(condition, a, b), if z >= IBig::from(small) { x } else { y })
            }
        });
    }
}

#[test]
fn values_are_forced_within_the_bounds_and_never_refuted_beyond_them() {
    let mut random = Rng::with_seed(2);
    for _ in 0..150 {
        let mut circuit = Circuit::new(sat::solver(BACK_ENDS[0]));
        let mut integers = Integers::new();
        let scale = IBig::ONE << [2, 4, 12, 70][random.usize(..4)];
        let mut value = || &scale * IBig::from(random.i64(-999..1000)) / IBig::from(1000);
        let unknowns = [(); 3].map(|()| (integers.free(Interval::ALL), value()));
        let mut pool = unknowns.to_vec();
        expressions(&mut random, &mut integers, &mut circuit, &mut pool);
        let facts: Vec<Lit> =
            pool.iter().map(|(int, value)| integers.equals(&mut circuit, *int, value.clone())).collect();
        let (int, value) = &pool[random.usize(..pool.len())];
        integers.restrict(&mut circuit, *int, &Interval::up_to(value + IBig::from(random.u8(..3))));
        integers.narrow(&mut circuit).unwrap();
        for slack in [IBig::ONE, &scale / IBig::from(2), &scale * IBig::from(40)] {
            unknowns.iter().for_each(|(int, _)| integers.set_slack(*int, slack.clone()));
            integers.begin_round().unwrap();
            integers.end_round(&mut circuit).unwrap();
            assert_eq!(circuit.solve(&facts), Ok(Outcome::Satisfied));
        }
        let wrong = !circuit.and_all(facts.iter().copied());
        let outcome = circuit.solve(&[facts[0], facts[1], facts[2], wrong]).unwrap();
        assert_ne!(outcome, Outcome::Satisfied);
    }
}
