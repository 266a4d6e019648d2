//! What the theories leave of a formula on lists is Booleans and linear integers, for the CDCL(T) search alone.

use plait_budget::{Ticked, charge, with_fuel};
use plait_cdcl::{Lit, Outcome, Solver, Theory, UnderAssumptions};
use plait_engine::{Decision, Statistics, Verdict};
use plait_term::{Model, Term, Terms};
use plait_theories::Oracle;

pub(crate) struct Integers<'a> {
    pub terms: &'a mut Terms,
    stats: &'a mut Statistics,
    /// `None` after an interruption, which may have left it in any state.
    search: Option<Search>,
}

/// The formulas with which two calls in a row start are asserted for good. The others are assumed.
#[derive(Default)]
struct Search {
    solver: Solver,
    last_formulas: Vec<Term>,
    asserted: usize,
}

struct NoTheory;

impl Theory for NoTheory {
    fn final_check(&mut self, _: &mut Solver, _: &mut Terms) -> Ticked<Outcome> {
        Ok(Outcome::Sat(Model::default()))
    }
}

impl<'a> Integers<'a> {
    pub fn new(terms: &'a mut Terms, stats: &'a mut Statistics) -> Self {
        Integers { terms, stats, search: None }
    }
}

impl Oracle for Integers<'_> {
    fn terms(&mut self) -> &mut Terms {
        self.terms
    }

    fn decide(&mut self, formulas: &[Term]) -> Ticked<Decision> {
        self.stats.add("arithmetic checks", 1);
        let goes_on = |search: &Search| formulas.starts_with(&search.last_formulas[..search.asserted]);
        let mut search = self.search.take().filter(goes_on).unwrap_or_default();
        let verdict = search.solve(self.terms, formulas)?;
        self.search = Some(search);
        Ok(match verdict {
            Verdict::Sat(model) => Decision::Sat(model),
            Verdict::Unsat(refutation) => Decision::Unsat(refutation),
            Verdict::Unknown(reason) => Decision::Unknown(reason.to_string()),
        })
    }

    fn attempt(
        &mut self,
        work: u64,
        related: bool,
        task: &mut dyn FnMut(&mut dyn Oracle) -> Ticked<Decision>,
    ) -> Ticked<Decision> {
        let decision = with_fuel(work, || match related {
            true => task(self),
            false => task(&mut Integers::new(self.terms, self.stats)),
        })?;
        Ok(decision.unwrap_or_else(|| Decision::Unknown("the attempt ran out of work".into())))
    }
}

impl Search {
    fn solve(&mut self, terms: &mut Terms, formulas: &[Term]) -> Ticked<Verdict> {
        charge(formulas.len() / 4)?;
        self.solver.restart();
        let shared = formulas.iter().zip(&self.last_formulas).take_while(|(new, old)| new == old).count();
        formulas[self.asserted..shared].iter().try_for_each(|&formula| self.solver.assert(terms, formula))?;
        (self.asserted, self.last_formulas) = (shared, formulas.to_vec());
        let assumptions = formulas[shared..].iter().map(|&formula| self.solver.literal(terms, formula));
        let assumptions: Vec<Lit> = assumptions.collect::<Ticked<_>>()?;
        match self.solver.solve_assuming(terms, &mut NoTheory, &assumptions)? {
            UnderAssumptions::Decided(verdict) => Ok(verdict),
            UnderAssumptions::Blocked(core) => self.solver.refute_assumptions(&core),
        }
    }
}
