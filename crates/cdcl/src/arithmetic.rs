//! Linear integer arithmetic as the built-in theory.
//!
//! Every arithmetic atom is an upper bound on one variable of the simplex, and its negation the next lower
//! bound. The atoms of a variable imply each other through binary clauses between neighbours; the simplex
//! implies atoms of other variables through its rows. An equality is the conjunction of two atoms.

use plait_arith::{self as arith, Arith, Bound, Core, Int, Linear, Side, Var};
use plait_budget::{Ticked, charge};
use plait_term::Term;
use rustc_hash::FxHashMap;

use crate::sat::Conflict;
use crate::solver::Node;
use crate::{Lit, Solver};

/// The values that an integer can take in any model; `None` is no limit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub min: Option<Int>,
    pub max: Option<Int>,
}

impl Range {
    pub fn at_least(min: impl Into<Int>) -> Range {
        Range { min: Some(min.into()), max: None }
    }

    pub fn between(min: impl Into<Int>, max: impl Into<Int>) -> Range {
        Range { min: Some(min.into()), max: Some(max.into()) }
    }

    fn hull(self, other: Range) -> Range {
        Range {
            min: self.min.zip(other.min).map(|(a, b)| a.min(b)),
            max: self.max.zip(other.max).map(|(a, b)| a.max(b)),
        }
    }
}

/// What is known of a variable of the simplex. A slack variable has only atoms.
pub(crate) struct Integer {
    pub presence: Lit,
    pub term: Option<Term>,
    pub range: Range,
    /// The literals for `variable ≤ constant`, by increasing constant.
    atoms: Vec<(Int, Lit)>,
}

#[derive(Default)]
pub(crate) struct Arithmetic {
    pub arith: Arith,
    integers: Vec<Integer>,
    /// How much of the trail the simplex has seen.
    pub asserted: usize,
    choices: FxHashMap<(Lit, Linear, Linear), Var>,
    quotients: FxHashMap<(Linear, Int), Var>,
}

impl Arithmetic {
    #[inline]
    pub fn integer(&self, var: Var) -> &Integer {
        &self.integers[var.index()]
    }

    /// The simplex makes slack variables of its own, so the table may lag behind it.
    fn integer_mut(&mut self, var: Var) -> &mut Integer {
        let unknown =
            || Integer { presence: Lit::TRUE, term: None, range: Range::default(), atoms: Vec::new() };
        self.integers.resize_with(self.integers.len().max(var.index() + 1), unknown);
        &mut self.integers[var.index()]
    }
}

impl Integer {
    /// The strongest literal that `bound` implies.
    fn consequence(&self, bound: &Bound) -> Option<Lit> {
        let position = self.atoms.partition_point(|atom| atom.0 < bound.value);
        match bound.side {
            Side::Upper => Some(self.atoms.get(position)?.1),
            Side::Lower => Some(!self.atoms[position.checked_sub(1)?].1),
        }
    }
}

pub(crate) fn literals(core: Core) -> Conflict {
    core.into_iter().map(Lit::from_tag).collect()
}

impl Solver {
    /// An integer variable within a range that is not empty.
    pub fn new_integer(&mut self, range: Range) -> Var {
        self.new_integer_for(None, range)
    }

    pub(crate) fn new_integer_for(&mut self, term: Option<Term>, range: Range) -> Var {
        let var = self.arithmetic.arith.new_var_within(range.min.clone(), range.max.clone(), Lit::TRUE.tag());
        let presence = self.new_node(Node::Presence(var));
        self.sat.make_axiom(presence);
        *self.arithmetic.integer_mut(var) = Integer { presence, term, range, atoms: Vec::new() };
        var
    }

    /// Starts a new variable, on which nothing has been asserted, at a value within its range.
    pub fn suggest(&mut self, var: Var, value: Int) {
        self.arithmetic.arith.suggest(var, value);
    }

    /// The integer variable or foreign term that `var` stands for.
    pub fn term_of(&self, var: Var) -> Option<Term> {
        self.arithmetic.integer(var).term
    }

    /// A true literal that is relevant exactly when `var` is: the guard for the constraints that define `var`.
    pub fn presence(&self, var: Var) -> Lit {
        self.arithmetic.integer(var).presence
    }

    /// Limits on `linear` that follow from the ranges of its variables.
    pub fn range(&self, linear: &Linear) -> Range {
        let extreme = |least: bool| {
            linear.terms().iter().try_fold(linear.constant_part().clone(), |sum, (var, factor)| {
                let Range { min, max } = &self.arithmetic.integer(*var).range;
                Some(&sum + &(factor * if factor.is_positive() == least { min } else { max }.as_ref()?))
            })
        };
        Range { min: extreme(true), max: extreme(false) }
    }

    /// The literal for `linear ≤ 0`.
    pub fn non_positive(&mut self, linear: &Linear) -> Lit {
        let Range { min, max } = self.range(linear);
        if max.is_some_and(|max| !max.is_positive()) {
            return Lit::TRUE;
        }
        if min.is_some_and(|min| min.is_positive()) {
            return Lit::FALSE;
        }
        match self.arithmetic.arith.atom(linear) {
            arith::Atom::Constant(holds) => Lit::TRUE.signed(holds),
            arith::Atom::Bound(bound) => self.bound_literal(bound),
        }
    }

