//! Powers. With a small constant exponent a power is a product, and otherwise a variable that is refined.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use plait_budget::{Ticked, charge};
use plait_rules::table::products as rule;
use plait_rules::{detail, log};
use plait_term::{Op, PeerOp, Sort, Term, Terms};

use super::product::{MOST_BITS, Quantity, implication, learn, within};
use crate::ledger::Ledger;
use crate::round::Round;

const POWER: Op = Op::Peer(PeerOp::Power);
/// Up to this exponent, a power of an unknown is spelt as a product.
const MOST_EXPANDED: usize = 64;

#[derive(Default)]
pub(super) struct Powers(Vec<Power>);

/// Nothing is known of the result where the exponent is negative.
#[derive(Clone, Copy)]
struct Power {
    base: Term,
    exponent: Term,
    result: Term,
}

/// A power in a model that makes its exponent natural.
struct Reading {
    base: Quantity,
    exponent: Quantity,
    result: Quantity,
}

impl Powers {
    pub fn lower(&mut self, terms: &mut Terms, ledger: &mut Ledger, operands: [Term; 2]) -> Ticked<Term> {
        let [base, exponent] = operands;
        if let Some(count) = terms.as_int(exponent).and_then(small).filter(|_| rule::EXPAND_POWER.applies()) {
            log::describe(|| detail![base, " to the ", exponent]);
            return Ok(repeated_product(terms, base, count));
        }
        rule::LOWER_POWER.require()?;
        let is_natural = terms.le(Term::ZERO, exponent);
        let power = Power { base, exponent, result: terms.variable("power", Sort::Int) };
        self.0.push(power);
        ledger.assume(power.laws(terms));
        let unspecified = ledger.application(terms, POWER, &operands, Sort::Int);
        Ok(terms.ite(is_natural, power.result, unspecified))
    }

    /// Steers away from powers that are too large to compute, before the evaluator is asked to.
    pub fn keep_computable(&self, round: &mut Round) -> Ticked<()> {
        for reading in self.read(round)?.iter().filter(|reading| reading.exact().is_none()) {
            if rule::POWER_GROWTH.applies() {
                let bounds = reading.growth(round.terms(), &IBig::from(2), MOST_EXPANDED);
                round.add_lemma(bounds);
                let is_small = within(round.terms(), reading.exponent.term, MOST_EXPANDED);
                round.guess(&[is_small]);
            }
        }
        Ok(())
    }

    pub fn are_right(&self, round: &mut Round) -> Ticked<bool> {
        Ok(self.read(round)?.iter().all(Reading::is_right))
    }

    pub fn refine(&self, round: &mut Round) -> Ticked<()> {
        let readings = self.read(round)?;
        for wrong in readings.iter().filter(|reading| !reading.is_right()) {
            charge(readings.len())?;
            wrong.cut_off(round);
            for other in readings.iter().filter(|other| other.base.value == wrong.base.value) {
                match wrong.exponent.value < other.exponent.value {
                    true => wrong.compare(round, other),
                    false => other.compare(round, wrong),
                }
            }
        }
        Ok(())
    }

    pub fn pinned_exponents(&self, round: &mut Round) -> Ticked<Term> {
        let mut pins = Vec::new();
        for Reading { exponent, .. } in self.read(round)? {
            let value = round.terms().int(exponent.value);
            pins.push(round.terms().eq(exponent.term, value));
        }
        Ok(round.terms().and(&pins))
    }

    /// That each exponent has at most so many binary digits, with the value there of each power of a constant.
    pub fn short_exponents(&self, round: &mut Round, digits: usize) -> Ticked<Term> {
        let (mut formulas, most) = (Vec::new(), MOST_EXPANDED.min(1 << digits));
        for reading in self.read(round)? {
            charge(most)?;
            let terms = round.terms();
            formulas.push(within(terms, reading.exponent.term, most));
            if terms.as_int(reading.base.term).is_some_and(|base| base.bit_len() * most <= MOST_BITS) {
                formulas.extend((0..=most).map(|count| reading.at_exponent(terms, count)));
            }
        }
        Ok(round.terms().and(&formulas))
    }

    fn read(&self, round: &mut Round) -> Ticked<Vec<Reading>> {
        let mut readings = Vec::new();
        for power in &self.0 {
            let [base, exponent, result] =
                [power.base, power.exponent, power.result].map(|term| Quantity::read(round, term));
            readings.push(Reading { base: base?, exponent: exponent?, result: result? });
        }
        readings.retain(|reading| reading.exponent.value >= IBig::ZERO);
        Ok(readings)
    }
}

impl Power {
    /// The sign, the bases and exponents that are trivial, and a first bound on the size.
    fn laws(self, terms: &mut Terms) -> Term {
        let Power { base, exponent, result } = self;
        let two = terms.int(2);
        let parity = terms.app(Op::Mod, &[exponent, two]);
        let flips = [terms.lt(base, Term::ZERO), terms.eq(parity, Term::ONE)];
        let (flips, negated) = (terms.and(&flips), terms.neg(result));
        let (size, base_size) = (terms.ite(flips, negated, result), terms.abs(base));
        let (is_positive, least) =
            (terms.lt(Term::ZERO, exponent), terms.add(&[base_size, exponent, Term::MINUS_ONE]));
        let mut laws = vec![
            ([Term::TRUE, terms.eq(exponent, Term::ZERO)], terms.eq(result, Term::ONE)),
            ([Term::TRUE, terms.eq(exponent, Term::ONE)], terms.eq(result, base)),
            ([is_positive, terms.le(base_size, Term::ONE)], terms.eq(size, base_size)),
            ([is_positive, terms.le(two, base_size)], terms.le(least, size)),
        ];
        if terms.is_constant(base) && base != Term::ZERO {
            let remainder = terms.app(Op::Mod, &[result, base]);
            laws.push(([is_positive, Term::TRUE], terms.eq(remainder, Term::ZERO)));
        }
        let laws: Vec<Term> = laws.iter().map(|(premises, law)| implication(terms, premises, *law)).collect();
        terms.and(&laws)
    }
}

