//! The loop that decides goals of any theory: reduce, ask the oracle, complete its model, and add lemmas.
//!
//! What it has reduced and learnt stays from check to check, in the order in which it came. So the oracle sees
//! formulas that start like the last ones, and can keep its search.

use plait_budget::{Ticked, spent};
use plait_engine::Decision;
use plait_rules::table::theories::{GUESS, REFINE};
use plait_rules::{detail, log};
use plait_term::{Evaluator, Model, Term, TermSet, Terms, Undefined, Value};

use crate::clutter::Clutter;
use crate::examination::{Outcome, examine};
use crate::oracle::Oracle;
use crate::quantifiers;
use crate::reducer::Reducer;
use crate::round::Round;

/// A guess may take this many ticks and some for each formula, or twice what the last model took without one.
const LEAST_GUESS_WORK: u64 = 400_000;
const GUESS_WORK_PER_FORMULA: u64 = 200;
/// In an ordinary one.
const TERMS_PER_LEMMA: usize = 8;

#[derive(Default)]
pub struct Refiner {
    /// `None` after an interruption, which may have left it in any state.
    state: Option<State>,
    /// Solving equations ties all to the goals that hold them, which pays only while those stay.
    has_lost_equations: bool,
}

#[derive(Default)]
struct State {
    reducer: Reducer,
    goals: Vec<Term>,
    /// The positions of the goals that the oracle does not see as they are.
    reduced_goals: Vec<usize>,
    /// What the oracle is asked, with the position of the goal for a formula that is not a lemma.
    formulas: Vec<(Term, Option<usize>)>,
    lemmas: TermSet,
    /// How many goals the solved equations rest on.
    equation_goals: usize,
    clutter: Clutter,
    /// How many terms reduction has added to the store.
    terms_made: usize,
}

impl Refiner {
    /// Decides the goals. They hold no deferred term.
    pub fn decide(&mut self, oracle: &mut dyn Oracle, goals: &[Term]) -> Ticked<Decision> {
        REFINE.require()?;
        loop {
            let start = spent();
            let mut state = self.state_for(oracle.terms(), goals)?;
            // A new state has no clutter, so it is not given up in turn.
            match state.search(oracle, start)? {
                None => {}
                Some(Decision::Unknown(_)) if !state.clutter.is_empty() => {}
                Some(decision) => {
                    state.clutter.note_check(spent() - start, state.size());
                    self.state = Some(state);
                    return Ok(decision);
                }
            }
        }
    }

    /// How many terms of the store would have to be made again after a compaction.
    pub fn terms_made(&self) -> usize {
        self.state.as_ref().map_or(0, |state| state.terms_made)
    }

    /// The goals in the core language, before any lemma.
    pub fn reduced(terms: &mut Terms, goals: &[Term]) -> Ticked<Vec<Term>> {
        Ok(Refiner::default().state_for(terms, goals)?.core_formulas())
    }

    /// The value of a term in a model, as far as sub-queries can settle its quantifiers.
    pub fn evaluate(oracle: &mut dyn Oracle, model: &Model, term: Term) -> Ticked<Result<Value, Undefined>> {
        quantifiers::evaluate(oracle, decide_afresh, model, term)
    }

    /// Must follow a compaction of the store.
    pub fn forget(&mut self) {
        self.state = None;
    }

    fn state_for(&mut self, terms: &mut Terms, goals: &[Term]) -> Ticked<State> {
        let kept = self.state.take().and_then(|mut state| {
            let shared = state.goals.iter().zip(goals).take_while(|(old, new)| old == new).count();
            let keeps_equations = shared >= state.equation_goals;
            self.has_lost_equations |= !keeps_equations;
            // The circuits of goals that are gone would weigh on every later check, and an unfolding holds only while its
            // definition is in scope.
            let ledger = &state.reducer.ledger;
            let keeps_lemmas =
                !ledger.has_circuits && ledger.unfoldings.is_empty() || shared == state.goals.len();
            state.keep_goals(shared);
            (keeps_equations && keeps_lemmas && !state.clutter.is_too_costly(0, state.size()))
                .then_some(state)
        });
        let is_new = kept.is_none();
        let mut state = kept.unwrap_or_default();
        if is_new && !self.has_lost_equations && state.reducer.solve_equations(terms, goals)? {
            state.equation_goals = goals.len();
        }
        goals[state.goals.len()..].iter().try_for_each(|&goal| state.push_goal(terms, goal))?;
        state.settle(terms)?;
        Ok(state)
    }
}

impl State {
    /// Counts the terms that have been reduced and the lemmas, which may be whole circuits.
    fn size(&self) -> usize {
        self.reducer.ledger.forms.len()
            + (self.formulas.len() - self.goals.len())
            + self.terms_made / TERMS_PER_LEMMA
    }

