//! What a theory does, and how it gives values to its variables.

use plait_budget::{Ticked, deeper};
use plait_term::{Evaluator, Model, Term, TermSet, Terms, Value};

use crate::ledger::Ledger;
use crate::round::Round;

/// A theory sees the terms of its operators, and the variables, conditionals and equations of its sorts.
///
/// It sees each once, with the arguments in normal form. For a core sort that is a term of the core language. For any
/// other it is what the theory of that sort has let stand: variables, constants, and operators on normal forms.
pub(crate) trait Theory: Send {
    /// An equivalent term, which is reduced in turn, or else the term itself if it is a normal form. A term of a
    /// core sort that is let stand becomes a variable of which nothing is known.
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term>;

    /// Follows the reduction of all formulas so far, and may add axioms that had to wait for that.
    fn settle(&mut self, _terms: &mut Terms, _ledger: &mut Ledger) -> Ticked<()> {
        Ok(())
    }

    /// Is told of each goal and each axiom, once that has been reduced.
    fn notice(&mut self, _terms: &mut Terms, _ledger: &mut Ledger, _formula: Term) -> Ticked<()> {
        Ok(())
    }

    /// Looks at a model of the core formulas, in which only terms of core sorts have values. If no theory adds a
    /// lemma here, [`Theory::value`] is asked next.
    fn inspect(&mut self, _round: &mut Round) -> Ticked<()> {
        Ok(())
    }

    /// The constant for a variable that this theory has let stand.
    fn value(&self, valuation: &mut Valuation, variable: Term) -> Ticked<Term> {
        Ok(valuation.terms.default_constant(valuation.terms.sort(variable)))
    }

    /// Looks at a model of all variables, which has not been seen to satisfy the goals, and adds the lemmas that it
    /// breaks. If no theory has any, the answer is `unknown`.
    fn refine(&mut self, _round: &mut Round) -> Ticked<()> {
        Ok(())
    }
}

/// Extends a model of the core formulas to the other sorts. Sorts nest, so each value is made when it is needed.
pub(crate) struct Valuation<'a> {
    pub terms: &'a mut Terms,
    pub ledger: &'a Ledger,
    pub model: &'a mut Model,
    pub evaluator: &'a mut Evaluator,
    pub owner: &'a dyn Fn(&Terms, Term) -> &'a dyn Theory,
    /// The normal forms whose variables all have values.
    pub ready: TermSet,
    /// The variables whose values are being made.
    pub pending: TermSet,
    pub has_cycle: bool,
}

impl Valuation<'_> {
    /// The value of a term that has been reduced, or is in the core language.
    pub fn value(&mut self, term: Term) -> Ticked<Value> {
        let form = self.ledger.normal_form(term);
        let is_ready = |part| !self.terms.holds_theory(part) || self.ready.contains(&part);
        for part in self.terms.post_order_except(&[form], is_ready)? {
            if self.terms.is_var(part) && !self.ready.contains(&part) {
                self.assign(part)?;
            }
            self.ready.insert(part);
        }
        self.evaluator.value(self.terms, self.model, form)
    }

    /// That value as a term.
    pub fn constant(&mut self, term: Term) -> Ticked<Term> {
        self.value(term).map(|value| self.terms.constant(&value))
    }

    /// A value that would hold itself is cut off, and the evaluator has the last word.
    fn assign(&mut self, variable: Term) -> Ticked<()> {
        let is_new = self.pending.insert(variable);
        self.has_cycle |= !is_new;
        let constant = match is_new {
            true => deeper(|| (self.owner)(self.terms, variable).value(self, variable))?,
            false => self.terms.default_constant(self.terms.sort(variable)),
        };
        if self.ready.insert(variable) {
            self.model.set(variable, Value::Other(constant));
        }
        Ok(())
    }
}
