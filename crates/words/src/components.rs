//! From the relevant constraints to conjunctions that share no variable, string or integer.

use std::sync::Arc;

use plait_arith::{Constraint, Linear, Var};
use plait_budget::{Ticked, charge};
use plait_cdcl::{Lit, Solver};
use plait_rules::log;
use plait_term::{Model, Terms};
use rustc_hash::FxHashMap;

use crate::unknowns::Unknowns;
use crate::{Basic, Conjunction, Kind, Token, Valuation};

/// A constraint over the solver's variables, with the true literals that impose it.
#[derive(Clone)]
pub(crate) struct Premise {
    pub basic: Arc<Basic>,
    pub lits: [Lit; 2],
}

impl Premise {
    pub fn new(basic: impl Into<Arc<Basic>>, lit: Lit) -> Premise {
        Premise { basic: basic.into(), lits: [lit, Lit::TRUE] }
    }

    fn variables(&self) -> impl Iterator<Item = Var> {
        let in_sums = self.basic.integers().into_iter().flat_map(|sum| sum.terms().iter().map(|term| term.0));
        self.basic.string_variables().chain(in_sums)
    }
}

/// The relevant arithmetic literals, with opposite inequalities joined into equations.
pub(crate) fn arithmetic_premises(solver: &Solver) -> Vec<Premise> {
    let inequalities: Vec<(Lit, Linear)> = solver.relevant_inequalities().collect();
    let by_sum: FxHashMap<&Linear, Lit> = inequalities.iter().map(|(lit, sum)| (sum, *lit)).collect();
    let premise = |(lit, sum): &(Lit, Linear)| match by_sum.get(&-sum) {
        None => Some(Premise::new(Basic::Arithmetic(Constraint::NonPositive(sum.clone())), *lit)),
        Some(opposite) => (lit.index() < opposite.index()).then(|| Premise {
            basic: Basic::Arithmetic(Constraint::Zero(sum.clone())).into(),
            lits: [*lit, *opposite],
        }),
    };
    inequalities.iter().filter_map(premise).collect()
}

#[derive(Default)]
pub(crate) struct Component {
    pub premises: Vec<Premise>,
    /// Sorted. A variable's position is its number in the [`Conjunction`].
    pub variables: Vec<Var>,
}

/// Equal keys mean equal constraints: the literals fix some, and the variables bring their definitions.
pub(crate) type Key = (Vec<usize>, Vec<Var>);

/// The connected parts, smallest first.
pub(crate) fn split(premises: Vec<Premise>) -> Ticked<Vec<Component>> {
    let mut uses: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
    for (position, premise) in premises.iter().enumerate() {
        charge(4)?;
        premise.variables().for_each(|var| uses.entry(var).or_default().push(position));
    }
    let mut taken = vec![false; premises.len()];
    let mut components = Vec::new();
    for start in 0..premises.len() {
        let (mut members, mut variables, mut pending) = (Vec::new(), Vec::new(), vec![start]);
        while let Some(position) = pending.pop() {
            if std::mem::replace(&mut taken[position], true) {
                continue;
            }
            members.push(position);
            for var in premises[position].variables() {
                if let Some(others) = uses.remove(&var) {
                    variables.push(var);
                    pending.extend(others);
                }
            }
        }
        if !members.is_empty() {
            members.sort_unstable();
            variables.sort_unstable();
            let premises = members.into_iter().map(|position| premises[position].clone()).collect();
            components.push(Component { premises, variables });
        }
    }
    components.sort_by_key(|component| component.premises.len());
    Ok(components)
}

impl Component {
    pub fn is_arithmetic(&self, solver: &Solver, terms: &Terms) -> bool {
        self.premises.iter().all(|premise| matches!(*premise.basic, Basic::Arithmetic(_)))
            && self.variables.iter().all(|&var| solver.unknown_of(terms, var).is_none())
    }

    /// The literals behind the constraints at these positions of the conjunction.
    pub fn literals(&self, positions: impl IntoIterator<Item = usize>) -> Vec<Lit> {
        let premises = positions.into_iter().filter_map(|position| self.premises.get(position));
        let mut lits: Vec<Lit> =
            premises.flat_map(|premise| premise.lits).filter(|&lit| lit != Lit::TRUE).collect();
        lits.sort_unstable();
        lits.dedup();
        lits
    }

    pub fn all_literals(&self) -> Vec<Lit> {
        self.literals(0..self.premises.len())
    }

    pub fn key(&self) -> Key {
        (self.all_literals().into_iter().map(Lit::index).collect(), self.variables.clone())
    }

    /// The premises in order, followed by the ranges that the solver takes for granted.
    pub fn conjunction(&self, solver: &Solver, terms: &Terms) -> Conjunction {
        let mut conjunction = Conjunction::default();
        conjunction.constraints.extend(self.premises.iter().map(|premise| self.renumbered(&premise.basic)));
        if log::is_recording() {
            conjunction.labels.extend(
                self.variables.iter().map(|&var| solver.unknown_of(terms, var).or(solver.term_of(var))),
            );
        }
        for &var in &self.variables {
            if solver.unknown_of(terms, var).is_some() {
                conjunction.new_var(Kind::String);
                continue;
            }
            let (range, local) =
                (solver.range(&var.into()), Linear::from(conjunction.new_var(Kind::Integer)));
            let lower = range.min.map(|min| local.at_least(&Linear::constant(min)));
            let upper = range.max.map(|max| local.at_most(&Linear::constant(max)));
            conjunction.constraints.extend(lower.into_iter().chain(upper).map(Basic::Arithmetic));
        }
        conjunction
    }

    /// Enters a solution of the conjunction for those of its variables that the formula has.
    pub fn assign(&self, solver: &Solver, terms: &Terms, found: Valuation, model: &mut Model) -> Ticked<()> {
        let variable = |index: usize| {
            let var = self.variables[index];
            solver.unknown_of(terms, var).or(solver.term_of(var)).filter(|&term| terms.is_var(term))
        };
        for (index, value) in found.values.into_iter().enumerate().take(self.variables.len()) {
            if let Some(term) = variable(index) {
                model.set(term, value);
            }
        }
        for (var, word) in found.long {
            if let Some(term) = variable(var.index()) {
                model.set_runs(term, word)?;
            }
        }
        Ok(())
    }

    fn renumbered(&self, basic: &Basic) -> Basic {
        let local = |var: Var| Var::new(self.variables.binary_search(&var).expect("the variable is listed"));
        let mut basic = basic.clone();
        for token in basic.strings_mut().flatten() {
            if let Token::Var(var) = token {
                *var = local(*var);
            }
        }
        for sum in basic.integers_mut() {
            let terms = sum.terms().iter().map(|(var, factor)| (local(*var), factor.clone()));
            *sum = Linear::from_terms(terms).plus(sum.constant_part().clone());
        }
        basic
    }
}
