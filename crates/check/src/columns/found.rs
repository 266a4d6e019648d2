//! The configurations that the search has found, and the paths to them.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::languages::check_room;
use crate::{Budget, Checked};

/// Where a configuration keeps its first numbers.
pub(super) const COLUMN: usize = 0;
pub(super) const TURN: usize = 1;
pub(super) const STATES: usize = 2;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Digit(u8),
    /// The turn of a numeral that is done.
    Pass,
    /// The path from this earlier configuration, repeated as often as is needed.
    Cycle(usize),
}

struct Arrival {
    parent: usize,
    step: Step,
    is_outdone: bool,
}

#[derive(Default)]
pub(super) struct Found {
    width: usize,
    /// One configuration covers another if this many numbers are equal, and no other is smaller.
    exact: usize,
    numbers: Vec<i64>,
    arrivals: Vec<Arrival>,
    visited: usize,
    /// Those that are not outdone, by the hash of their exact numbers.
    best: FxHashMap<u64, Vec<usize>>,
}

fn covers(large: &[i64], small: &[i64], exact: usize) -> bool {
    large[exact..].iter().zip(&small[exact..]).all(|(a, b)| a >= b) && large[..exact] == small[..exact]
}

impl Found {
    pub fn new(width: usize, exact: usize) -> Found {
        Found { width, exact, ..Found::default() }
    }

    fn get(&self, index: usize) -> &[i64] {
        &self.numbers[index * self.width..][..self.width]
    }

    /// Copies out the oldest configuration that is neither visited nor outdone.
    pub fn next(&mut self, configuration: &mut [i64]) -> Option<usize> {
        let index = (self.visited..self.arrivals.len()).find(|&index| !self.arrivals[index].is_outdone)?;
        self.visited = index + 1;
        configuration.copy_from_slice(self.get(index));
        Some(index)
    }

    pub fn covers(&self, budget: &mut Budget, new: &[i64]) -> Checked<bool> {
        let rivals =
            self.best.get(&FxBuildHasher.hash_one(&new[..self.exact])).map_or(&[][..], Vec::as_slice);
        budget.charge(1 + rivals.len() * self.width / 64)?;
        Ok(rivals.iter().any(|&rival| covers(self.get(rival), new, self.exact)))
    }

    pub fn add(&mut self, budget: &mut Budget, new: &[i64], parent: usize, step: Step) -> Checked<()> {
        if self.covers(budget, new)? {
            return Ok(());
        }
        let rivals = self.best.entry(FxBuildHasher.hash_one(&new[..self.exact])).or_default();
        rivals.retain(|&rival| {
            self.arrivals[rival].is_outdone = covers(new, &self.numbers[rival * self.width..], self.exact);
            !self.arrivals[rival].is_outdone
        });
        rivals.push(self.arrivals.len());
        self.arrivals.push(Arrival { parent, step, is_outdone: false });
        self.numbers.extend_from_slice(new);
        check_room(self.arrivals.len() * (128 + size_of_val(new)))?;
        budget.charge(2 + self.width / 4)
    }

    /// The configurations on the path to `index`, from there back to the first.
    fn path(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| (index != 0).then(|| self.arrivals[index].parent))
    }

    /// One on the path to `end`, from the column `earliest` on, that `end` covers but for the column. Long paths
    /// are seldom searched, which keeps the work linear.
    pub fn cycle(&self, budget: &mut Budget, end: usize, earliest: i64) -> Checked<Option<usize>> {
        let columns = self.get(end)[COLUMN] - earliest;
        if columns > 16 && columns.count_ones() > 2 {
            return Ok(None);
        }
        budget.charge(columns as usize * self.width / 8)?;
        let mut path = self.path(end).skip(1).take_while(|&index| self.get(index)[COLUMN] >= earliest);
        Ok(path.find(|&index| covers(&self.get(end)[TURN..], &self.get(index)[TURN..], self.exact - TURN)))
    }

    /// The way back from the last column read to the first spells the numerals in their own order.
    pub fn words(&self, budget: &mut Budget, end: usize, count: usize) -> Checked<Vec<Vec<u32>>> {
        let mut words = vec![Vec::new(); count];
        let mut spell = |index: usize| {
            if let Arrival { parent, step: Step::Digit(digit), .. } = self.arrivals[index] {
                words[self.get(parent)[TURN] as usize].push(u32::from(b'0' + digit));
            }
        };
        for index in self.path(end) {
            spell(index);
            if let Arrival { parent, step: Step::Cycle(start), .. } = self.arrivals[index] {
                let [from, to, goal] = [start, parent, index].map(|index| self.get(index)[COLUMN]);
                check_room(usize::try_from(goal).unwrap_or(usize::MAX).saturating_mul(4 * count))?;
                budget.charge(goal as usize * count / 8)?;
                for _ in (to..goal).step_by((to - from) as usize) {
                    self.path(parent).take_while(|&index| index != start).for_each(&mut spell);
                }
            }
        }
        Ok(words)
    }
}
