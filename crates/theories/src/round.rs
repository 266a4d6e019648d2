//! One candidate model, and what the theories have to say about it.

use plait_budget::Ticked;
use plait_engine::Decision;
use plait_term::{Evaluator, Model, Term, TermSet, Terms, Value};

use crate::ledger::Ledger;
use crate::oracle::Oracle;

/// Decides formulas of any theory from scratch.
pub(crate) type Decide = fn(&mut dyn Oracle, &[Term]) -> Ticked<Decision>;

pub(crate) struct Round<'a> {
    pub oracle: &'a mut dyn Oracle,
    pub ledger: &'a mut Ledger,
    /// As they came in.
    pub goals: &'a [Term],
    /// What the oracle was asked, apart from guesses.
    pub formulas: &'a [Term],
    /// How many models this check has seen before.
    pub number: usize,
    /// If a theory changes it, that theory must replace the evaluator too.
    pub model: Model,
    pub evaluator: Evaluator,
    /// Every lemma so far.
    pub lemmas: &'a mut TermSet,
    /// Every guess of this check, and the new ones.
    pub guessed: &'a mut TermSet,
    pub guesses: Vec<Term>,
    /// Whether a value would have held itself, and has been cut off.
    pub has_cycle: bool,
    /// The first construct on which a theory has given up.
    pub obstacle: Option<String>,
    /// A theory clears this if it knows that the goals must not be called satisfiable.
    pub can_accept: bool,
    pub decide: Decide,
}

impl Round<'_> {
    pub fn terms(&mut self) -> &mut Terms {
        self.oracle.terms()
    }

    /// What the core formulas take a reduced term to be. That may differ from what its operator would make of it.
    pub fn value(&mut self, term: Term) -> Ticked<Value> {
        self.evaluator.value(self.oracle.terms(), &self.model, self.ledger.normal_form(term))
    }

    /// That value as a term.
    pub fn constant(&mut self, term: Term) -> Ticked<Term> {
        self.value(term).map(|value| self.terms().constant(&value))
    }

    pub fn holds(&mut self, formula: Term) -> Ticked<bool> {
        Ok(self.value(formula)?.bool())
    }

    /// Asserts a formula of any theory from now on, unless it has been before. It must be valid whatever the goals
    /// are, or only define variables that are new.
    pub fn add_lemma(&mut self, lemma: Term) {
        if lemma != Term::TRUE && self.lemmas.insert(lemma) {
            self.ledger.assume(lemma);
        }
    }

    /// Whether any theory has something new for the next round.
    pub fn has_progress(&self) -> bool {
        !(self.ledger.axioms.is_empty() && self.ledger.tracked.is_empty() && self.guesses.is_empty())
    }

    /// Has the next model sought among those of these formulas first, for a while. They need not be valid.
    /// A check tries each guess once.
    pub fn guess(&mut self, formulas: &[Term]) {
        let guess = self.terms().and(formulas);
        if guess != Term::TRUE && self.guessed.insert(guess) {
            self.guesses.push(guess);
        }
    }

    /// Names what is to blame if the answer is `unknown`.
    pub fn give_up(&mut self, construct: &str) {
        self.obstacle.get_or_insert_with(|| construct.into());
    }

    /// Decides other formulas of any theory, within so many ticks.
    pub fn ask(&mut self, formulas: &[Term], work: u64) -> Ticked<Decision> {
        let decide = self.decide;
        self.oracle.attempt(work, false, &mut |oracle| decide(oracle, formulas))
    }
}
