//! Quantifiers. An existential is a negated universal, and a bound variable is an ordinary one that occurs only
//! under its binder.

use crate::{Args, Op, Term, Terms};

/// The parts of a universal formula.
#[derive(Clone, Debug)]
pub struct Quantifier {
    pub variables: Args,
    pub body: Term,
    /// Each is an [`Op::Trigger`]. They are hints, without a meaning.
    pub triggers: Args,
}

impl Terms {
    pub fn forall(&mut self, variables: &[Term], body: Term, triggers: &[Term]) -> Term {
        if variables.is_empty() || self.is_ground(body) {
            return body;
        }
        self.app(Op::Forall(variables.len() as u32), &[variables, &[body], triggers].concat())
    }

    pub fn exists(&mut self, variables: &[Term], body: Term, triggers: &[Term]) -> Term {
        let denied = self.not(body);
        let never = self.forall(variables, denied, triggers);
        self.not(never)
    }

    pub fn as_forall(&self, term: Term) -> Option<Quantifier> {
        let Op::Forall(count) = self.op(term) else { return None };
        let (variables, rest) = self.args(term).split_at(count as usize);
        Some(Quantifier { variables: variables.into(), body: rest[0], triggers: rest[1..].into() })
    }
}
