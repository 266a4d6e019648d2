//! Inequalities over the values of numerals, column by column.
//!
//! Let the numerals `x` end in the digits `d`, so that `x = 10x′ + d`. Then `a·x ≤ b` just if
//! `a·x′ ≤ ⌊(b − a·d) / 10⌋`. After `k` columns the bound is `⌊b / 10ᵏ⌋` plus a *carry*, which stays small however
//! large `b` is.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRemEuclid, UnsignedAbs};

use crate::budget::limit;
use crate::{Budget, Checked};

/// The most that the sizes of a row's coefficients may add up to. Carries then stay far below [`HUGE`].
const WEIGHT: u64 = 1 << 52;
/// A number that is added to carries only to learn the sign is cut off here.
const HUGE: i64 = 1 << 60;

/// What a row knows in advance about column `k`.
#[derive(Clone, Copy)]
struct Column {
    /// `⌊b / 10ᵏ⌋ mod 10`.
    digit: i64,
    /// `⌊b / 10ᵏ⁺¹⌋`.
    rest: i64,
    /// The sum of `rest` and that of the opposite row.
    width: i64,
}

/// `a·x ≤ b`.
pub(super) struct Row {
    pub coefficients: Vec<i64>,
    /// The last numeral with a coefficient.
    pub last: usize,
    /// Whether the row before this one has the opposite coefficients.
    pub closes_interval: bool,
    /// Whether this row and its opposite make an equation.
    pub is_exact: bool,
    /// The last entry holds for all further columns.
    columns: Vec<Column>,
}

impl Row {
    /// How many columns differ from the later ones.
    pub fn digits(&self) -> i64 {
        self.columns.len() as i64 - 1
    }

    fn column(&self, position: i64) -> Column {
        self.columns[position.min(self.digits()) as usize]
    }

    /// The carry out of a column, given the carry into it less `a·d`.
    pub fn carry(&self, position: i64, balance: i64) -> i64 {
        (self.column(position).digit + balance).div_euclid(10)
    }

    /// Whether the bound on the further columns is negative.
    pub fn is_overdrawn(&self, position: i64, carry: i64) -> bool {
        self.column(position).rest + carry < 0
    }

    /// Whether the bounds of this row and its opposite have crossed, given the sum of their carries.
    pub fn is_crossed(&self, position: i64, carries: i64) -> bool {
        self.column(position).width + carries < 0
    }
}

/// The tightest of the inequalities for each sum, with equations first and opposite rows side by side.
pub(super) fn rows(budget: &mut Budget, inequalities: Vec<(Vec<IBig>, IBig)>) -> Checked<Vec<Row>> {
    let mut bounds = BTreeMap::<Vec<i64>, IBig>::new();
    for (coefficients, bound) in inequalities {
        if coefficients.iter().map(|a| IBig::from(a.unsigned_abs())).sum::<IBig>() > IBig::from(WEIGHT) {
            return limit("the coefficients of numerals add up to more than 2^52");
        }
        let tightest =
            bounds.entry(coefficients.iter().map(clamp).collect()).or_insert_with(|| bound.clone());
        *tightest = bound.min(tightest.clone());
    }
    let mut rows = Vec::new();
    while let Some((coefficients, bound)) = bounds.pop_first() {
        let negated: Vec<i64> = coefficients.iter().map(|a| -a).collect();
        if let Some(opposite) = bounds.remove(&negated) {
            let is_exact = opposite == -&bound;
            rows.push(Row { is_exact, ..row(budget, negated, opposite.clone(), IBig::ZERO)? });
            rows.push(Row { is_exact, closes_interval: true, ..row(budget, coefficients, bound, opposite)? });
        } else {
            rows.push(row(budget, coefficients, bound, IBig::ZERO)?);
        }
    }
    rows.sort_by_key(|row| !row.is_exact);
    Ok(rows)
}

fn row(budget: &mut Budget, coefficients: Vec<i64>, mut bound: IBig, mut opposite: IBig) -> Checked<Row> {
    let mut columns = Vec::new();
    loop {
        budget.charge(4 + (bound.bit_len() + opposite.bit_len()) / 256)?;
        let (rest, digit) = (&bound).div_rem_euclid(IBig::from(10));
        let (opposite_rest, _) = (&opposite).div_rem_euclid(IBig::from(10));
        columns.push(Column {
            digit: clamp(&digit.into()),
            rest: clamp(&rest),
            width: clamp(&(&rest + &opposite_rest)),
        });
        if rest == bound && opposite_rest == opposite {
            let last = coefficients.iter().rposition(|&a| a != 0).unwrap_or(0);
            return Ok(Row { coefficients, last, closes_interval: false, is_exact: false, columns });
        }
        (bound, opposite) = (rest, opposite_rest);
    }
}

fn clamp(number: &IBig) -> i64 {
    let beyond = if *number < IBig::ZERO { -HUGE } else { HUGE };
    i64::try_from(number).map_or(beyond, |number| number.clamp(-HUGE, HUGE))
}
