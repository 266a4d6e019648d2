//! Proving that a cost has no least value, by an infinite family of models that starts from one.
//!
//! Model number `k` inserts `k` copies of a loop before some [`letters`] of the strings, and moves each integer
//! along a [`slope`]. A walk over the goals collects linear conditions on the numbers of copies and on the slopes,
//! under which every atom that the first model relies on keeps its truth value for infinitely many `k`. If the
//! conditions can be met with a falling cost, the cost is unbounded. What the walk does not understand, it keeps
//! as it is in the first model, so a failure proves nothing.

mod formulas;
mod integers;
mod letters;
mod slope;
mod strings;

use dashu_int::IBig;
use plait_budget::Ticked;
use plait_portfolio::Decision;
use plait_rules::table::query::PUMP_RAY;
use plait_term::{Evaluator, Model, Op, Sort, Term, TermMap, TermSet, Terms, Value};

use crate::probe::Probe;
use letters::{Letter, Letters};
use slope::Slope;

pub(super) fn is_unbounded(probe: &mut Probe, cost: Term) -> bool {
    let proof = probe.inspect(|query, goals, model| {
        if !PUMP_RAY.is_on() || Evaluator::first_unsatisfied(query.terms, model, goals)?.is_some() {
            return Ok(false);
        }
        let cost = query.expander.term(query.terms, goals, cost)?;
        let conditions = Walk::new(query.terms, model).conditions(goals, cost)?;
        Ok(matches!(query.decide(&conditions)?, Decision::Sat(_)) && PUMP_RAY.applies())
    });
    proof == Ok(true)
}

struct Walk<'w> {
    terms: &'w mut Terms,
    model: &'w Model,
    evaluator: Evaluator,
    letters: Letters,
    conditions: Vec<Term>,
    /// The formulas that keep their truth values.
    kept: TermSet,
    /// The terms whose variables all keep their values.
    still: TermSet,
    slopes: TermMap<Slope>,
    spellings: TermMap<Vec<Letter>>,
    /// The digits of each numeral from the first that is not zero, and the fast slope of its value.
    numerals: Vec<(Vec<Letter>, Term)>,
}

impl<'w> Walk<'w> {
    fn new(terms: &'w mut Terms, model: &'w Model) -> Walk<'w> {
        Walk {
            terms,
            model,
            evaluator: Evaluator::default(),
            letters: Letters::default(),
            conditions: Vec::new(),
            kept: TermSet::default(),
            still: TermSet::default(),
            slopes: TermMap::default(),
            spellings: TermMap::default(),
            numerals: Vec::new(),
        }
    }

    fn conditions(mut self, goals: &[Term], cost: Term) -> Ticked<Vec<Term>> {
        self.fix_definitions([goals, &[cost]].concat())?;
        goals.iter().try_for_each(|&goal| self.keep(goal))?;
        let falls = self.slope(cost)?.falls(self.terms);
        self.conditions.push(falls);
        self.let_one_numeral_grow();
        self.conditions.extend(self.letters.pumps(self.terms)?);
        Ok(self.conditions)
    }

    fn value(&mut self, term: Term) -> Ticked<Value> {
        self.evaluator.value(self.terms, self.model, term)
    }

    fn integer(&mut self, term: Term) -> Ticked<IBig> {
        Ok(self.value(term)?.int().clone())
    }

    /// Keeps the value of a term of any sort.
    fn fix(&mut self, term: Term) -> Ticked<()> {
        let sort = self.terms.sort(term);
        if sort == Sort::Bool {
            self.keep(term)
        } else if sort == Sort::Int {
            self.slope(term).map(|slope| self.require_equal(slope, Slope::LEVEL))
        } else if sort == Sort::String {
            self.spell(term).map(|letters| self.letters.freeze(&letters))
        } else {
            self.fix_variables(term)
        }
    }

    fn fix_arguments(&mut self, term: Term) -> Ticked<()> {
        self.terms.copy_args(term).iter().try_for_each(|&argument| self.fix(argument))
    }

    /// Keeps the value of a term whatever its operators mean. Only integers and strings ever move.
    fn fix_variables(&mut self, term: Term) -> Ticked<()> {
        for part in self.terms.post_order_except(&[term], |part| self.still.contains(&part))? {
            self.still.insert(part);
            if self.terms.is_var(part) && [Sort::Int, Sort::String].contains(&self.terms.sort(part)) {
                self.fix(part)?;
            }
        }
        Ok(())
    }

    /// Makes each call under the roots depend on its arguments alone: a function's body may mention constants.
    fn fix_definitions(&mut self, mut roots: Vec<Term>) -> Ticked<()> {
        let mut visited = TermSet::default();
        while let Some(root) = roots.pop() {
            for part in self.terms.post_order_except(&[root], |part| visited.contains(&part))? {
                visited.insert(part);
                if let Op::Call(function) = self.terms.op(part)
                    && let Some(definition) = self.terms.recursive(function).or(self.model.fallback(function))
                {
                    let body = definition.body;
                    roots.push(body);
                    self.fix_variables(body)?;
                }
            }
        }
        Ok(())
    }

    fn require_equal(&mut self, left: Slope, right: Slope) {
        let level = left.minus(self.terms, right).is_level(self.terms);
        self.conditions.push(level);
    }

    /// Makes sure that `low` does not gain on `high` in the end.
    fn require_below(&mut self, low: Slope, high: Slope) {
        let gains = high.minus(self.terms, low).falls(self.terms);
        self.conditions.push(self.terms.not(gains));
    }
}
