//! Bit-vectors as integers.
//!
//! The number of a term is only congruent to its value modulo 2^width. So a sum of many terms wraps around once, where
//! it is compared, and not at all if its range shows that it cannot.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_budget::{Stop, Ticked, charge};
use plait_rules::table::bits::{BITS_AS_INTEGERS, BITS_TIE};
use plait_term::{BitsOp, Op, Sort, Term, TermMap, Terms};

use super::blaster::Blaster;
use super::clusters::is_linear;
use super::ranges::Ranges;
use super::slices::lowest_bit;
use crate::ledger::Ledger;

/// The powers of two of a wider row take too much memory.
const WIDEST_SUM: usize = 1 << 13;
/// A number wraps at once if it has this many bits beyond twice its width.
const SPARE_BITS: usize = 64;

#[derive(Default)]
pub(super) struct Integers {
    numbers: TermMap<Term>,
    ranges: Ranges,
}

fn power(exponent: u32) -> IBig {
    IBig::ONE << exponent as usize
}

impl Integers {
    pub fn known_number(&self, vector: Term) -> Option<Term> {
        self.numbers.get(&vector).copied()
    }

    pub fn unsigned(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        blaster: &mut Blaster,
        vector: Term,
    ) -> Ticked<Term> {
        self.translate(terms, ledger, blaster, &[vector])?;
        self.starting_at(terms, vector, &IBig::ZERO)
    }

    pub fn comparison(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        blaster: &mut Blaster,
        atom: Term,
    ) -> Ticked<Term> {
        let sides: [Term; 2] = terms.operands(atom);
        self.translate(terms, ledger, blaster, &sides)?;
        let base = match terms.op(atom) {
            Op::Bits(BitsOp::Sle) => -power(terms.width(sides[0]) - 1),
            Op::Bits(_) => IBig::ZERO,
            _ => self.base_for_equation(terms, sides)?,
        };
        let (left, right) =
            (self.starting_at(terms, sides[0], &base)?, self.starting_at(terms, sides[1], &base)?);
        Ok(if terms.op(atom) == Op::Eq { terms.eq(left, right) } else { terms.le(left, right) })
    }

    /// Ties the rows that the blaster has made for variables and conversions to their numbers.
    pub fn tie(&mut self, terms: &mut Terms, ledger: &mut Ledger, blaster: &mut Blaster) -> Ticked<()> {
        for vector in blaster.take_inputs() {
            if !terms.is_var(vector) {
                self.numbers.insert(vector, terms.args(vector)[0]);
            }
            let Some(number) = self.known_number(vector) else { continue };
            BITS_TIE.require()?;
            let row = blaster.known_row(vector).expect("an input has a row");
            let needed =
                self.ranges.of(terms, number)?.map(|[low, high]| (!low).bit_len().max(high.bit_len()));
            let tie = match needed.filter(|&needed| needed + 1 < row.len()) {
                // In two's complement, the bits above these all repeat the sign.
                Some(needed) => {
                    let (magnitude, sign) = (self.sum(terms, &row[..needed])?, row[needed]);
                    let weight = terms.int(-power(needed as u32));
                    let summands = [magnitude, terms.ite(sign, weight, Term::ZERO)];
                    let sum = terms.add(&summands);
                    row[needed + 1..].iter().for_each(|&bit| ledger.assume(terms.eq(bit, sign)));
                    terms.eq(number, sum)
                }
                None => {
                    let (value, sum) = (self.starting_at(terms, vector, &IBig::ZERO)?, self.sum(terms, row)?);
                    terms.eq(value, sum)
                }
            };
            ledger.assume(tie);
        }
        Ok(())
    }

    /// Any base will do, so it is one from which a side does not wrap.
    fn base_for_equation(&mut self, terms: &Terms, sides: [Term; 2]) -> Ticked<IBig> {
        for side in sides.into_iter().filter(|&side| !terms.is_constant(side)) {
            if let Some([low, high]) = self.ranges.of(terms, self.numbers[&side])?
                && high - &low < power(terms.width(side))
            {
                return Ok(low);
            }
        }
        Ok(IBig::ZERO)
    }

    fn starting_at(&mut self, terms: &mut Terms, vector: Term, base: &IBig) -> Ticked<Term> {
        self.ranges.wrap(terms, self.numbers[&vector], base, &power(terms.width(vector)))
    }

