//! Integers in two's complement, as circuits. Results wrap at the width asked for, so the caller derives
//! that width from the range of the result.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use plait_budget::Ticked;

use crate::circuit::Circuit;
use crate::sat::Lit;

/// From the least significant bit to the sign, which stands for all higher bits too.
#[derive(Clone, Debug)]
pub struct Bits(pub Vec<Lit>);

/// Enough bits for every value from `low` to `high`.
pub fn width_for(low: &IBig, high: &IBig) -> usize {
    let magnitude = |value: &IBig| if *value < IBig::ZERO { !value } else { value.clone() };
    1 + magnitude(low).max(magnitude(high)).unsigned_abs().bit_len()
}

impl Bits {
    pub fn constant(value: &IBig) -> Bits {
        Bits((0..width_for(value, value)).map(|index| Lit::TRUE.is(value.bit(index))).collect())
    }

    pub fn unsigned(bits: impl IntoIterator<Item = Lit>) -> Bits {
        Bits(bits.into_iter().chain([Lit::FALSE]).collect())
    }

    pub fn width(&self) -> usize {
        self.0.len()
    }

    pub fn bit(&self, index: usize) -> Lit {
        self.0[index.min(self.width() - 1)]
    }

    /// `self + other` if `adding`, and otherwise `self - other`.
    pub fn combine(&self, circuit: &mut Circuit, adding: bool, other: &Bits, width: usize) -> Ticked<Bits> {
        let mut carry = Lit::TRUE.is(!adding);
        let mut sum = Vec::with_capacity(width);
        for index in 0..width {
            circuit.tick()?;
            let same = circuit.iff(self.bit(index), other.bit(index).is(adding));
            sum.push(circuit.iff(same, carry));
            if index + 1 < width {
                carry = circuit.ite(same, self.bit(index), carry);
            }
        }
        Ok(Bits(sum))
    }

    /// `self * factor + offset`.
    pub fn affine(&self, circuit: &mut Circuit, factor: &IBig, offset: &IBig, width: usize) -> Ticked<Bits> {
        let magnitude = factor.unsigned_abs();
        let mut total = Bits::constant(offset);
        for shift in (0..magnitude.bit_len()).filter(|&shift| magnitude.bit(shift)) {
            let shifted =
                Bits(std::iter::repeat_n(Lit::FALSE, shift).chain(self.0.iter().copied()).collect());
            total = total.combine(circuit, *factor > IBig::ZERO, &shifted, width)?;
        }
        Ok(total)
    }

    pub fn ite(circuit: &mut Circuit, condition: Lit, then: &Bits, otherwise: &Bits) -> Bits {
        let width = then.width().max(otherwise.width());
        Bits((0..width).map(|index| circuit.ite(condition, then.bit(index), otherwise.bit(index))).collect())
    }

    pub fn equals(&self, circuit: &mut Circuit, other: &Bits) -> Lit {
        let indices = 0..self.width().max(other.width());
        let same: Vec<Lit> = indices.map(|index| circuit.iff(self.bit(index), other.bit(index))).collect();
        circuit.and_all(same)
    }

    pub fn less_than(&self, circuit: &mut Circuit, other: &Bits) -> Lit {
        let width = self.width().max(other.width());
        (0..width).fold(Lit::FALSE, |below, index| {
            let wins = other.bit(index).is(index + 1 < width);
            let same = circuit.iff(self.bit(index), other.bit(index));
            circuit.ite(same, below, wins)
        })
    }

    pub fn at_least(&self, circuit: &mut Circuit, threshold: &IBig) -> Lit {
        !self.less_than(circuit, &Bits::constant(threshold))
    }

    pub fn equate_unless(&self, circuit: &mut Circuit, escapes: &[Lit], other: &Bits) {
        for index in 0..self.width().max(other.width()) {
            circuit.equate_unless(escapes, self.bit(index), other.bit(index));
        }
    }

    /// The value in the assignment just found.
    pub fn value(&self, circuit: &mut Circuit) -> IBig {
        let mut from_the_top = self.0.iter().rev().map(|&bit| IBig::from(circuit.value(bit)));
        let sign = -from_the_top.next().unwrap_or_default();
        from_the_top.fold(sign, |value, bit| value * 2 + bit)
    }
}
