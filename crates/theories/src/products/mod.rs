//! Products of unknowns, division by an unknown, and powers, by incremental linearisation.
//!
//! A product becomes the variable of its [`monomials`], and a quotient or a power becomes products. A model that gets
//! one wrong is cut off by linear lemmas: [`planes`] that bound the product, [`pairs`] that compare it with others, and
//! [`splits`] on a factor. One of them makes the product exact at the model's value of each factor, so the search ends
//! if a factor of each is bounded. Meanwhile [`guesses`] make all products linear, which is how most models are found.

mod guesses;
mod monomials;
mod pairs;
mod planes;
mod polynomial;
mod powers;
mod product;
mod quotients;
mod splits;

use plait_budget::Ticked;
use plait_term::{Op, PeerOp, Term, Terms};

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::Theory;
use monomials::Monomials;
use powers::Powers;
use product::Reading;
use quotients::Quotients;
use splits::Splits;

/// The problem is undecidable, so a check refines only so many models.
const MOST_ATTEMPTS: usize = 200;

#[derive(Default)]
pub(crate) struct Products {
    monomials: Monomials,
    quotients: Quotients,
    powers: Powers,
    splits: Splits,
    /// How many models of this check have got something wrong.
    attempts: usize,
}

impl Theory for Products {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        let operands = terms.operands(term);
        match terms.op(term) {
            Op::Mul => self.monomials.multiply(terms, ledger, operands),
            Op::Peer(PeerOp::Power) => self.powers.lower(terms, ledger, operands),
            op => self.quotients.lower(terms, ledger, &mut self.monomials, op, operands),
        }
    }

    fn inspect(&mut self, round: &mut Round) -> Ticked<()> {
        if round.number == 0 {
            self.attempts = 0;
            self.splits = Splits::default();
        }
        self.powers.keep_computable(round)
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        let readings = self.monomials.products().map(|product| product.read(round));
        let readings: Vec<Reading> = readings.collect::<Ticked<_>>()?;
        let written: Vec<&Reading> =
            readings.iter().filter(|reading| self.monomials.is_written(reading.product())).collect();
        if written.iter().all(|reading| reading.is_right()) && self.powers.are_right(round)? {
            return Ok(());
        }
        round.give_up("non-linear arithmetic");
        if self.attempts == MOST_ATTEMPTS {
            return Ok(());
        }
        self.attempts += 1;
        for wrong in readings.iter().filter(|reading| !reading.is_right() && !reading.is_huge()) {
            planes::cut_off(round, wrong);
            pairs::compare(round, wrong, &readings)?;
            if self.monomials.is_written(wrong.product()) {
                self.splits.split(round, wrong)?;
            }
        }
        readings.iter().try_for_each(|reading| self.relate(round, reading))?;
        self.powers.refine(round)?;
        guesses::guess(round, &written, &self.powers, self.attempts)
    }
}

impl Products {
    /// Ties a product, right or wrong, to the other monomials over its factors.
    fn relate(&mut self, round: &mut Round, reading: &Reading) -> Ticked<()> {
        let product = reading.product();
        self.monomials.regroup(round.oracle.terms(), round.ledger, product.result)?;
        match product.factors.map(|factor| self.monomials.square(factor)) {
            [Some(left), Some(right)] if left != right => {
                pairs::complete_square(round, reading, [left, right])
            }
            _ => Ok(()),
        }
    }
}
