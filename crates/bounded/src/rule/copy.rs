//! Moving characters between texts: the encoding of concatenation and of word equations.
//!
//! For each offset that a window may have, its cells equal those that it then faces. This is the
//! "filling the positions" encoding, with the offsets as numbers that equations share.

use plait_budget::Ticked;

use super::{Languages, Rule};
use crate::integer::Int;
use crate::sat::Lit;
use crate::text::{Encoder, Row, Text};

/// If the guard holds, `row` occurs in `text` at `offset`.
pub struct Paste {
    pub guard: Lit,
    pub row: Row,
    pub text: Text,
    pub offset: Int,
}

impl Rule for Paste {
    fn extent(&self, encoder: &Encoder) -> Vec<Int> {
        vec![self.row.len, self.offset, encoder.length_of(self.text)]
    }

    fn unroll(&mut self, encoder: &mut Encoder, _: &mut Languages) -> Ticked<()> {
        if encoder.circuit.is_false(self.guard) {
            return Ok(());
        }
        let capacity = encoder.capacity(self.text)?;
        let mut present = Vec::new();
        for index in 0..encoder.integers.most(self.row.len)?.min(capacity) {
            encoder.circuit.tick()?;
            present.push(encoder.exceeds(self.row.len, index));
        }
        for offset in encoder.integers.span(self.offset)?.take_while(|&offset| offset < capacity) {
            let placed = encoder.equals(self.offset, offset);
            for (index, &present) in present.iter().enumerate().take(capacity - offset) {
                encoder.circuit.tick()?;
                let (own, facing) =
                    (encoder.cell_of(self.row, index), encoder.cell(self.text, offset + index));
                encoder.same_unless(&[!self.guard, !placed, !present], own, facing);
            }
        }
        Ok(())
    }
}

/// Two rows of one length are mirror images.
pub struct Reverse(pub Row, pub Row);

impl Rule for Reverse {
    fn extent(&self, _: &Encoder) -> Vec<Int> {
        vec![self.0.len]
    }

    fn unroll(&mut self, encoder: &mut Encoder, _: &mut Languages) -> Ticked<()> {
        for len in encoder.integers.span(self.0.len)? {
            let has_len = encoder.equals(self.0.len, len);
            for index in 0..len {
                encoder.circuit.tick()?;
                let (own, mirrored) =
                    (encoder.cell_of(self.0, index), encoder.cell_of(self.1, len - 1 - index));
                encoder.same_unless(&[!has_len], own, mirrored);
            }
        }
        Ok(())
    }
}
