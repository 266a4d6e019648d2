//! The limit on the size of numbers.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_arith::big;
use plait_budget::{Stop, Ticked, tick};

/// Squaring doubles a number's size, so a short `let` chain could otherwise fill the memory.
const MAX_PRODUCT_BITS: usize = 1 << 22;

/// Refuses a result that may be as large as the product of these numbers.
pub fn check_product<'a>(factors: impl IntoIterator<Item = &'a IBig>) -> Ticked<()> {
    if factors.into_iter().map(IBig::bit_len).sum::<usize>() > MAX_PRODUCT_BITS {
        return Err(Stop::Limit("a product would have more than 4194304 bits"));
    }
    tick()
}

pub fn product(left: &IBig, right: &IBig) -> Ticked<IBig> {
    check_product([left, right])?;
    Ok(big::product(left, right))
}
