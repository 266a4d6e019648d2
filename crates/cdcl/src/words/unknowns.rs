//! String terms as concatenations of letters and unknowns.
//!
//! An *unknown* is a string term that is neither a constant nor a concatenation. It is named by the solver's
//! integer variable for its length, and is relevant exactly when that variable is.

use plait_arith::{Linear, Var};
use plait_budget::{Ticked, charge};
use plait_term::{Op, Term, Terms, words::check_length};

use super::{Concat, Token, length};
use crate::{Lit, Solver};

impl Solver {
    pub(super) fn tokens(&mut self, terms: &mut Terms, string: Term) -> Ticked<Concat> {
        let mut tokens = Concat::new();
        let mut pending = vec![string];
        while let Some(next) = pending.pop() {
            charge(1)?;
            if let Some(word) = terms.as_word(next) {
                charge(word.len() / 16)?;
                tokens.extend(word.iter().copied().map(Token::Letter));
            } else if terms.op(next) == Op::Concat {
                pending.extend(terms.args(next).iter().rev());
            } else {
                tokens.push(Token::Var(self.name_of(terms, next)?));
            }
            check_length(tokens.len())?;
        }
        Ok(tokens)
    }

    fn name_of(&mut self, terms: &mut Terms, unknown: Term) -> Ticked<Var> {
        let length = terms.len(unknown);
        Ok(self.integer(terms, length)?.terms()[0].0)
    }

    /// The unknown that `var` names, unless it is an integer.
    pub(super) fn unknown_of(&self, terms: &Terms, var: Var) -> Option<Term> {
        terms.matching(self.term_of(var)?, Op::Len).map(|[unknown]| unknown)
    }

    /// The term for the length of `string`, which the solver reads as a sum over its unknowns.
    pub(super) fn length_term(&mut self, terms: &mut Terms, string: Term) -> Ticked<Term> {
        let term = terms.len(string);
        self.distribute_length(terms, term)?;
        Ok(term)
    }

    /// If `term` is the length of a concatenation or a constant, tells the solver which sum it is.
    pub(super) fn distribute_length(&mut self, terms: &mut Terms, term: Term) -> Ticked<()> {
        if let Some([string]) = terms.matching(term, Op::Len)
            && matches!(terms.op(string), Op::Concat | Op::Str(_))
            && !self.has_met(term)
        {
            let sum = length(&self.tokens(terms, string)?);
            self.bind_integer(term, sum);
        }
        Ok(())
    }

    /// Makes the variables of `sum` relevant whenever `guard` is, and with them their definitions.
    pub(super) fn mention(&mut self, terms: &Terms, guard: Lit, sum: &Linear) {
        for &(var, _) in sum.terms() {
            let needs_definition = self.unknown_of(terms, var).is_none_or(|unknown| !terms.is_var(unknown));
            if needs_definition && self.presence(var) != guard {
                self.require_when(guard, self.presence(var));
            }
        }
    }
}
