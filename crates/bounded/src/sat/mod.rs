//! Incremental SAT solving under assumptions, with two back ends.

#[cfg(feature = "cadical")]
mod cadical;
mod varisat;

use std::cell::Cell;
use std::ops::Not;
use std::rc::Rc;

use plait_budget::{Stop, Ticked, charge};

/// The names that [`solver`] knows, the default first.
pub const BACK_ENDS: &[&str] = &[
    #[cfg(feature = "cadical")]
    "cadical",
    "varisat",
];

/// A variable or its negation, numbered as in DIMACS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(i32);

impl Lit {
    /// The first variable, which every circuit asserts.
    pub const TRUE: Lit = Lit(1);
    pub const FALSE: Lit = Lit(-1);

    pub fn positive(variable: usize) -> Lit {
        Lit(variable as i32)
    }

    pub fn variable(self) -> usize {
        self.0.unsigned_abs() as usize
    }

    pub fn is_positive(self) -> bool {
        self.0 > 0
    }

    /// The literal that says that this one has the value.
    pub fn is(self, value: bool) -> Lit {
        if value { self } else { !self }
    }

    /// A well-mixed hash.
    pub fn fingerprint(self) -> u64 {
        let mixed = (self.0 as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(-self.0)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    Satisfied,
    /// With assumptions that are enough for the contradiction.
    Refuted(Vec<Lit>),
}

pub trait SatSolver {
    fn add_clause(&mut self, clause: &[Lit]);

    /// Ticks while it searches. After a stop the solver must be dropped.
    fn solve(&mut self, assumptions: &[Lit]) -> Ticked<Outcome>;

    /// The value in the assignment just found, until the next clause is added.
    fn value(&mut self, lit: Lit) -> bool;
}

pub fn solver(back_end: &str) -> Box<dyn SatSolver> {
    match back_end {
        #[cfg(feature = "cadical")]
        "cadical" => Box::new(cadical::Cadical::new()),
        _ => Box::new(varisat::Varisat::new()),
    }
}

/// Ticks from inside a solver's callback, which cannot return a [`Stop`], and keeps it for afterwards.
/// A time slice ends by blocking in the tick, so the search later resumes where it stood.
#[derive(Clone, Default)]
struct Watchdog(Rc<Cell<Option<Stop>>>);

impl Watchdog {
    fn must_stop(&self, work: usize) -> bool {
        if let Err(stop) = charge(work) {
            self.0.set(Some(stop));
        }
        self.0.get().is_some()
    }

    fn reason(&self) -> Stop {
        self.0.get().unwrap_or(Stop::Limit("the SAT solver gave up"))
    }
}

#[cfg(test)]
mod tests {
    use plait_budget::{Cancel, Limits, supervised, with_fuel};

    use super::*;

    /// One pigeon more than holes: far too hard to finish.
    fn pigeonhole(back_end: &str) -> Box<dyn SatSolver> {
        const HOLES: usize = 20;
        let sits = |pigeon, hole| Lit::positive(1 + pigeon * HOLES + hole);
        let mut solver = solver(back_end);
        for pigeon in 0..=HOLES {
            solver.add_clause(&(0..HOLES).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>());
            for other in 0..pigeon {
                (0..HOLES).for_each(|hole| solver.add_clause(&[!sits(pigeon, hole), !sits(other, hole)]));
            }
        }
        solver
    }

    #[test]
    fn a_search_stops_when_cancelled_or_out_of_fuel() {
        for back_end in BACK_ENDS {
            assert_eq!(with_fuel(100_000, || pigeonhole(back_end).solve(&[])), Ok(None));
            let cancel = Cancel::default();
            cancel.cancel();
            let limits = Limits { cancel, ..Limits::default() };
            assert_eq!(supervised(limits, || pigeonhole(back_end).solve(&[])), Err(Stop::Cancelled));
        }
    }

    #[test]
    fn cores_stay_whole_when_new_variables_follow_fixed_ones() {
        for back_end in BACK_ENDS {
            let mut solver = solver(back_end);
            let mut random = fastrand::Rng::with_seed(3);
            for round in 0..200 {
                let mut lits = [1, 2, 3, 4, 5].map(|index| Lit::positive(5 * round + index));
                random.shuffle(&mut lits);
                let [fixed, first, second, link, third] = lits;
                solver.add_clause(&[!first, !second, link]);
                solver.add_clause(&[!link, !third]);
                let Ok(Outcome::Refuted(core)) = solver.solve(&[first, second, third]) else {
                    panic!("no core")
                };
                assert!([first, second, third].iter().all(|lit| core.contains(lit)), "{back_end}: {core:?}");
                solver.add_clause(&[fixed]);
                assert!(matches!(solver.solve(&[!fixed]), Ok(Outcome::Refuted(_))));
                assert_eq!(solver.solve(&[]), Ok(Outcome::Satisfied));
            }
        }
    }

    #[test]
    fn models_and_cores_agree_with_enumeration_as_clauses_arrive() {
        const VARIABLES: usize = 7;
        let holds = |lit: &Lit, row: u32| (row >> (lit.variable() - 1) & 1 == 1) == lit.is_positive();
        let mut random = fastrand::Rng::with_seed(1);
        let mut literals = || [(); 3].map(|()| Lit::positive(random.usize(1..=VARIABLES)).is(random.bool()));
        for back_end in BACK_ENDS.iter().cycle().take(60) {
            let mut solver = solver(back_end);
            let mut rows: Vec<u32> = (0..1 << VARIABLES).collect();
            for _ in 0..40 {
                let (clause, assumptions) = (literals(), literals());
                solver.add_clause(&clause);
                rows.retain(|&row| clause.iter().any(|lit| holds(lit, row)));
                match solver.solve(&assumptions).unwrap() {
                    Outcome::Satisfied => {
                        let bit = |index: usize| u32::from(solver.value(Lit::positive(index + 1))) << index;
                        let row = (0..VARIABLES).map(bit).sum();
                        assert!(rows.contains(&row) && assumptions.iter().all(|lit| holds(lit, row)));
                    }
                    Outcome::Refuted(core) => {
                        assert!(core.iter().all(|lit| assumptions.contains(lit)));
                        assert!(!rows.iter().any(|&row| core.iter().all(|lit| holds(lit, row))));
                    }
                }
            }
        }
    }
}
