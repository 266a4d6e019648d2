//! Assumptions under which every product is linear, so that a model of them gets all products right.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use plait_arith::big;
use plait_budget::{Ticked, charge, tick};
use plait_rules::table::products::{PIN_FACTORS, SHORTEN_FACTORS};
use plait_term::{Term, TermMap, Terms};

use super::powers::Powers;
use super::product::{MOST_BITS, Reading};
use super::splits::exact_if_short;
use crate::round::Round;

/// A guess that fails costs a round. So past the first few attempts, only one in so many pins factors.
const PINNING_PERIOD: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Preference {
    Smaller,
    Larger,
}

pub(super) fn guess(round: &mut Round, products: &[&Reading], powers: &Powers, attempt: usize) -> Ticked<()> {
    if attempt < PINNING_PERIOD || attempt.is_multiple_of(PINNING_PERIOD) {
        for preference in [Preference::Smaller, Preference::Larger] {
            if PIN_FACTORS.applies() {
                let pins = [pins(round.terms(), products, preference)?, powers.pinned_exponents(round)?];
                round.guess(&pins);
            }
        }
    }
    if attempt > PINNING_PERIOD && attempt.is_power_of_two() && SHORTEN_FACTORS.applies() {
        let digits = 2 * attempt.ilog2() as usize;
        let short = [short_factors(round.terms(), products, digits)?, powers.short_exponents(round, digits)?];
        round.guess(&short);
    }
    Ok(())
}

/// One factor of each product keeps its value. If that is a product itself, it takes the value that it should have.
fn pins(terms: &mut Terms, products: &[&Reading], preference: Preference) -> Ticked<Term> {
    let (mut pinned, mut exact, mut formulas) = (TermMap::default(), TermMap::<IBig>::default(), Vec::new());
    for reading in products {
        tick()?;
        let Some(reading) = reading.both_ways().min_by_key(|Reading { factors: [first, second], .. }| {
            let is_smaller = (&first.value).unsigned_abs() <= (&second.value).unsigned_abs();
            let is_preferred = is_smaller == (preference == Preference::Smaller);
            (!pinned.contains_key(&first.term), exact.contains_key(&first.term), !is_preferred)
        }) else {
            unreachable!("a product has a factor")
        };
        let [first, second] =
            reading.factors.each_ref().map(|factor| exact.get(&factor.term).unwrap_or(&factor.value));
        if first.bit_len().max(second.bit_len()) > MOST_BITS {
            return Ok(Term::TRUE);
        }
        let value = pinned.entry(reading.factors[0].term).or_insert_with(|| first.clone());
        formulas.extend(reading.product().pinned(terms, value));
        exact.insert(reading.result.term, big::product(first, second));
    }
    Ok(terms.and(&formulas))
}

/// Some factor of each product has at most so many binary digits.
fn short_factors(terms: &mut Terms, products: &[&Reading], digits: usize) -> Ticked<Term> {
    charge(products.len() * digits)?;
    let mut formulas = Vec::new();
    for reading in products {
        let cases: Vec<Term> =
            reading.both_ways().map(|way| exact_if_short(terms, way.product(), digits)).collect();
        formulas.push(terms.or(&cases));
    }
    Ok(terms.and(&formulas))
}
