//! The constant bounds that the conjuncts put on sums.

use dashu_int::IBig;
use plait_budget::{Ticked, tick};
use plait_term::{Op, Sort, Term, TermMap, Terms};

use crate::Conjunction;

/// A comparison of a sum with a constant, as the rewriter leaves it.
struct Comparison {
    sum: Term,
    value: IBig,
    is_equation: bool,
}

impl Comparison {
    fn read(terms: &Terms, atom: Term) -> Option<Comparison> {
        let (op @ (Op::Le | Op::Eq), &[left, right]) = (terms.op(atom), terms.args(atom)) else {
            return None;
        };
        let (sum, value) =
            if op == Op::Eq && terms.is_constant(left) { (right, left) } else { (left, right) };
        let value = terms.as_int(value).filter(|_| terms.sort(sum) == Sort::Int)?.clone();
        Some(Comparison { sum, value, is_equation: op == Op::Eq })
    }
}

/// Each end comes with the conjunct that sets it.
#[derive(Default)]
struct Range {
    least: Option<(IBig, Term)>,
    most: Option<(IBig, Term)>,
}

impl Range {
    fn decide(&self, Comparison { value, is_equation, .. }: &Comparison) -> Option<bool> {
        let (least, most) = (self.least.as_ref().map(|end| &end.0), self.most.as_ref().map(|end| &end.0));
        if least.is_some_and(|least| value < least) {
            Some(false)
        } else if !is_equation {
            most.is_some_and(|most| most <= value).then_some(true)
        } else if most.is_some_and(|most| most < value) {
            Some(false)
        } else {
            (least == Some(value) && most == Some(value)).then_some(true)
        }
    }

    fn is_set_by(&self, conjunct: Term) -> bool {
        self.least.iter().chain(&self.most).any(|&(_, source)| source == conjunct)
    }
}

pub struct Ranges(TermMap<Range>);

impl Ranges {
    /// Keeps only the tightest bounds on each sum, as an equation if they meet.
    pub fn tighten(conjunction: &mut Conjunction) -> Ticked<Ranges> {
        let ranges = Ranges::of(conjunction.terms, &conjunction.conjuncts)?;
        let mut tightened = Vec::with_capacity(conjunction.conjuncts.len());
        for &conjunct in &conjunction.conjuncts {
            let (atom, positive) = conjunction.terms.unsigned(conjunct);
            let comparison = Comparison::read(conjunction.terms, atom);
            let found = comparison.and_then(|comparison| Some((ranges.0.get(&comparison.sum)?, comparison)));
            tightened.push(match found {
                Some((Range { least: Some((least, _)), most: Some((most, _)) }, _)) if least > most => {
                    Term::FALSE
                }
                Some((range, comparison)) if !range.is_set_by(conjunct) => {
                    range.decide(&comparison).map_or(conjunct, |value| Term::from_bool(value == positive))
                }
                Some((Range { least: Some((least, _)), most: Some((most, _)) }, comparison))
                    if least == most =>
                {
                    let value = conjunction.terms.int(least.clone());
                    conjunction.rewriter.rules(conjunction.terms).eq(comparison.sum, value)?
                }
                _ => conjunct,
            });
        }
        if tightened == conjunction.conjuncts {
            return Ok(ranges);
        }
        conjunction.set_rewritten(tightened)?;
        Ranges::of(conjunction.terms, &conjunction.conjuncts)
    }

    fn of(terms: &Terms, conjuncts: &[Term]) -> Ticked<Ranges> {
        let mut ranges = TermMap::<Range>::default();
        for &conjunct in conjuncts {
            tick()?;
            let (atom, positive) = terms.unsigned(conjunct);
            let Some(Comparison { sum, value, is_equation }) = Comparison::read(terms, atom) else {
                continue;
            };
            let (least, most) = match (is_equation, positive) {
                (true, true) => (Some(value.clone()), Some(value)),
                (true, false) => continue,
                (false, true) => (None, Some(value)),
                (false, false) => (Some(value + 1), None),
            };
            let range = ranges.entry(sum).or_default();
            if let Some(least) = least.filter(|new| range.least.as_ref().is_none_or(|(old, _)| new > old)) {
                range.least = Some((least, conjunct));
            }
            if let Some(most) = most.filter(|new| range.most.as_ref().is_none_or(|(old, _)| new < old)) {
                range.most = Some((most, conjunct));
            }
        }
        Ok(Ranges(ranges))
    }

    /// The comparisons anywhere in the formulas that the ranges decide, each with its value.
    pub fn decided_atoms(&self, terms: &Terms, formulas: &[Term]) -> Ticked<TermMap<Term>> {
        let decide = |atom| {
            let comparison = Comparison::read(terms, atom)?;
            Some((atom, Term::from_bool(self.0.get(&comparison.sum)?.decide(&comparison)?)))
        };
        let atoms = if self.0.is_empty() { Vec::new() } else { terms.post_order(formulas)? };
        Ok(atoms.into_iter().filter_map(decide).collect())
    }
}
