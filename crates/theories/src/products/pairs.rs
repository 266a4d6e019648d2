//! Lemmas that compare two products. They hold for all values, where the planes of each would never end.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use plait_budget::{Ticked, charge};
use plait_rules::table::products::{PRODUCT_BINOMIAL, PRODUCT_ORDER, PRODUCT_SHARED_FACTOR};
use plait_term::{Term, Terms};

use super::planes::multiples;
use super::product::{Quantity, Reading, implication, learn};
use crate::round::Round;

/// How many lemmas of each kind a wrong product gets in a round.
const MOST_PARTNERS: usize = 3;
/// In ticks.
const COMPARISON_WORK: usize = 8;

pub(super) fn compare(round: &mut Round, wrong: &Reading, all: &[Reading]) -> Ticked<()> {
    charge(COMPARISON_WORK * all.len())?;
    let others = all.iter().filter(|other| other.product() != wrong.product() && !other.is_huge());
    let others: Vec<Reading> = others.flat_map(Reading::both_ways).collect();
    for wrong in wrong.both_ways() {
        let mut partners: Vec<&Reading> =
            others.iter().filter(|other| is_out_of_step(&wrong, other)).collect();
        partners.sort_by_key(|other| other.factors[1].term != wrong.factors[1].term);
        for other in partners.into_iter().take(MOST_PARTNERS) {
            learn(round, PRODUCT_SHARED_FACTOR, |terms| difference(terms, &wrong, other));
        }
    }
    let pairs = others.iter().flat_map(|other| [(wrong, other), (other, wrong)]);
    for (lower, upper) in pairs.filter(|(lower, upper)| is_out_of_order(lower, upper)).take(MOST_PARTNERS) {
        learn(round, PRODUCT_ORDER, |terms| order(terms, lower, upper));
    }
    Ok(())
}

/// Bounds a product by the squares of its factors.
pub(super) fn complete_square(round: &mut Round, reading: &Reading, squares: [Term; 2]) -> Ticked<()> {
    let total = round.terms().add(&squares);
    let (total, sign) = (Quantity::read(round, total)?, reading.result.sign());
    let is_tight = reading.factors[0].value == &reading.factors[1].value * sign;
    if total.value < size(&reading.result) * 2 + u8::from(!is_tight) {
        learn(round, PRODUCT_BINOMIAL, |terms| {
            let twice = terms.scale(2 * sign, reading.result.term);
            let [first, second] = reading.product().factors;
            let second = terms.scale(sign, second);
            let cases = [terms.eq(first, second), terms.lt(twice, total.term)];
            let bounds = [terms.le(twice, total.term), terms.or(&cases)];
            terms.and(&bounds)
        });
    }
    Ok(())
}

/// Whether the second factors are equal, and the results do not differ as the first factors do.
fn is_out_of_step(one: &Reading, other: &Reading) -> bool {
    one.factors[1].value == other.factors[1].value
        && one.exact() - other.exact() != &one.result.value - &other.result.value
}

/// `a*c - b*c` is a product too. For two quotients by `c`, this bounds their difference by that of the dividends.
fn difference(terms: &mut Terms, one: &Reading, other: &Reading) -> Term {
    let factors = [one.factors[0].minus(terms, &other.factors[0]), one.factors[1].clone()];
    let difference = Reading { factors, result: one.result.minus(terms, &other.result) };
    let (premise, bounds) =
        (terms.eq(one.factors[1].term, other.factors[1].term), multiples(terms, &difference));
    terms.implies(premise, bounds)
}

fn size(quantity: &Quantity) -> IBig {
    quantity.value.clone().abs()
}

/// The sign that the result should have.
fn sign(reading: &Reading) -> i8 {
    reading.factors[0].sign() * reading.factors[1].sign()
}

/// Which factor of the upper product is larger in size. If both are, the one whose partner adds more.
fn larger_factor(lower: &Reading, upper: &Reading) -> Option<usize> {
    let larger = (0..2).filter(|&at| size(&lower.factors[at]) < size(&upper.factors[at]));
    larger.max_by_key(|&at| size(&upper.factors[1 - at]))
}

/// Whether the model breaks [`order`].
fn is_out_of_order(lower: &Reading, upper: &Reading) -> bool {
    (0..2).all(|at| size(&lower.factors[at]) <= size(&upper.factors[at])) && {
        let gap = larger_factor(lower, upper).map_or(IBig::ZERO, |at| size(&upper.factors[1 - at]));
        &lower.result.value * sign(lower) + gap > &upper.result.value * sign(upper)
    }
}

/// With the signs that the model has: `0 <= a <= c` and `0 <= b <= d` imply `ab <= cd`, and `ab + d <= cd` if `a < c`.
fn order(terms: &mut Terms, lower: &Reading, upper: &Reading) -> Term {
    let [small, large] = [lower, upper]
        .map(|reading| reading.factors.each_ref().map(|factor| terms.scale(factor.sign(), factor.term)));
    let larger = larger_factor(lower, upper);
    let mut premises = Vec::new();
    for at in 0..2 {
        let below = if larger == Some(at) { Terms::lt } else { Terms::le };
        premises.extend([terms.le(Term::ZERO, small[at]), below(terms, small[at], large[at])]);
    }
    let [least, most] = [lower, upper].map(|reading| terms.scale(sign(reading), reading.result.term));
    let least = terms.add(&[least, larger.map_or(Term::ZERO, |at| large[1 - at])]);
    let conclusion = terms.le(least, most);
    implication(terms, &premises, conclusion)
}
