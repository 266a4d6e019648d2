//! The clauses that define a connective.

use plait_check::{Function, Sort, Term};

use super::{Proof, Reason, StepId};
use crate::lemma::schema;
use crate::store::Store;

pub fn is_connective(store: &Store, formula: Term) -> bool {
    match store.function(formula) {
        Some(Function::And) => true,
        Some(Function::Equal | Function::Ite) => store.terms.sort(store.terms.args(formula)[1]) == Sort::Bool,
        _ => false,
    }
}

impl Proof {
    /// `gate` is a connective without a sign.
    pub(super) fn define(&mut self, store: &Store, gate: Term) -> Vec<StepId> {
        let mut by_schema = |clause: [Term; 3], axiom| self.add(clause.into(), Reason::Axiom(axiom));
        if let Some([p, q]) = store.matching(gate, Function::Equal) {
            vec![
                by_schema([!gate, !p, q], schema("iff-forward", [p, q])),
                by_schema([!gate, !q, p], schema("iff-forward", [q, p])),
                by_schema([gate, !p, !q], schema("iff-both", [p, q])),
                by_schema([gate, p, q], schema("iff-both", [!p, !q])),
            ]
        } else if let Some([condition, then, otherwise]) = store.matching(gate, Function::Ite) {
            let branch = |[c, p, q]: [Term; 3]| {
                [
                    by_schema([!c, !p, gate], schema("ite-then-true", [c, p, q])),
                    by_schema([!c, !gate, p], schema("ite-then-false", [c, p, q])),
                ]
            };
            [[condition, then, otherwise], [!condition, otherwise, then]]
                .into_iter()
                .flat_map(branch)
                .collect()
        } else {
            let args = store.terms.args(gate);
            let all = args.iter().map(|&arg| !arg).chain([gate]).collect();
            let clauses = args.iter().map(|&arg| vec![!gate, arg]).chain([all]);
            clauses.map(|clause| self.add(clause, Reason::And(gate))).collect()
        }
    }
}
