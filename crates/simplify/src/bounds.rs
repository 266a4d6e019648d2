//! The constant bounds that the conjuncts put on sums.

use dashu_int::IBig;
use plait_budget::{Ticked, tick};
use plait_rules::table::passes as rule;
use plait_rules::{Rule, detail, log};
use plait_term::{Op, Sort, Term, TermMap, Terms};

use crate::conjunction::Conjunction;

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
struct Interval {
    least: Option<(IBig, Term)>,
    most: Option<(IBig, Term)>,
}

impl Interval {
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

#[derive(Default)]
pub struct Intervals(TermMap<Interval>);

impl Intervals {
    /// Keeps only the tightest bounds on each sum, as an equation if they meet.
    pub fn tighten(conjunction: &mut Conjunction) -> Ticked<Intervals> {
        let intervals = Intervals::of(conjunction.terms, &conjunction.conjuncts)?;
        let mut tightened = Vec::with_capacity(conjunction.conjuncts.len());
        for &conjunct in &conjunction.conjuncts {
            let (atom, positive) = conjunction.terms.unsigned(conjunct);
            let comparison = Comparison::read(conjunction.terms, atom);
            let found =
                comparison.and_then(|comparison| Some((intervals.0.get(&comparison.sum)?, comparison)));
            let Some((interval, comparison)) = found else {
                tightened.push(conjunct);
                continue;
            };
            let ends = interval.least.as_ref().zip(interval.most.as_ref());
            if let Some(((least, lower), (most, upper))) = ends
                && least > most
                && let Some(refutation) = rule::CROSSING_BOUNDS.refutes()
            {
                log::describe(|| detail![*lower, " and ", *upper]);
                conjunction.refute(refutation);
                return Ok(Intervals::default());
            }
            let mark = log::mark();
            let result = match ends {
                _ if !interval.is_set_by(conjunct) => match interval.decide(&comparison) {
                    Some(value) if rule::WEAKER_BOUND.applies() => Term::from_bool(value == positive),
                    _ => conjunct,
                },
                Some(((least, _), (most, _)))
                    if least == most && !comparison.is_equation && rule::MEETING_BOUNDS.applies() =>
                {
                    let value = conjunction.terms.int(least.clone());
                    conjunction.rewriter.builder(conjunction.terms).eq(comparison.sum, value)?
                }
                _ => conjunct,
            };
            log::describe_since(mark, || detail![conjunct, " becomes ", result]);
            tightened.push(result);
        }
        if tightened == conjunction.conjuncts {
            return Ok(intervals);
        }
        conjunction.set_rewritten(tightened)?;
        Intervals::of(conjunction.terms, &conjunction.conjuncts)
    }

    fn of(terms: &Terms, conjuncts: &[Term]) -> Ticked<Intervals> {
        let mut intervals = TermMap::<Interval>::default();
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
            let interval = intervals.entry(sum).or_default();
            if let Some(least) = least.filter(|new| interval.least.as_ref().is_none_or(|(old, _)| new > old))
            {
                interval.least = Some((least, conjunct));
            }
            if let Some(most) = most.filter(|new| interval.most.as_ref().is_none_or(|(old, _)| new < old)) {
                interval.most = Some((most, conjunct));
            }
        }
        Ok(Intervals(intervals))
    }

    /// The comparisons anywhere in the formulas that the intervals decide, each with its value.
    pub fn decided_atoms(&self, terms: &Terms, formulas: &[Term]) -> Ticked<TermMap<(bool, Rule)>> {
        let measured = |(&sum, interval)| terms.matching(sum, Op::Len).map(|[string]| (string, interval));
        let lengths: TermMap<&Interval> = self.0.iter().filter_map(measured).collect();
        let decide = |atom| {
            if has_wrong_length(terms, &lengths, atom) {
                return Some((atom, (false, rule::BOUNDED_ATOM)));
            }
            let comparison = Comparison::read(terms, atom)?;
            Some((atom, (self.0.get(&comparison.sum)?.decide(&comparison)?, rule::BOUNDED_ATOM)))
        };
        let atoms = if self.0.is_empty() || !rule::BOUNDED_ATOM.is_on() {
            Vec::new()
        } else {
            terms.post_order(formulas)?
        };
        Ok(atoms.into_iter().filter_map(decide).collect())
    }
}

/// Whether the atom equates a string with a literal whose length it cannot have.
fn has_wrong_length(terms: &Terms, lengths: &TermMap<&Interval>, atom: Term) -> bool {
    let Some([left, right]) = terms.matching(atom, Op::Eq) else { return false };
    [(left, right), (right, left)].into_iter().any(|(string, literal)| {
        let Some((word, interval)) = terms.as_word(literal).zip(lengths.get(&string)) else { return false };
        interval.decide(&Comparison { sum: string, value: word.len().into(), is_equation: true })
            == Some(false)
    })
}
