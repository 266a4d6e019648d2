//! Products of unknown reals. Each is a variable, and the search for its right value is incomplete.

use dashu_int::ops::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};
use indexmap::IndexMap;
use plait_arith::{Ratio, big};
use plait_budget::Ticked;
use plait_rules::table::reals::{REAL_PIN_FACTOR, REAL_PRODUCT_SIGN, REALS_AS_INTEGERS};
use plait_term::{Op, RealOp, Sort, Term, Terms};
use rustc_hash::FxBuildHasher;

use super::simplex;
use super::sum::{Inequality, Solution, Sum, minus_one};
use crate::ledger::Ledger;
use crate::round::Round;

/// Lemmas are made at points with at most so many binary places, or their numbers would double in size each round.
const MOST_PLACES: usize = 16;
const LARGEST_POINT_BITS: usize = 256;

/// The variable for each pair of factors. An inner product comes before the one that it is a factor of.
#[derive(Default)]
pub(super) struct Products(IndexMap<[Sum; 2], Term, FxBuildHasher>);

impl Products {
    pub fn factors(&self) -> impl Iterator<Item = &Sum> {
        self.0.keys().flatten()
    }

    /// Neither factor is constant.
    pub fn product(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        [left, right]: [Sum; 2],
    ) -> Ticked<Sum> {
        if left.is_discrete(terms) && right.is_discrete(terms) && REALS_AS_INTEGERS.applies() {
            let denominators = [left.denominator()?, right.denominator()?];
            let numerators =
                [left.numerator(terms, &denominators[0])?, right.numerator(terms, &denominators[1])?];
            let scale = Ratio::reduced(IBig::ONE, big::product(&denominators[0], &denominators[1]));
            return Sum::leaf(terms.mul(numerators[0], numerators[1])).times(&scale);
        }
        let ((left_scale, left), (right_scale, right)) = (left.monic()?, right.monic()?);
        let factors = if left.parts <= right.parts { [left, right] } else { [right, left] };
        let product = match self.0.get(&factors) {
            Some(&known) => known,
            None => {
                let product = terms.variable("product", Sort::Real);
                ledger.assume(sign_lemma(terms, &factors, product, &[Ratio::ZERO, Ratio::ZERO])?);
                self.0.insert(factors, product);
                product
            }
        };
        Sum::leaf(product).times(&left_scale.times(&right_scale)?)
    }

    /// Makes one product after the other right, as far as the inequalities allow, by giving a factor a value.
    pub fn pin(
        &self,
        round: &mut Round,
        mut inequalities: Vec<Inequality>,
        solution: &mut Solution,
    ) -> Ticked<()> {
        for (factors, &product) in self.0.iter().filter(|_| REAL_PIN_FACTOR.applies()) {
            let factors = [factors[0].with_integers(round)?, factors[1].with_integers(round)?];
            for (pinned, pin) in pins(&factors, product, solution)? {
                let before = inequalities.len();
                let linear = Sum::leaf(product).minus(&factors[1 - pinned].times(&pin)?)?;
                for zero in [linear, factors[pinned].minus(&Sum::constant(pin))?] {
                    inequalities.extend(
                        [zero.times(&minus_one())?, zero].map(|sum| Inequality { sum, is_strict: false }),
                    );
                }
                if let Ok(better) = simplex::solve(&inequalities)? {
                    *solution = better;
                    break;
                }
                inequalities.truncate(before);
            }
        }
        Ok(())
    }

    /// For each product that is wrong, the lemmas at the point of its factors and at two corners of the unit square
    /// around it. Tells whether there is such a product.
    pub fn refine(&self, round: &mut Round, solution: &Solution, may_add_lemmas: bool) -> Ticked<bool> {
        let mut is_any_wrong = false;
        for (factors, &product) in &self.0 {
            let mut value = |sum: &Sum| sum.with_integers(round)?.value(solution);
            let (point, found) = ([value(&factors[0])?, value(&factors[1])?], value(&Sum::leaf(product))?);
            let exact = point[0].times(&point[1])?;
            is_any_wrong |= found != exact;
            let is_far = point.iter().any(|value| value.floor().bit_len() > LARGEST_POINT_BITS);
            if found == exact || is_far || !may_add_lemmas {
                continue;
            }
            let corner =
                |steps: [bool; 2]| [0, 1].map(|at| Ratio::whole(point[at].floor() + IBig::from(steps[at])));
            let near = [shortened(&point[0])?, shortened(&point[1])?];
            for point in [near, corner([false, found > exact]), corner([true, found < exact])] {
                let lemma = sign_lemma(round.terms(), factors, product, &point)?;
                round.add_lemma(lemma);
            }
        }
        Ok(is_any_wrong)
    }
}

/// Factors, each with a value worth trying: its present one, a root of the product, and the integers around it.
fn pins(factors: &[Sum; 2], product: Term, solution: &Solution) -> Ticked<Vec<(usize, Ratio)>> {
    let values = [factors[0].value(solution)?, factors[1].value(solution)?];
    let mut pins = vec![(0, values[0].clone()), (1, values[1].clone())];
    let product = Sum::leaf(product).value(solution)?;
    let root = |square: &IBig| {
        Some(IBig::from(
            UBig::try_from(square.clone())
                .ok()
                .filter(|square| square.bit_len() < LARGEST_POINT_BITS)?
                .sqrt(),
        ))
    };
    if let (Some(numerator), Some(denominator)) = (root(product.numerator()), root(product.denominator())) {
        let root = Ratio::new(numerator, denominator)?;
        pins.extend([(0, root.clone()), (0, root.negated())]);
    }
    for (pinned, value) in values.iter().enumerate() {
        pins.extend([0, 1, -1].map(|step| (pinned, Ratio::whole(value.floor() + step))));
    }
    Ok(pins)
}

fn shortened(value: &Ratio) -> Ticked<Ratio> {
    let unit = IBig::ONE << MOST_PLACES;
    if *value.denominator() <= unit {
        return Ok(value.clone());
    }
    Ratio::new(value.times(&Ratio::whole(unit.clone()))?.floor(), unit)
}

/// With factors x and y at the point (a, b), the product (x - a)(y - b) is linear in the variable for xy.
fn sign_lemma(terms: &mut Terms, [x, y]: &[Sum; 2], product: Term, [a, b]: &[Ratio; 2]) -> Ticked<Term> {
    REAL_PRODUCT_SIGN.require()?;
    let (across, along) = (x.minus(&Sum::constant(a.clone()))?, y.minus(&Sum::constant(b.clone()))?);
    let area = Sum::leaf(product).minus(&x.times(b)?)?.minus(&along.times(a)?)?;
    // For each, that it is negative and that it is positive.
    let [across, along, area] = [across, along, area].map(|sum| {
        let (sum, zero) = (sum.to_term(terms), terms.to_real(Term::ZERO));
        [[zero, sum], [sum, zero]].map(|sides| {
            let at_most = terms.app(Op::Real(RealOp::Le), &sides);
            terms.not(at_most)
        })
    });
    let laws = [0, 1].map(|sign| {
        let cases = [terms.and(&[across[1], along[sign]]), terms.and(&[across[0], along[1 - sign]])];
        let cause = terms.or(&cases);
        terms.eq(area[sign], cause)
    });
    Ok(terms.and(&laws))
}