    pub(crate) fn bound_literal(&mut self, bound: Bound) -> Lit {
        if bound.side == Side::Lower {
            return !self.bound_literal(bound.negated());
        }
        let atoms = &self.arithmetic.integer_mut(bound.var).atoms;
        let position = match atoms.binary_search_by(|atom| atom.0.cmp(&bound.value)) {
            Ok(position) => return atoms[position].1,
            Err(position) => position,
        };
        let stronger = position.checked_sub(1).map_or(Lit::FALSE, |previous| atoms[previous].1);
        let weaker = atoms.get(position).map_or(Lit::TRUE, |atom| atom.1);
        let lit = self.new_node(Node::Bound(bound.clone()));
        self.arithmetic.integer_mut(bound.var).atoms.insert(position, (bound.value, lit));
        self.sat.add_clause(&[!stronger, lit]);
        self.sat.add_clause(&[!lit, weaker]);
        lit
    }

    pub fn at_most(&mut self, left: &Linear, right: &Linear) -> Lit {
        self.non_positive(&(left - right))
    }

    pub fn less(&mut self, left: &Linear, right: &Linear) -> Lit {
        !self.at_most(right, left)
    }

    pub fn equal(&mut self, left: &Linear, right: &Linear) -> Lit {
        let difference = left - right;
        let below = self.non_positive(&difference);
        let above = if below == Lit::FALSE { below } else { self.non_positive(&-&difference) };
        self.and(&[below, above])
    }

    /// The integer `ite`.
    pub fn select(&mut self, condition: Lit, then: &Linear, otherwise: &Linear) -> Linear {
        if !condition.is_positive() {
            return self.select(!condition, otherwise, then);
        }
        if condition == Lit::TRUE || then == otherwise {
            return then.clone();
        }
        let key = (condition, then.clone(), otherwise.clone());
        if let Some(&var) = self.arithmetic.choices.get(&key) {
            return var.into();
        }
        let var = self.new_integer(self.range(then).hull(self.range(otherwise)));
        let [is_then, is_otherwise] = [then, otherwise].map(|branch| self.equal(&var.into(), branch));
        let definition = self.ite(condition, is_then, is_otherwise);
        self.require_when(self.presence(var), definition);
        self.arithmetic.choices.insert(key, var);
        var.into()
    }

    /// The floor of `dividend / divisor`, for a positive divisor.
    pub fn quotient(&mut self, dividend: &Linear, divisor: &Int) -> Linear {
        let key = (dividend.clone(), divisor.clone());
        if let Some(&var) = self.arithmetic.quotients.get(&key) {
            return var.into();
        }
        let Range { min, max } = self.range(dividend);
        let [min, max] = [min, max].map(|limit| limit.map(|limit| limit.div_euclid(divisor)));
        let var = self.new_integer(Range { min, max });
        let multiple = Linear::from(var).times(divisor);
        for side in [self.at_most(&multiple, dividend), self.less(dividend, &multiple.plus(divisor.clone()))]
        {
            self.require_when(self.presence(var), side);
        }
        self.arithmetic.quotients.insert(key, var);
        var.into()
    }

    /// Whether `number` is a multiple of a positive divisor, as a single arithmetic literal.
    pub fn divides(&mut self, divisor: &Int, number: &Linear) -> Lit {
        let reduced = number.terms().iter().map(|(var, factor)| (*var, factor.rem_euclid(divisor)));
        let reduced = Linear::from_terms(reduced).plus(number.constant_part().rem_euclid(divisor));
        if let Some(remainder) = reduced.as_constant() {
            return Lit::TRUE.signed(remainder.is_zero());
        }
        let rounded = self.quotient(&reduced, divisor).times(divisor);
        self.at_most(&reduced, &rounded)
    }

    fn bound_of(&self, lit: Lit) -> Option<Bound> {
        let Node::Bound(bound) = &self.nodes[lit.var()] else { return None };
        Some(if lit.is_positive() { bound.clone() } else { bound.negated() })
    }

    /// For an arithmetic literal, an expression that is at most zero exactly when it holds.
    pub(crate) fn inequality(&self, lit: Lit) -> Option<Linear> {
        let Bound { var, side, value } = self.bound_of(lit)?;
        let excess =
            self.arithmetic.arith.definition(var).cloned().unwrap_or_else(|| var.into()).plus(-&value);
        Some(if side == Side::Upper { excess } else { -&excess })
    }

    /// Passes new literals to the simplex, checks them over the rationals, and implies what its rows give.
    pub(crate) fn propagate_arithmetic(&mut self) -> Ticked<Result<(), Conflict>> {
        while let Some(&lit) = self.sat.trail().get(self.arithmetic.asserted) {
            self.arithmetic.asserted += 1;
            if let Some(bound) = self.bound_of(lit)
                && let Err(core) = self.arithmetic.arith.assert_bound(bound, lit.tag())
            {
                return Ok(Err(literals(core)));
            }
        }
        let Arithmetic { arith, integers, .. } = &mut self.arithmetic;
        if let Err(core) = arith.check_rational()? {
            return Ok(Err(literals(core)));
        }
        if !self.schedule.is_hard() {
            return Ok(Ok(()));
        }
        let sat = &mut self.sat;
        let rows = arith.propagate(|bound, reasons| {
            let consequence = integers.get(bound.var.index()).and_then(|integer| integer.consequence(bound));
            if let Some(lit) = consequence.filter(|&lit| sat.value(lit).is_none()) {
                sat.imply(lit, reasons.map(Lit::from_tag));
            }
        });
        charge(rows)?;
        Ok(Ok(()))
    }
}
