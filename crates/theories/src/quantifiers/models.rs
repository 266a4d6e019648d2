//! Instantiation from candidate models: complete the model, and accept it or learn from where it breaks a universal.

use plait_budget::Ticked;
use plait_rules::table::quantifiers as rule;
use plait_term::{Evaluator, Sort, Term, TermMap, Value};
use rustc_hash::FxHashMap;

use super::completion::{Completion, complete};
use super::counterexample::{Names, expansion, instances};
use super::eliminate::Eliminator;
use super::judge::{Findings, Judge, Truth};
use super::scene::Scene;
use super::universal::Universals;
use super::universe::{is_declared, make_finite};
use crate::round::Round;

/// How many broken universals are instantiated in one round.
const MOST_BROKEN: usize = 8;
const SAMPLES_PER_SORT: usize = 6;

pub(super) struct Check<'a, 'r> {
    pub round: &'a mut Round<'r>,
    pub scene: &'a mut Scene,
    pub eliminator: &'a mut Eliminator,
    pub universals: &'a mut Universals,
    pub findings: &'a mut Findings,
}

#[derive(PartialEq, Eq)]
pub(super) enum Outcome {
    /// The round has the model, and an evaluator that knows its quantifiers.
    Accepted,
    Instantiated,
    /// A sub-query might tell more if it had more work.
    Undecided,
    Stuck,
}

/// What one broken universal gives.
struct Lesson {
    universal: Term,
    instances: [Term; 2],
    expansion: Option<(Vec<Term>, Term)>,
}

impl Check<'_, '_> {
    /// With so much work for each sub-query.
    pub fn run(&mut self, work: u64) -> Ticked<Outcome> {
        let (names, mut lessons, mut is_undecided) = (self.names()?, Vec::new(), false);
        let mut suspects = self.scene.universals.clone();
        let turn = (self.round.number * MOST_BROKEN).checked_rem(suspects.len()).unwrap_or(0);
        suspects.rotate_left(turn);
        make_finite(self.round)?;
        for completion in [Completion::Suggested, Completion::Plain, Completion::Stepwise] {
            let model = match rule::COMPLETE_MODEL.applies() {
                true => complete(self.round, &self.scene.universals, completion)?,
                false => (completion == Completion::Plain).then(|| self.round.model.clone()),
            };
            let Some(model) = model else { continue };
            let Check { round, eliminator, universals, findings, .. } = self;
            let (oracle, decide, truths) = (&mut *round.oracle, round.decide, TermMap::default());
            let mut judge =
                Judge { oracle, decide, model: &model, eliminator, universals, findings, work, truths };
            if let Some(evaluator) = satisfying(&mut judge, round.goals)? {
                (round.model, round.evaluator) = (model, evaluator);
                return Ok(Outcome::Accepted);
            } else if lessons.is_empty() {
                lessons = learn(&mut judge, &names, &suspects)?;
            }
            is_undecided |= judge.truths.values().any(|truth| matches!(truth, Truth::Unknown));
        }
        let known = self.universals.instance_count();
        let covered: Vec<Term> = lessons.into_iter().map(|lesson| self.apply(lesson)).collect();
        self.round.guess(&covered);
        Ok(match self.universals.instance_count() > known {
            true => Outcome::Instantiated,
            false if is_undecided => Outcome::Undecided,
            false => Outcome::Stuck,
        })
    }

    fn names(&mut self) -> Ticked<Names> {
        let (mut names, mut counts) = (Names::default(), FxHashMap::<Sort, usize>::default());
        let terms = self.round.oracle.terms();
        let is_element = |&&term: &&Term| terms.is_var(term) && is_declared(terms, terms.sort(term));
        let elements: Vec<Term> = self.round.ledger.forms.keys().filter(is_element).copied().collect();
        let mut known = self.scene.terms.clone();
        known
            .retain(|&term| !terms.is_ground(term) && !matches!(terms.sort(term), Sort::Bool | Sort::RegLan));
        known.sort_by_key(|&term| (self.scene.generation(term), term));
        for term in known.into_iter().chain(elements) {
            names.terms.entry(self.scene.class(self.round, term)?).or_insert(term);
            let count = counts.entry(self.round.terms().sort(term)).or_default();
            *count += 1;
            names.samples.extend((*count <= SAMPLES_PER_SORT).then_some(term));
        }
        Ok(names)
    }

    /// Returns the formula that the instances cover the universal's range, if it has one.
    fn apply(&mut self, Lesson { universal, instances, expansion }: Lesson) -> Term {
        let generation = self.scene.generation(universal) + 1 + self.round.number as u32 / 2;
        let (range, is_covered) =
            expansion.filter(|_| rule::EXPAND_RANGE.is_on()).unwrap_or((Vec::new(), Term::TRUE));
        for (rule, instances) in
            [(rule::EXPAND_RANGE, &range[..]), (rule::COUNTEREXAMPLE_INSTANCE, &instances)]
        {
            for &instance in instances {
                if self.universals.is_new(universal, instance) && rule.applies() {
                    self.universals.add_instance(self.round, universal, instance, generation);
                }
            }
        }
        is_covered
    }
}

fn satisfying(judge: &mut Judge, goals: &[Term]) -> Ticked<Option<Evaluator>> {
    let mut evaluator = Evaluator::default();
    for &goal in goals {
        if evaluator.evaluate(judge.oracle.terms(), judge.model, goal)? == Ok(Value::Bool(false)) {
            return Ok(None);
        }
    }
    for &goal in goals {
        if judge.value(&mut evaluator, goal)? != Ok(Value::Bool(true)) {
            return Ok(None);
        }
    }
    Ok(Some(evaluator))
}

fn learn(judge: &mut Judge, names: &Names, suspects: &[Term]) -> Ticked<Vec<Lesson>> {
    let mut lessons = Vec::new();
    for &universal in suspects {
        if lessons.len() < MOST_BROKEN
            && let Truth::Fails(constants) = judge.truth(universal)?
        {
            let (instances, expansion) =
                (instances(judge, names, universal, &constants)?, expansion(judge, universal)?);
            let mut all = instances.iter().chain(expansion.iter().flat_map(|(range, _)| range));
            if all.any(|&instance| judge.universals.is_new(universal, instance)) {
                lessons.push(Lesson { universal, instances, expansion });
            }
        }
    }
    Ok(lessons)
}
