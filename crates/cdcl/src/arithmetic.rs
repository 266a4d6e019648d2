//! Linear integer arithmetic as the built-in theory.
//!
//! Every arithmetic atom is an upper bound on one variable of the simplex, and its negation the next lower
//! bound. The atoms of a variable imply each other through binary clauses between neighbours; the simplex
//! implies atoms of other variables through its rows. An equality is the conjunction of two atoms.

use plait_arith::{self as arith, Bound, Core, Int, Linear, Side, Var};
use plait_budget::{Ticked, charge};
use plait_rules::log;
use plait_rules::table::search::{ARITHMETIC_CONFLICT, PROPAGATE_BOUND};
use plait_term::Term;

use crate::sat::Conflict;
use crate::state::{Arithmetic, Inputs, Integer, Node};
use crate::{Derived, Lit, Range, Solver};

impl Solver {
    /// The conflict among the literals of a core of the simplex.
    pub(crate) fn refute_bounds(&mut self, core: Core) -> Ticked<Conflict> {
        let lits: Conflict = core.into_iter().map(Lit::from_tag).collect();
        ARITHMETIC_CONFLICT.require()?;
        log::describe(|| self.spell_all(&lits));
        self.journal.record(|| Derived::Arithmetic(lits.iter().map(|&lit| !lit).collect()));
        Ok(lits)
    }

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
        for clause in [[!stronger, lit], [!lit, weaker]] {
            self.sat.add_clause(&clause);
            self.journal.record(|| Derived::Arithmetic(clause.into()));
        }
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
    pub fn inequality(&self, lit: Lit) -> Option<Linear> {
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
                return self.refute_bounds(core).map(Err);
            }
        }
        let Arithmetic { arith, integers, .. } = &mut self.arithmetic;
        if let Err(core) = arith.check_rational()? {
            return self.refute_bounds(core).map(Err);
        }
        if !self.schedule.is_hard() {
            return Ok(Ok(()));
        }
        let (sat, journal) = (&mut self.sat, &mut self.journal);
        let rows = arith.propagate(|bound, reasons| {
            let consequence = integers.get(bound.var.index()).and_then(|integer| integer.consequence(bound));
            if let Some(lit) =
                consequence.filter(|&lit| sat.value(lit).is_none() && PROPAGATE_BOUND.applies())
            {
                let premises: Inputs = reasons.map(Lit::from_tag).collect();
                journal.record(|| {
                    Derived::Arithmetic(premises.iter().map(|&premise| !premise).chain([lit]).collect())
                });
                sat.imply(lit, premises);
            }
        });
        charge(rows)?;
        Ok(Ok(()))
    }
}
