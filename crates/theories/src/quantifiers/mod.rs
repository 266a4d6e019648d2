//! Quantifiers. What cannot be [eliminated](eliminate) is a Boolean variable. Where that may be false it has a witness,
//! and where a model makes it true it is instantiated: by [`patterns`], and from the [`models`] that break it.

mod clause;
mod closing;
mod completion;
mod counterexample;
mod eliminate;
mod judge;
mod matching;
mod models;
mod patterns;
mod scene;
mod triggers;
mod universal;
mod universe;

use plait_budget::{Ticked, spent};
use plait_term::{Evaluator, Model, Term, TermMap, Terms, Undefined, Value};

use crate::ledger::Ledger;
use crate::oracle::Oracle;
use crate::round::{Decide, Round};
use crate::theory::Theory;
use eliminate::Eliminator;
use judge::{Findings, Judge};
use models::{Check, Outcome};
use patterns::Patterns;
use scene::Scene;
use universal::Universals;
pub use universe::{has_finite_universe, is_evaluable, universe};

/// A check gives up after so many rounds that add instances, so many instances, or so much work since its first model.
const MOST_ROUNDS: usize = 200;
const MOST_INSTANCES: usize = 20_000;
const MOST_WORK: u64 = 1_000_000_000;
/// For one sub-query. The later ones are for when nothing else is left to do.
const SUB_QUERY_WORK: [u64; 3] = [300_000, 5_000_000, 100_000_000];
/// While patterns keep giving instances, the other ways get a turn once in so many rounds.
const SECOND_TIER_PERIOD: usize = 4;
const MODEL_CHECK_PERIOD: usize = 12;
/// With no more universals than this, a model is cheap enough to check in each round.
const FEW_UNIVERSALS: usize = 6;

#[derive(Default)]
pub(crate) struct Quantifiers {
    eliminator: Eliminator,
    universals: Universals,
    patterns: Patterns,
    findings: Findings,
    is_needed: bool,
    effort: Effort,
}

/// Of the current check.
#[derive(Default)]
struct Effort {
    rounds: usize,
    instances_before: usize,
    work_before: u64,
}

impl Theory for Quantifiers {
    fn reduce(&mut self, terms: &mut Terms, _: &mut Ledger, term: Term) -> Ticked<Term> {
        self.is_needed = true;
        let simpler = self.eliminator.simplify(terms, term)?;
        Ok(if simpler == term { self.universals.add(terms, term) } else { simpler })
    }

    fn notice(&mut self, terms: &mut Terms, ledger: &mut Ledger, formula: Term) -> Ticked<()> {
        self.universals.notice(terms, ledger, formula)
    }

    fn inspect(&mut self, round: &mut Round) -> Ticked<()> {
        if round.number == 0 {
            self.effort = Effort {
                rounds: 0,
                instances_before: self.universals.instance_count(),
                work_before: spent(),
            };
        }
        Ok(())
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        if !self.is_needed {
            return Ok(());
        } else if self.is_exhausted() {
            round.give_up("a quantifier, at the limit of instantiation");
            return Ok(());
        }
        let (is_consistent, instances) = (!round.has_progress(), self.universals.instance_count());
        let mut scene = self.scene(round)?;
        let is_due = |period: usize| self.effort.rounds % period == period - 1;
        let (is_second_due, is_check_due) = (is_due(SECOND_TIER_PERIOD), is_due(MODEL_CHECK_PERIOD));
        let checks_first = is_consistent && (is_check_due || scene.universals.len() <= FEW_UNIVERSALS);
        let mut is_useful =
            self.patterns.instantiate(round, &mut scene, (&self.eliminator, &mut self.universals), false)?;
        if !is_useful && is_consistent || is_second_due {
            is_useful |= self.patterns.instantiate(
                round,
                &mut scene,
                (&self.eliminator, &mut self.universals),
                true,
            )?;
        }
        if checks_first || is_consistent && !is_useful {
            let Quantifiers { eliminator, universals, findings, .. } = self;
            let mut check = Check { round, scene: &mut scene, eliminator, universals, findings };
            for work in SUB_QUERY_WORK {
                if check.run(work)? != Outcome::Undecided || check.round.has_progress() {
                    break;
                }
            }
        }
        self.effort.rounds += usize::from(self.universals.instance_count() > instances);
        tracing::debug!(
            terms = scene.terms.len(),
            universals = scene.universals.len(),
            instances = self.universals.instance_count(),
            is_consistent,
            "instantiated"
        );
        Ok(())
    }
}

impl Quantifiers {
    fn is_exhausted(&self) -> bool {
        self.effort.rounds >= MOST_ROUNDS
            || self.universals.instance_count() - self.effort.instances_before >= MOST_INSTANCES
            || self.effort.rounds > 0 && spent() - self.effort.work_before >= MOST_WORK
    }

    fn scene(&mut self, round: &mut Round) -> Ticked<Scene> {
        let (mut scene, mut roots) = (Scene::default(), [round.goals, &round.ledger.unfoldings].concat());
        roots.extend(round.ledger.landmarks.iter().filter(|&read| round.ledger.forms.contains_key(read)));
        scene.enter(round, (&self.eliminator, &self.universals), roots.into_iter().map(|root| (root, 0)))?;
        for &quantifier in &scene.unwitnessed {
            self.universals.add_witness(round.oracle.terms(), round.ledger, quantifier)?;
        }
        Ok(scene)
    }
}

/// The value of a term in a model, as far as sub-queries can settle its quantifiers.
pub(crate) fn evaluate(
    oracle: &mut dyn Oracle,
    decide: Decide,
    model: &Model,
    term: Term,
) -> Ticked<Result<Value, Undefined>> {
    let Quantifiers { eliminator, universals, findings, .. } = &mut Quantifiers::default();
    let (work, truths) = (SUB_QUERY_WORK[2], TermMap::default());
    Judge { oracle, decide, model, eliminator, universals, findings, work, truths }
        .value(&mut Evaluator::default(), term)
}
