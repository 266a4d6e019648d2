//! The costly operations on big integers, charged to the budget by the lengths of their operands.
//!
//! A product or a division cannot be interrupted, so it is only charged: if that exhausts the budget, the caller's
//! next tick says so. A greatest common divisor is many divisions, and stops between two of them.

use dashu_int::ops::{BitTest, DivEuclid, DivRemEuclid, ExtendedGcd, Gcd, RemEuclid};
use dashu_int::{IBig, UBig};
use plait_budget::{Ticked, charge, tick};

/// Operations on machine words that take about one tick.
const WORD_OPERATIONS_PER_TICK: usize = 32;
/// Up to this many words, a factor is multiplied in by the schoolbook method.
const SCHOOLBOOK_WORDS: usize = 32;
/// The greatest common divisor of dashu 0.4.3 can panic on longer operands.
const MAX_GCD_BITS: usize = 2048;

fn words(number: &IBig) -> usize {
    number.bit_len().div_ceil(64)
}

fn charge_word_operations(count: usize) {
    // A stop is reported again by the next tick.
    let _ = charge(count / WORD_OPERATIONS_PER_TICK);
}

/// Past the schoolbook range the cost grows like that of Toom-Cook multiplication, about n^1.5.
fn charge_product(left: usize, right: usize) {
    let (short, long) = (left.min(right), left.max(right));
    charge_word_operations(long.saturating_mul(short.min((short * SCHOOLBOOK_WORDS).isqrt())));
}

/// For writing a number of so many bits in decimal, or reading it.
pub fn charge_conversion(bits: usize) -> Ticked<()> {
    charge_product(2 * bits.div_ceil(64), bits.div_ceil(64));
    tick()
}

fn charge_division(dividend: &IBig, divisor: &IBig) {
    charge_product(2 * (words(dividend).saturating_sub(words(divisor)) + 1), words(divisor));
}

pub fn sum(left: &IBig, right: &IBig) -> IBig {
    charge_word_operations(words(left).max(words(right)));
    left + right
}

pub fn difference(left: &IBig, right: &IBig) -> IBig {
    charge_word_operations(words(left).max(words(right)));
    left - right
}

#[inline]
pub fn product(left: &IBig, right: &IBig) -> IBig {
    if left.bit_len() | right.bit_len() > 64 {
        charge_product(words(left), words(right));
    }
    left * right
}

/// The quotient that leaves a non-negative remainder.
pub fn quotient(dividend: &IBig, divisor: &IBig) -> IBig {
    charge_division(dividend, divisor);
    dividend.div_euclid(divisor)
}

/// The non-negative remainder.
pub fn remainder(dividend: &IBig, divisor: &IBig) -> IBig {
    charge_division(dividend, divisor);
    dividend.rem_euclid(divisor).into()
}

/// The greatest common divisor; that of 0 and 0 is 0.
#[allow(clippy::disallowed_methods)]
pub fn gcd(a: &IBig, b: &IBig) -> Ticked<UBig> {
    let (a, b) = shorten(a.clone(), b.clone(), |_| {})?;
    Ok(if b.is_zero() { a.into_parts().1 } else { a.gcd(b) })
}

/// The greatest common divisor, and an `x` such that it is congruent to `a * x` modulo `b`.
#[allow(clippy::disallowed_methods)]
pub fn extended_gcd(a: &UBig, b: &UBig) -> Ticked<(UBig, IBig)> {
    let (mut x, mut y) = (IBig::ONE, IBig::ZERO);
    let (a, b) = shorten(a.clone().into(), b.clone().into(), |quotient| {
        let next = &x - product(quotient, &y);
        x = std::mem::replace(&mut y, next);
    })?;
    if b.is_zero() {
        return Ok((a.into_parts().1, x));
    }
    let (divisor, s, t) = a.gcd_ext(b);
    Ok((divisor, product(&s, &x) + product(&t, &y)))
}

/// Runs Euclid's algorithm until dashu can take both numbers, or the second is 0.
fn shorten(mut a: IBig, mut b: IBig, mut on_quotient: impl FnMut(&IBig)) -> Ticked<(IBig, IBig)> {
    while a.bit_len().max(b.bit_len()) > MAX_GCD_BITS && !b.is_zero() {
        charge_division(&a, &b);
        tick()?;
        let (quotient, remainder) = a.div_rem_euclid(&b);
        on_quotient(&quotient);
        (a, b) = (b, remainder.into());
    }
    Ok((a, b))
}

#[cfg(test)]
mod tests {
    use plait_budget::{spent, with_fuel};

    use super::*;

    #[test]
    fn the_gcd_of_huge_multiples_of_coprime_numbers_is_their_factor() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut cases = vec![(8192, 2048, 0), (0, 0, 3000), (1, 1, 0)];
        cases.extend((0..20).map(|_| (random.usize(..4000), random.usize(..2000), random.usize(..1500))));
        for (threes, sevens, fives) in cases {
            let [three, seven, factor] =
                [(3u8, threes), (7, sevens), (5, fives)].map(|(base, power)| UBig::from(base).pow(power));
            let (a, b) = (&three * &factor, (three + seven) * &factor);
            assert_eq!(gcd(&-a.as_ibig(), b.as_ibig()), Ok(factor.clone()));
            let (divisor, x) = extended_gcd(&a, &b).unwrap();
            assert_eq!(divisor, factor);
            assert!(((a * x - divisor) % b).is_zero());
        }
        assert_eq!(gcd(&IBig::ZERO, &IBig::ZERO), Ok(UBig::ZERO));
    }

    #[test]
    fn long_operands_are_charged_and_a_gcd_can_be_stopped() {
        let (a, b) = (IBig::from(3).pow(100_000), IBig::from(7).pow(50_000));
        let cost = |left: &IBig, right: &IBig| {
            let before = spent();
            product(left, right);
            spent() - before
        };
        assert_eq!(cost(&IBig::from(u128::MAX), &IBig::from(u128::MAX)), 0);
        assert!(cost(&a, &b) > 100 * cost(&a, &IBig::from(3)));
        assert_eq!(with_fuel(10_000, || gcd(&a, &b)), Ok(None));
    }
}
