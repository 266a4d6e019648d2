//! A universal as a disjunction, with the variables that each of its terms uses.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use plait_budget::{Ticked, tick};
use plait_simplify::LinearSum;
use plait_term::{Args, Op, Quantifier, Sort, Term, TermMap, TermSet, Terms};

use crate::folding::{linear, shifted, specialise};

/// A set of variables, by their positions in the binder.
pub(super) type Mask = u64;

/// Marks a term that holds a variable of an inner binder.
const INNER: Mask = 1 << MOST_VARIABLES;
pub(super) const MOST_VARIABLES: usize = 63;

pub(super) struct Clause {
    pub variables: Args,
    pub body: Term,
    pub triggers: Args,
    pub disjuncts: Vec<Term>,
    /// The terms of the body that use a variable, arguments first.
    pub parts: Vec<Term>,
    masks: TermMap<Mask>,
}

/// An integer comparison, solved for one variable: `coefficient * variable` is compared with `value`.
pub(super) struct Isolated {
    /// Positive.
    pub coefficient: IBig,
    pub value: LinearSum,
    /// For `<=`: whether the variable is on the smaller side.
    pub is_below: bool,
}

/// The disjuncts that only bound an integer, and the inclusive bounds between which they are all false.
#[derive(Default)]
pub(super) struct Range {
    pub guards: Vec<Term>,
    pub lower: Vec<Term>,
    pub upper: Vec<Term>,
}

impl Clause {
    /// `None` if it has too many variables to look into.
    pub fn new(
        terms: &mut Terms,
        Quantifier { variables, body, triggers }: Quantifier,
    ) -> Ticked<Option<Clause>> {
        if variables.len() > MOST_VARIABLES {
            return Ok(None);
        }
        let mut masks: TermMap<Mask> =
            variables.iter().zip(0..).map(|(&variable, at)| (variable, 1 << at)).collect();
        let mut parts = terms.post_order_except(&[body], |term| terms.is_ground(term))?;
        let patterns = terms.post_order_except(&triggers, |term| terms.is_ground(term))?;
        for inner in parts.iter().filter_map(|&part| terms.as_forall(part)) {
            inner.variables.iter().for_each(|&variable| *masks.entry(variable).or_default() |= INNER);
        }
        for &term in parts.iter().chain(&patterns) {
            let mask =
                terms.args(term).iter().filter_map(|arg| masks.get(arg)).fold(0, |all, mask| all | mask);
            if mask != 0 {
                masks.insert(term, mask);
            }
        }
        parts.retain(|part| masks.get(part).is_some_and(|mask| mask & !INNER != 0));
        Ok(Some(Clause { disjuncts: disjuncts(terms, body)?, variables, body, triggers, parts, masks }))
    }

    pub fn over(terms: &mut Terms, variables: &[Term], body: Term) -> Ticked<Option<Clause>> {
        Clause::new(terms, Quantifier { variables: variables.into(), body, triggers: Args::new() })
    }

    pub fn all(&self) -> Mask {
        (1 << self.variables.len()) - 1
    }

    /// Of a term of the body or of a trigger.
    pub fn uses(&self, term: Term) -> Mask {
        self.masks.get(&term).map_or(0, |mask| mask & !INNER)
    }

    pub fn mentions(&self, term: Term, variable: Term) -> bool {
        self.uses(term) & self.uses(variable) != 0
    }

    /// Whether the term may have no meaning outside an inner binder.
    pub fn is_inner(&self, term: Term) -> bool {
        self.masks.get(&term).is_some_and(|mask| mask & INNER != 0)
    }

    pub fn position(&self, term: Term) -> Option<usize> {
        self.variables.iter().position(|&variable| variable == term)
    }

    pub fn variables_in(&self, mask: Mask) -> Args {
        self.variables.iter().copied().filter(|&variable| self.uses(variable) & mask != 0).collect()
    }

    pub fn disjuncts_but(&self, dropped: &[Term]) -> Vec<Term> {
        self.disjuncts.iter().copied().filter(|disjunct| !dropped.contains(disjunct)).collect()
    }

    /// The universal of another body, at one value of one variable.
    pub fn at(&self, terms: &mut Terms, body: Term, variable: Term, value: Term) -> Ticked<Term> {
        let body = specialise(terms, &[variable], body, &[value])?;
        let triggers = self.triggers.iter().map(|&trigger| specialise(terms, &[variable], trigger, &[value]));
        let triggers: Args = triggers.collect::<Ticked<_>>()?;
        Ok(terms.forall(&self.variables_in(!self.uses(variable)), body, &triggers))
    }

    /// If the atom compares integers, and is linear in the variable.
    pub fn isolate(&self, terms: &Terms, atom: Term, variable: Term) -> Ticked<Option<Isolated>> {
        let (Op::Eq | Op::Le, &[left, right]) = (terms.op(atom), terms.args(atom)) else { return Ok(None) };
        if terms.sort(left) != Sort::Int || self.is_inner(atom) || !self.mentions(atom, variable) {
            return Ok(None);
        }
        let mut rest = linear(terms, left)?.minus(&linear(terms, right)?);
        let Some(at) = rest.summands.iter().position(|&(summand, _)| summand == variable) else {
            return Ok(None);
        };
        let (_, coefficient) = rest.summands.remove(at);
        if rest.summands.iter().any(|&(summand, _)| self.mentions(summand, variable)) {
            return Ok(None);
        }
        let is_below = coefficient > IBig::ZERO;
        Ok(Some(Isolated {
            coefficient: coefficient.abs(),
            value: if is_below { rest.negated() } else { rest },
            is_below,
        }))
    }

