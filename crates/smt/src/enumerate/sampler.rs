//! Finding a new model by chance.
//!
//! A round draws a [`Case`], and guesses values from its [`Domains`]. If the evaluator rejects them, the solver gets
//! some guesses as hints, and its model is then varied. When no round succeeds, the last model is varied.

use plait_budget::{Stop, Ticked, with_fuel};
use plait_simplify::Rewriter;
use plait_term::{Evaluator, Model, Term, Terms};

use super::case::Case;
use super::domains::Domains;
use super::edits::edit;
use super::guesser::{Alphabet, Guesser, Keep};
use super::seen::Seen;
use crate::Answer;
use crate::optimise::{all_printable, declared_strings};
use crate::probe::{Patience, Probe};

/// The cases for one model, the guesses in each, and the steps of a variation.
const ROUNDS: usize = 8;
const GUESSES: usize = 4;
const STEPS: usize = 32;
/// The ticks for a guess in a variation, which an edit can replace.
const GUESS_FUEL: u64 = 20_000;

pub(super) struct Sampler {
    guesser: Guesser,
    rewriter: Rewriter,
    /// How often in a row hints have not led to a new model. They are then tried less often.
    misses: u64,
    /// Grows with each round that runs out of work, after which rounds are tried far less often.
    setbacks: u32,
}

impl Sampler {
    pub fn new(seed: u64) -> Sampler {
        Sampler { guesser: Guesser::new(seed), rewriter: Rewriter::default(), misses: 0, setbacks: 0 }
    }

    /// Whether it has moved the solver to a model that is not among those seen. It may move it in any case.
    pub fn sample(&mut self, probe: &mut Probe, seen: &Seen, alphabet: Alphabet) -> bool {
        self.guesser.alphabet = alphabet;
        if seen.constants.is_empty() {
            return false;
        }
        let is_due = self.guesser.rng.u64(..8u64.saturating_pow(self.setbacks)) == 0;
        let ending = (0..if is_due { ROUNDS } else { 0 })
            .map(|_| self.round(probe, seen))
            .find(|found| *found != Ok(false));
        match ending {
            Some(Ok(_)) => self.setbacks = self.setbacks.saturating_sub(1),
            Some(Err(_)) => self.setbacks += 1,
            None => {}
        }
        ending == Some(Ok(true)) || self.vary(probe, seen) == Ok(true)
    }

    fn round(&mut self, probe: &mut Probe, seen: &Seen) -> Ticked<bool> {
        let mut repeats = false;
        let (case, domains, found) = probe.inspect(|query, goals, last| {
            let (case, domains) = self.case(query.terms, goals, None)?;
            for _ in 0..GUESSES {
                let model =
                    self.guesser.guess(query.terms, &domains, &seen.constants, last, Keep::Nothing)?;
                if Evaluator::first_unsatisfied(query.terms, &model, goals)?.is_none() {
                    repeats = seen.contains(query.terms, &model)?;
                    self.guesser.adapt(repeats, seen.count());
                    if !repeats {
                        return Ok((case, domains, Some(model)));
                    }
                }
            }
            Ok((case, domains, None))
        })?;
        if let Some(model) = found {
            probe.adopt(model);
            return Ok(true);
        } else if repeats || self.guesser.rng.u64(..=self.misses * self.misses / 4) > 0 {
            return Ok(false);
        }
        let is_new = self.hint(probe, &case, &domains, seen)? && self.vary(probe, seen)?;
        self.misses = if is_new { 0 } else { self.misses + 1 };
        Ok(is_new)
    }

    /// Asks the solver to follow the case and some guesses, and then less and less of them. Tells whether it could.
    fn hint(&mut self, probe: &mut Probe, case: &Case, domains: &Domains, seen: &Seen) -> Ticked<bool> {
        let strings = declared_strings(probe);
        let regular: Vec<Term> =
            strings.iter().copied().filter(|&string| domains.has_language(string)).collect();
        let [any, string, choice] = [&seen.constants, &strings, &case.choices]
            .map(|all| Vec::from_iter(self.guesser.rng.choice(all).copied()));
        let (words, value) = probe.inspect(|query, _, _| {
            Ok((
                self.guesser.pins(query.terms, domains, &regular)?,
                self.guesser.pins(query.terms, domains, &any)?,
            ))
        })?;
        let length =
            Vec::from_iter(string.iter().map(|&string| self.guesser.length_range(probe.terms(), string)));
        let printable = match self.guesser.alphabet {
            Alphabet::Printable => all_printable(probe.terms(), &strings),
            Alphabet::Plain | Alphabet::Any => Vec::new(),
        };
        let guided = [words, value, length].into_iter().filter(|guesses| !guesses.is_empty());
        let mut attempts: Vec<Vec<Term>> =
            guided.map(|guesses| [&case.choices[..], &guesses].concat()).collect();
        attempts.extend([case.choices.clone(), choice].into_iter().filter(|choices| !choices.is_empty()));
        attempts.dedup();
        for hints in attempts {
            match probe.decide(&[&hints[..], &printable].concat(), Patience::Brief) {
                Answer::Sat => return Ok(true),
                Answer::Unsat => {}
                Answer::Unknown(_) => return Err(Stop::Limit("a hint was not decided")),
            }
        }
        Ok(false)
    }

    /// Walks from the solver's model by changes that keep it one, and moves the solver to the last that is new.
    fn vary(&mut self, probe: &mut Probe, seen: &Seen) -> Ticked<bool> {
        let strings = declared_strings(probe);
        let found = probe.inspect(|query, goals, start| {
            let (_, domains) = self.case(query.terms, goals, Some(start))?;
            let (mut current, mut found) = (start.clone(), None);
            for step in 0..STEPS {
                let next = match step {
                    0 => current.clone(),
                    _ => self.change(query.terms, &domains, &seen.constants, &strings, &current)?,
                };
                if Evaluator::first_unsatisfied(query.terms, &next, goals)?.is_none() {
                    if !seen.contains(query.terms, &next)? {
                        found = Some(next.clone());
                    }
                    current = next;
                }
            }
            Ok(found)
        })?;
        self.guesser.adapt(found.is_none(), seen.count());
        Ok(found.map(|model| probe.adopt(model)).is_some())
    }

    fn change(
        &mut self,
        terms: &mut Terms,
        domains: &Domains,
        constants: &[Term],
        strings: &[Term],
        model: &Model,
    ) -> Ticked<Model> {
        let keep = match self.guesser.rng.u8(..8) {
            0 => Some(Keep::Lengths),
            1..4 => self.guesser.rng.choice(constants).map(|&changed| Keep::AllBut(changed)),
            _ => None,
        };
        if let Some(keep) = keep
            && let Some(guess) =
                with_fuel(GUESS_FUEL, || self.guesser.guess(terms, domains, constants, model, keep))?
        {
            return Ok(guess);
        }
        let mut edited = model.clone();
        edit(&mut edited, strings, &mut self.guesser.rng);
        domains.complete(terms, &mut edited).map(|()| edited)
    }

    fn case(&mut self, terms: &mut Terms, goals: &[Term], model: Option<&Model>) -> Ticked<(Case, Domains)> {
        let case = Case::draw(terms, &mut self.rewriter, goals, model, &mut self.guesser.rng)?;
        let domains = Domains::of(terms, &case.literals)?;
        Ok((case, domains))
    }
}
