//! `div` and `mod` by zero or by an unknown.

use plait_budget::Ticked;
use plait_rules::table::products::{LOWER_DIVISION, LOWER_DIVISION_BY_ZERO};
use plait_rules::{detail, log};
use plait_term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

use crate::ledger::Ledger;

/// The quotient and the remainder, by the dividend and the divisor.
#[derive(Default)]
pub(super) struct Quotients(FxHashMap<[Term; 2], [Term; 2]>);

impl Quotients {
    pub fn lower(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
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
        let [quotient, remainder] = *self.0.entry(operands).or_insert_with(|| {
            let quotient = terms.variable("quotient", Sort::Int);
            let multiple = terms.mul(divisor, quotient);
            let (remainder, modulus) = (terms.sub(dividend, multiple), terms.abs(divisor));
            let bounds = [terms.le(Term::ZERO, remainder), terms.lt(remainder, modulus)];
            let cases = [is_zero, terms.and(&bounds)];
            ledger.assume(terms.or(&cases));
            [quotient, remainder]
        });
        Ok(terms.ite(is_zero, by_zero, if op == Op::Div { quotient } else { remainder }))
    }
}
