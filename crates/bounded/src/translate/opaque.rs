//! Terms that are known only by evaluation, such as a function without a transducer or a regex that holds a
//! variable.
//!
//! Such a term starts as an unknown. Whenever a candidate model fails, each one gets the lemma "these
//! arguments give this value", which is true in every model and excludes that candidate.

use plait_budget::Ticked;
use plait_rules::table::bounded::EVALUATE_AT_CANDIDATE;
use plait_rules::{detail, log};
use plait_term::{Evaluator, Model, Sort, Term, Terms, Value};

use super::Encoding;
use crate::formula::Polarity;
use crate::sat::Lit;
use crate::text::Encoder;

impl Encoding {
    /// Tells whether the candidate is no model, in which case it is now excluded.
    pub fn exclude(&mut self, terms: &mut Terms, assertions: &[Term], candidate: &Model) -> Ticked<bool> {
        if self.opaque_terms.is_empty()
            || Evaluator::first_unsatisfied(terms, candidate, assertions)?.is_none()
        {
            return Ok(false);
        }
        let mut evaluator = Evaluator::default();
        for term in self.opaque_terms.clone() {
            EVALUATE_AT_CANDIDATE.require()?;
            log::describe(|| detail![term]);
            let mut lemma = Vec::new();
            for input in inputs(terms, term)? {
                let value = evaluator.value(terms, candidate, input)?;
                lemma.push(!self.has_value(input, value, Polarity::POSITIVE.flipped()));
            }
            let value = evaluator.value(terms, candidate, term)?;
            lemma.push(self.has_value(term, value, Polarity::POSITIVE));
            self.encoder.circuit.clause(&lemma);
        }
        Ok(true)
    }

    fn has_value(&mut self, term: Term, value: Value, polarity: Polarity) -> Lit {
        let Encoder { circuit, integers, .. } = &mut self.encoder;
        match value {
            Value::Bool(value) => self.formulas[&term].is(value),
            Value::Int(value) => integers.equals(circuit, self.numbers[&term], value),
            Value::Str(word) => {
                let literal = self.literal(&word);
                self.equation(&self.rope(term), &literal, polarity)
            }
            Value::Lang(_) => unreachable!("a regex is no input"),
            other => unreachable!("{other:?} is not of the core language"),
        }
    }
}

/// The unknown arguments, with each regex replaced by the unknown strings and conditions in it.
fn inputs(terms: &Terms, term: Term) -> Ticked<Vec<Term>> {
    let is_input = |part: Term| terms.sort(part) != Sort::RegLan;
    let mut parents = terms.post_order_except(terms.args(term), is_input)?;
    parents.push(term);
    let args = parents.into_iter().flat_map(|parent| terms.args(parent).iter().copied());
    Ok(args.filter(|&arg| is_input(arg) && !terms.is_ground(arg)).collect())
}
