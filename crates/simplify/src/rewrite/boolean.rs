//! Connectives, `ite`, and equality by sort.

use plait_budget::{Ticked, charge};
use plait_rules::table::rewrites as rule;
use plait_rules::{detail, log};
use plait_term::{Args, Op, Sort, Term};

use super::builder::{Builder, Rewritten, normal_form};

/// A longer junction inside another stays nested, so that a chain of them costs linear time.
const MAX_SPLICED_JUNCTION: usize = 64;

impl Builder<'_> {
    pub(super) fn rewrite_junction(&mut self, term: Term, op: Op, args: &[Term]) -> Rewritten {
        match self.flat_junction(op, args)? {
            Ok(flat) => normal_form(rule::CONNECTIVE_FORM, term, flat),
            Err(_) => Ok(Some(Term::from_bool(op == Op::Or))),
        }
    }

    /// `and` or `or`, as a part of another rule's result.
    pub(super) fn junction(&mut self, op: Op, args: &[Term]) -> Ticked<Term> {
        Ok(self.flat_junction(op, args)?.unwrap_or_else(|atom| {
            log::describe(|| detail![atom, " meets its negation"]);
            Term::from_bool(op == Op::Or)
        }))
    }

    /// The operands in the order given, or else an atom that occurs with both signs.
    fn flat_junction(&mut self, op: Op, args: &[Term]) -> Ticked<Result<Term, Term>> {
        let absorbing = Term::from_bool(op == Op::Or);
        let mut flat = Args::new();
        for &arg in args {
            match self.terms.op(arg) {
                Op::Bool(_) if arg == absorbing => return Ok(Ok(absorbing)),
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
            if atom == next_atom && sign != next_sign && rule::COMPLEMENTARY_OPERANDS.applies() {
                return Ok(Err(atom));
            } else if (atom, sign) == (next_atom, next_sign) {
                flat[position] = self.not(absorbing);
            }
        }
        Ok(Ok(if op == Op::And { self.terms.and(&flat) } else { self.terms.or(&flat) }))
    }

    pub(super) fn rewrite_ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Rewritten {
        if let Some(holds) = self.terms.as_bool(condition) {
            rule::SHORT_CIRCUIT.require()?;
            return Ok(Some(if holds { then } else { otherwise }));
        }
        if then == otherwise {
            rule::EQUAL_BRANCHES.require()?;
            return Ok(Some(then));
        }
        if let (atom, false) = self.terms.unsigned(condition)
            && rule::ITE_NEGATED_CONDITION.applies()
        {
            return self.ite(atom, otherwise, then).map(Some);
        }
        let selected = |branch: Term, holds: bool| match self.terms.matching(branch, Op::Ite) {
            Some([inner, yes, no]) if inner == condition => [no, yes][usize::from(holds)],
            _ => branch,
        };
        let branches = (selected(then, true), selected(otherwise, false));
        if branches != (then, otherwise) && rule::ITE_NESTED_CONDITION.applies() {
            return self.ite(condition, branches.0, branches.1).map(Some);
        }
        let denied = self.not(condition);
        let valued = |branch: Term, holds: bool| match branch == condition || branch == denied {
            true => Term::from_bool(holds == (branch == condition)),
            false => branch,
        };
        let branches = (valued(then, true), valued(otherwise, false));
        if branches != (then, otherwise) && rule::ITE_CONDITION_AS_BRANCH.applies() {
            return self.ite(condition, branches.0, branches.1).map(Some);
        }
        let (op, operands) = match (self.terms.as_bool(then), self.terms.as_bool(otherwise)) {
            (Some(true), _) => (Op::Or, [condition, otherwise]),
            (Some(false), _) => (Op::And, [denied, otherwise]),
            (_, Some(true)) => (Op::Or, [denied, then]),
            (_, Some(false)) => (Op::And, [condition, then]),
            _ => return Ok(None),
        };
        rule::ITE_BOOLEAN_BRANCH.applies().then(|| self.junction(op, &operands)).transpose()
    }

    pub(super) fn rewrite_eq(&mut self, left: Term, right: Term) -> Rewritten {
        if left == right {
            rule::EQUAL_SIDES.require()?;
            return Ok(Some(Term::TRUE));
        }
        let result = match self.terms.sort(left) {
            Sort::Bool => self.equivalence(left, right),
            Sort::Int => self.integer_equation(left, right)?,
            Sort::String => self.word_equation(left, right)?,
            Sort::RegLan => return self.language_equation(left, right),
            other => unreachable!("{other:?} is not a core sort"),
        };
        // An equation that stays has its sides in the store's order.
        Ok(result.or_else(|| Some(self.terms.eq(left, right))))
    }

    fn equivalence(&mut self, left: Term, right: Term) -> Option<Term> {
        for (side, other) in [(left, right), (right, left)] {
            if let Some(value) = self.terms.as_bool(side)
                && rule::IFF_CONSTANT.applies()
            {
                return Some(self.terms.signed(other, value));
            }
        }
        let ((left, left_sign), (right, right_sign)) =
            (self.terms.unsigned(left), self.terms.unsigned(right));
        (!(left_sign && right_sign) && rule::IFF_NEGATION.applies()).then(|| {
            let equal = self.terms.eq(left, right);
            self.terms.signed(equal, left_sign == right_sign)
        })
    }
}
