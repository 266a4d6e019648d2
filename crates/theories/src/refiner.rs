//! The loop that decides goals of any theory: reduce, ask the oracle, complete its model, and add lemmas.
//!
//! What it has reduced and learnt stays from check to check, in the order in which it came. So the oracle sees
//! formulas that start like the last ones, and can keep its search.

use plait_budget::{Ticked, spent};
use plait_engine::Decision;
use plait_rules::table::theories::{GUESS, REFINE};
use plait_rules::{detail, log};
use plait_term::{Evaluator, Model, Term, TermSet, Terms, Undefined, Value};

use crate::functions::fill_tables;
use crate::oracle::Oracle;
use crate::reducer::Reducer;
use crate::registry;
use crate::round::Round;
use crate::theory::{Theory, Valuation};

/// A guess may take this many ticks, or twice what the last model took without one.
const LEAST_GUESS_WORK: u64 = 400_000;
/// Terms that have been reduced, beyond twice what the first check needed, at which all is made afresh.
const GARBAGE_ALLOWANCE: usize = 1000;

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
    /// What the oracle is asked, with the position of the goal for a formula that is not a lemma.
    formulas: Vec<(Term, Option<usize>)>,
    lemmas: TermSet,
    /// How many goals the solved equations rest on.
    equation_goals: usize,
    /// How many terms had been reduced by the end of the first check.
    first_size: Option<usize>,
}

/// What comes of one model of the core formulas.
enum Outcome {
    Decided(Decision),
    /// There are new lemmas, or these guesses.
    Refined(Vec<Term>),
}

impl Refiner {
    /// Decides the goals. They hold no deferred term.
    pub fn decide(&mut self, oracle: &mut dyn Oracle, goals: &[Term]) -> Ticked<Decision> {
        REFINE.require()?;
        let mut state = self.state_for(oracle.terms(), goals)?;
        let decision = state.search(oracle)?;
        let size = state.reducer.ledger.forms.len();
        if size < 2 * *state.first_size.get_or_insert(size) + GARBAGE_ALLOWANCE {
            self.state = Some(state);
        }
        Ok(decision)
    }

    /// The goals in the core language, before any lemma.
    pub fn reduced(terms: &mut Terms, goals: &[Term]) -> Ticked<Vec<Term>> {
        Ok(Refiner::default().state_for(terms, goals)?.core_formulas())
    }

    /// Must follow a compaction of the store.
    pub fn forget(&mut self) {
        self.state = None;
    }

    fn state_for(&mut self, terms: &mut Terms, goals: &[Term]) -> Ticked<State> {
        let shared =
            |state: &State| state.goals.iter().zip(goals).take_while(|(old, new)| old == new).count();
        self.has_lost_equations |= self.state.take_if(|state| shared(state) < state.equation_goals).is_some();
        // The circuits of goals that are gone would weigh on every later check.
        self.state.take_if(|state| state.reducer.ledger.has_circuits && shared(state) < state.goals.len());
        let mut state = self.state.take().unwrap_or_default();
        if state.first_size.is_none()
            && !self.has_lost_equations
            && state.reducer.solve_equations(terms, goals)?
        {
            state.equation_goals = goals.len();
        }
        let shared = shared(&state);
        state.formulas.retain(|&(_, goal)| goal.is_none_or(|position| position < shared));
        state.goals.splice(shared.., goals[shared..].iter().copied());
        for (position, &goal) in goals.iter().enumerate().skip(shared) {
            let form = state.reducer.normal_form(terms, goal)?;
            state.add_lemmas(terms)?;
            state.formulas.push((form, Some(position)));
        }
        state.settle(terms)?;
        Ok(state)
    }
}

impl State {
    fn core_formulas(&self) -> Vec<Term> {
        self.formulas.iter().map(|&(formula, _)| formula).collect()
    }

    fn add_lemmas(&mut self, terms: &mut Terms) -> Ticked<()> {
        self.formulas.extend(self.reducer.take_axioms(terms)?.into_iter().map(|lemma| (lemma, None)));
        Ok(())
    }

