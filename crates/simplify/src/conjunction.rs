//! The formula that the passes work on: a list of rewritten conjuncts.

use plait_budget::{Ticked, tick};
use plait_term::{Op, Term, TermSet, Terms};

use crate::{Rebuilder, Rewriter};

pub struct Conjunction<'a> {
    pub terms: &'a mut Terms,
    /// Distinct, and none is a conjunction or `true`. If one is `false`, it is the only one.
    pub conjuncts: Vec<Term>,
    pub rewriter: Rewriter,
    pub rebuilder: Rebuilder,
}

impl<'a> Conjunction<'a> {
    pub fn new(terms: &'a mut Terms, assertions: &[Term]) -> Ticked<Conjunction<'a>> {
        let (rewriter, rebuilder) = Default::default();
        let mut conjunction = Conjunction { terms, conjuncts: Vec::new(), rewriter, rebuilder };
        conjunction.set(assertions)?;
        Ok(conjunction)
    }

    pub fn is_false(&self) -> bool {
        self.conjuncts == [Term::FALSE]
    }

    /// Replaces the conjuncts by these formulas, rewritten without any assumption.
    pub fn set(&mut self, formulas: &[Term]) -> Ticked<()> {
        let mut rewritten = Vec::with_capacity(formulas.len());
        for &formula in formulas {
            rewritten.push(self.rewriter.rewrite(self.terms, formula)?);
            if rewritten.last() == Some(&Term::FALSE) {
                break;
            }
        }
        self.set_rewritten(rewritten)
    }

    pub fn set_rewritten(&mut self, mut pending: Vec<Term>) -> Ticked<()> {
        self.conjuncts.clear();
        let mut seen = TermSet::default();
        pending.reverse();
        while let Some(formula) = pending.pop() {
            tick()?;
            if formula == Term::TRUE || !seen.insert(formula) {
                continue;
            }
            if formula == Term::FALSE || seen.contains(&self.terms.not(formula)) {
                self.conjuncts = vec![Term::FALSE];
                break;
            }
            let (atom, positive) = self.terms.unsigned(formula);
            if self.terms.op(atom) == if positive { Op::And } else { Op::Or } {
                pending.extend(
                    self.terms.copy_args(atom).iter().rev().map(|&arg| self.terms.signed(arg, positive)),
                );
            } else {
                self.conjuncts.push(formula);
            }
        }
        Ok(())
    }
}
