//! The literals of floating point. Plait carries and compares such values, and has none of their operators.

use dashu_int::IBig;
use plait_expand::{Built, Misuse};
use plait_term::Sort::Int;
use plait_term::{Scalar, Sort, Term, Terms};

use super::bits::BITS;
use crate::operator::Operator;
use crate::print::ROUNDING_MODES;
use crate::signature::Signature::{Fixed, Slots};
use crate::signature::Slot::Is;
use crate::sorts::float;

macro_rules! rounding_mode {
    ($number:literal, $long_name:literal) => {
        Operator::new(&[ROUNDING_MODES[$number], $long_name], Fixed(&[]), |terms, _| {
            let sort = terms.sorts.usable(|sorts| sorts.scalar(Scalar::RoundingMode, &[]))?;
            Ok(terms.nth_constant(sort, $number)?)
        })
    };
}

pub(super) const LITERALS: &[Operator] = &[
    Operator::new(&["fp"], Slots(&[Is(Sort::BitVec(1)), BITS, BITS]), from_fields),
    Operator::new(&["+zero"], Fixed(&[Int, Int]), |terms, args| special(terms, args, false, |_| IBig::ZERO))
        .indexed(2),
    Operator::new(&["-zero"], Fixed(&[Int, Int]), |terms, args| special(terms, args, true, |_| IBig::ZERO))
        .indexed(2),
    Operator::new(&["+oo"], Fixed(&[Int, Int]), |terms, args| special(terms, args, false, IBig::clone))
        .indexed(2),
    Operator::new(&["-oo"], Fixed(&[Int, Int]), |terms, args| special(terms, args, true, IBig::clone))
        .indexed(2),
    Operator::new(&["NaN"], Fixed(&[Int, Int]), |terms, args| {
        special(terms, args, false, |infinity| infinity + 1)
    })
    .indexed(2),
    rounding_mode!(0, "roundNearestTiesToEven"),
    rounding_mode!(1, "roundNearestTiesToAway"),
    rounding_mode!(2, "roundTowardPositive"),
    rounding_mode!(3, "roundTowardNegative"),
    rounding_mode!(4, "roundTowardZero"),
];

fn from_fields(terms: &mut Terms, args: &[Term]) -> Built {
    let fields: Option<Vec<IBig>> = args.iter().map(|&field| terms.as_bits(field).cloned()).collect();
    let fields = fields.ok_or_else(|| Misuse::Unsupported("floating point".into()))?;
    let (exponent, fraction) = (terms.width(args[1]), terms.width(args[2]));
    let magnitude = (&fields[1] << fraction as usize) + &fields[2];
    literal(terms, [exponent, fraction + 1], fields[0].is_one(), |_| magnitude)
}

fn special(terms: &mut Terms, widths: &[Term], is_negative: bool, magnitude: fn(&IBig) -> IBig) -> Built {
    let width = |at: usize| terms.as_i64(widths[at]).and_then(|width| width.try_into().ok()).unwrap_or(0);
    literal(terms, [width(0), width(1)], is_negative, magnitude)
}

/// `magnitude` gives the bits after the sign, from those of infinity.
fn literal(
    terms: &mut Terms,
    [exponent, significand]: [u32; 2],
    is_negative: bool,
    magnitude: impl FnOnce(&IBig) -> IBig,
) -> Built {
    let Sort::Scalar(sort) = terms.sorts.usable(|sorts| float(sorts, exponent, significand))? else {
        unreachable!("a float is a scalar")
    };
    let infinity = IBig::from(Scalar::infinity(exponent, significand));
    let number = match magnitude(&infinity) {
        magnitude if magnitude > infinity => (infinity + 1) * 2,
        magnitude if is_negative => infinity + 1 + magnitude,
        magnitude => magnitude,
    };
    Ok(terms.element(sort, &number))
}
