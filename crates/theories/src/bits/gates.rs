//! Gates as Boolean terms. The store shares equal ones, so each has one spelling, and folds what is known.

use plait_budget::{Stop, Ticked, charge};
use plait_term::{Op, Term, Terms};

/// In the whole store; the SAT solver would take no more.
const MOST_TERMS: usize = 4_000_000;
const TICKS_PER_BIT: usize = 8;

pub(super) struct Gates<'a>(pub &'a mut Terms);

impl Gates<'_> {
    /// Accounts for a few gates on each of so many bits.
    pub fn charge(&self, bits: usize) -> Ticked<()> {
        if self.0.count() + bits > MOST_TERMS {
            return Err(Stop::Limit("the circuits for bit-vectors would have more than 4 million gates"));
        }
        charge(TICKS_PER_BIT * bits)
    }

    pub fn not(&mut self, bit: Term) -> Term {
        self.0.not(bit)
    }

    pub fn and(&mut self, left: Term, right: Term) -> Term {
        if left == right {
            left
        } else if self.0.unsigned(left).0 == self.0.unsigned(right).0 {
            Term::FALSE
        } else {
            self.0.and(&[left.min(right), left.max(right)])
        }
    }

    pub fn or(&mut self, left: Term, right: Term) -> Term {
        let (left, right) = (self.not(left), self.not(right));
        let neither = self.and(left, right);
        self.not(neither)
    }

    pub fn xor(&mut self, left: Term, right: Term) -> Term {
        match (self.0.as_bool(left), self.0.as_bool(right)) {
            (Some(flips), _) => self.0.signed(right, !flips),
            (_, Some(flips)) => self.0.signed(left, !flips),
            _ => {
                let ((left, left_sign), (right, right_sign)) =
                    (self.0.unsigned(left), self.0.unsigned(right));
                let same = self.0.eq(left, right);
                self.0.signed(same, left_sign != right_sign)
            }
        }
    }

    pub fn same(&mut self, left: Term, right: Term) -> Term {
        let differ = self.xor(left, right);
        self.not(differ)
    }

    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        if let Some([condition]) = self.0.matching(condition, Op::Not) {
            return self.ite(condition, otherwise, then);
        }
        match (then, otherwise) {
            _ if then == otherwise || self.0.is_constant(condition) => self.0.ite(condition, then, otherwise),
            (Term::TRUE, _) => self.or(condition, otherwise),
            (_, Term::FALSE) => self.and(condition, then),
            (Term::FALSE, _) => {
                let denied = self.not(condition);
                self.and(denied, otherwise)
            }
            (_, Term::TRUE) => {
                let denied = self.not(condition);
                self.or(denied, then)
            }
            _ if self.0.unsigned(then).0 == self.0.unsigned(otherwise).0 => self.xor(condition, otherwise),
            _ => self.0.ite(condition, then, otherwise),
        }
    }

    /// The sum of three bits, and its carry.
    pub fn full_adder(&mut self, mut bits: [Term; 3]) -> (Term, Term) {
        // The constants are the oldest terms, so they come first, where they fold.
        bits.sort_unstable();
        let [first, second, third] = bits;
        let differ = self.xor(first, second);
        let carry = match first {
            Term::FALSE => self.and(second, third),
            Term::TRUE => self.or(second, third),
            _ => self.ite(differ, third, first),
        };
        (self.xor(differ, third), carry)
    }
}