    /// From the disjuncts that use no variable outside `allowed`.
    pub fn range(&self, terms: &mut Terms, variable: Term, allowed: Mask) -> Ticked<Range> {
        let mut range = Range::default();
        for &disjunct in self.disjuncts.iter().filter(|&&disjunct| self.uses(disjunct) & !allowed == 0) {
            let (atom, is_positive) = terms.unsigned(disjunct);
            let Some(isolated) = self.isolate(terms, atom, variable)?.filter(|_| terms.op(atom) == Op::Le)
            else {
                continue;
            };
            let threshold = isolated.threshold(terms, Op::Le);
            range.guards.push(disjunct);
            if isolated.is_below == is_positive {
                range.lower.push(shifted(terms, threshold, 1)?);
            } else {
                range.upper.push(threshold);
            }
        }
        Ok(range)
    }

    /// Values of the variable at which an atom that is linear in it changes its truth, or is just about to.
    pub fn test_points(&self, terms: &mut Terms, atom: Term, variable: Term) -> Ticked<Args> {
        let Some(isolated) = self.isolate(terms, atom, variable)? else { return Ok(Args::new()) };
        let threshold = isolated.threshold(terms, terms.op(atom));
        let steps: &[i8] = if terms.op(atom) == Op::Eq { &[0, 1, -1] } else { &[0, 1] };
        steps.iter().map(|&step| shifted(terms, threshold, step)).collect()
    }

    /// Terms without the variable that the atoms of the body suggest for it, equations first.
    pub fn solutions(&self, terms: &mut Terms, variable: Term) -> Ticked<Vec<Term>> {
        let (mut exact, mut near) = (Vec::new(), Vec::new());
        for &part in self.parts.iter().filter(|&&part| self.mentions(part, variable)) {
            let points = self.test_points(terms, part, variable)?;
            let found = if terms.op(part) == Op::Eq { &mut exact } else { &mut near };
            found.extend(points.first());
            if terms.sort(part) == Sort::Bool
                && terms.args(part).len() == 2
                && terms.args(part).contains(&variable)
            {
                let fits = |&&side: &&Term| {
                    terms.sort(side) == terms.sort(variable) && !self.mentions(side, variable)
                };
                let is_outer = self.disjuncts.contains(&part);
                found.extend(
                    terms.args(part).iter().filter(fits).filter(|&&side| is_outer || !self.is_inner(side)),
                );
            }
            near.extend(points);
        }
        let mut seen = TermSet::default();
        Ok(exact.into_iter().chain(near).filter(|&term| seen.insert(term)).collect())
    }
}

impl Isolated {
    /// For `=`, the solution if there is one. For `<=`, the last value before the atom changes its truth.
    pub fn threshold(&self, terms: &mut Terms, op: Op) -> Term {
        let value = self.value.clone().offset(-i8::from(op == Op::Le && !self.is_below));
        floor(terms, &value, &self.coefficient)
    }
}

impl Range {
    /// The greatest lower bound and the least upper one.
    pub fn ends(&self, terms: &mut Terms) -> Option<[Term; 2]> {
        let mut tightest = |bounds: &[Term], is_lower: bool| {
            bounds.iter().copied().reduce(|one, other| {
                let is_less = terms.le(one, other);
                if is_lower { terms.ite(is_less, other, one) } else { terms.ite(is_less, one, other) }
            })
        };
        Some([tightest(&self.lower, true)?, tightest(&self.upper, false)?])
    }
}

/// The quotient by a positive divisor.
pub(super) fn floor(terms: &mut Terms, dividend: &LinearSum, divisor: &IBig) -> Term {
    let (mut quotient, rest) = dividend.divided(divisor);
    if rest.as_constant().is_none() {
        let operands = [rest.to_term(terms), terms.int(divisor.clone())];
        quotient = quotient.plus(&LinearSum::atom(terms.app(Op::Div, &operands)));
    }
    quotient.to_term(terms)
}

/// Formulas that are no disjunctions, and whose disjunction is the formula.
pub(super) fn disjuncts(terms: &mut Terms, formula: Term) -> Ticked<Vec<Term>> {
    let (mut found, mut seen, mut stack) = (Vec::new(), TermSet::default(), vec![formula]);
    while let Some(next) = stack.pop() {
        tick()?;
        let (atom, is_positive) = terms.unsigned(next);
        match (seen.insert(next), terms.op(atom), is_positive) {
            (false, ..) => {}
            (_, Op::Or, true) | (_, Op::And, false) => {
                stack.extend(
                    terms.copy_args(atom).into_iter().rev().map(|arg| terms.signed(arg, is_positive)),
                );
            }
            _ => found.push(next),
        }
    }
    Ok(found)
}
