//! Terms that are known only by evaluation, such as a user's function or a regex that holds a variable.
//!
//! Such a term starts as an unknown. Whenever a candidate model fails, each one gets the lemma "these
//! arguments give this value", which is true in every model and excludes that candidate.

use dashu_int::IBig;
use plait_budget::Ticked;
use plait_term::{Evaluator, Function, Model, Op, Sort, Term, Terms, Value};

use super::Encoding;
use crate::polarity::Polarity;
use crate::sat::Lit;
use crate::text::Encoder;

pub fn is_opaque(terms: &Terms, term: Term) -> bool {
    let args = terms.args(term);
    match terms.op(term) {
        Op::Apply(Function::REPLACE | Function::REPLACE_ALL | Function::REVERSE) => false,
        Op::InRe | Op::Apply(Function::REPLACE_RE | Function::REPLACE_RE_ALL) => {
            terms.as_lang(args[1]).is_none()
        }
        Op::Eq => terms.sort(args[0]) == Sort::RegLan,
        Op::Mul => terms.as_int(args[0]).is_none(),
        Op::Div | Op::Mod => terms.as_int(args[1]).is_none_or(|divisor| *divisor <= IBig::ZERO),
        Op::Apply(_) | Op::Call(_) | Op::Opaque(_) => true,
        _ => false,
    }
}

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

/// Whether the model alone decides the term, whose value the lemmas above then rightly take for a fact.
pub fn is_interpreted(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Call(_) | Op::Opaque(_) => false,
        Op::Var(_) => terms.sort(term) != Sort::RegLan,
        Op::Div | Op::Mod => terms.as_int(terms.args(term)[1]).is_some_and(|divisor| !divisor.is_zero()),
        _ => true,
    }
}
