//! The rules that need no automata. Each assumes that all literals of a clause are false, and refutes that.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Checked, invalid};
use crate::function::{Function, Sort};
use crate::terms::{Op, Term, Terms};

/// The literals that are false: those of the clause, and `false`.
pub(crate) struct Falsified(FxHashSet<Term>);

pub(crate) fn require(condition: bool, otherwise: &str) -> Checked<()> {
    if condition { Ok(()) } else { invalid(otherwise) }
}

impl Falsified {
    pub fn new(clause: &[Term]) -> Falsified {
        Falsified(clause.iter().copied().chain([Term::FALSE]).collect())
    }

    fn has(&self, literal: Term) -> bool {
        self.0.contains(&literal)
    }

    /// Whether `term` is an `and` whose arguments are all true.
    fn makes_arguments_true(&self, terms: &Terms, term: Term) -> bool {
        is_and(terms, term) && terms.args(term).iter().all(|&arg| self.has(!arg))
    }

    pub fn assume(&self, premises: &FxHashSet<Term>) -> Checked<()> {
        require(
            self.0.iter().any(|literal| premises.contains(literal)),
            "no literal is a premise of the check",
        )
    }

    pub fn and(&self, terms: &mut Terms, gate: Term) -> Checked<()> {
        require(is_and(terms, gate), "the term is not an `and`")?;
        terms.budget.charge(terms.args(gate).len() / 4)?;
        require(
            (self.has(!gate) && terms.args(gate).iter().any(|&arg| self.has(arg)))
                || (self.has(gate) && self.makes_arguments_true(terms, gate)),
            "the clause has neither the negated `and` with an argument, nor the `and` with all negated arguments",
        )
    }

    /// `clauses` have no literal twice.
    pub fn rup(mut self, budget: &mut Budget, clauses: &[Box<[Term]>], hints: &[usize]) -> Checked<()> {
        for &number in hints {
            let Some(clause) = number.checked_sub(1).and_then(|index| clauses.get(index)) else {
                return invalid(format!("there is no earlier clause {number}"));
            };
            budget.charge(1 + clause.len() / 4)?;
            let mut open = clause.iter().filter(|&&literal| !self.has(literal));
            match (open.next(), open.next()) {
                (None, _) => return Ok(()),
                (Some(&unit), None) => self.0.insert(!unit),
                _ => return invalid(format!("clause {number} has two literals that are not false")),
            };
        }
        invalid("no listed clause becomes false")
    }

    pub fn schema(&self, terms: &mut Terms, instance: Term) -> Checked<()> {
        terms.budget.charge(terms.args(instance).len() / 4)?;
        require(
            self.has(instance) || self.makes_arguments_true(terms, !instance),
            "the clause does not hold the instance",
        )
    }

    pub fn cong(&self, terms: &mut Terms, term: Term, new: &[Term]) -> Checked<()> {
        let ordered = match terms.op(term) {
            Op::Apply(function) => !matches!(function, Function::And | Function::Equal | Function::Product),
            op => matches!(op, Op::Symbol(_) | Op::Opaque(_)),
        };
        require(ordered, "the term is not an application with ordered arguments")?;
        let rebuilt = terms.rebuild(term, new)?;
        for (i, &b) in new.iter().enumerate() {
            let a = terms.args(term)[i];
            if a != b {
                // What a pattern matches and captures depends on how it is written, and not only on its language.
                let pattern =
                    matches!((terms.op(term), terms.sort(a)), (Op::Opaque(_), Sort::RegLan | Sort::Other));
                require(
                    !pattern,
                    "an argument of sort RegLan or Other under an opaque function cannot be replaced",
                )?;
                if !self.has(!terms.apply(Function::Equal, &[a, b])?) {
                    return invalid(format!("the clause lacks the disequality for argument {}", i + 1));
                }
            }
        }
        let conclusion = terms.apply(Function::Equal, &[term, rebuilt])?;
        require(self.has(conclusion), "the clause lacks the equality of the two applications")
    }
}

fn is_and(terms: &Terms, term: Term) -> bool {
    !term.is_negated() && terms.function(term) == Some(Function::And)
}

pub(crate) fn farkas(terms: &mut Terms, clause: &[Term], multipliers: Vec<IBig>) -> Checked<()> {
    require(multipliers.len() == clause.len(), "there is not one multiplier for each literal")?;
    let (mut parts, mut constant) = (Vec::new(), IBig::ZERO);
    for (i, (&literal, multiplier)) in clause.iter().zip(multipliers).enumerate() {
        if multiplier.is_zero() || literal == Term::FALSE {
            continue;
        } else if literal == Term::TRUE {
            return Ok(());
        } else if terms.function(literal) != Some(Function::AtMostZero) {
            return invalid(format!("literal {} is not an inequality", i + 1));
        }
        let e = terms.args(literal)[0];
        if literal.is_negated() {
            parts.push((multiplier, e));
        } else {
            // The negation of e ≤ 0 is 1 − e ≤ 0.
            constant += &multiplier;
            parts.push((-multiplier, e));
        }
    }
    let sum = terms.sum(&parts, constant)?;
    let Some(value) = terms.as_int(sum) else { return invalid("the variables do not cancel") };
    require(*value > IBig::ZERO, "the sum is not positive")
}