    fn keep_goals(&mut self, count: usize) {
        self.clutter.keep_goals(count, self.size());
        self.formulas.retain(|&(_, goal)| goal.is_none_or(|position| position < count));
        self.reduced_goals.retain(|&position| position < count);
        self.goals.truncate(count);
    }

    fn push_goal(&mut self, terms: &mut Terms, goal: Term) -> Ticked<()> {
        self.clutter.push_goal(self.size());
        let terms_before = terms.count();
        let (position, form) = (self.goals.len(), self.reducer.assertion(terms, goal)?);
        self.add_lemmas(terms)?;
        self.formulas.push((form, Some(position)));
        self.reduced_goals.extend((form != goal).then_some(position));
        self.goals.push(goal);
        self.terms_made += terms.count() - terms_before;
        Ok(())
    }

    fn core_formulas(&self) -> Vec<Term> {
        self.formulas.iter().map(|&(formula, _)| formula).collect()
    }

    fn add_lemmas(&mut self, terms: &mut Terms) -> Ticked<()> {
        self.formulas.extend(self.reducer.take_axioms(terms)?.into_iter().map(|lemma| (lemma, None)));
        Ok(())
    }

    /// Brings in the lemmas, and then those that wait for all others.
    fn settle(&mut self, terms: &mut Terms) -> Ticked<()> {
        let terms_before = terms.count();
        self.add_lemmas(terms)?;
        let Reducer { ledger, theories, .. } = &mut self.reducer;
        theories.iter_mut().try_for_each(|theory| theory.settle(terms, ledger))?;
        self.add_lemmas(terms)?;
        self.terms_made += terms.count() - terms_before;
        Ok(())
    }

    /// `None` if clutter has cost too much since the check's `start`.
    fn search(&mut self, oracle: &mut dyn Oracle, start: u64) -> Ticked<Option<Decision>> {
        let (mut guesses, mut guessed, mut last_work) = (Vec::new(), TermSet::default(), 0);
        for number in 0.. {
            if number > 0 && self.clutter.is_too_costly(spent() - start, self.size()) {
                return Ok(None);
            }
            let least_work = LEAST_GUESS_WORK + GUESS_WORK_PER_FORMULA * self.formulas.len() as u64;
            let mut untried = guesses.iter().copied();
            let guessed_model = self.try_guesses(oracle, &mut untried, least_work.max(2 * last_work))?;
            untried.for_each(|guess| _ = guessed.remove(&guess));
            let is_guessed = guessed_model.is_some();
            tracing::debug!(number, formulas = self.formulas.len(), is_guessed, "refinement");
            let model = match guessed_model {
                Some(model) => model,
                None => {
                    let start = spent();
                    let decision = oracle.decide(&self.core_formulas())?;
                    last_work = spent() - start;
                    let Decision::Sat(model) = decision else { return Ok(Some(decision)) };
                    model
                }
            };
            guesses = match self.examine(oracle, model, number, &mut guessed)? {
                Outcome::Decided(decision) => return Ok(Some(decision)),
                Outcome::Refined(guesses) => guesses,
            };
        }
        unreachable!("the budget ends the search first")
    }

    /// Brings in the new lemmas, and seeks a model of all with one of the guesses.
    fn try_guesses(
        &mut self,
        oracle: &mut dyn Oracle,
        guesses: &mut impl Iterator<Item = Term>,
        work: u64,
    ) -> Ticked<Option<Model>> {
        self.settle(oracle.terms())?;
        if self.reducer.ledger.has_circuits {
            oracle.expect_circuits();
        }
        for guess in guesses.filter(|_| GUESS.applies()) {
            log::describe(|| detail![guess]);
            let form = self.reducer.normal_form(oracle.terms(), guess)?;
            self.settle(oracle.terms())?;
            let formulas = [self.core_formulas(), vec![form]].concat();
            let start = log::mark();
            if let Decision::Sat(model) =
                oracle.attempt(work, true, &mut |oracle| oracle.decide(&formulas))?
            {
                return Ok(Some(model));
            }
            log::abandon(start, log::mark());
        }
        Ok(None)
    }

    fn examine(
        &mut self,
        oracle: &mut dyn Oracle,
        model: Model,
        number: usize,
        guessed: &mut TermSet,
    ) -> Ticked<Outcome> {
        let formulas = &self.core_formulas();
        let State { reducer: Reducer { ledger, theories, .. }, goals, reduced_goals, lemmas, .. } = self;
        let round = Round {
            oracle,
            ledger,
            goals,
            formulas,
            number,
            model,
            evaluator: Evaluator::default(),
            lemmas,
            guessed,
            guesses: Vec::new(),
            has_cycle: false,
            obstacle: None,
            can_accept: true,
            decide: decide_afresh,
        };
        examine(theories, round, reduced_goals)
    }
}

fn decide_afresh(oracle: &mut dyn Oracle, goals: &[Term]) -> Ticked<Decision> {
    Refiner::default().decide(oracle, goals)
}
