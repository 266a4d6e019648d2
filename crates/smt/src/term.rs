//! Terms as the library's user holds them.

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::{AnySort, Error, Sort};

/// A term of one [`Solver`](crate::Solver), of any sort. It is cheap to clone, and stays valid for as long as it is held.
#[derive(Clone)]
pub struct Expr(Arc<Slot>);

/// An [`Expr`] that has one of the four sorts of strings and integers. It can be passed wherever one is wanted.
#[derive(Clone)]
pub struct Term(Expr, Sort);

struct Slot {
    /// Identifies the solver.
    owner: Arc<()>,
    sort: AnySort,
    /// Changes when the solver compacts its store.
    term: Mutex<plait_term::Term>,
}

impl Slot {
    fn term(&self) -> std::sync::MutexGuard<'_, plait_term::Term> {
        self.term.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Expr {
    /// The sort of its values.
    pub fn sort(&self) -> &AnySort {
        &self.0.sort
    }
}

impl Term {
    /// The sort of its values.
    pub fn sort(&self) -> Sort {
        self.1
    }
}

impl Deref for Term {
    type Target = Expr;

    fn deref(&self) -> &Expr {
        &self.0
    }
}

impl From<Term> for Expr {
    fn from(term: Term) -> Expr {
        term.0
    }
}

impl TryFrom<Expr> for Term {
    type Error = Error;

    fn try_from(expr: Expr) -> Result<Term, Error> {
        match *expr.sort() {
            AnySort::Core(sort) => Ok(Term(expr, sort)),
            ref other => Err(Error::new(format!("a `Term` cannot have the sort {other}; an `Expr` can"))),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Expr({})", self.sort())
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
    pub fn lend(&mut self, term: plait_term::Term, sort: AnySort) -> Expr {
        if self.slots.len() == self.slots.capacity() {
            self.slots.retain(|slot| slot.strong_count() > 0);
            self.slots.reserve(self.slots.len());
        }
        let slot = Arc::new(Slot { owner: self.owner.clone(), sort, term: Mutex::new(term) });
        self.slots.push(Arc::downgrade(&slot));
        Expr(slot)
    }

    pub fn lend_core(&mut self, term: plait_term::Term, sort: Sort) -> Term {
        Term(self.lend(term, sort.into()), sort)
    }

    /// `None` for a term of another solver.
    pub fn resolve(&self, expr: &Expr) -> Option<plait_term::Term> {
        Arc::ptr_eq(&expr.0.owner, &self.owner).then(|| *expr.0.term())
    }

    pub fn visit_terms(&mut self, visit: &mut impl FnMut(&mut plait_term::Term)) {
        self.slots.iter().filter_map(Weak::upgrade).for_each(|slot| visit(&mut slot.term()));
    }
}
