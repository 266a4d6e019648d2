//! What a clause demands of its numerals when all its literals are false.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::backwards::{Moves, reverse};
use super::rows::{Row, rows};
use crate::budget::{invalid, limit};
use crate::languages::{Languages, State, UNBOUNDED, check_room};
use crate::{Checked, Function, Op, Term, Terms};

pub(super) struct Numeral {
    pub term: Term,
    pub moves: Moves,
    /// Bounds on the length are kept out of the automaton, which they would make large.
    pub shortest: i64,
    longest: u64,
}

/// The length of `longer` exceeds that of `shorter`, or else 0, by at most `slack`.
pub(super) struct Gap {
    pub longer: usize,
    pub shorter: Option<usize>,
    pub slack: i64,
}

pub(super) struct Problem {
    pub numerals: Vec<Numeral>,
    pub rows: Vec<Row>,
    pub gaps: Vec<Gap>,
}

/// A sum of terms with non-zero coefficients, and a constant.
struct Linear {
    parts: BTreeMap<Term, IBig>,
    constant: IBig,
}

impl Linear {
    fn of(terms: &mut Terms, term: Term) -> Checked<Linear> {
        terms.budget.charge(4 + 2 * terms.args(term).len())?;
        Ok(match terms.op(term) {
            Op::Sum { coefficients, constant } => Linear {
                parts: terms.args(term).iter().copied().zip(coefficients.iter().cloned()).collect(),
                constant: constant.clone(),
            },
            _ => Linear { parts: BTreeMap::from([(term, IBig::ONE)]), constant: IBig::ZERO },
        })
    }

    /// The `e` for which `e ≤ 0` says that the inequality `literal` is false.
    fn denying(terms: &mut Terms, literal: Term) -> Checked<Linear> {
        let (Some(Function::AtMostZero), &[side]) = (terms.function(literal), terms.args(literal)) else {
            return invalid("a literal is neither an inequality nor a membership in a ground language");
        };
        let mut side = Linear::of(terms, side)?;
        if !literal.is_negated() {
            side.parts.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
            side.constant = IBig::ONE - side.constant;
        }
        Ok(side)
    }

    /// The bound on `other` that `self ≤ 0` amounts to, if the terms of `other` are a positive multiple of these.
    fn bound_on(&self, other: &Linear) -> Option<IBig> {
        let factor = other.parts.values().next()? / self.parts.values().next()?;
        let is_multiple = self.parts.keys().eq(other.parts.keys())
            && self.parts.values().zip(other.parts.values()).all(|(own, other)| own * &factor == *other);
        (is_multiple && factor > IBig::ZERO).then(|| &other.constant - factor * &self.constant)
    }
}

impl Problem {
    pub fn read(terms: &mut Terms, languages: &mut Languages, clause: &[Term]) -> Checked<Problem> {
        let mut memberships = BTreeMap::<Term, Vec<State>>::new();
        let (mut over_values, mut over_lengths, mut guarded) = (Vec::new(), Vec::new(), Vec::new());
        for &literal in clause.iter().filter(|&&literal| literal != Term::FALSE) {
            if let Some((subject, language)) = languages.falsifiers(terms, literal)? {
                memberships.entry(subject).or_default().push(language);
                continue;
            }
            let Linear { parts, constant } = Linear::denying(terms, literal)?;
            if !parts.keys().all(|&part| terms.function(part) == Some(Function::ToInt)) {
                over_lengths.push(Linear { parts, constant });
                continue;
            }
            let parts: BTreeMap<Term, IBig> =
                parts.into_iter().map(|(value, a)| (terms.args(value)[0], a)).collect();
            for &subject in parts.keys() {
                memberships.entry(subject).or_default();
            }
            if constant == IBig::ZERO && parts.values().eq([&IBig::NEG_ONE]) {
                guarded.extend(parts.into_keys());
            } else {
                over_values.push((parts, -constant));
            }
        }

        guarded.sort_unstable();
        let (mut numerals, mut bytes) = (Vec::new(), 0);
        for (term, parts) in memberships {
            let is_guarded = guarded.binary_search(&term).is_ok();
            numerals.push(numeral(terms, languages, term, parts, is_guarded, &mut bytes)?);
        }
        // Those with many choices come last, where the rows that they complete rule most choices out.
        numerals.sort_by_cached_key(|numeral| {
            8 * numeral.moves.iter().map(Vec::len).sum::<usize>() / numeral.moves.len()
        });

        terms.budget.charge(over_values.len() * numerals.len())?;
        check_room(bytes + 32 * over_values.len() * numerals.len())?;
        let spread = |(mut parts, bound): (BTreeMap<Term, IBig>, IBig)| {
            (numerals.iter().map(|numeral| parts.remove(&numeral.term).unwrap_or_default()).collect(), bound)
        };
        let rows = rows(&mut terms.budget, over_values.into_iter().map(spread).collect())?;
        let gaps = gaps(terms, &numerals, &over_lengths)?;
        Ok(Problem { numerals, rows, gaps })
    }
}

