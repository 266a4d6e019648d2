//! Lemmas along a chain of segments, after the weak equivalence of arrays (Christ and Hoenicke, FroCoS 2015).
//!
//! A chain found between two cells of the model is followed again from a *symbolic* index. If that index lies
//! in each segment on the way, it arrives at a cell with the same character. So one lemma speaks of all
//! lengths and offsets that keep the chain intact, and it needs no new read.
//!
//! A chain that runs round a cycle of constant shift is stated for any number of rounds. Being inside a
//! segment is a convex condition, so it is enough to demand it in the first round and in the last.

use plait_arith::{Int, Linear};
use plait_budget::{Ticked, charge};
use plait_cdcl::Lit;
use rustc_hash::FxHashMap;

use super::cells::Step;
use crate::store::{Unfolder, Window};

/// The work of following one segment symbolically, in ticks.
const STEP_COST: usize = 30;

/// The conditions under which a character is found again at `index`.
#[derive(Clone)]
pub struct Journey {
    pub index: Linear,
    triggers: Vec<Lit>,
    /// The negated arithmetic conditions.
    escapes: Vec<Lit>,
}

impl Journey {
    pub fn new(index: &Linear, triggers: impl IntoIterator<Item = Lit>) -> Journey {
        Journey { index: index.clone(), triggers: triggers.into_iter().collect(), escapes: Vec::new() }
    }
}

/// A path, cut at its first cycle.
struct Lasso<'a> {
    stem: &'a [Step],
    cycle: &'a [Step],
    rounds: usize,
    rest: &'a [Step],
}

fn lasso(path: &[Step]) -> Option<Lasso<'_>> {
    let mut seen = FxHashMap::default();
    let (start, end) =
        path.iter().enumerate().find_map(|(end, step)| Some((seen.insert(step, end)?, end)))?;
    let cycle = &path[start..end];
    let rounds = path[start..].chunks(cycle.len()).take_while(|&round| round == cycle).count();
    Some(Lasso { stem: &path[..start], cycle, rounds, rest: &path[start + rounds * cycle.len()..] })
}

impl Unfolder<'_> {
    /// By how much a path changes an index.
    pub fn shift(&self, path: &[Step]) -> Linear {
        path.iter().fold(Linear::default(), |shift, step| {
            let ends = &self.store.facts.segments[step.segment].ends;
            &(&shift + &ends[1 - step.from].index) - &ends[step.from].index
        })
    }

    /// Follows a path. Its cycle is folded if the index at which it arrives in the model has a name, `arrival`.
    pub fn travel(&mut self, journey: &mut Journey, path: &[Step], arrival: Option<&Linear>) -> Ticked<()> {
        let (Some(Lasso { stem, cycle, rounds: 2.., rest }), Some(arrival)) = (lasso(path), arrival) else {
            return self.follow(journey, path);
        };
        let shift = self.shift(cycle);
        let period = self.solver.evaluate(&shift);
        if shift.as_constant().is_none() && !period.is_unit() {
            return self.follow(journey, path);
        }
        self.follow(journey, stem)?;
        self.assume_equal(journey, &shift, &Linear::constant(period.clone()));
        let last_round = (arrival - &self.shift(rest)).plus(-&period);
        let distance = (&last_round - &journey.index).times(if period.is_positive() {
            &Int::ONE
        } else {
            &Int::MINUS_ONE
        });
        journey.escapes.push(!self.is_natural(&distance));
        self.assume_multiple(journey, &distance, &period.abs());
        self.follow(journey, cycle)?;
        journey.index = last_round;
        self.follow(journey, cycle)?;
        self.follow(journey, rest)?;
        journey.index = arrival.clone();
        Ok(())
    }

    /// Follows a path as it is, leaving out only the conditions that convexity implies.
    fn follow(&mut self, journey: &mut Journey, mut path: &[Step]) -> Ticked<()> {
        while let Some(Lasso { stem, cycle, rounds, rest }) = lasso(path) {
            self.cross(journey, stem)?;
            self.cross(journey, cycle)?;
            if rounds > 1 {
                journey.index = journey.index.plus_multiple(&(rounds - 2).into(), &self.shift(cycle));
                self.cross(journey, cycle)?;
            }
            path = rest;
        }
        self.cross(journey, path)
    }

    fn cross(&mut self, journey: &mut Journey, path: &[Step]) -> Ticked<()> {
        for step in path {
            charge(STEP_COST)?;
            let source = self.enter(journey, *step);
            self.assume_inside(journey, &source);
            journey.index = &journey.index + &self.shift(&[*step]);
        }
        Ok(())
    }

    /// Makes the journey depend on the segment of a step, and returns the window that the step leaves.
    pub fn enter(&self, journey: &mut Journey, step: Step) -> Window {
        let segment = &self.store.facts.segments[step.segment];
        journey.triggers.push(segment.guard);
        segment.ends[step.from].window(segment.length.clone())
    }

    pub fn assume_at_most(&mut self, journey: &mut Journey, left: &Linear, right: &Linear) {
        journey.escapes.push(self.solver.less(right, left));
    }

    pub fn assume_multiple(&mut self, journey: &mut Journey, number: &Linear, divisor: &Int) {
        journey.escapes.push(!self.solver.divides(divisor, number));
    }

    pub fn assume_inside(&mut self, journey: &mut Journey, window: &Window) {
        journey.escapes.push(self.solver.less(&journey.index, &window.start.index));
        journey.escapes.push(self.solver.at_most(&window.end(), &journey.index));
    }

    pub fn assume_equal(&mut self, journey: &mut Journey, left: &Linear, right: &Linear) {
        journey.escapes.extend([self.solver.less(left, right), self.solver.less(right, left)]);
    }

    /// Adds the lemma that the journey's conditions imply one of the `conclusions`.
    pub fn conclude(&mut self, journey: &Journey, conclusions: &[Lit]) {
        // The conditions at the far end are the most particular, so the search tries to lift those first.
        let options: Vec<Lit> = conclusions.iter().chain(journey.escapes.iter().rev()).copied().collect();
        self.solver.add_lemma(&journey.triggers, &options);
        self.store.progress.refinements += 1;
    }

    pub fn conclude_equal(&mut self, journey: &Journey, left: &Linear, right: &Linear) {
        for half in [self.solver.at_most(left, right), self.solver.at_most(right, left)] {
            self.conclude(journey, &[half]);
        }
    }
}
