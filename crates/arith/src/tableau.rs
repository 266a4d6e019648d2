//! The sparse, fraction-free simplex tableau and its assignment.
//!
//! A row reads `scale * basic = Σ coefficient * nonbasic`, in integers with a positive scale. Bounds are
//! integers and a nonbasic variable only ever moves to a bound, so nonbasic values are integers too. The value
//! of a basic variable is kept multiplied by its row's scale, and no rational number is ever needed.

use std::cmp::Ordering;

use crate::linear::{common_divisor, merge};
use crate::{Int, Linear, Var};

pub(crate) struct Row {
    pub scale: Int,
    /// Sorted by variable.
    pub entries: Vec<(Var, Int)>,
}

impl Row {
    fn position(&self, var: Var) -> usize {
        self.entries.binary_search_by_key(&var, |entry| entry.0).expect("the variable is in the row")
    }

    fn reduce(&mut self) {
        let divisor = common_divisor(self.scale.clone(), &self.entries);
        if !divisor.is_one() {
            self.scale = self.scale.div_euclid(&divisor);
            self.entries.iter_mut().for_each(|entry| entry.1 = entry.1.div_euclid(&divisor));
        }
    }
}

/// All vectors are indexed by variable.
#[derive(Default)]
pub(crate) struct Tableau {
    rows: Vec<Option<Row>>,
    /// The basic variables in whose rows a nonbasic variable occurs.
    columns: Vec<Vec<Var>>,
    scaled_values: Vec<Int>,
    spare_entries: Vec<(Var, Int)>,
}

impl Tableau {
    pub fn add_var(&mut self) {
        self.rows.push(None);
        self.columns.push(Vec::new());
        self.scaled_values.push(Int::ZERO);
    }

    /// Drops all variables but the first `count`; no row may mention them.
    pub fn truncate(&mut self, count: usize) {
        self.rows.truncate(count);
        self.columns.truncate(count);
        self.scaled_values.truncate(count);
    }

    #[inline]
    pub fn row(&self, var: Var) -> Option<&Row> {
        self.rows[var.index()].as_ref()
    }

    #[inline]
    pub fn column(&self, var: Var) -> &[Var] {
        &self.columns[var.index()]
    }

    /// Whether `var` is tied to any other variable.
    #[inline]
    pub fn mentions(&self, var: Var) -> bool {
        self.row(var).is_some() || !self.column(var).is_empty()
    }

    #[inline]
    pub fn compare(&self, var: Var, constant: &Int) -> Ordering {
        let value = &self.scaled_values[var.index()];
        match self.row(var) {
            Some(row) => value.cmp(&(constant * &row.scale)),
            None => value.cmp(constant),
        }
    }

    pub fn floor(&self, var: Var) -> Int {
        let value = &self.scaled_values[var.index()];
        self.row(var).map_or_else(|| value.clone(), |row| value.div_euclid(&row.scale))
    }

    pub fn is_integral(&self, var: Var) -> bool {
        let value = &self.scaled_values[var.index()];
        self.row(var).is_none_or(|row| row.scale.is_one() || value.rem_euclid(&row.scale).is_zero())
    }

    #[inline]
    pub fn estimate(&self, var: Var) -> f64 {
        self.scaled_values[var.index()].to_f64() / self.row(var).map_or(1.0, |row| row.scale.to_f64())
    }

    /// Moves a nonbasic variable, and with it the basic variables of its column.
    pub fn set_value(&mut self, var: Var, value: Int) {
        let step = &value - &self.scaled_values[var.index()];
        if step.is_zero() {
            return;
        }
        self.scaled_values[var.index()] = value;
        for basic in &self.columns[var.index()] {
            let row = self.rows[basic.index()].as_ref().expect("columns list basic variables");
            self.scaled_values[basic.index()] += &(&row.entries[row.position(var)].1 * &step);
        }
    }

