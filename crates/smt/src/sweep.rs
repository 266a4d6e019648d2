//! A greedy search for a model of a component with very many variables, in time linear in its size.
//!
//! Such components are mostly long chains of loose constraints, on which every engine is quadratic or worse. The
//! sweep takes the variables in order of age, a few at a time, and solves the assertions in which they are the
//! newest, with all older variables pinned. It gives up at the first block that fails, and never concludes `unsat`.

use plait_budget::{Ticked, with_fuel};
use plait_portfolio::Decision;
use plait_rules::table::query::SWEEP;
use plait_term::{Evaluator, Model, Term, TermMap};

use crate::query::Query;

/// The engines are quick enough on fewer variables, or on fewer assertions.
const FEWEST: usize = 500;
/// Variables that are solved together.
const BLOCK: usize = 8;
/// Bounds the waste when blocks are hard, or all share one large term.
const FUEL_PER_TERM: u64 = 2000;

impl Query<'_> {
    /// A model that the evaluator has accepted, if the sweep finds one.
    pub fn sweep(&mut self, component: &[Term]) -> Ticked<Option<Model>> {
        if component.len() < FEWEST {
            return Ok(None);
        }
        let mut newest: TermMap<Option<Term>> = TermMap::default();
        for term in self.terms.post_order(component)? {
            let inner = self.terms.args(term).iter().filter_map(|arg| newest[arg]).max();
            newest.insert(term, if self.terms.is_var(term) { Some(term) } else { inner });
        }
        let mut ordered = component.to_vec();
        ordered.sort_by_key(|assertion| newest[assertion]);
        let by_variable: Vec<&[Term]> = ordered.chunk_by(|a, b| newest[a] == newest[b]).collect();
        if by_variable.len() < FEWEST || !SWEEP.applies() {
            return Ok(None);
        }
        let mut model = Model::default();
        let swept = with_fuel(FUEL_PER_TERM * newest.len() as u64, || {
            for block in by_variable.chunks(BLOCK) {
                if !self.extend(&mut model, &block.concat())? {
                    return Ok(false);
                }
            }
            Ok(Evaluator::first_unsatisfied(self.terms, &model, component)?.is_none())
        })?;
        Ok((swept == Some(true)).then_some(model))
    }

    /// Gives values to the variables of the block that have none yet.
    fn extend(&mut self, model: &mut Model, block: &[Term]) -> Ticked<bool> {
        let (mut pins, mut free) = (TermMap::default(), Vec::new());
        for variable in self.terms.variables(block)? {
            match model.get(variable) {
                Some(value) => _ = pins.insert(variable, self.terms.constant(value)),
                None => free.push(variable),
            }
        }
        let pinned = block.iter().map(|&assertion| self.terms.substitute(assertion, &mut pins));
        let pinned = pinned.collect::<Ticked<Vec<Term>>>()?;
        let Decision::Sat(values) = self.decide_if_easy(&pinned)? else { return Ok(false) };
        for variable in free {
            let default = || self.terms.default_value(self.terms.sort(variable));
            model.set(variable, values.get(variable).cloned().unwrap_or_else(default));
        }
        Ok(true)
    }
}
