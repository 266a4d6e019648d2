//! A breadth-first search that reads one digit of one numeral at a time.
//!
//! A configuration is a list of numbers: the column, whose turn it is, the state of each numeral, the carry of each
//! row, and the slack of each gap. A larger carry or slack allows more, so a configuration is dropped if another
//! differs from it only in that way.
//!
//! Once the constants have no digits left, the column matters only for least lengths, and a later one allows more.
//! So a path that has gone round a cycle skips to the last column that is counted.

use super::backwards::{DONE, START};
use super::found::{COLUMN, Found, STATES, Step, TURN};
use super::problem::Problem;
use crate::{Budget, Checked};

/// Digits for each numeral that meet all demands, if there are any.
pub(super) fn solve(budget: &mut Budget, problem: &Problem) -> Checked<Option<Vec<Vec<u32>>>> {
    let Problem { numerals, rows, gaps } = problem;
    if numerals.iter().any(|numeral| numeral.moves[START].is_empty()) {
        return Ok(None);
    }
    let digits = rows.iter().map(|row| row.digits()).fold(0, i64::max);
    let last_column = numerals.iter().map(|numeral| numeral.shortest - 1).fold(digits, i64::max);
    let mut current = vec![0; STATES];
    current.extend(numerals.iter().map(|_| START as i64));
    current.extend(rows.iter().map(|_| 0));
    current.extend(gaps.iter().map(|gap| gap.slack));
    let exact = STATES + numerals.len() + rows.iter().take_while(|row| row.is_exact).count();
    let mut found = Found::new(current.len(), exact);
    found.add(budget, &current, 0, Step::Pass)?;

    let mut next = current.clone();
    while let Some(index) = found.next(&mut current) {
        let (turn, column) = (current[TURN] as usize, current[COLUMN]);
        if turn == 0 && current[STATES..][..numerals.len()].iter().all(|&state| state == DONE as i64) {
            return found.words(budget, index, numerals.len()).map(Some);
        }
        if turn == 0 && (digits..last_column).contains(&column) {
            next.copy_from_slice(&current);
            next[COLUMN] = last_column;
            if found.covers(budget, &next)? {
                continue;
            } else if let Some(start) = found.cycle(budget, index, digits)? {
                found.add(budget, &next, index, Step::Cycle(start))?;
                continue;
            }
        }
        let state = current[STATES + turn] as usize;
        let moves = if state == DONE { &[(0, DONE)][..] } else { &numerals[turn].moves[state] };
        for &(digit, target) in moves {
            budget.charge(1 + current.len() / 32)?;
            next.copy_from_slice(&current);
            if step(problem, &mut next, digit, target, last_column) {
                found.add(
                    budget,
                    &next,
                    index,
                    if state == DONE { Step::Pass } else { Step::Digit(digit) },
                )?;
            }
        }
    }
    Ok(None)
}

/// Lets the numeral whose turn it is read `digit`, which is 0 if it is done. Returns whether there is still hope.
/// When all numerals are done at the end of a column, that means that all demands are met.
fn step(problem: &Problem, configuration: &mut [i64], digit: u8, target: usize, last_column: i64) -> bool {
    let (head, rest) = configuration.split_at_mut(STATES);
    let (states, rest) = rest.split_at_mut(problem.numerals.len());
    let (carries, slacks) = rest.split_at_mut(problem.rows.len());
    let (turn, column) = (head[TURN] as usize, head[COLUMN]);
    let reads = std::mem::replace(&mut states[turn], target as i64) != DONE as i64;
    let is_done = |numeral: usize| states[numeral] == DONE as i64;
    if reads && is_done(turn) && column + 1 < problem.numerals[turn].shortest {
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
    head[COLUMN] += i64::from(ends_column && column < last_column);
    true
}
