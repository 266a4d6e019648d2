//! The applications of functions about which nothing is known but that they are functions.

use indexmap::IndexMap;
use plait_term::{Args, Op, Term};
use rustc_hash::FxBuildHasher;

/// The arguments of each application of one operator, and the variable for its result.
pub(crate) type Graph = IndexMap<Args, Term, FxBuildHasher>;

#[derive(Default)]
pub(crate) struct Applications(IndexMap<Op, Graph, FxBuildHasher>);

impl Applications {
    pub fn find(&self, op: Op, args: &[Term]) -> Option<Term> {
        self.0.get(&op)?.get(args).copied()
    }

    pub fn insert(&mut self, op: Op, args: &[Term], result: Term) {
        self.0.entry(op).or_default().insert(args.into(), result);
    }

    pub fn of(&self, op: Op) -> impl Iterator<Item = (&Args, Term)> {
        self.0.get(&op).into_iter().flatten().map(|(args, &result)| (args, result))
    }

    pub fn graphs(&self) -> impl Iterator<Item = (Op, &Graph)> {
        self.0.iter().map(|(&op, graph)| (op, graph))
    }
}
