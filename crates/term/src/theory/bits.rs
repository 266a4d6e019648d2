//! Bit-vector constants, and the operators on them.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_arith::big;
use plait_budget::{Ticked, charge};

use crate::numbers::product;
use crate::{BitsOp, Op, Sort, Term, Terms, Value};

impl Terms {
    /// The constant for the value modulo 2^width.
    pub fn bits(&mut self, value: impl Into<IBig>, width: u32) -> Term {
        let parts = [self.int(value.into() & ones(width as usize)), self.int(width)];
        self.app(Op::Bits(BitsOp::FromInt), &parts)
    }

    /// The unsigned value of a constant.
    pub fn as_bits(&self, term: Term) -> Option<&IBig> {
        let [value, _] = self.matching(term, Op::Bits(BitsOp::FromInt)).filter(|_| self.is_constant(term))?;
        self.as_int(value)
    }

    /// Of a bit-vector.
    pub fn width(&self, term: Term) -> u32 {
        let Sort::BitVec(width) = self.sort(term) else { panic!("{term:?} is not a bit-vector") };
        width
    }

    pub(crate) fn apply_bits(&mut self, op: BitsOp, args: &[Value]) -> Ticked<Value> {
        let index = |at: usize| u32::try_from(args[at].int()).expect("an index is a small numeral");
        if op == BitsOp::FromInt {
            return Ok(Value::Other(self.bits(args[0].int().clone(), index(1))));
        }
        let unsigned = |at: usize| self.as_bits(args[at].other()).expect("terms are well sorted");
        let width = self.width(args[0].other());
        charge(width as usize / 512)?;
        let signed = |at: usize| {
            let is_negative = unsigned(at).bit(width as usize - 1);
            unsigned(at) - (IBig::from(is_negative) << width as usize)
        };
        let shift = || usize::try_from(unsigned(1)).unwrap_or(usize::MAX).min(width as usize);
        let (value, width) = match op {
            BitsOp::FromInt | BitsOp::ToInt => return Ok(unsigned(0).clone().into()),
            BitsOp::Ule => return Ok((unsigned(0) <= unsigned(1)).into()),
            BitsOp::Sle => return Ok((signed(0) <= signed(1)).into()),
            BitsOp::Concat => {
                let low = self.width(args[1].other());
                ((unsigned(0) << low as usize) + unsigned(1), width + low)
            }
            BitsOp::Extract => (unsigned(0) >> index(2) as usize, index(1) - index(2) + 1),
            BitsOp::SignExtend => (signed(0), width + index(1)),
            BitsOp::Not => (!unsigned(0), width),
            BitsOp::Neg => (-unsigned(0), width),
            BitsOp::And => (unsigned(0) & unsigned(1), width),
            BitsOp::Or => (unsigned(0) | unsigned(1), width),
            BitsOp::Xor => (unsigned(0) ^ unsigned(1), width),
            BitsOp::Add => (unsigned(0) + unsigned(1), width),
            BitsOp::Mul => (product(unsigned(0), unsigned(1))?, width),
            BitsOp::Udiv if unsigned(1).is_zero() => (IBig::NEG_ONE, width),
            BitsOp::Urem if unsigned(1).is_zero() => (unsigned(0).clone(), width),
            BitsOp::Udiv => (big::quotient(unsigned(0), unsigned(1)), width),
            BitsOp::Urem => (big::remainder(unsigned(0), unsigned(1)), width),
            BitsOp::Shl => (unsigned(0) << shift(), width),
            BitsOp::Lshr => (unsigned(0) >> shift(), width),
            BitsOp::Ashr => (signed(0) >> shift(), width),
        };
        Ok(Value::Other(self.bits(value, width)))
    }
}

fn ones(width: usize) -> IBig {
    (IBig::ONE << width) - IBig::ONE
}
