//! A breadth-first search that reads one digit of one numeral at a time.
//!
//! A configuration is a list of numbers: whose turn it is, the column, the state of each numeral, the carry of each
//! row, and the slack of each gap. A larger carry or slack allows more, so a configuration is dropped if another
//! differs from it only in that way.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::backwards::{DONE, START};
use super::problem::Problem;
use crate::{Budget, Checked};

const TURN: usize = 0;
/// Stops counting when the further columns are all alike.
const COLUMN: usize = 1;
const STATES: usize = 2;

/// Digits for each numeral that meet all demands, if there are any.
pub(super) fn solve(budget: &mut Budget, problem: &Problem) -> Checked<Option<Vec<Vec<u32>>>> {
    let Problem { numerals, rows, gaps } = problem;
    if numerals.iter().any(|numeral| numeral.moves[START].is_empty()) {
        return Ok(None);
    }
    let last_column = (rows.iter().map(|row| row.digits() as u64))
        .chain(numerals.iter().map(|numeral| numeral.shortest.saturating_sub(1)))
        .fold(0, u64::max);
    let mut current = vec![0; STATES];
    current.extend(numerals.iter().map(|_| START as i64));
    current.extend(rows.iter().map(|_| 0));
    current.extend(gaps.iter().map(|gap| gap.slack));
    let exact = STATES + numerals.len() + rows.iter().take_while(|row| row.is_exact).count();
    let mut found = Found { width: current.len(), exact, ..Found::default() };
    found.add(budget, &current, 0, None)?;

    let mut next = current.clone();
    for index in 0.. {
        match found.arrivals.get(index) {
            None => break,
            Some(arrival) if arrival.is_outdone => continue,
            Some(_) => current.copy_from_slice(found.get(index)),
        }
        let turn = current[TURN] as usize;
        if turn == 0 && current[STATES..][..numerals.len()].iter().all(|&state| state == DONE as i64) {
            return Ok(Some(found.words(index, numerals.len())));
        }
        let state = current[STATES + turn] as usize;
        let moves = if state == DONE { &[(0, DONE)][..] } else { &numerals[turn].moves[state] };
        for &(digit, target) in moves {
            budget.charge(1 + current.len() / 32)?;
            next.copy_from_slice(&current);
            if step(problem, &mut next, digit, target, last_column) {
                found.add(budget, &next, index, (state != DONE).then_some(digit))?;
            }
        }
    }
    Ok(None)
}

/// Lets the numeral whose turn it is read `digit`, which is 0 if it is done. Returns whether there is still hope.
/// When all numerals are done at the end of a column, that means that all demands are met.
fn step(problem: &Problem, configuration: &mut [i64], digit: u8, target: usize, last_column: u64) -> bool {
    let (head, rest) = configuration.split_at_mut(STATES);
    let (states, rest) = rest.split_at_mut(problem.numerals.len());
    let (carries, slacks) = rest.split_at_mut(problem.rows.len());
    let (turn, column) = (head[TURN] as usize, head[COLUMN] as usize);
    let reads = std::mem::replace(&mut states[turn], target as i64) != DONE as i64;
    let is_done = |numeral: usize| states[numeral] == DONE as i64;
    if reads && is_done(turn) && (column as u64 + 1) < problem.numerals[turn].shortest {
        return false;
    }

    for (index, row) in problem.rows.iter().enumerate() {
        carries[index] -= row.coefficients[turn] * i64::from(digit);
        if row.last == turn {
            carries[index] = row.carry(column, carries[index]);
            let can_fall =
                || row.coefficients.iter().enumerate().any(|(numeral, &a)| a < 0 && !is_done(numeral));
            if row.closes_interval && row.is_crossed(column, carries[index - 1] + carries[index])
                || row.is_overdrawn(column, carries[index]) && !can_fall()
            {
                return false;
            }
        }
    }

    let ends_column = turn + 1 == states.len();
    for (gap, slack) in problem.gaps.iter().zip(slacks) {
        if reads {
            *slack += i64::from(gap.shorter == Some(turn)) - i64::from(gap.longer == turn);
        }
        if ends_column && *slack < 0 && gap.shorter.is_none_or(is_done) {
            return false;
        }
        if ends_column && is_done(gap.longer) {
            *slack = (*slack).min(0);
        }
    }

    head[TURN] = if ends_column { 0 } else { head[TURN] + 1 };
    head[COLUMN] += i64::from(ends_column && (column as u64) < last_column);
    true
}

struct Arrival {
    parent: usize,
    digit: Option<u8>,
    is_outdone: bool,
}

/// The configurations, in the order of their discovery.
#[derive(Default)]
struct Found {
    width: usize,
    /// Two configurations are compared only if they agree on this many numbers.
    exact: usize,
    numbers: Vec<i64>,
    arrivals: Vec<Arrival>,
    /// Those that are not outdone, by the hash of their exact numbers.
    best: FxHashMap<u64, Vec<usize>>,
}

impl Found {
    fn get(&self, index: usize) -> &[i64] {
        &self.numbers[index * self.width..][..self.width]
    }

    fn add(&mut self, budget: &mut Budget, new: &[i64], parent: usize, digit: Option<u8>) -> Checked<()> {
        let Found { width, exact, .. } = *self;
        let get = |index: usize| &self.numbers[index * width..][..width];
        let covers = |a: &[i64], b: &[i64]| {
            a[exact..].iter().zip(&b[exact..]).all(|(a, b)| a >= b) && a[..exact] == b[..exact]
        };
        let rivals = self.best.entry(FxBuildHasher.hash_one(&new[..exact])).or_default();
        budget.charge(1 + rivals.len() * width / 64)?;
        if rivals.iter().any(|&rival| covers(get(rival), new)) {
            return Ok(());
        }
        rivals.retain(|&rival| {
            self.arrivals[rival].is_outdone = covers(new, get(rival));
            !self.arrivals[rival].is_outdone
        });
        rivals.push(self.arrivals.len());
        self.arrivals.push(Arrival { parent, digit, is_outdone: false });
        self.numbers.extend_from_slice(new);
        budget.charge(2 + width / 2)
    }

    /// The way back from the last column read to the first spells the numerals in their own order.
    fn words(&self, mut index: usize, count: usize) -> Vec<Vec<u32>> {
        let mut words = vec![Vec::new(); count];
        while index != 0 {
            let Arrival { parent, digit, .. } = self.arrivals[index];
            words[self.get(parent)[TURN] as usize].extend(digit.map(|digit| u32::from(b'0' + digit)));
            index = parent;
        }
        words
    }
}
