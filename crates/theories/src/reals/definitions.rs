//! What is not a sum: each goes to the integers if it has no real variable, and is else defined by comparisons.

use plait_arith::Ratio;
use plait_budget::Ticked;
use plait_rules::table::reals::{REAL_DEFINITION, REALS_AS_INTEGERS};
use plait_term::{Op, RealOp, Sort, Term, Terms};

use super::sum::Sum;
use crate::ledger::Ledger;

fn at_most(terms: &mut Terms, left: Term, right: Term) -> Term {
    terms.app(Op::Real(RealOp::Le), &[left, right])
}

pub(super) fn equation(terms: &mut Terms, [left, right]: [Term; 2], difference: &Sum) -> Ticked<Term> {
    if difference.is_discrete(terms) && REALS_AS_INTEGERS.applies() {
        let numerator = difference.numerator(terms, &difference.denominator()?)?;
        return Ok(terms.eq(numerator, Term::ZERO));
    }
    let bounds = [at_most(terms, left, right), at_most(terms, right, left)];
    Ok(terms.and(&bounds))
}

/// `sums` are those of the branches.
pub(super) fn choice(terms: &mut Terms, ledger: &mut Ledger, ite: Term, sums: [Sum; 2]) -> Ticked<Term> {
    let [condition, then, otherwise] = terms.operands(ite);
    if sums.iter().all(|sum| sum.is_discrete(terms)) && REALS_AS_INTEGERS.applies() {
        let denominator = Sum::common_denominator(&sums)?;
        let branches = [sums[0].numerator(terms, &denominator)?, sums[1].numerator(terms, &denominator)?];
        let numerator = terms.ite(condition, branches[0], branches[1]);
        return Ok(Sum::leaf(numerator).times(&Ratio::reduced(1.into(), denominator))?.to_term(terms));
    }
    REAL_DEFINITION.require()?;
    let chosen = terms.variable("chosen", Sort::Real);
    let (is_first, is_second) = (terms.eq(chosen, then), terms.eq(chosen, otherwise));
    ledger.assume(terms.ite(condition, is_first, is_second));
    Ok(chosen)
}

pub(super) fn floor(terms: &mut Terms, ledger: &mut Ledger, real: Term, sum: &Sum) -> Ticked<Term> {
    if sum.is_discrete(terms) && REALS_AS_INTEGERS.applies() {
        let denominator = sum.denominator()?;
        let operands = [sum.numerator(terms, &denominator)?, terms.int(denominator)];
        return Ok(terms.app(Op::Div, &operands));
    }
    REAL_DEFINITION.require()?;
    let floor = terms.variable("floor", Sort::Int);
    for (end, is_reached) in [(floor, true), (terms.add(&[floor, Term::ONE]), false)] {
        let end = terms.to_real(end);
        let reaches = at_most(terms, end, real);
        ledger.assume(terms.signed(reaches, is_reached));
    }
    Ok(floor)
}

/// A model chooses the quotients by zero, as a function of the dividend.
pub(super) fn quotient(
    terms: &mut Terms,
    ledger: &mut Ledger,
    dividend: Term,
    divisor: Term,
) -> Ticked<Term> {
    REAL_DEFINITION.require()?;
    let zero = terms.to_real(Term::ZERO);
    let by_zero = ledger.application(terms, Op::Real(RealOp::Div), &[dividend, zero], Sort::Real);
    if divisor == zero {
        return Ok(by_zero);
    }
    let quotient = terms.variable("quotient", Sort::Real);
    let product = terms.app(Op::Real(RealOp::Mul), &[divisor, quotient]);
    let (is_zero, is_chosen, is_exact) =
        (terms.eq(divisor, zero), terms.eq(quotient, by_zero), terms.eq(product, dividend));
    ledger.assume(terms.ite(is_zero, is_chosen, is_exact));
    Ok(quotient)
}
