//! `div` and `mod` by zero or by an unknown.

use dashu_int::IBig;
use plait_arith::big;
use plait_budget::Ticked;
use plait_rules::table::products::{LOWER_DIVISION, LOWER_DIVISION_BY_ZERO, QUOTIENT_MULTIPLES};
use plait_rules::{detail, log};
use plait_term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

use super::monomials::Monomials;
use super::polynomial::Polynomial;
use crate::ledger::Ledger;

/// Of a dividend, so many summands are looked at for multiples of the divisor.
const MOST_SUMMANDS: usize = 32;

/// The quotient and the remainder, by the dividend and the divisor.
#[derive(Default)]
pub(super) struct Quotients(FxHashMap<[Term; 2], [Term; 2]>);

impl Quotients {
    pub fn lower(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        monomials: &mut Monomials,
        op: Op,
        operands: [Term; 2],
    ) -> Ticked<Term> {
        let [dividend, divisor] = operands;
        LOWER_DIVISION_BY_ZERO.require()?;
        let by_zero = ledger.application(terms, op, &[dividend, Term::ZERO], Sort::Int);
        log::describe(|| detail![dividend, " by 0 gives ", by_zero]);
        if divisor == Term::ZERO {
            return Ok(by_zero);
        }
        LOWER_DIVISION.require()?;
        let is_zero = terms.eq(divisor, Term::ZERO);
        let is_new = !self.0.contains_key(&operands);
        let [quotient, remainder] = *self.0.entry(operands).or_insert_with(|| {
            let quotient = terms.variable("quotient", Sort::Int);
            let multiple = terms.mul(divisor, quotient);
            let (remainder, modulus) = (terms.sub(dividend, multiple), terms.abs(divisor));
            let bounds = [terms.le(Term::ZERO, remainder), terms.lt(remainder, modulus)];
            let cases = [is_zero, terms.and(&bounds)];
            ledger.assume(terms.or(&cases));
            [quotient, remainder]
        });
        if is_new {
            gather_multiples(terms, ledger, monomials, operands, quotient)?;
        }
        Ok(terms.ite(is_zero, by_zero, if op == Op::Div { quotient } else { remainder }))
    }
}

/// Brings in `d*(q - k)`, where `d*k` are the multiples of the divisor in the dividend, or in its remainders by that
/// divisor. Distribution ties it to them, and then the quotient can be compared with that of the rest.
fn gather_multiples(
    terms: &mut Terms,
    ledger: &mut Ledger,
    monomials: &mut Monomials,
    [dividend, divisor]: [Term; 2],
    quotient: Term,
) -> Ticked<()> {
    let (content, factor) = monomials.factor(terms, ledger, divisor)?;
    let is_zero = terms.eq(divisor, Term::ZERO);
    let (mut parts, mut unread) = (vec![terms.scale(content, quotient)], vec![(dividend, IBig::NEG_ONE)]);
    let mut summands = 0;
    while let Some((sum, scale)) = unread.pop().filter(|_| summands < MOST_SUMMANDS) {
        for (monomial, coefficient) in Polynomial::linear(terms, sum)?.summands() {
            summands += 1;
            let Some(atom) = monomial.factors().next() else { continue };
            let coefficient = big::product(coefficient, &scale);
            if let Some([_, _, remainder]) = terms.matching(atom, Op::Ite).filter(|ite| ite[0] == is_zero) {
                unread.push((remainder, coefficient));
            } else if let Some(cofactor) = monomials.cofactor(terms, ledger, atom, factor)? {
                parts.push(terms.scale(coefficient, cofactor));
            }
        }
    }
    if parts.len() > 1 && QUOTIENT_MULTIPLES.applies() {
        let difference = terms.add(&parts);
        log::describe(|| detail![factor, " times ", difference]);
        ledger.track(terms.mul(factor, difference));
    }
    Ok(())
}
