//! Bit-vectors, as bounded integers or as rows of bits.
//!
//! Terms stand as they are, after some rewriting. A comparison is a Boolean variable whose definition waits until all
//! formulas have been reduced, since it depends on the cluster of terms that comparisons and operators connect: on
//! integers if all is linear there, and else on circuits. Every term has both views, each made on demand, so the
//! choice is only one of speed. The two are tied at variables and conversions, where both are used.

mod blaster;
mod circuits;
mod clusters;
mod gates;
mod integers;
mod polynomial;
mod ranges;
mod rewrite;
mod slices;

use dashu_int::{IBig, UBig};
use plait_budget::Ticked;
use plait_rules::table::bits as rule;
use plait_term::{BitsOp, Op, Sort, Term, TermMap, Terms};

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::{Theory, Valuation};
use blaster::Blaster;
use clusters::Clusters;
use integers::Integers;
use polynomial::Polynomials;

#[derive(Default)]
pub(crate) struct Bits {
    polynomials: Polynomials,
    clusters: Clusters,
    integers: Integers,
    blaster: Blaster,
    /// Comparisons that have no definition yet, each after its variable.
    undefined: Vec<(Term, Term)>,
    /// The bit-vector of each integer that one was converted to.
    origins: TermMap<Term>,
}

impl Theory for Bits {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        if let Some(simpler) = self.simpler(terms, term)? {
            return Ok(simpler);
        }
        self.clusters.add(terms, term);
        if terms.sort(term) == Sort::Int {
            let [vector] = terms.operands(term);
            let number = self.integers.unsigned(terms, ledger, &mut self.blaster, vector)?;
            if !self.clusters.is_plain(vector) {
                self.origins.entry(number).or_insert(vector);
            }
            Ok(number)
        } else if terms.sort(term) != Sort::Bool {
            Ok(term)
        } else if self.clusters.is_plain(term) {
            self.integers.comparison(terms, ledger, &mut self.blaster, term)
        } else {
            let holds = terms.variable("comparison", Sort::Bool);
            self.undefined.push((holds, term));
            Ok(holds)
        }
    }

    fn settle(&mut self, terms: &mut Terms, ledger: &mut Ledger) -> Ticked<()> {
        for (holds, comparison) in std::mem::take(&mut self.undefined) {
            let meaning = if self.clusters.suits_integers(comparison) && rule::BITS_AS_INTEGERS.is_on() {
                self.integers.comparison(terms, ledger, &mut self.blaster, comparison)?
            } else {
                self.blaster.comparison(terms, ledger, comparison)?
            };
            ledger.assume(terms.eq(holds, meaning));
        }
        self.integers.tie(terms, ledger, &mut self.blaster)
    }

    fn value(&self, valuation: &mut Valuation, variable: Term) -> Ticked<Term> {
        let value = if let Some(row) = self.blaster.known_row(variable) {
            let mut value = UBig::ZERO;
            for (position, &bit) in row.iter().enumerate() {
                if valuation.value(bit)?.bool() {
                    value.set_bit(position);
                }
            }
            value.into()
        } else if let Some(number) = self.integers.known_number(variable) {
            valuation.value(number)?.int().clone()
        } else {
            IBig::ZERO
        };
        Ok(valuation.terms.bits(value, valuation.terms.width(variable)))
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        self.blaster.add_late_circuits(round)
    }
}

impl Bits {
    fn simpler(&mut self, terms: &mut Terms, term: Term) -> Ticked<Option<Term>> {
        if terms.is_constant(term) {
            return Ok(None);
        }
        if let Some([number, _]) = terms.matching(term, Op::Bits(BitsOp::FromInt))
            && let Some(&origin) = self.origins.get(&number)
            && rule::BITS_ROUND_TRIP.applies()
        {
            return Ok(Some(slices::resized(terms, origin, terms.width(term))));
        }
        match rewrite::by_identity(terms, term).or_else(|| slices::rewrite(terms, term)) {
            None => self.polynomials.rewrite(terms, term),
            simpler => Ok(simpler),
        }
    }
}
