//! Reading the model of the last check.

use plait_budget::supervised;
use plait_expand::Expander;
use plait_parser::print;
use plait_theories::is_evaluable;

use crate::{Answer, Error, Expr, Solver, Term, Value};

impl Solver {
    /// After `sat`: the value of any term in the model.
    pub fn value(&mut self, term: &Term) -> Result<Value, Error> {
        self.expr_value(term)
    }

    /// Like [`Solver::value`], for any sort.
    pub fn expr_value(&mut self, expr: &Expr) -> Result<Value, Error> {
        let term = self.resolve(expr)?;
        supervised(self.reading_limits(), || {
            let value = self.evaluate(term)?;
            Ok(Value::of(&mut self.terms, &value)?)
        })
    }

    /// As a script gets it.
    pub(crate) fn value_text(&mut self, term: plait_term::Term) -> Result<String, Error> {
        let value = self.evaluate(term)?;
        Ok(print::value(&mut self.terms, &value)?)
    }

    pub(crate) fn evaluate(&mut self, mut term: plait_term::Term) -> Result<plait_term::Value, Error> {
        self.require_model()?;
        if Expander::may_change(&self.terms, term) {
            let goals = self.goals();
            term = self.expander.term(&mut self.terms, &goals, term)?;
        }
        if let Some(model) = self.recall.candidate().model()
            && !self.terms.is_var(term)
            && !is_evaluable(&self.terms, model, term)?
        {
            return Err(Error::new(
                "cannot evaluate arrays or datatypes over a declared sort that the model makes finite",
            ));
        }
        let mut value = self.recall.candidate().evaluate(&mut self.terms, term)?;
        if value.is_err() {
            value = self.query(&self.reading_limits(), |query, recall| recall.settle(query, term)).0?;
        }
        value.map_err(|construct| Error::new(format!("cannot evaluate {construct}")))
    }

    pub(crate) fn require_model(&self) -> Result<(), Error> {
        match self.answer {
            Some(Answer::Sat) => Ok(()),
            Some(_) => Err(Error::new("there is no model: the last check did not answer sat")),
            None => Err(Error::new("there is no model: the assertions have not been checked")),
        }
    }
}
