//! The operators that take indices or change the width, with the checks of both.

use dashu_int::IBig;
use plait_expand::{Built, Misuse};
use plait_term::BitsOp::{Concat, Extract, FromInt};
use plait_term::{Term, Terms};

use super::derived::{Reading, apply};
use crate::sorts::WIDEST_BIT_VECTOR;
use crate::tables::folding::repeated;
use crate::tables::standard::fold;

fn index(terms: &Terms, index: Term) -> Result<&IBig, Misuse> {
    let natural = terms.as_int(index).filter(|&value| *value >= IBig::ZERO);
    natural.ok_or_else(|| Misuse::Application("an index must be a numeral".into()))
}

fn checked_width(width: IBig) -> Result<u32, Misuse> {
    match u32::try_from(width) {
        Ok(0) => Err(Misuse::Slip(None, "a bit-vector has at least one bit".into())),
        Ok(width @ ..=WIDEST_BIT_VECTOR) => Ok(width),
        _ => Err(Misuse::Unsupported(format!("a bit-vector of more than {WIDEST_BIT_VECTOR} bits"))),
    }
}

fn join(terms: &mut Terms, high: Term, low: Term) -> Term {
    apply(terms, Concat, &[high, low])
}

pub(super) fn concat(terms: &mut Terms, args: &[Term]) -> Built {
    checked_width(args.iter().map(|&arg| u64::from(terms.width(arg))).sum::<u64>().into())?;
    fold(terms, args, join)
}

pub(super) fn extract(terms: &mut Terms, args: &[Term]) -> Built {
    let (high, low, width) = (index(terms, args[1])?, index(terms, args[2])?, terms.width(args[0]));
    if high < low || *high >= width.into() {
        let message = format!("a bit-vector of width {width} has no bits from {high} down to {low}");
        return Err(Misuse::Slip(None, message));
    }
    Ok(apply(terms, Extract, args))
}

pub(super) fn repeat(terms: &mut Terms, args: &[Term]) -> Built {
    let width = terms.width(args[0]);
    let count = checked_width(index(terms, args[1])? * width)? / width;
    Ok(repeated(terms, args[0], count.into(), join))
}

pub(super) fn extend(terms: &mut Terms, reading: Reading, args: &[Term]) -> Built {
    let width = terms.width(args[0]);
    let extra = checked_width(index(terms, args[1])? + width)? - width;
    Ok(reading.extend(terms, args[0], extra))
}

pub(super) fn rotate(terms: &mut Terms, args: &[Term], is_leftward: bool) -> Built {
    let width = terms.width(args[0]);
    let distance = u32::try_from(index(terms, args[1])? % IBig::from(width)).expect("it is below the width");
    if distance == 0 {
        return Ok(args[0]);
    }
    let cut = if is_leftward { width - distance } else { distance };
    let [high, low] = [(cut - 1, 0), (width - 1, cut)].map(|(high, low)| {
        let args = [args[0], terms.int(high), terms.int(low)];
        apply(terms, Extract, &args)
    });
    Ok(join(terms, high, low))
}

pub(super) fn from_int(terms: &mut Terms, args: &[Term]) -> Built {
    checked_width(index(terms, args[1])?.clone())?;
    Ok(apply(terms, FromInt, args))
}
