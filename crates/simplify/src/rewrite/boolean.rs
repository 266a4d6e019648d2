//! Connectives, `ite`, and equality by sort.

use plait_budget::{Ticked, charge};
use plait_term::{Args, Op, Sort, Term};

use super::{Rewritten, Rules};

/// A longer junction inside another stays nested, so that a chain of them costs linear time.
const MAX_SPLICED_JUNCTION: usize = 64;

impl Rules<'_> {
    /// `and` or `or`: flat, without repeats, and in the order given.
    pub(super) fn junction(&mut self, op: Op, args: &[Term]) -> Ticked<Term> {
        let absorbing = Term::from_bool(op == Op::Or);
        let mut flat = Args::new();
        for &arg in args {
            match self.terms.op(arg) {
                Op::Bool(_) if arg == absorbing => return Ok(absorbing),
                Op::Bool(_) => {}
                nested if nested == op && self.terms.args(arg).len() <= MAX_SPLICED_JUNCTION => {
                    flat.extend_from_slice(self.terms.args(arg));
                }
                _ => flat.push(arg),
            }
        }
        charge(flat.len())?;
        let mut sorted: Vec<_> =
            flat.iter().enumerate().map(|(at, &arg)| (self.terms.unsigned(arg), at)).collect();
        sorted.sort_unstable();
        for pair in sorted.windows(2) {
            let (((atom, sign), _), ((next_atom, next_sign), position)) = (pair[0], pair[1]);
            if atom == next_atom && sign != next_sign {
                return Ok(absorbing);
            } else if atom == next_atom {
                flat[position] = self.not(absorbing);
            }
        }
        Ok(if op == Op::And { self.terms.and(&flat) } else { self.terms.or(&flat) })
    }

    pub(super) fn rewrite_ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Rewritten {
        if let (atom, false) = self.terms.unsigned(condition) {
            return self.ite(atom, otherwise, then).map(Some);
        }
        let under = |branch: Term, holds: bool| match self.terms.matching(branch, Op::Ite) {
            Some([inner, yes, no]) if inner == condition => [no, yes][usize::from(holds)],
            _ if self.terms.unsigned(branch).0 == condition => {
                Term::from_bool(holds == (branch == condition))
            }
            _ => branch,
        };
        let (then, otherwise) = (under(then, true), under(otherwise, false));
        let denied = self.not(condition);
        Ok(Some(match (self.terms.as_bool(then), self.terms.as_bool(otherwise)) {
            (Some(true), _) => self.or(&[condition, otherwise])?,
            (Some(false), _) => self.and(&[denied, otherwise])?,
            (_, Some(true)) => self.or(&[denied, then])?,
            (_, Some(false)) => self.and(&[condition, then])?,
            _ => self.terms.ite(condition, then, otherwise),
        }))
    }

    pub(super) fn rewrite_eq(&mut self, left: Term, right: Term) -> Rewritten {
        if left == right {
            return Ok(Some(Term::TRUE));
        }
        match self.terms.sort(left) {
            Sort::Bool => Ok(Some(self.equivalence(left, right))),
            Sort::Int => self.integer_equation(left, right).map(Some),
            Sort::String => self.word_equation(left, right).map(Some),
            Sort::RegLan => self.language_equation(left, right),
        }
    }

    fn equivalence(&mut self, left: Term, right: Term) -> Term {
        match (self.terms.as_bool(left), self.terms.as_bool(right)) {
            (Some(value), _) => self.terms.signed(right, value),
            (_, Some(value)) => self.terms.signed(left, value),
            _ => {
                let ((left, left_sign), (right, right_sign)) =
                    (self.terms.unsigned(left), self.terms.unsigned(right));
                let equal = self.terms.eq(left, right);
                self.terms.signed(equal, left_sign == right_sign)
            }
        }
    }
}
