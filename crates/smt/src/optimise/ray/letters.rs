//! The letters of a model's strings, and the loops that can be inserted before them.
//!
//! Letters that an equation lines up form a class, and all of a class get the same insertion, so the equation
//! stays true. What is inserted leads each automaton that reads one of them back to the state that it was in, so
//! every membership keeps its truth value, whichever classes are pumped and however often.

use std::collections::BTreeSet;

use plait_automata::{Char, Re, Regexes, Word};
use plait_budget::{Ticked, charge, tick};
use plait_term::{Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) type Letter = usize;

#[derive(Default)]
pub(super) struct Letters {
    codes: Vec<Char>,
    /// A union-find for the classes.
    parents: Vec<Letter>,
    /// Nothing is inserted before these.
    frozen: Vec<Letter>,
    /// A variable for how much is inserted before these letters, in each round.
    spans: Vec<(Term, Vec<Letter>)>,
    runs: Vec<Run>,
}

/// How the deterministic automaton of a language reads some letters.
struct Run {
    letters: Vec<Letter>,
    /// Before each letter.
    states: Vec<Re>,
    last_visits: FxHashMap<Re, usize>,
}

#[derive(Clone, Default)]
struct Class {
    is_frozen: bool,
    /// The spans that hold its letters, once for each.
    spans: Vec<usize>,
    /// The runs that read its letters, with the positions.
    readings: Vec<(usize, usize)>,
}

impl Letters {
    pub fn fresh(&mut self, word: &[Char]) -> Ticked<Vec<Letter>> {
        charge(word.len())?;
        let letters = self.codes.len()..self.codes.len() + word.len();
        self.codes.extend(word);
        self.parents.extend(letters.clone());
        Ok(letters.collect())
    }

    pub fn word(&self, letters: &[Letter]) -> Word {
        letters.iter().map(|&letter| self.codes[letter]).collect()
    }

    pub fn class(&mut self, mut letter: Letter) -> Letter {
        while self.parents[letter] != letter {
            self.parents[letter] = self.parents[self.parents[letter]];
            letter = self.parents[letter];
        }
        letter
    }

    /// Keeps two spellings of one word equal.
    pub fn line_up(&mut self, left: &[Letter], right: &[Letter]) {
        for (&left, &right) in left.iter().zip(right) {
            let (left, right) = (self.class(left), self.class(right));
            self.parents[left.max(right)] = left.min(right);
        }
    }

    pub fn freeze(&mut self, letters: &[Letter]) {
        self.frozen.extend(letters);
    }

    /// By how much these letters, with what is inserted before each, get longer in a round.
    pub fn growth(&mut self, terms: &mut Terms, letters: &[Letter]) -> Term {
        let growth = terms.variable("growth", Sort::Int);
        self.spans.push((growth, letters.to_vec()));
        growth
    }

    /// Keeps the state in which the language's automaton reaches each of the letters.
    pub fn read(&mut self, regexes: &mut Regexes, letters: &[Letter], language: Re) -> Ticked<()> {
        let mut states = vec![language];
        for (position, &letter) in letters.iter().enumerate() {
            tick()?;
            states.push(regexes.derivative(states[position], self.codes[letter])?);
        }
        let last_visits = states.iter().copied().zip(0..).collect();
        self.runs.push(Run { letters: letters.to_vec(), states, last_visits });
        Ok(())
    }

    /// Formulas that give the growth of each span, by how often each loop is inserted.
    pub fn pumps(&mut self, terms: &mut Terms) -> Ticked<Vec<Term>> {
        let (mut formulas, mut growths) = (Vec::new(), vec![Vec::new(); self.spans.len()]);
        // Of the classes that lengthen the same spans, one is enough.
        let mut served = FxHashSet::default();
        for class in self.classes()? {
            if class.is_frozen || class.spans.is_empty() || served.contains(&class.spans) {
                continue;
            }
            if let Some(length) = self.loop_length(&mut terms.regexes, &class)? {
                let copies = terms.variable("copies", Sort::Int);
                formulas.push(terms.le(Term::ZERO, copies));
                class.spans.iter().for_each(|&span| growths[span].push(terms.scale(length, copies)));
                served.insert(class.spans);
            }
        }
        for ((growth, _), summands) in self.spans.iter().zip(growths) {
            let sum = terms.add(&summands);
            formulas.push(terms.eq(*growth, sum));
        }
        Ok(formulas)
    }

    fn classes(&mut self) -> Ticked<Vec<Class>> {
        let roots: Vec<Letter> = (0..self.codes.len()).map(|letter| self.class(letter)).collect();
        let mut classes = vec![Class::default(); roots.len()];
        self.frozen.iter().for_each(|&letter| classes[roots[letter]].is_frozen = true);
        for (span, (_, letters)) in self.spans.iter().enumerate() {
            charge(letters.len())?;
            letters.iter().for_each(|&letter| classes[roots[letter]].spans.push(span));
        }
        for (index, run) in self.runs.iter().enumerate() {
            for (position, &letter) in run.letters.iter().enumerate() {
                classes[roots[letter]].readings.push((index, position));
            }
        }
        Ok(classes)
    }

    /// The length of a word that changes the state of no reading. It is looked for in the text that follows one.
    fn loop_length(&self, regexes: &mut Regexes, class: &Class) -> Ticked<Option<usize>> {
        let state = |&(run, position): &(usize, usize)| self.runs[run].states[position];
        let loop_text = |reading @ &(run, position): &(usize, usize)| {
            &self.runs[run].letters[position..self.runs[run].last_visits[&state(reading)]]
        };
        let Some(text) = class.readings.iter().map(loop_text).max_by_key(|text| text.len()) else {
            return Ok(Some(1));
        };
        let starts = Vec::from_iter(class.readings.iter().map(state).collect::<BTreeSet<Re>>());
        let mut states = starts.clone();
        for (length, &letter) in (1..).zip(text) {
            for state in &mut states {
                tick()?;
                *state = regexes.derivative(*state, self.codes[letter])?;
            }
            if states == starts {
                return Ok(Some(length));
            }
        }
        Ok(None)
    }
}
