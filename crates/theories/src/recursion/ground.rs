//! Calls on constants. The evaluator computes them too, but in one model: here nothing may depend on a model.

use plait_budget::{Ticked, deeper, tick, with_fuel};
use plait_term::{Op, Sort, Term, TermMap, Terms};

use crate::folding::{folded, specialise};

/// For one call.
const FUEL: u64 = 2_000_000;

#[derive(Default)]
pub(super) struct Ground {
    /// `None` for a call that has no value of its own, or has not been seen to end.
    values: TermMap<Option<Term>>,
    /// How many calls have been found to have a value.
    pub calls: usize,
    /// How many have run out of fuel. Each halves the fuel of the later ones, as those often lead to the same.
    failures: u32,
}

impl Ground {
    pub fn value(&mut self, terms: &mut Terms, call: Term) -> Ticked<Option<Term>> {
        let value = with_fuel(FUEL >> self.failures.min(10), || self.compute(terms, call))?;
        self.failures += u32::from(value.is_none());
        Ok(value.flatten())
    }

    fn compute(&mut self, terms: &mut Terms, term: Term) -> Ticked<Option<Term>> {
        if terms.is_constant(term) || terms.is_ground(term) && terms.sort(term) == Sort::RegLan {
            return Ok(Some(term));
        } else if let Some(&known) = self.values.get(&term) {
            return Ok(known);
        }
        tick()?;
        self.values.insert(term, None);
        let value = deeper(|| self.combine(terms, term))?;
        self.values.insert(term, value);
        Ok(value)
    }

    fn combine(&mut self, terms: &mut Terms, term: Term) -> Ticked<Option<Term>> {
        let (op, mut args) = (terms.op(term), terms.copy_args(term));
        if let Op::Forall(_) | Op::Opaque(_) | Op::Var(_) = op {
            return Ok(None);
        }
        for at in 0..args.len() {
            let Some(value) = self.compute(terms, args[at])? else { return Ok(None) };
            match (op, value) {
                (Op::Ite, _) => return self.compute(terms, args[if value == Term::TRUE { 1 } else { 2 }]),
                (Op::And, Term::FALSE) | (Op::Or, Term::TRUE) => return Ok(Some(value)),
                _ => args[at] = value,
            }
        }
        let next = folded(terms, op, &args)?;
        let definition = if let Op::Call(function) = op { terms.recursive(function).cloned() } else { None };
        match definition {
            _ if next != term => self.compute(terms, next),
            Some(definition) => {
                let body = specialise(terms, &definition.parameters, definition.body, &args)?;
                let value = self.compute(terms, body)?;
                self.calls += usize::from(value.is_some());
                Ok(value)
            }
            None => Ok(None),
        }
    }
}
