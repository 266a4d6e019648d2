//! Guesses for a model in which many applications have the same arguments.

use indexmap::IndexMap;
use plait_budget::Ticked;
use plait_term::{Op, Sort, Term};
use rustc_hash::FxBuildHasher;

use crate::round::Round;

/// Engines give free variables the same value, and lemmas would take a round for each pair of them. Either of these two
/// guesses sets them all apart at once.
#[derive(Default)]
pub(super) struct Crowds {
    /// For an argument, that it is a little way from its value.
    pins: IndexMap<Term, Term, FxBuildHasher>,
    /// That one argument is below the next, or shorter.
    orders: Vec<Term>,
}

impl Crowds {
    pub fn guess(self, round: &mut Round) {
        round.guess(&self.pins.into_values().collect::<Vec<_>>());
        round.guess(&self.orders);
    }

    pub fn separate(&mut self, round: &mut Round, left: &[Term], right: &[Term]) -> Ticked<()> {
        let Some((&left, &right)) = left.iter().zip(right).find(|(left, right)| left != right) else {
            return Ok(());
        };
        let (value, terms) = (round.value(right)?, round.terms());
        let (sort, here) = (terms.sort(right), terms.constant(&value));
        let step = terms.nth_constant(sort, self.pins.len() as u64 + 1)?;
        let (moved, measure) = match sort {
            Sort::Int => (terms.add(&[here, step]), None),
            Sort::String => (terms.concat(&[here, step]), Some(Op::Len)),
            Sort::Scalar(_) => (step, Some(Op::Number)),
            Sort::Bool | Sort::RegLan => return Ok(()),
            Sort::Real | Sort::BitVec(_) | Sort::Datatype(_) | Sort::Array(_) | Sort::Seq(_) => (step, None),
        };
        if !terms.is_constant(right) {
            self.pins.entry(right).or_insert_with(|| terms.eq(right, moved));
        }
        if sort == Sort::Int || measure.is_some() {
            let [left, right] = [left, right].map(|arg| measure.map_or(arg, |op| terms.app(op, &[arg])));
            self.orders.push(terms.lt(left, right));
        }
        Ok(())
    }
}