fn numeral(
    terms: &mut Terms,
    languages: &mut Languages,
    term: Term,
    mut parts: Vec<State>,
    is_guarded: bool,
    bytes: &mut usize,
) -> Checked<Numeral> {
    if !is_guarded {
        // The guard of a literal of digits is `false`, which a clause need not hold.
        let value = terms.apply(Function::ToInt, &[term])?;
        if terms.as_int(value).is_none_or(|value| *value < IBig::ZERO) {
            return invalid("the clause lacks `(< (str.to_int s) 0)` for one of its numerals");
        }
        let itself = terms.apply(Function::ToRe, &[term])?;
        parts.extend(languages.of(terms, itself)?);
    }
    let language = languages.intersection(&mut terms.budget, &parts)?;
    let (window, rest) = (languages.window_of(language), languages.without_window(language));
    let moves = reverse(&mut terms.budget, languages, rest, bytes)?;
    Ok(Numeral { term, moves, shortest: length(&window.least.into())?, longest: window.most })
}

/// The normal form hides which two lengths an inequality speaks of, so every pair is tried.
fn gaps(terms: &mut Terms, numerals: &[Numeral], inequalities: &[Linear]) -> Checked<Vec<Gap>> {
    let mut gaps = Vec::new();
    for (longer, numeral) in numerals.iter().enumerate().filter(|(_, numeral)| numeral.longest != UNBOUNDED) {
        gaps.push(Gap { longer, shorter: None, slack: length(&numeral.longest.into())? });
    }
    if inequalities.is_empty() {
        return Ok(gaps);
    }
    let lengths = numerals.iter().map(|numeral| terms.apply(Function::Length, &[numeral.term]));
    let lengths = lengths.collect::<Checked<Vec<Term>>>()?;
    let mut understood = vec![false; inequalities.len()];
    for (longer, &plus) in lengths.iter().enumerate() {
        for (shorter, &minus) in lengths.iter().enumerate() {
            let difference = terms.sum(&[(IBig::ONE, plus), (IBig::NEG_ONE, minus)], IBig::ZERO)?;
            let difference = Linear::of(terms, difference)?;
            for (inequality, understood) in inequalities.iter().zip(&mut understood) {
                terms.budget.charge(1 + difference.parts.len())?;
                if let Some(bound) = inequality.bound_on(&difference) {
                    gaps.push(Gap { longer, shorter: Some(shorter), slack: length(&bound)? });
                    *understood = true;
                }
            }
        }
    }
    if understood.contains(&false) {
        return invalid(
            "an inequality is neither over values of numerals nor over a difference of their lengths",
        );
    }
    Ok(gaps)
}

/// Leaves room to count on either side.
fn length(bound: &IBig) -> Checked<i64> {
    let bound = i64::try_from(bound).ok().filter(|bound| bound.unsigned_abs() < 1 << 62);
    bound.map_or_else(|| limit("a bound on the lengths of numerals is 2^62 or more"), Ok)
}
