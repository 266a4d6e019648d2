//! Lowering an integer cost: leaps that grow until one is refuted, and then bisection.
//!
//! Only the question whether any cheaper model exists must be decided, so a longer leap gets little work.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_rules::table::query::BOUND_OBJECTIVE;
use plait_simplify::independent_parts;
use plait_term::{Sort, Term, Terms};

use super::ray;
use crate::Answer;
use crate::probe::{Patience, Probe};

/// Past this many bits, which no length reaches, a leap is squared and not doubled.
const LONG_LEAP: usize = 32;
/// Without a floor, the descent ends at a leap of this many bits, or after this many that were not decided.
const LONGEST_LEAP: usize = 4096;
const MOST_FAILURES: u32 = 6;
const NO_BOTTOM: &str = "the objective may be unbounded";

/// What is known of the least cost.
#[derive(Clone)]
pub(super) enum Least {
    Exactly(IBig),
    Unbounded,
    /// No model costs less than `floor`, and the one at hand costs `ceiling`.
    Open {
        floor: Option<IBig>,
        ceiling: Option<IBig>,
        reason: String,
    },
}

impl Least {
    pub fn floor(&self) -> Option<&IBig> {
        match self {
            Least::Exactly(cost) => Some(cost),
            Least::Unbounded => None,
            Least::Open { floor, .. } => floor.as_ref(),
        }
    }

    pub fn ceiling(&self) -> Option<&IBig> {
        match self {
            Least::Exactly(cost) => Some(cost),
            Least::Unbounded => None,
            Least::Open { ceiling, .. } => ceiling.as_ref(),
        }
    }

    pub fn doubt(&self) -> Option<String> {
        if let Least::Open { reason, .. } = self { Some(reason.clone()) } else { None }
    }
}

pub(super) fn at_most(terms: &mut Terms, cost: Term, bound: &IBig) -> Term {
    let bound = terms.int(bound.clone());
    terms.le(cost, bound)
}

/// No model costs less than `floor`.
pub(super) fn descend(probe: &mut Probe, cost: Term, mut floor: Option<IBig>) -> Least {
    let (mut leap, mut gains, mut failures) = (IBig::ONE, 0, 0);
    // A floor that is known from the start is often reached.
    let mut hope = floor.clone();
    loop {
        let best = match probe.integer(cost) {
            Ok(best) if floor.as_ref().is_some_and(|floor| best <= *floor) => return Least::Exactly(best),
            Ok(best) => best,
            Err(reason) => return Least::Open { floor, ceiling: None, reason },
        };
        let (next, far) = (&best - IBig::ONE, &best - &leap);
        let middle = floor.as_ref().map(|floor| floor + (&next - floor) / 2).filter(|middle| *middle > far);
        let target = hope.take().or(middle).unwrap_or_else(|| far.clone());
        let patience = if target == next { Patience::Full } else { Patience::Brief };
        let ending = match try_below(probe, cost, &target, patience) {
            Answer::Sat => {
                gains += 1;
                if target == far {
                    leap = if leap.bit_len() > LONG_LEAP { &leap * &leap } else { leap * 2 };
                }
                if floor.is_none() && gains % 2 == 0 && ray::is_unbounded(probe, cost) {
                    return Least::Unbounded;
                }
                (floor.is_none() && leap.bit_len() > LONGEST_LEAP).then(|| NO_BOTTOM.into())
            }
            Answer::Unsat => {
                floor = Some(target + IBig::ONE);
                None
            }
            Answer::Unknown(reason) if patience == Patience::Full => Some(reason),
            Answer::Unknown(_) => {
                probe.be_more_patient();
                (leap, failures) = (IBig::ONE, failures + 1);
                (floor.is_none() && failures > MOST_FAILURES).then(|| NO_BOTTOM.into())
            }
        };
        match ending {
            Some(_) if floor.is_none() && ray::is_unbounded(probe, cost) => return Least::Unbounded,
            Some(reason) => return Least::Open { floor, ceiling: probe.integer(cost).ok(), reason },
            None => {}
        }
    }
}

fn try_below(probe: &mut Probe, cost: Term, target: &IBig, patience: Patience) -> Answer {
    let bound = at_most(probe.terms(), cost, target);
    match probe.inspect(|_, _, _| BOUND_OBJECTIVE.require()) {
        Ok(()) => probe.decide(&[bound], patience),
        Err(stop) => Answer::Unknown(stop.to_string()),
    }
}

/// Lowers a sum of terms that are never negative.
///
/// A bound on the sum would join all the components of the premises, so each is lowered alone first. Their floors
/// add up to a floor of the sum, whether or not they are truly independent.
pub(super) fn descend_sum(probe: &mut Probe, summands: &[Term]) -> Least {
    let total = probe.terms().add(summands);
    let sums = probe.inspect(|query, goals, _| {
        let mut parts = independent_parts(query.terms, &[goals, summands].concat())?;
        parts.iter_mut().for_each(|part| part.retain(|&term| query.terms.sort(term) == Sort::Int));
        Ok(parts.iter().filter(|part| !part.is_empty()).map(|part| query.terms.add(part)).collect::<Vec<_>>())
    });
    let (mut floor, mut reached, mut doubt) = (IBig::ZERO, Vec::new(), None);
    for sum in sums.ok().filter(|sums| sums.len() > 1).unwrap_or_default() {
        let least = descend(probe, sum, Some(IBig::ZERO));
        floor += least.floor().unwrap_or(&IBig::ZERO);
        reached.extend(least.ceiling().map(|ceiling| at_most(probe.terms(), sum, ceiling)));
        doubt = doubt.or(least.doubt());
    }
    if !reached.is_empty() {
        probe.decide(&reached, Patience::Brief);
    }
    match doubt {
        Some(reason) => Least::Open { floor: Some(floor), ceiling: probe.integer(total).ok(), reason },
        None => descend(probe, total, Some(floor)),
    }
}
