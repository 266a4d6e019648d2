//! Asking, from inside a final check, whether length formulas agree with the relevant arithmetic literals.
//!
//! A probe is a second solver that assumes those literals. It keeps its clauses and its tableau from one
//! question to the next, and leaves nothing behind in the main search.

use plait_arith::{Int, Linear, Var};
use plait_budget::{Ticked, charge};
use plait_term::{Model, Term, Terms};
use rustc_hash::FxHashMap;

use crate::{Answer, Lit, NoTheory, Solver};

/// Why a probe has no model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Blame {
    /// True literals of the main solver.
    pub lits: Vec<Lit>,
    /// Positions in the question.
    pub formulas: Vec<usize>,
}

/// Valid while the literals that were relevant when it was made stay true.
pub struct Probe {
    solver: Solver,
    assumptions: Vec<Lit>,
    /// The main solver's literal behind each assumption.
    origins: FxHashMap<Lit, Lit>,
    images: FxHashMap<Var, Var>,
}

impl Solver {
    pub fn probe(&self, terms: &Terms) -> Ticked<Probe> {
        let mut probe = Probe {
            solver: Solver::new(),
            assumptions: Vec::new(),
            origins: FxHashMap::default(),
            images: FxHashMap::default(),
        };
        for (origin, excess) in self.relevant_inequalities() {
            charge(10 * excess.terms().len())?;
            let excess = probe.import(self, terms, &excess)?;
            let lit = probe.solver.non_positive(&excess);
            if self.is_fixed(origin) {
                probe.solver.require(lit);
            } else if probe.origins.insert(lit, origin).is_none() {
                probe.assumptions.push(lit);
            }
        }
        Ok(probe)
    }
}

impl Probe {
    /// An expression of the main solver in the probe's variables.
    fn import(&mut self, main: &Solver, terms: &Terms, linear: &Linear) -> Ticked<Linear> {
        let mut parts = Vec::new();
        for (var, factor) in linear.terms() {
            let image = match main.term_of(*var) {
                Some(term) => self.solver.integer(terms, term)?,
                None => {
                    let fresh = || self.solver.new_integer(main.range(&(*var).into()));
                    Linear::from(*self.images.entry(*var).or_insert_with(fresh))
                }
            };
            parts.push(image.times(factor));
        }
        Ok(Linear::sum(&parts).plus(linear.constant_part().clone()))
    }

    /// Decides arithmetic formulas, which may have fresh variables, together with the relevant literals.
    /// The model has the integer variables; [`Probe::value`] also gives terms such as `str.len x`.
    pub fn check(&mut self, terms: &mut Terms, formulas: &[Term]) -> Ticked<Result<Model, Blame>> {
        self.solver.restart();
        let lits = formulas.iter().map(|&formula| self.solver.literal(terms, formula));
        let lits = lits.collect::<Ticked<Vec<Lit>>>()?;
        self.check_literals(terms, &lits)
    }

    /// Like [`Probe::check`], for literals built in [`Probe::solver`].
    pub fn check_literals(&mut self, terms: &mut Terms, lits: &[Lit]) -> Ticked<Result<Model, Blame>> {
        let assumptions = [&self.assumptions[..], lits].concat();
        let core = match self.solver.solve_assuming(terms, &mut NoTheory, &assumptions)? {
            Answer::Sat(model) => return Ok(Ok(model)),
            Answer::Unsat(core) => core,
        };
        let mut blame = Blame::default();
        for lit in core {
            match lits.iter().position(|&asked| asked == lit) {
                Some(position) => blame.formulas.push(position),
                None => blame.lits.push(self.origins[&lit]),
            }
        }
        Ok(Err(blame))
    }

    /// After a successful check, looks for a model in which the given integer terms are small.
    pub fn shrink(&mut self, terms: &Terms, integers: &[Term]) -> Ticked<Model> {
        let mut vars = Vec::new();
        for &term in integers {
            vars.extend(self.solver.integer(terms, term)?.terms().iter().map(|term| term.0));
        }
        self.solver.shrink(&vars)?;
        let mut model = Model::default();
        self.solver.complete_model(terms, &mut model);
        Ok(model)
    }

    /// The value of a sum of integer variables and foreign terms, after a successful check.
    pub fn value(&mut self, terms: &Terms, term: Term) -> Ticked<Int> {
        let linear = self.solver.integer(terms, term)?;
        Ok(self.solver.evaluate(&linear))
    }

    /// The second solver, for building formulas without terms and for requiring them in all later checks.
    pub fn solver(&mut self) -> &mut Solver {
        &mut self.solver
    }
}
