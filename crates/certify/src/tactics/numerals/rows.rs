//! The inequalities of a case over the values of numerals alone.

use std::collections::BTreeSet;

use plait_arith::Int;
use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_BY_COLUMNS;

use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;

pub struct Row {
    /// True in the current case.
    pub literal: Term,
    /// Sorted.
    pub numerals: Vec<Term>,
}

/// `None` if the search must first hear of a new numeral.
pub fn all(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<Option<Vec<Row>>> {
    let is_numeral = |store: &Store, term| {
        store.function(term) == Some(Function::ToInt) && !view.value(store, term).is_negative()
    };
    let (mut rows, mut is_ready) = (Vec::new(), true);
    for &literal in &view.inequalities {
        let (summands, constant) = store.inequality(literal).expect("it is an inequality");
        charge(1 + summands.len())?;
        let (mut values, rest): (Vec<_>, Vec<_>) =
            summands.into_iter().partition(|&(_, term)| is_numeral(store, term));
        // These belong to the definitions of remainders and of short numerals, which say nothing new.
        let is_definition =
            |&(_, term): &(Int, Term)| matches!(store.function(term), Some(Function::Div | Function::Digits));
        if values.is_empty() || rest.iter().any(is_definition) {
            continue;
        }
        if !rest.is_empty() {
            let (factor, offset) = offset(store, view, rest)?;
            let numeral = store.apply(Function::FromInt, &[offset])?;
            let value = store.apply(Function::ToInt, &[numeral])?;
            if !view.values.contains_key(&value) {
                lemmas.instance(PROVE_BY_COLUMNS, literal, "from-int-value", [offset]);
                is_ready = false;
            }
            values.push((factor, value));
        }
        let sum = store.sum(&values, &constant)?;
        let literal = store.apply(Function::AtMostZero, &[sum])?;
        let mut numerals: Vec<Term> =
            store.summands(sum).0.iter().map(|&(_, value)| store.args(value)[0]).collect();
        numerals.sort_unstable();
        let says_no_more =
            |store: &mut Store| Ok(values.len() == 1 && literal == !store.up_to(values[0].1, -1)?);
        if !numerals.is_empty() && !says_no_more(store)? {
            rows.push(Row { literal, numerals });
        }
    }
    Ok(is_ready.then_some(rows))
}

/// A sum as a multiple of one that has no common divisor and is not negative at present.
fn offset(store: &mut Store, view: &View, summands: Vec<(Int, Term)>) -> Ticked<(Int, Term)> {
    let divisor = summands.iter().fold(Int::ZERO, |divisor, (factor, _)| divisor.gcd(factor));
    let mut divided = |divisor: Int| {
        let quotients: Vec<_> =
            summands.iter().map(|(factor, term)| (factor.div_euclid(&divisor), *term)).collect();
        store.sum(&quotients, &Int::ZERO).map(|sum| (divisor, sum))
    };
    let first = if summands[0].0.is_negative() { -&divisor } else { divisor };
    let (plain, opposite) = (divided(first.clone())?, divided(-&first)?);
    Ok(if view.value(store, plain.1).is_negative() { opposite } else { plain })
}

pub fn numerals(rows: &[&Row]) -> Vec<Term> {
    union(rows.iter().map(|row| &row.numerals))
}

/// Sorted.
fn union<'s>(sets: impl IntoIterator<Item = &'s Vec<Term>>) -> Vec<Term> {
    Vec::from_iter(sets.into_iter().flatten().copied().collect::<BTreeSet<Term>>())
}

/// The sets of rows to try, smaller first: those over the numerals of one row, of two that share one, and all.
pub fn systems(rows: &[Row]) -> Vec<Vec<&Row>> {
    const MOST_FOR_PAIRS: usize = 16;
    let singles: BTreeSet<&Vec<Term>> = rows.iter().map(|row| &row.numerals).collect();
    let mut sets: Vec<Vec<Term>> = singles.iter().map(|&set| set.clone()).collect();
    for (number, &first) in singles.iter().enumerate().filter(|_| rows.len() <= MOST_FOR_PAIRS) {
        let overlaps = |second: &&&Vec<Term>| first.iter().any(|numeral| second.contains(numeral));
        sets.extend(singles.iter().take(number).filter(overlaps).map(|&second| union([first, second])));
    }
    sets.extend((!rows.is_empty()).then(|| union(singles)));
    sets.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    sets.dedup();
    let over = |set: Vec<Term>| {
        rows.iter().filter(|row| row.numerals.iter().all(|numeral| set.contains(numeral))).collect()
    };
    sets.into_iter().map(over).collect()
}
