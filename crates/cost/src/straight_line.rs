//! The decision procedure of CE-Str for straight-line programs (OSTRICH2, sections III-C, IV-C and V).
//!
//! Constraints are pulled back from the last definition to the first. A concatenation is a case split, on the
//! state in which its first part ends. Each case that keeps its automata from being empty ends in one Parikh
//! image. Constraints that do not fit are left out, so a case whose model breaks one is given up.

use plait_automata::State;
use plait_budget::{Ticked, charge, deeper};
use plait_engine::{GiveUp, Statistics};
use plait_rules::table::cost::{EMPTY_COST_AUTOMATON, EVERY_STATE_REFUTED, SPLIT_CONCAT_BY_STATE};
use plait_rules::{detail, log};
use plait_term::Terms;
use plait_words::{Conjunction, Satisfiability, variables};

use crate::arithmetic::Arithmetic;
use crate::counting::Counting;
use crate::describe;
use crate::groups::{Group, everything, refute, string_variables};
use crate::plan::{Plan, Sides};
use crate::propagation::{Propagator, Requirement};

pub fn solve(
    terms: &mut Terms,
    conjunction: &Conjunction,
    counting: Counting,
    stats: &mut Statistics,
) -> Ticked<Satisfiability> {
    let all = everything(conjunction);
    let plan = Plan::new(terms, conjunction, &all, Sides::StraightLine)?;
    let measured = if plan.is_exact { conjunction.measured() } else { vec![true; conjunction.kinds.len()] };
    let propagator = Propagator::new(&mut terms.regexes, conjunction, &all, plan, &measured, counting)?;
    CaseAnalysis { terms, conjunction, stats }.propagate(propagator, None)
}

struct CaseAnalysis<'a> {
    terms: &'a mut Terms,
    conjunction: &'a Conjunction,
    stats: &'a mut Statistics,
}

impl CaseAnalysis<'_> {
    /// Meets `first`, if there is one, and then all other requirements.
    fn propagate(
        &mut self,
        mut propagator: Propagator,
        mut first: Option<Requirement>,
    ) -> Ticked<Satisfiability> {
        loop {
            if let Some(blamed) = propagator.conflict() {
                return refute(EMPTY_COST_AUTOMATON, blamed.clone());
            }
            let regexes = &mut self.terms.regexes;
            let requirement = match first.take() {
                None => propagator.next_requirement(regexes)?,
                given => given,
            };
            let Some(requirement) = requirement else { return self.decide(propagator) };
            let mut places =
                (0..requirement.string.len()).filter(|&at| requirement.string[at].as_var().is_some());
            match places.nth(1) {
                Some(cut) => return deeper(|| self.split(&propagator, &requirement, cut)),
                None => self.constrain(&mut propagator, requirement)?,
            }
        }
    }

    /// For a string with at most one variable.
    fn constrain(&mut self, propagator: &mut Propagator, requirement: Requirement) -> Ticked<()> {
        let var = variables(&requirement.string).next();
        propagator.constrain(&mut self.terms.regexes, requirement)?;
        var.map_or(Ok(()), |var| propagator.intersect(&mut self.terms.regexes, var))
    }

    /// The cases of the state that the automaton is in after the first `cut` tokens of the string.
    fn split(&mut self, propagator: &Propagator, whole: &Requirement, cut: usize) -> Ticked<Satisfiability> {
        let Requirement { string, automaton, sources } = whole;
        SPLIT_CONCAT_BY_STATE.require()?;
        log::describe(|| describe::string(&mut self.terms.regexes, self.conjunction, string));
        let (mut blamed, mut gap) = (sources.clone(), None);
        for state in 0..automaton.states.len() as State {
            charge(automaton.states.len() + self.conjunction.kinds.len())?;
            let part = |string: &[_], automaton| Requirement {
                string: string.to_vec(),
                automaton,
                sources: sources.clone(),
            };
            let case = || {
                let mut propagator = propagator.clone();
                self.constrain(&mut propagator, part(&string[..cut], automaton.up_to(state)))?;
                self.propagate(propagator, Some(part(&string[cut..], automaton.starting_at(state))))
            };
            match log::in_case(|| detail![format!("the parts meet in state {state}")], case)? {
                // The conflict owes nothing to this split, so the other cases have it too.
                Satisfiability::Unsat(refutation, core) if !is_within(sources, &core) => {
                    return Ok(Satisfiability::Unsat(refutation, core));
                }
                Satisfiability::Unsat(_, core) => blamed.extend(core),
                unknown @ Satisfiability::Unknown(_) => gap = Some(unknown),
                model @ Satisfiability::Sat(_) => return Ok(model),
            }
        }
        gap.map_or_else(|| refute(EVERY_STATE_REFUTED, blamed), Ok)
    }

    /// Decides a case in which everything is pulled back.
    fn decide(&mut self, propagator: Propagator) -> Ticked<Satisfiability> {
        let roots = match propagator.finish(&mut self.terms.regexes)? {
            Ok(roots) => roots,
            Err(blamed) => return refute(EMPTY_COST_AUTOMATON, blamed),
        };
        self.stats.add("images", 1);
        let mut on_words = everything(self.conjunction);
        on_words.retain(|&position| self.conjunction.constraints[position].strings().next().is_some());
        let strings = string_variables(self.conjunction, &on_words);
        let mut arithmetic = Arithmetic::new(self.conjunction, None)?;
        arithmetic.add_image(on_words, roots, self.stats)?;
        if let Some(answer) = arithmetic.solve(&strings)? {
            return Ok(answer);
        }
        let candidate = arithmetic.candidate(true)?;
        Ok(match candidate.broken(self.terms, self.conjunction)?.is_empty() {
            true => Satisfiability::Sat(candidate.0.into()),
            false => Satisfiability::Unknown(GiveUp::NotStraightLine),
        })
    }
}

fn is_within(part: &Group, whole: &Group) -> bool {
    part.iter().all(|position| whole.contains(position))
}
