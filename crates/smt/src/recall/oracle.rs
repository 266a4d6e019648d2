//! The string solver, as the other theories see it.

use plait_budget::{Stop, Ticked, supervised};
use plait_portfolio::Decision;
use plait_term::{Term, Terms};
use plait_theories::Oracle;

use super::kept::Turn;
use super::strings::{Method, Strings};
use crate::engines::circuit_solver;
use crate::query::Query;

pub(super) struct CoreOracle<'a, 'q> {
    pub query: &'a mut Query<'q>,
    pub strings: &'a mut Strings,
    pub method: Method,
}

impl Oracle for CoreOracle<'_, '_> {
    fn terms(&mut self) -> &mut Terms {
        self.query.terms
    }

    fn decide(&mut self, formulas: &[Term]) -> Ticked<Decision> {
        let method = self.method;
        if method == Method::InTurn(Turn::Check) {
            self.method = Method::InTurn(Turn::Round);
        }
        Ok(match self.strings.decide(self.query, formulas, method)? {
            Decision::Sat(_) => Decision::Sat(self.strings.candidate.model().cloned().unwrap_or_default()),
            other => other,
        })
    }

    /// The kept search has no such SAT solver, and a repair would preprocess the circuits many times over.
    fn expect_circuits(&mut self) {
        self.query.portfolio.circuit_solver = circuit_solver(&self.query.portfolio.entrants);
        self.method = Method::Afresh;
    }

    fn attempt(
        &mut self,
        work: u64,
        related: bool,
        task: &mut dyn FnMut(&mut dyn Oracle) -> Ticked<Decision>,
    ) -> Ticked<Decision> {
        let limits = self.query.limits.with_work(work);
        let strings = if related { &mut *self.strings } else { &mut Strings::default() };
        let mut query = self.query.within(&limits);
        let is_guess = related && matches!(self.method, Method::InTurn(_));
        let method = if is_guess { Method::InTurn(Turn::Guess) } else { self.method };
        let mut oracle = CoreOracle { query: &mut query, strings, method };
        match supervised(limits.clone(), || task(&mut oracle)) {
            Err(stop @ Stop::Limit(_)) => {
                self.query.limits.check_effort().map(|()| Decision::Unknown(stop.to_string()))
            }
            result => result,
        }
    }
}
