//! The search over lengths, with Parikh images as what arithmetic knows about words.
//!
//! The *eager* search starts from the image of every group of connected constraints. For a straight-line
//! conjunction that is exact, and the first solution gives a model. The *lazy* search starts from none, so it never
//! builds a product that it does not need. Either way, lengths that give no model at once are tried by
//! [`solve_at_lengths`]. If that fails, the constraints to blame get their image, or if they have one, those
//! lengths are ruled out.

use plait_arith::Linear;
use plait_budget::Ticked;
use plait_engine::Statistics;
use plait_rules::log;
use plait_rules::table::cost::{EMPTY_COST_AUTOMATON, EXCLUDE_LENGTHS, SOLVE_AT_LENGTHS};
use plait_term::Terms;
use plait_words::{Basic, Conjunction, Kind, Satisfiability, letters};

use crate::align::{Trial, solve_at_lengths};
use crate::arithmetic::Arithmetic;
use crate::candidate::Candidate;
use crate::counting::{Counting, Precision};
use crate::groups::{Group, connected_groups, everything, refute, sorted, string_variables};
use crate::plan::{Plan, Sides};
use crate::propagation::Propagator;

pub struct LengthSearch<'a> {
    terms: &'a mut Terms,
    conjunction: &'a Conjunction,
    stats: &'a mut Statistics,
    counting: Counting,
    arithmetic: Arithmetic<'a>,
    /// By variable, whether the images tell arithmetic its length.
    measured: Vec<bool>,
}

impl<'a> LengthSearch<'a> {
    pub fn new(
        terms: &'a mut Terms,
        conjunction: &'a Conjunction,
        counting: Counting,
        stats: &'a mut Statistics,
    ) -> Ticked<Self> {
        let arithmetic = Arithmetic::new(conjunction, Some(&terms.regexes))?;
        let measured = vec![true; conjunction.kinds.len()];
        Ok(LengthSearch { terms, conjunction, stats, counting, arithmetic, measured })
    }

    pub fn run_eagerly(mut self) -> Ticked<Satisfiability> {
        if let Some(answer) = self.arithmetic.solve(&[])? {
            return Ok(answer);
        }
        for group in connected_groups(self.conjunction) {
            let plan = Plan::new(self.terms, self.conjunction, &group, Sides::Any)?;
            if plan.is_exact {
                let measured = self.conjunction.measured();
                for var in string_variables(self.conjunction, &group) {
                    self.measured[var.index()] = measured[var.index()];
                }
            }
            if let Some(answer) = self.add_image(group, plan)? {
                return Ok(answer);
            }
        }
        self.run(true)
    }

    pub fn run_lazily(self) -> Ticked<Satisfiability> {
        self.run(false)
    }

    fn run(mut self, is_eager: bool) -> Ticked<Satisfiability> {
        let strings = string_variables(self.conjunction, &everything(self.conjunction));
        let total = Linear::from_terms(strings.iter().map(|&var| (var, 1.into())));
        loop {
            if let Some(answer) = self.arithmetic.solve(&strings)? {
                return Ok(answer);
            }
            self.stats.add("length proposals", 1);
            let candidate = self.arithmetic.candidate(is_eager)?;
            let broken = candidate.broken(self.terms, self.conjunction)?;
            if broken.is_empty() {
                return Ok(Satisfiability::Sat(candidate.0.into()));
            }
            if is_eager && self.counting.precision == Precision::Relaxed && self.has_miscounted(&broken) {
                let exact = Counting { precision: Precision::Exact, ..self.counting };
                return LengthSearch::new(self.terms, self.conjunction, exact, self.stats)?.run_eagerly();
            }
            if let Some(answer) = self.complete(&candidate, is_eager)? {
                return Ok(answer);
            }
            self.arithmetic.cases.widen_horizon(&total);
        }
    }

    /// Adds the image of `group`, unless some of its constraints have no solution at all.
    fn add_image(&mut self, group: Group, plan: Plan) -> Ticked<Option<Satisfiability>> {
        self.stats.add("images", 1);
        let regexes = &mut self.terms.regexes;
        let propagator =
            Propagator::new(regexes, self.conjunction, &group, plan, &self.measured, self.counting)?;
        match propagator.run(regexes)? {
            Ok(roots) => self.arithmetic.add_image(group, roots, self.stats).map(|()| None),
            Err(blamed) => refute(EMPTY_COST_AUTOMATON, blamed).map(Some),
        }
    }

