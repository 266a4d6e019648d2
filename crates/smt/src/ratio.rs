//! Exact fractions, for weights and for the values of objectives.

use std::fmt;
use std::str::FromStr;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use plait_arith::big;
use plait_parser::print;

use crate::Error;

/// A rational number. It is made from an integer, or read from text such as `3`, `-2.5` or `1/3`, and it displays
/// as an SMT-LIB term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    numerator: IBig,
    denominator: IBig,
}

impl Ratio {
    /// The denominator is positive. Call it outside any limits, which could leave the fraction unreduced.
    pub(crate) fn new(numerator: IBig, denominator: IBig) -> Ratio {
        let divisor = big::gcd(&numerator, &denominator).map_or(IBig::ONE, IBig::from);
        Ratio { numerator: numerator / &divisor, denominator: denominator / &divisor }
    }

    /// In lowest terms.
    pub fn numerator(&self) -> &IBig {
        &self.numerator
    }

    /// In lowest terms, and positive.
    pub fn denominator(&self) -> &IBig {
        &self.denominator
    }
}

impl<T: Into<IBig>> From<T> for Ratio {
    fn from(whole: T) -> Ratio {
        Ratio { numerator: whole.into(), denominator: IBig::ONE }
    }
}

impl FromStr for Ratio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Ratio, Error> {
        let natural = |digits: &str| -> Option<IBig> {
            digits.bytes().all(|digit| digit.is_ascii_digit()).then(|| digits.parse().ok())?
        };
        let (sign, size) = text.strip_prefix('-').map_or((1, text), |size| (-1, size));
        let (numerator, denominator) = match (size.split_once('/'), size.split_once('.')) {
            (Some((above, below)), _) => (natural(above), natural(below).filter(|below| !below.is_zero())),
            (_, Some((whole, places))) => {
                (natural(&[whole, places].concat()), Some(IBig::from(10).pow(places.len())))
            }
            _ => (natural(size), Some(IBig::ONE)),
        };
        let ratio = numerator.zip(denominator).map(|(above, below)| Ratio::new(above * sign, below));
        ratio.ok_or_else(|| Error::new(format!("`{text}` is not a number such as 3, -2.5 or 1/3")))
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            return formatter.write_str(&print::integer(&self.numerator));
        }
        let size = format!("(/ {}.0 {}.0)", (&self.numerator).unsigned_abs(), self.denominator);
        if self.numerator < IBig::ZERO { write!(formatter, "(- {size})") } else { formatter.write_str(&size) }
    }
}
