//! The clauses that the search adds by itself, for someone who will justify them.

use crate::Lit;

/// A clause that follows from arithmetic alone, or by unit propagation from all that came before it.
#[derive(Clone, Debug)]
pub enum Derived {
    Arithmetic(Vec<Lit>),
    Learnt(Vec<Lit>),
}

/// It records nothing until it is opened.
#[derive(Default)]
pub(crate) struct Journal(pub Option<Vec<Derived>>);

impl Journal {
    #[inline]
    pub fn record(&mut self, clause: impl FnOnce() -> Derived) {
        if let Some(clauses) = &mut self.0 {
            clauses.push(clause());
        }
    }
}