    fn has_miscounted(&self, broken: &[usize]) -> bool {
        broken.iter().any(|&position| match self.conjunction.constraints[position] {
            Basic::Member(_, re) => self.counting.counts(&self.terms.regexes, re),
            _ => false,
        })
    }

    /// Looks for a model with the lengths of `candidate`, and otherwise learns why there is none.
    fn complete(&mut self, candidate: &Candidate, is_eager: bool) -> Ticked<Option<Satisfiability>> {
        SOLVE_AT_LENGTHS.require()?;
        let everything = everything(self.conjunction);
        let clash = match self.solve_part(&everything, candidate)? {
            Trial::Model(values) => return Ok(Some(Satisfiability::Sat(values.into()))),
            Trial::Clash(clash) => clash,
            Trial::Undecided => {
                self.arithmetic.rule_out(&everything, None);
                return Ok(None);
            }
        };
        let minimizing = log::mark();
        let blamed = self.minimize(clash, candidate)?;
        log::abandon(minimizing, log::mark());
        if !is_eager && !self.arithmetic.has_image_of(&blamed) {
            let plan = Plan::new(self.terms, self.conjunction, &blamed, Sides::Any)?;
            return self.add_image(blamed, plan);
        }
        // An application was tried on one subject only, and a length that arithmetic does not know is a guess.
        let is_application =
            |&position: &usize| matches!(self.conjunction.constraints[position], Basic::Apply(_));
        let is_measured =
            string_variables(self.conjunction, &blamed).iter().all(|var| self.measured[var.index()]);
        let is_proved = is_measured && !blamed.iter().any(is_application) && EXCLUDE_LENGTHS.applies();
        self.arithmetic.rule_out(&blamed, is_proved.then(|| blamed.clone()));
        Ok(None)
    }

    /// Decides some constraints at the lengths of `candidate`, and with its arguments for each application.
    fn solve_part(&mut self, group: &[usize], candidate: &Candidate) -> Ticked<Trial> {
        let (mut pinned, mut constraints, mut positions) = (Vec::new(), Vec::new(), Group::new());
        let lengths: Vec<usize> = (self.conjunction.kinds.iter().zip(&candidate.0))
            .map(|(kind, value)| if *kind == Kind::String { value.word().len() } else { 0 })
            .collect();
        for &position in group {
            let constraint = &self.conjunction.constraints[position];
            let Basic::Apply(application) = constraint else {
                constraints.push(constraint);
                positions.push(position);
                continue;
            };
            if candidate.apply(self.terms, application)? != candidate.word(&application.result)? {
                return Ok(Trial::Clash(vec![position]));
            }
            for string in constraint.strings() {
                pinned.push((position, Basic::Equal(string.clone(), letters(&candidate.word(string)?))));
            }
            for sum in constraint.integers() {
                let value = Linear::constant(self.arithmetic.cases.evaluate(sum));
                pinned.push((position, Basic::Arithmetic(sum.equals(&value))));
            }
        }
        positions.extend(pinned.iter().map(|(position, _)| position));
        constraints.extend(pinned.iter().map(|(_, constraint)| constraint));
        Ok(match solve_at_lengths(self.terms, &self.conjunction.kinds, &constraints, &lengths, self.stats)? {
            Trial::Clash(core) => {
                Trial::Clash(sorted(core.into_iter().map(|index| positions[index]).collect()))
            }
            other => other,
        })
    }

    /// Drops each equation that the conflict does not need.
    fn minimize(&mut self, mut blamed: Group, candidate: &Candidate) -> Ticked<Group> {
        for position in blamed.clone() {
            if matches!(self.conjunction.constraints[position], Basic::Equal(..))
                && blamed.contains(&position)
            {
                let others: Group = blamed.iter().copied().filter(|&other| other != position).collect();
                if let Trial::Clash(fewer) = self.solve_part(&others, candidate)? {
                    blamed = fewer;
                }
            }
        }
        Ok(blamed)
    }
}
