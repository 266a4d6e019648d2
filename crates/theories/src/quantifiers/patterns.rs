//! Instantiation by patterns: which of the matches become lemmas.
//!
//! A round costs a whole search, so instances are matched against in turn before the next one. Those that the model
//! breaks come first. One that it satisfies is added only if it is young and its match is no accident of the model.

use std::collections::hash_map::Entry;

use plait_budget::Ticked;
use plait_rules::table::quantifiers::MATCH_TRIGGER;
use plait_term::{Args, Term, TermMap, TermSet};
use rustc_hash::FxHashMap;

use super::clause::Clause;
use super::eliminate::Eliminator;
use super::matching::Matcher;
use super::scene::Scene;
use super::triggers::{Triggers, is_uninterpreted};
use super::universal::Universals;
use crate::folding::specialise;
use crate::round::Round;

/// How often in one round the new instances are matched against, and how many each pass may add.
const PASSES: usize = 3;
const MOST_PER_PASS: usize = 150;
/// The last generation that the first round may make. Each two rounds allow one more, which holds back matching loops.
const FIRST_HORIZON: u32 = 3;
const LAST_SATISFIED_GENERATION: u32 = 2;

#[derive(Default)]
pub(super) struct Patterns {
    rules: TermMap<Option<(Clause, Triggers)>>,
    bodies: FxHashMap<(Term, Args), Term>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Broken,
    /// It has terms that the model has not met.
    Open,
    Satisfied,
}

struct Candidate {
    standing: Standing,
    generation: u32,
    quantifier: Term,
    instance: Term,
}

impl Patterns {
    /// Tells whether it has added an instance that the model does not satisfy.
    pub fn instantiate(
        &mut self,
        round: &mut Round,
        scene: &mut Scene,
        (eliminator, universals): (&Eliminator, &mut Universals),
        is_second_tier: bool,
    ) -> Ticked<bool> {
        let mut is_useful = false;
        for _ in 0..if is_second_tier { 1 } else { PASSES } {
            let mut candidates = Vec::new();
            for quantifier in scene.universals.clone().into_iter().filter(|_| MATCH_TRIGGER.is_on()) {
                candidates.extend(self.candidates(round, scene, universals, quantifier, is_second_tier)?);
            }
            candidates
                .sort_by_key(|candidate| (candidate.standing != Standing::Broken, candidate.generation));
            candidates.truncate(MOST_PER_PASS);
            is_useful |= candidates.iter().any(|candidate| candidate.standing != Standing::Satisfied);
            // Satisfied instances alone would only put off the check of a model that may be right.
            if candidates.is_empty() || !(is_useful || round.has_progress()) {
                break;
            }
            for candidate in &candidates {
                MATCH_TRIGGER.require()?;
                universals.add_instance(
                    round,
                    candidate.quantifier,
                    candidate.instance,
                    candidate.generation,
                );
            }
            let roots = candidates.iter().map(|candidate| (candidate.instance, candidate.generation));
            scene.enter(round, (eliminator, universals), roots)?;
        }
        Ok(is_useful)
    }

    fn candidates(
        &mut self,
        round: &mut Round,
        scene: &mut Scene,
        universals: &Universals,
        quantifier: Term,
        is_second_tier: bool,
    ) -> Ticked<Vec<Candidate>> {
        if let Entry::Vacant(entry) = self.rules.entry(quantifier) {
            let terms = round.terms();
            let clause = Clause::new(terms, terms.as_forall(quantifier).expect("it is a universal"))?;
            let rule = clause.map(|clause| Triggers::of(terms, &clause).map(|triggers| (clause, triggers)));
            entry.insert(rule.transpose()?);
        }
        let Some((clause, triggers)) = &self.rules[&quantifier] else { return Ok(Vec::new()) };
        let (mut candidates, mut seen) = (Vec::new(), TermSet::default());
        for trigger in if is_second_tier { &triggers.second } else { &triggers.first } {
            let is_eager = !is_second_tier && is_uninterpreted(round.terms().op(trigger[0]));
            for found in (Matcher { round, scene, clause }).matches(trigger)? {
                let generation = 1 + found.generation.max(scene.generation(quantifier));
                if generation > FIRST_HORIZON + round.number as u32 / 2 {
                    continue;
                }
                let key = (quantifier, found.values);
                let instance = match self.bodies.get(&key) {
                    Some(&instance) => instance,
                    None => specialise(round.terms(), &clause.variables, clause.body, &key.1)?,
                };
                self.bodies.insert(key, instance);
                if !universals.is_new(quantifier, instance) {
                    continue;
                }
                let standing = match scene.class(round, instance)? {
                    Term::FALSE => Standing::Broken,
                    Term::TRUE if is_eager && found.is_literal && generation <= LAST_SATISFIED_GENERATION => {
                        Standing::Satisfied
                    }
                    Term::TRUE => continue,
                    _ => Standing::Open,
                };
                if seen.insert(instance) {
                    candidates.push(Candidate { standing, generation, quantifier, instance });
                }
            }
        }
        Ok(candidates)
    }
}
