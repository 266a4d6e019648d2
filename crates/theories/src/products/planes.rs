//! Linear bounds on one product.
//!
//! All are one fact. For constants `i` and `j`, `(a - i)(b - j)` is linear in `a`, `b` and `a*b`, and in each of the
//! four quadrants around `(i, j)` its sign is known.

use dashu_int::IBig;
use dashu_int::ops::{Abs, SquareRoot, UnsignedAbs};
use plait_arith::big;
use plait_rules::table::products as rule;
use plait_term::{Term, Terms};

use super::product::{Product, Reading, implication, learn};
use crate::ledger::Ledger;
use crate::round::Round;

/// The side of the corner on which each factor lies.
type Quadrant = [i8; 2];
const QUADRANTS: [Quadrant; 4] = [[1, 1], [1, -1], [-1, 1], [-1, -1]];

/// Once a product has been wrong, it is exact where a factor is at most this far from zero.
const SMALL_FACTOR: i8 = 4;

/// What is known of a product before any model: its sign, and that it is no smaller than its factors.
pub(super) fn introduce(terms: &mut Terms, ledger: &mut Ledger, product: Product) {
    for value in -1..=1 {
        if rule::PRODUCT_SMALL_FACTOR.applies() {
            ledger.assume(small_factor(terms, product, value));
        }
    }
    for quadrant in QUADRANTS.into_iter().filter(|[first, second]| first == second || !product.is_square()) {
        if rule::PRODUCT_MAGNITUDE.applies() {
            ledger.assume(plane(terms, product, &quadrant.map(IBig::from), quadrant));
        }
    }
}

pub(super) fn cut_off(round: &mut Round, wrong: &Reading) {
    let product = wrong.product();
    if product.is_square() {
        return bound_square(round, wrong);
    }
    for value in (-SMALL_FACTOR..=SMALL_FACTOR).filter(|value| value.abs() > 1) {
        learn(round, rule::PRODUCT_SMALL_FACTOR, |terms| small_factor(terms, product, value));
    }
    let corner = wrong.factors.clone().map(|factor| factor.value);
    for quadrant in QUADRANTS {
        learn(round, rule::PRODUCT_TANGENT, |terms| plane(terms, product, &corner, quadrant));
    }
    for wrong in wrong.both_ways() {
        learn(round, rule::PRODUCT_BOUND, |terms| multiples(terms, &wrong));
    }
}

/// Compares a wrong product with multiples of its second factor: that by the first factor's value, and the one
/// nearest to the product's value that still cuts it off. Both hold however large the second factor is.
pub(super) fn multiples(terms: &mut Terms, wrong: &Reading) -> Term {
    let [first, second] = &wrong.factors;
    if second.value.is_zero() {
        return Term::TRUE;
    }
    let sign = second.sign();
    let (result, step) = (&wrong.result.value * sign, second.value.clone().abs());
    let (side, nearest) = match result < big::product(&first.value, &step) {
        true => (1, big::quotient(&result, &step) + 1),
        false => (-1, big::quotient(&(result - 1), &step)),
    };
    let planes = [(first.value.clone(), 1), (first.value.clone(), -1), (nearest, side)]
        .map(|(multiple, side)| plane(terms, wrong.product(), &[multiple, sign.into()], [side, sign]));
    terms.and(&planes)
}

/// A square lies above the line through two neighbouring squares, and between any two, below their line.
fn bound_square(round: &mut Round, wrong: &Reading) {
    let product = wrong.product();
    let size = wrong.factors[0].value.clone().abs();
    let root = IBig::from(wrong.result.value.clone().max(IBig::ZERO).unsigned_abs().sqrt());
    for sign in [1, -1] {
        for step in [&size - 1, size.clone(), root.clone()] {
            learn(round, rule::PRODUCT_SQUARE, |terms| {
                let excess = shifted(terms, product, &[&step * sign, (&step + 1) * sign]);
                terms.le(Term::ZERO, excess)
            });
        }
        for ends in [[&IBig::ZERO, &size], [&IBig::ZERO, &root], [(&size).min(&root), (&size).max(&root)]] {
            let corner = ends.map(|end| end * sign);
            learn(round, rule::PRODUCT_SQUARE, |terms| plane(terms, product, &corner, [sign, -sign]));
        }
    }
}

fn small_factor(terms: &mut Terms, product: Product, value: i8) -> Term {
    let cases = [product, product.swapped()].map(|product| {
        let [premise, conclusion] = product.pinned(terms, &value.into());
        terms.implies(premise, conclusion)
    });
    terms.and(&cases)
}

fn plane(terms: &mut Terms, product: Product, corner: &[IBig; 2], quadrant: Quadrant) -> Term {
    let premises = [0, 1].map(|at| {
        let edge = terms.int(corner[at].clone());
        beyond(terms, product.factors[at], edge, quadrant[at])
    });
    let excess = shifted(terms, product, corner);
    let conclusion = beyond(terms, excess, Term::ZERO, quadrant[0] * quadrant[1]);
    implication(terms, &premises, conclusion)
}

/// That the term is at the edge, or on this side of it.
fn beyond(terms: &mut Terms, term: Term, edge: Term, side: i8) -> Term {
    if side > 0 { terms.le(edge, term) } else { terms.le(term, edge) }
}

/// `(a - i)(b - j)`.
fn shifted(terms: &mut Terms, product: Product, [i, j]: &[IBig; 2]) -> Term {
    let [a, b] = product.factors;
    let parts = [product.result, terms.scale(-j, a), terms.scale(-i, b), terms.int(big::product(i, j))];
    terms.add(&parts)
}
