//! Terms as the library's user holds them.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::Sort;

/// A term of one [`Solver`](crate::Solver). It is cheap to clone, and stays valid for as long as it is held.
#[derive(Clone)]
pub struct Term(Arc<Slot>);

struct Slot {
    /// Identifies the solver.
    owner: Arc<()>,
    sort: Sort,
    /// Changes when the solver compacts its store.
    term: Mutex<plait_term::Term>,
}

impl Slot {
    fn term(&self) -> std::sync::MutexGuard<'_, plait_term::Term> {
        self.term.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Term {
    /// The sort of its values.
    pub fn sort(&self) -> Sort {
        self.0.sort
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Term({})", self.sort())
    }
}

/// The terms that a solver has handed out, which are roots for its garbage collection.
#[derive(Default)]
pub(crate) struct Handles {
    owner: Arc<()>,
    slots: Vec<Weak<Slot>>,
}

impl Handles {
    pub fn lend(&mut self, term: plait_term::Term, sort: Sort) -> Term {
        if self.slots.len() == self.slots.capacity() {
            self.slots.retain(|slot| slot.strong_count() > 0);
            self.slots.reserve(self.slots.len());
        }
        let slot = Arc::new(Slot { owner: self.owner.clone(), sort, term: Mutex::new(term) });
        self.slots.push(Arc::downgrade(&slot));
        Term(slot)
    }

    /// `None` for a term of another solver.
    pub fn resolve(&self, term: &Term) -> Option<plait_term::Term> {
        Arc::ptr_eq(&term.0.owner, &self.owner).then(|| *term.0.term())
    }

    pub fn visit_terms(&mut self, visit: &mut impl FnMut(&mut plait_term::Term)) {
        self.slots.iter().filter_map(Weak::upgrade).for_each(|slot| visit(&mut slot.term()));
    }
}
