//! Real arithmetic. As in Z3, an integer may stand where a real is expected.

use plait_expand::{Built, Misuse};
use plait_term::Sort::Real;
use plait_term::{Args, Op, RealOp, Term, Terms};

use super::folding::{folded, repeated};
use super::standard::{chain, fold};
use crate::operator::Operator;
use crate::signature::Signature::{AtLeast, Fixed, Slots};
use crate::signature::Slot::{self, Is, Such};

const LARGEST_EXPONENT: u64 = 1 << 16;

/// A power of two integers is an integer, so no coercion may lead here.
const ONLY_REAL: Slot = Such("Real", |_, sort| sort == Real);

pub(super) const REALS: &[Operator] = &[
    Operator::new(&["+"], AtLeast(1, Real), |terms, args| Ok(add(terms, args))),
    Operator::new(&["-"], AtLeast(1, Real), minus),
    Operator::new(&["*"], AtLeast(1, Real), |terms, args| fold(terms, args, times)),
    Operator::new(&["/"], AtLeast(2, Real), |terms, args| fold(terms, args, divide)),
    Operator::new(&["abs"], Fixed(&[Real]), |terms, args| {
        let negated = negate(terms, args[0]);
        let is_negative = at_most(terms, args[0], negated);
        Ok(terms.ite(is_negative, negated, args[0]))
    }),
    Operator::new(&["<="], AtLeast(2, Real), |terms, args| chain(terms, args, at_most)),
    Operator::new(&["<"], AtLeast(2, Real), |terms, args| chain(terms, args, less)),
    Operator::new(&[">="], AtLeast(2, Real), |terms, args| chain(terms, args, |t, a, b| at_most(t, b, a))),
    Operator::new(&[">"], AtLeast(2, Real), |terms, args| chain(terms, args, |t, a, b| less(t, b, a))),
    // The coercion does the work.
    Operator::new(&["to_real"], Fixed(&[Real]), |_, args| Ok(args[0])),
    Operator::new(&["to_int"], Fixed(&[Real]), |terms, args| Ok(floor(terms, args[0]))),
    Operator::new(&["is_int"], Fixed(&[Real]), |terms, args| {
        let floor = floor(terms, args[0]);
        let floor = terms.to_real(floor);
        Ok(at_most(terms, args[0], floor))
    }),
    Operator::new(&["^"], Slots(&[ONLY_REAL, Is(Real)]), power),
    Operator::new(&["^"], Slots(&[Is(Real), ONLY_REAL]), power),
];

fn add(terms: &mut Terms, summands: &[Term]) -> Term {
    if let [only] = *summands { only } else { folded(terms, Op::Real(RealOp::Add), summands) }
}

fn times(terms: &mut Terms, left: Term, right: Term) -> Term {
    folded(terms, Op::Real(RealOp::Mul), &[left, right])
}

fn divide(terms: &mut Terms, dividend: Term, divisor: Term) -> Term {
    folded(terms, Op::Real(RealOp::Div), &[dividend, divisor])
}

fn negate(terms: &mut Terms, real: Term) -> Term {
    let minus_one = terms.to_real(Term::MINUS_ONE);
    times(terms, minus_one, real)
}

fn minus(terms: &mut Terms, args: &[Term]) -> Built {
    let kept = usize::from(args.len() > 1);
    let mut summands = Args::from_slice(&args[..kept]);
    summands.extend(args[kept..].iter().map(|&arg| negate(terms, arg)));
    Ok(add(terms, &summands))
}

fn at_most(terms: &mut Terms, left: Term, right: Term) -> Term {
    folded(terms, Op::Real(RealOp::Le), &[left, right])
}

fn less(terms: &mut Terms, left: Term, right: Term) -> Term {
    let at_least = at_most(terms, right, left);
    terms.not(at_least)
}

fn floor(terms: &mut Terms, real: Term) -> Term {
    match terms.matching(real, Op::Real(RealOp::FromInt)) {
        Some([integer]) => integer,
        None => folded(terms, Op::Real(RealOp::Floor), &[real]),
    }
}

fn power(terms: &mut Terms, args: &[Term]) -> Built {
    let exponent = terms.as_real(args[1]).filter(|exponent| exponent.denominator().is_one());
    let exponent = exponent.and_then(|exponent| i64::try_from(exponent.numerator()).ok());
    let exponent =
        exponent.filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT).ok_or_else(|| {
            Misuse::Unsupported("a power of reals whose exponent is not a small integer literal".into())
        })?;
    let one = terms.to_real(Term::ONE);
    if exponent == 0 {
        return Ok(one);
    }
    let power = repeated(terms, args[0], exponent.unsigned_abs(), times);
    Ok(if exponent < 0 { divide(terms, one, power) } else { power })
}
