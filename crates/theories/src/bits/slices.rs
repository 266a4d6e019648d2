//! Masks, shifts and divisions by constants as concatenations of slices, which are linear and need no gate.

use dashu_int::ops::{BitTest, PowerOfTwo};
use dashu_int::{IBig, UBig};
use plait_rules::table::bits::BITS_SLICES;
use plait_term::BitsOp::{
    self, And, Ashr, Concat, Extract, Lshr, Mul, Not, Or, Shl, SignExtend, Udiv, Urem, Xor,
};
use plait_term::{Op, Term, Terms};

/// A mask with more runs of equal bits stays a mask.
const MOST_RUNS: usize = 3;

pub(super) fn rewrite(terms: &mut Terms, term: Term) -> Option<Term> {
    let Op::Bits(op) = terms.op(term) else { return None };
    let args = terms.copy_args(term);
    let constant = |at: usize| UBig::try_from(terms.as_bits(args[at])?.clone()).ok();
    let sliced = match op {
        And | Or | Xor => {
            let (mask, vector) =
                constant(0).map(|mask| (mask, args[1])).or(constant(1).map(|mask| (mask, args[0])))?;
            masked(terms, op, vector, &mask)?
        }
        Shl | Lshr | Ashr => {
            let distance = u32::try_from(constant(1)?).unwrap_or(u32::MAX);
            shifted(terms, op, args[0], distance)
        }
        Udiv | Urem => {
            let exponent = constant(1).filter(UBig::is_power_of_two)?.bit_len() as u32 - 1;
            match op {
                Udiv => shifted(terms, Lshr, args[0], exponent),
                _ => masked(terms, And, args[0], &((UBig::ONE << exponent as usize) - UBig::ONE))?,
            }
        }
        Extract => look_inside(terms, args[0], lowest_bit(terms, term), terms.width(term))?,
        _ => return None,
    };
    BITS_SLICES.applies().then_some(sliced)
}

/// Of an `extract`.
pub(super) fn lowest_bit(terms: &Terms, slice: Term) -> u32 {
    terms.as_i64(terms.args(slice)[2]).expect("an index is a small numeral") as u32
}

/// Cut to its low bits, or extended with zeros.
pub(super) fn resized(terms: &mut Terms, vector: Term, width: u32) -> Term {
    match width.saturating_sub(terms.width(vector)) {
        0 => slice(terms, vector, 0, width),
        extra => {
            let zeros = terms.bits(0, extra);
            terms.app(Op::Bits(Concat), &[zeros, vector])
        }
    }
}

fn slice(terms: &mut Terms, vector: Term, lowest: u32, width: u32) -> Term {
    if width == terms.width(vector) {
        return vector;
    }
    let args = [vector, terms.int(lowest + width - 1), terms.int(lowest)];
    terms.app(Op::Bits(Extract), &args)
}

fn look_inside(terms: &mut Terms, vector: Term, lowest: u32, width: u32) -> Option<Term> {
    let (vector, lowest) = match (terms.op(vector), terms.args(vector)) {
        _ if width == terms.width(vector) => (vector, 0),
        (Op::Bits(Extract), &[inner, ..]) => (inner, lowest + lowest_bit(terms, vector)),
        (Op::Bits(Concat), &[_, low]) | (Op::Bits(SignExtend), &[low, _])
            if lowest + width <= terms.width(low) =>
        {
            (low, lowest)
        }
        (Op::Bits(Concat), &[high, low]) => (high, lowest.checked_sub(terms.width(low))?),
        _ => return None,
    };
    Some(slice(terms, vector, lowest, width))
}

fn masked(terms: &mut Terms, op: BitsOp, vector: Term, mask: &UBig) -> Option<Term> {
    let width = terms.width(vector);
    let is_start = |&at: &u32| at == 0 || at == width || mask.bit(at as usize) != mask.bit(at as usize - 1);
    let starts: Vec<u32> = (0..=width).filter(is_start).take(MOST_RUNS + 1).collect();
    if starts.last() != Some(&width) {
        return None;
    }
    let mut joined = None;
    for run in starts.windows(2) {
        let part = slice(terms, vector, run[0], run[1] - run[0]);
        let part = match (op, mask.bit(run[0] as usize)) {
            (And, false) => terms.bits(0, run[1] - run[0]),
            (Or, true) => terms.bits(-1, run[1] - run[0]),
            (Xor, true) => terms.app(Op::Bits(Not), &[part]),
            _ => part,
        };
        joined = Some(joined.map_or(part, |low| terms.app(Op::Bits(Concat), &[part, low])));
    }
    joined
}

fn shifted(terms: &mut Terms, op: BitsOp, vector: Term, distance: u32) -> Term {
    let width = terms.width(vector);
    let distance = if op == Ashr { distance.min(width - 1) } else { distance };
    if distance == 0 {
        return vector;
    } else if distance >= width {
        return terms.bits(0, width);
    } else if op == Shl {
        let factor = terms.bits(IBig::ONE << distance as usize, width);
        return terms.app(Op::Bits(Mul), &[factor, vector]);
    }
    let (kept, extra) = (slice(terms, vector, distance, width - distance), terms.int(distance));
    if op == Ashr { terms.app(Op::Bits(SignExtend), &[kept, extra]) } else { resized(terms, kept, width) }
}
