//! Case splits, for the products on which planes would take a round for each value of a factor.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use plait_budget::{Ticked, charge};
use plait_rules::table::products::{PRODUCT_DIGITS, PRODUCT_DIVISORS, PRODUCT_RESIDUE};
use plait_term::{Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::product::{Product, Reading, implication, learn, within};
use crate::round::Round;

/// Each time that a product is wrong with the same value again, the search for divisors goes further.
const FIRST_REACH: u32 = 1 << 12;
const MOST_DIVISOR_SEARCHES: u32 = 4;
const DIVISORS_PER_SEARCH: usize = 24;

/// A factor is split into no more binary digits than its product has been wrong, and into a multiple of so many.
const DIGIT_STEP: usize = 4;
const MOST_DIGITS: usize = 32;
/// Up to this many digits, a square is listed value by value.
const MOST_TABULATED_DIGITS: usize = 8;

/// A product that has been wrong so often is split by the residues of a factor, for the small moduli in the goals.
const COUNT_FOR_RESIDUES: usize = 3;
const MOST_MODULUS: i64 = 16;

/// Of one check.
#[derive(Default)]
pub(super) struct Splits {
    histories: FxHashMap<Product, History>,
    moduli: Option<Vec<i64>>,
}

/// The models that have got one product wrong.
#[derive(Default)]
struct History {
    count: usize,
    /// How often the result has had each value.
    results: FxHashMap<IBig, u32>,
    /// The most binary digits that each factor has had.
    lengths: [usize; 2],
    /// Into how many digits each has been split.
    digits: [usize; 2],
}

impl Splits {
    pub fn split(&mut self, round: &mut Round, wrong: &Reading) -> Ticked<()> {
        let history = self.histories.entry(wrong.product()).or_default();
        history.count += 1;
        history.split_digits(round, wrong);
        if history.count >= COUNT_FOR_RESIDUES {
            let moduli = self.moduli.take().map_or_else(|| moduli(round), Ok)?;
            self.moduli.insert(moduli).iter().for_each(|&modulus| split_residues(round, wrong, modulus));
        }
        history.split_divisors(round, wrong)
    }
}

impl History {
    fn split_digits(&mut self, round: &mut Round, wrong: &Reading) {
        self.lengths = [0, 1].map(|at| self.lengths[at].max(wrong.factors[at].value.bit_len()));
        let shorter = usize::from(self.lengths[1] < self.lengths[0]);
        let product = [wrong.product(), wrong.product().swapped()][shorter];
        let digits = self.lengths[shorter].next_multiple_of(DIGIT_STEP);
        if self.digits[shorter] < digits && digits <= self.count.min(MOST_DIGITS) {
            self.digits[shorter] = digits;
            learn(round, PRODUCT_DIGITS, |terms| {
                let is_short = within(terms, product.factors[0], (1u64 << digits) - 1);
                let expansion = exact_if_short(terms, product, digits);
                terms.implies(is_short, expansion)
            });
        }
    }

    /// A value that comes back is likely to be forced.
    fn split_divisors(&mut self, round: &mut Round, wrong: &Reading) -> Ticked<()> {
        let (product, value) = (wrong.product(), &wrong.result.value);
        let searches = *self.results.entry(value.clone()).and_modify(|count| *count += 1).or_default();
        let Ok(size @ 1..) = u128::try_from(value.unsigned_abs()) else { return Ok(()) };
        if product.is_square()
            || !(1..=MOST_DIVISOR_SEARCHES).contains(&searches)
            || !PRODUCT_DIVISORS.is_on()
        {
            return Ok(());
        }
        let reach = FIRST_REACH << (4 * (searches - 1));
        let (divisors, reach) = small_divisors(size, reach, DIVISORS_PER_SEARCH << (searches - 1))?;
        learn(round, PRODUCT_DIVISORS, |terms| factorisations(terms, product, value, &divisors, reach));
        Ok(())
    }
}

/// The small constants by which the goals divide a term of some theory.
fn moduli(round: &mut Round) -> Ticked<Vec<i64>> {
    let terms = &*round.oracle.terms();
    let parts = terms.post_order_except(round.goals, |part| !terms.holds_theory(part))?;
    let divisions = parts.into_iter().filter(|&part| matches!(terms.op(part), Op::Div | Op::Mod));
    let divisors: FxHashSet<i64> = divisions.filter_map(|part| terms.as_i64(terms.args(part)[1])).collect();
    Ok((2..=MOST_MODULUS)
        .filter(|modulus| divisors.contains(modulus) || divisors.contains(&-modulus))
        .collect())
}

fn split_residues(round: &mut Round, wrong: &Reading, modulus: i64) {
    if ((wrong.exact() - &wrong.result.value) % modulus) == 0 {
        return;
    }
    let Product { factors, result } = wrong.product();
    learn(round, PRODUCT_RESIDUE, |terms| {
        let divisor = terms.int(modulus);
        let [first, second, result] =
            [factors[0], factors[1], result].map(|term| terms.app(Op::Mod, &[term, divisor]));
        let mut cases = Vec::new();
        for (left, right) in (0..modulus).flat_map(|left| (0..modulus).map(move |right| (left, right))) {
            if first != second || left == right {
                let [left, right, residue] =
                    [left, right, left * right % modulus].map(|value| terms.int(value));
                let (premises, conclusion) =
                    ([terms.eq(first, left), terms.eq(second, right)], terms.eq(result, residue));
                cases.push(implication(terms, &premises, conclusion));
            }
        }
        terms.and(&cases)
    });
}

/// Makes the product exact and its first factor short. It leaves that factor every value of so many binary digits.
pub(super) fn exact_if_short(terms: &mut Terms, product: Product, digits: usize) -> Term {
    match product.is_square() && digits <= MOST_TABULATED_DIGITS {
        true => tabulated(terms, product, (1 << digits) - 1),
        false => in_binary(terms, product, digits),
    }
}

/// Each step of the table only bounds the factor and the square, which is far easier to search than a sum.
fn tabulated(terms: &mut Terms, Product { factors: [factor, _], result }: Product, most: u32) -> Term {
    let mut steps = vec![within(terms, factor, most), terms.le(Term::ZERO, result)];
    for size in 0..=most {
        let (square, next) = (terms.int(size.pow(2)), terms.int((size + 1).pow(2)));
        let (is_within, below, above) =
            (within(terms, factor, size), terms.le(result, square), terms.le(next, result));
        steps.push(terms.ite(is_within, below, above));
    }
    terms.and(&steps)
}

/// The digits are new variables, and the first is the sign.
fn in_binary(terms: &mut Terms, product: Product, digits: usize) -> Term {
    let (mut factor, mut result) = (Vec::new(), Vec::new());
    for weight in [-1i64 << digits].into_iter().chain((0..digits).rev().map(|position| 1 << position)) {
        let digit = terms.variable("digit", Sort::Bool);
        for (sum, unit) in [(&mut factor, Term::ONE), (&mut result, product.factors[1])] {
            let part = terms.ite(digit, unit, Term::ZERO);
            sum.push(terms.scale(weight, part));
        }
    }
    let (factor, result) = (terms.add(&factor), terms.add(&result));
    let equations = [terms.eq(product.factors[0], factor), terms.eq(product.result, result)];
    terms.and(&equations)
}

/// All divisors up to some bound, and that bound. It is `None` if it has passed the square root.
fn small_divisors(number: u128, reach: u32, most: usize) -> Ticked<(Vec<u32>, Option<u32>)> {
    let mut divisors = Vec::new();
    for candidate in (1..).take_while(|&candidate| u128::from(candidate).pow(2) <= number) {
        charge(usize::from(candidate % 8 == 0))?;
        if number.is_multiple_of(candidate.into()) {
            divisors.push(candidate);
        }
        if candidate == reach || divisors.len() == most {
            return Ok((divisors, Some(candidate)));
        }
    }
    Ok((divisors, None))
}

/// If the product has this value, then a factor is one of the divisors, or both lie beyond the reach.
fn factorisations(
    terms: &mut Terms,
    product: Product,
    value: &IBig,
    divisors: &[u32],
    reach: Option<u32>,
) -> Term {
    let mut cases = Vec::new();
    for divisor in divisors.iter().flat_map(|&divisor| [IBig::from(divisor), -IBig::from(divisor)]) {
        let (large, small) = (terms.int(value / &divisor), terms.int(divisor));
        for [first, second] in [product.factors, product.swapped().factors] {
            let equations = [terms.eq(first, small), terms.eq(second, large)];
            cases.push(terms.and(&equations));
        }
    }
    let is_near = reach.map_or(Term::TRUE, |reach| {
        let sides = product.factors.map(|factor| within(terms, factor, reach));
        terms.or(&sides)
    });
    let value = terms.int(value.clone());
    let (has_value, conclusion) = (terms.eq(product.result, value), terms.or(&cases));
    implication(terms, &[has_value, is_near], conclusion)
}