impl Reading {
    /// What the result should be, unless that is huge.
    fn exact(&self) -> Option<IBig> {
        let Reading { base, exponent, .. } = self;
        if (&base.value).unsigned_abs().bit_len() <= 1 {
            // Of the exponent, only its parity and whether it is zero matter.
            let alike = if exponent.value.is_zero() { 0 } else { 2 + usize::from(exponent.value.bit(0)) };
            return Some(base.value.pow(alike));
        }
        let count = usize::try_from(&exponent.value).ok()?;
        (count.checked_mul(base.value.bit_len().max(2) - 1)? <= MOST_BITS).then(|| base.value.pow(count))
    }

    fn is_right(&self) -> bool {
        self.exact().as_ref() == Some(&self.result.value)
    }

    /// Makes the power exact at its exponent, and bounds it there and at the exponent that its value suggests.
    fn cut_off(&self, round: &mut Round) {
        let (base_size, size) = ((&self.base.value).unsigned_abs(), (&self.result.value).unsigned_abs());
        if base_size.bit_len() <= 1 || size.is_zero() || size.bit_len() > MOST_BITS {
            return;
        }
        let exponent = self.exact().and_then(|_| usize::try_from(&self.exponent.value).ok());
        for count in exponent.into_iter().chain([size.ilog(&base_size)]) {
            learn(round, rule::POWER_EXPONENT, |terms| self.at_exponent(terms, count));
            learn(round, rule::POWER_GROWTH, |terms| self.growth(terms, base_size.as_ibig(), count));
        }
    }

    fn at_exponent(&self, terms: &mut Terms, count: usize) -> Term {
        let (base, value) = match count <= MOST_EXPANDED && !terms.is_constant(self.base.term) {
            true => (self.base.term, repeated_product(terms, self.base.term, count)),
            false => (terms.int(self.base.value.clone()), terms.int(self.base.value.pow(count))),
        };
        let count = terms.int(count);
        let premises = [terms.eq(self.base.term, base), terms.eq(self.exponent.term, count)];
        let conclusion = terms.eq(self.result.term, value);
        implication(terms, &premises, conclusion)
    }

    /// Compares the size with that of `base^count` and its neighbours, for a base of at least 2.
    fn growth(&self, terms: &mut Terms, base: &IBig, count: usize) -> Term {
        let (base_size, size) = (terms.abs(self.base.term), terms.abs(self.result.term));
        let (exponent, edge) = (self.exponent.term, terms.int(base.clone()));
        let mut bounds = Vec::new();
        for count in count.saturating_sub(1)..=count + 1 {
            let (value, count) = (terms.int(base.pow(count)), terms.int(count));
            let above = [terms.le(edge, base_size), terms.le(count, exponent)];
            let below =
                [terms.le(base_size, edge), terms.le(Term::ZERO, exponent), terms.le(exponent, count)];
            let (at_least, at_most) = (terms.le(value, size), terms.le(size, value));
            bounds.extend([implication(terms, &above, at_least), implication(terms, &below, at_most)]);
        }
        terms.and(&bounds)
    }

    /// With a power of the same base, whose exponent is no smaller.
    fn compare(&self, round: &mut Round, upper: &Reading) {
        let Some(gap) = small(&(&upper.exponent.value - &self.exponent.value)) else {
            return self.compare_at_gap(round, upper, 1);
        };
        if &self.result.value * self.base.value.pow(gap) != upper.result.value {
            self.compare_at_gap(round, upper, gap);
            self.compare_at_gap(round, upper, 1);
        }
    }

    fn compare_at_gap(&self, round: &mut Round, upper: &Reading, gap: usize) {
        learn(round, rule::POWER_STEP, |terms| {
            let (ratio, gap) = (repeated_product(terms, self.base.term, gap), terms.int(gap));
            let (next, multiple) =
                (terms.add(&[self.exponent.term, gap]), terms.mul(ratio, self.result.term));
            let alike = [terms.eq(self.base.term, upper.base.term), terms.le(Term::ZERO, self.exponent.term)];
            let (is_next, is_multiple) =
                (terms.eq(next, upper.exponent.term), terms.eq(multiple, upper.result.term));
            let is_later = [terms.le(next, upper.exponent.term), terms.lt(Term::ZERO, self.base.term)];
            let is_larger = terms.le(multiple, upper.result.term);
            let steps = [terms.implies(is_next, is_multiple), implication(terms, &is_later, is_larger)];
            let steps = terms.and(&steps);
            implication(terms, &alike, steps)
        });
    }
}

fn small(exponent: &IBig) -> Option<usize> {
    usize::try_from(exponent).ok().filter(|&count| count <= MOST_EXPANDED)
}

/// By repeated squaring.
fn repeated_product(terms: &mut Terms, base: Term, count: usize) -> Term {
    (0..usize::BITS - count.leading_zeros()).rev().fold(Term::ONE, |power, position| {
        let square = terms.mul(power, power);
        if count >> position & 1 == 1 { terms.mul(square, base) } else { square }
    })
}