    /// Makes `var`, which the tableau does not mention, basic and equal to `definition`.
    pub fn add_row(&mut self, var: Var, definition: &Linear) {
        let mut scale = Int::ONE;
        for row in definition.terms().iter().filter_map(|term| self.row(term.0)) {
            scale = &scale * &row.scale.div_euclid(&row.scale.gcd(&scale));
        }
        let mut terms = Vec::new();
        for (part, factor) in definition.terms() {
            match self.row(*part) {
                None => terms.push((*part, factor * &scale)),
                Some(row) => {
                    let factor = factor * &scale.div_euclid(&row.scale);
                    terms.extend(row.entries.iter().map(|(var, coefficient)| (*var, coefficient * &factor)));
                }
            }
        }
        let row = Row { scale, entries: Linear::from_terms(terms).terms().to_vec() };
        row.entries.iter().for_each(|entry| self.columns[entry.0.index()].push(var));
        self.install(var, row);
    }

    pub fn remove_row(&mut self, basic: Var) {
        let row = self.rows[basic.index()].take().expect("the variable is basic");
        row.entries.iter().for_each(|entry| unlist(&mut self.columns[entry.0.index()], basic));
    }

    fn install(&mut self, basic: Var, mut row: Row) {
        row.reduce();
        let mut value = Int::ZERO;
        for (var, coefficient) in &row.entries {
            value += &(coefficient * &self.scaled_values[var.index()]);
        }
        self.scaled_values[basic.index()] = value;
        self.rows[basic.index()] = Some(row);
    }

    /// Exchanges the roles of `leaving` and `entering` and gives `leaving` the value `target`.
    /// Returns the number of entries written.
    pub fn pivot(&mut self, leaving: Var, entering: Var, target: Int) -> usize {
        let solved = self.solve_for(leaving, entering);
        self.scaled_values[leaving.index()] = target;
        let mut work = solved.entries.len();
        for basic in std::mem::take(&mut self.columns[entering.index()]) {
            if basic != leaving {
                work += self.substitute(basic, entering, &solved);
            }
        }
        solved.entries.iter().for_each(|entry| self.columns[entry.0.index()].push(entering));
        self.install(entering, solved);
        work
    }

    /// Takes the row of `leaving` out and turns it into one for `entering`.
    fn solve_for(&mut self, leaving: Var, entering: Var) -> Row {
        let mut row = self.rows[leaving.index()].take().expect("the variable is basic");
        let (_, pivot) = row.entries.remove(row.position(entering));
        row.entries.iter().for_each(|entry| unlist(&mut self.columns[entry.0.index()], leaving));
        let position = row.entries.partition_point(|entry| entry.0 < leaving);
        row.entries.insert(position, (leaving, -&row.scale));
        if pivot.is_positive() {
            row.entries.iter_mut().for_each(|entry| entry.1 = -&entry.1);
        }
        row.scale = pivot.abs();
        row
    }

    /// Replaces `var` by its row `solved` in the row of `basic`.
    fn substitute(&mut self, basic: Var, var: Var, solved: &Row) -> usize {
        let mut row = self.rows[basic.index()].take().expect("columns list basic variables");
        let (_, factor) = row.entries.remove(row.position(var));
        let mut entries = std::mem::take(&mut self.spare_entries);
        merge(&row.entries, &solved.entries, |var, old, new| {
            let coefficient = match (old, new) {
                (Some(old), Some(new)) => &(old * &solved.scale) + &(new * &factor),
                (Some(old), None) => old * &solved.scale,
                (None, new) => {
                    self.columns[var.index()].push(basic);
                    new.unwrap_or(&Int::ZERO) * &factor
                }
            };
            if coefficient.is_zero() {
                unlist(&mut self.columns[var.index()], basic);
            } else {
                entries.push((var, coefficient));
            }
        });
        row.entries.clear();
        self.spare_entries = row.entries;
        let work = entries.len();
        self.install(basic, Row { scale: &row.scale * &solved.scale, entries });
        work
    }
}

fn unlist(column: &mut Vec<Var>, basic: Var) {
    let position = column.iter().rposition(|&listed| listed == basic).expect("columns mirror rows");
    column.swap_remove(position);
}