    fn translate(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        blaster: &mut Blaster,
        roots: &[Term],
    ) -> Ticked<()> {
        BITS_AS_INTEGERS.require()?;
        let is_open = |terms: &Terms, numbers: &TermMap<Term>, part: Term| {
            matches!(terms.sort(part), Sort::BitVec(_)) && !numbers.contains_key(&part)
        };
        let linear = terms.post_order_except(roots, |part| {
            !is_open(terms, &self.numbers, part) || !is_linear(terms, part)
        })?;
        let operands: Vec<Term> =
            linear.iter().flat_map(|&part| terms.args(part)).chain(roots).copied().collect();
        for part in operands {
            let needs_row =
                !is_linear(terms, part) || terms.is_var(part) && blaster.known_row(part).is_some();
            if is_open(terms, &self.numbers, part) && needs_row {
                let row = blaster.row(terms, ledger, part)?;
                let sum = self.sum(terms, &row)?;
                self.numbers.insert(part, sum);
            }
        }
        for part in linear {
            if is_open(terms, &self.numbers, part) {
                let width = terms.width(part);
                charge(width as usize / 16)?;
                let mut number = self.combine(terms, ledger, part)?;
                let is_huge = |end: &IBig| end.bit_len() > 2 * width as usize + SPARE_BITS;
                if self.ranges.of(terms, number)?.is_some_and(|range| range.iter().any(is_huge)) {
                    number = self.ranges.wrap(terms, number, &IBig::ZERO, &power(width))?;
                }
                self.numbers.insert(part, number);
            }
        }
        Ok(())
    }

    /// The number of a linear term whose operands have theirs.
    fn combine(&mut self, terms: &mut Terms, ledger: &mut Ledger, vector: Term) -> Ticked<Term> {
        use BitsOp::*;
        let (args, width) = (terms.copy_args(vector), terms.width(vector));
        if let Some(value) = terms.as_bits(vector) {
            let nearest_zero =
                if value.bit(width as usize - 1) { value - power(width) } else { value.clone() };
            return Ok(terms.int(nearest_zero));
        }
        let of = |at: usize| self.numbers[&args[at]];
        Ok(match terms.op(vector) {
            Op::Ite => terms.ite(args[0], of(1), of(2)),
            Op::Bits(FromInt) => args[0],
            Op::Bits(Add) => terms.add(&[of(0), of(1)]),
            Op::Bits(Mul) => terms.mul(of(0), of(1)),
            Op::Bits(Neg) => terms.neg(of(0)),
            Op::Bits(Not) => terms.sub(Term::MINUS_ONE, of(0)),
            Op::Bits(SignExtend) => self.starting_at(terms, args[0], &-power(terms.width(args[0]) - 1))?,
            Op::Bits(Concat) => {
                let high = terms.scale(power(terms.width(args[1])), of(0));
                let low = self.starting_at(terms, args[1], &IBig::ZERO)?;
                terms.add(&[high, low])
            }
            Op::Bits(Extract) if lowest_bit(terms, vector) == 0 => of(0),
            Op::Bits(Extract) => {
                let divisor = terms.int(power(lowest_bit(terms, vector)));
                terms.app(Op::Div, &[of(0), divisor])
            }
            Op::Bits(op @ (Udiv | Urem)) => {
                let dividend = self.starting_at(terms, args[0], &IBig::ZERO)?;
                let divisor = self.starting_at(terms, args[1], &IBig::ZERO)?;
                terms.app(if op == Udiv { Op::Div } else { Op::Mod }, &[dividend, divisor])
            }
            Op::Var(_) => {
                let (number, greatest) = (terms.variable("number", Sort::Int), terms.int(power(width) - 1));
                ledger.assume(terms.le(Term::ZERO, number));
                ledger.assume(terms.le(number, greatest));
                self.ranges.note(number, [IBig::ZERO, power(width) - 1]);
                number
            }
            op => unreachable!("{op:?} is not a linear operator on bit-vectors"),
        })
    }

    /// The unsigned value of a row.
    fn sum(&self, terms: &mut Terms, row: &[Term]) -> Ticked<Term> {
        if row.len() > WIDEST_SUM {
            return Err(Stop::Limit("a conversion between an integer and more than 8192 bits"));
        }
        charge(row.len())?;
        let mut summands = Vec::new();
        for (&bit, position) in row.iter().zip(0..) {
            let weight = terms.int(power(position));
            summands.push(terms.ite(bit, weight, Term::ZERO));
        }
        Ok(terms.add(&summands))
    }
}