    /// Brings in the lemmas, and then those that wait for all others.
    fn settle(&mut self, terms: &mut Terms) -> Ticked<()> {
        self.add_lemmas(terms)?;
        let Reducer { ledger, theories, .. } = &mut self.reducer;
        theories.iter_mut().try_for_each(|theory| theory.settle(terms, ledger))?;
        self.add_lemmas(terms)
    }

    fn search(&mut self, oracle: &mut dyn Oracle) -> Ticked<Decision> {
        let (mut guesses, mut guessed, mut guess_work) = (Vec::new(), TermSet::default(), LEAST_GUESS_WORK);
        for number in 0.. {
            let guessed_model = self.try_guesses(oracle, &guesses, guess_work)?;
            let is_guessed = guessed_model.is_some();
            tracing::debug!(number, formulas = self.formulas.len(), is_guessed, "refinement");
            let model = match guessed_model {
                Some(model) => model,
                None => {
                    let start = spent();
                    let decision = oracle.decide(&self.core_formulas())?;
                    guess_work = LEAST_GUESS_WORK.max(2 * (spent() - start));
                    let Decision::Sat(model) = decision else { return Ok(decision) };
                    model
                }
            };
            guesses = match self.examine(oracle, model, number, &mut guessed)? {
                Outcome::Decided(decision) => return Ok(decision),
                Outcome::Refined(guesses) => guesses,
            };
        }
        unreachable!("the budget ends the search first")
    }

    /// Brings in the new lemmas, and seeks a model of all with one of the guesses.
    fn try_guesses(&mut self, oracle: &mut dyn Oracle, guesses: &[Term], work: u64) -> Ticked<Option<Model>> {
        self.settle(oracle.terms())?;
        if self.reducer.ledger.has_circuits {
            oracle.expect_circuits();
        }
        for &guess in guesses.iter().filter(|_| GUESS.applies()) {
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
        let State { reducer: Reducer { ledger, theories, .. }, goals, lemmas, .. } = self;
        let mut round = Round {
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
            decide: |oracle, goals| Refiner::default().decide(oracle, goals),
        };
        theories.iter_mut().try_for_each(|theory| theory.inspect(&mut round))?;
        if round.has_progress() {
            return Ok(Outcome::Refined(round.guesses));
        }
        complete(theories, &mut round)?;
        fill_tables(&mut round)?;
        if first_failure(&mut round)?.is_none() {
            return Ok(Outcome::Decided(Decision::Sat(round.model)));
        }
        theories.iter_mut().try_for_each(|theory| theory.refine(&mut round))?;
        // A theory may have mended the model, or shown the truth of a quantifier in it.
        Ok(match first_failure(&mut round)? {
            None => Outcome::Decided(Decision::Sat(round.model)),
            Some(_) if round.has_progress() => Outcome::Refined(round.guesses),
            Some(undefined) => {
                let construct =
                    round.obstacle.take().or(undefined.map(|undefined| undefined.construct(round.terms())));
                Outcome::Decided(Decision::incomplete(
                    construct.as_deref().unwrap_or("a combination of theories"),
                ))
            }
        })
    }
}

/// Gives a value to every variable of a sort that is not core.
fn complete(theories: &[Box<dyn Theory>], round: &mut Round) -> Ticked<()> {
    let owner = |terms: &Terms, variable: Term| {
        &*theories[registry::owner(terms, variable).expect("its sort is not core") as usize]
    };
    let Round { oracle, ledger, model, evaluator, .. } = round;
    let (terms, ready, pending) = (oracle.terms(), TermSet::default(), TermSet::default());
    let mut valuation =
        Valuation { terms, ledger, model, evaluator, owner: &owner, ready, pending, has_cycle: false };
    for &term in ledger.forms.keys() {
        if valuation.terms.is_var(term) && valuation.terms.holds_theory(term) {
            let value = valuation.value(term)?;
            valuation.model.set(term, value);
        }
    }
    round.has_cycle = valuation.has_cycle;
    Ok(())
}

/// If the model does not make every goal true: what leaves the first such goal without a value, if anything does.
fn first_failure(round: &mut Round) -> Ticked<Option<Option<Undefined>>> {
    for &goal in round.goals {
        match round.evaluator.evaluate(round.oracle.terms(), &round.model, goal)? {
            Ok(Value::Bool(true)) => {}
            value => return Ok(Some(value.err())),
        }
    }
    Ok(None)
}
