//! Exact fractions, for reals, weights and the values of objectives.

use std::fmt;
use std::str::FromStr;

use dashu_int::IBig;
use plait_parser::print;

use crate::Error;

/// A rational number. It is made from an integer, or read from text such as `3`, `-2.5` or `1/3`, and it displays
/// as an SMT-LIB term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio(pub(crate) plait_arith::Ratio);

impl Ratio {
    /// The denominator is positive. A limit that is reached on the way leaves the fraction unreduced.
    pub(crate) fn new(numerator: IBig, denominator: IBig) -> Ratio {
        let reduced = plait_arith::Ratio::new(numerator.clone(), denominator.clone());
        Ratio(reduced.unwrap_or_else(|_| plait_arith::Ratio::reduced(numerator, denominator)))
    }

    /// In lowest terms.
    pub fn numerator(&self) -> &IBig {
        self.0.numerator()
    }

    /// In lowest terms, and positive.
    pub fn denominator(&self) -> &IBig {
        self.0.denominator()
    }
}

impl<T: Into<IBig>> From<T> for Ratio {
    fn from(whole: T) -> Ratio {
        Ratio(plait_arith::Ratio::whole(whole.into()))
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
        match self.denominator().is_one() {
            true => formatter.write_str(&print::integer(self.numerator())),
            false => formatter.write_str(&print::real(&self.0)),
        }
    }
}
