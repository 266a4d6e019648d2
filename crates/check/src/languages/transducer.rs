//! A chain of replacements, as a transducer that is built on demand.
//!
//! Each stage reads what the one before it writes, between the marks [`START`] and [`END`]. It guesses at each
//! letter whether a match begins, and checks the guess as [`super::replace`] does. So each word has just one run
//! that survives `END`, and that run writes the chain's value.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::replace::Pattern;
use super::{Languages, State, check_room};
use crate::Function::{Concat, Replace, ReplaceAll, ReplaceRe, ReplaceReAll, ToRe};
use crate::terms::LAST_LETTER;
use crate::{Budget, Checked, Sort, Term, Terms};

pub(crate) const START: u32 = LAST_LETTER + 1;
pub(crate) const END: u32 = LAST_LETTER + 2;

/// The configurations that a letter can lead to, each with what is written on the way.
type Moves = Rc<[(usize, Rc<[u32]>)]>;

/// A replacement. For a concatenation, the pattern matches nothing.
struct Stage {
    pattern: Pattern,
    substitute: Rc<[u32]>,
    after_match: Phase,
    /// What it writes for the two marks.
    opening: Vec<u32>,
    closing: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Seeking,
    /// In a match, with the words that complete it.
    Matching(State),
    Copying,
}

/// A stage's phase, and the language that its guesses demand of the rest of its input.
type Cursor = (Phase, State);

/// Its configurations are numbered from 0, which is the first.
#[derive(Default)]
pub(crate) struct Transducer {
    stages: Vec<Stage>,
    configurations: Vec<Vec<Cursor>>,
    numbers: FxHashMap<Vec<Cursor>, usize>,
    moves: FxHashMap<(usize, u32), Moves>,
    pub bytes: usize,
}

impl Stage {
    /// The last stage of `term` and the term that it reads, if `term` has the shape.
    fn of(terms: &mut Terms, languages: &mut Languages, term: Term) -> Checked<Option<(Stage, Term)>> {
        let (function, args) = (terms.function(term), terms.args(term));
        let is_once = matches!(function, Some(Replace | ReplaceRe));
        let is_replacement = is_once || matches!(function, Some(ReplaceAll | ReplaceReAll));
        let words = [0, 1, 2].map(|at| args.get(at).and_then(|&arg| terms.as_word(arg)).cloned());
        let (mut language, mut substitute) = (State::NONE, Rc::default());
        let (before, inner, after) = match (function, args, words) {
            (Some(Concat), &[inner, _], [None, Some(tail), _]) => (Rc::default(), inner, tail),
            (Some(Concat), &[_, inner], [Some(head), ..]) => (head, inner, Rc::default()),
            (Some(Concat), &[_, inner, _], [Some(head), _, Some(tail)]) => (head, inner, tail),
            (_, &[inner, old, _], [.., Some(new)]) if is_replacement => {
                let old = if terms.sort(old) == Sort::String { terms.apply(ToRe, &[old])? } else { old };
                let Some(old) = languages.of(terms, old)? else { return Ok(None) };
                if is_once && languages.is_final(old) {
                    (new, inner, Rc::default())
                } else {
                    (language, substitute) = (old, new);
                    (Rc::default(), inner, Rc::default())
                }
            }
            _ => return Ok(None),
        };
        let (opening, closing) = ([&[START], &*before].concat(), [&*after, &[END]].concat());
        let pattern = languages.pattern(language);
        let after_match = if is_once { Phase::Copying } else { Phase::Seeking };
        Ok(Some((Stage { pattern, substitute, after_match, opening, closing }, inner)))
    }

    /// The guesses that `letter` leaves open, each with what it writes.
    fn read<'a>(
        &'a self,
        budget: &mut Budget,
        languages: &mut Languages,
        (phase, demand): Cursor,
        letter: &'a u32,
    ) -> Checked<Vec<(Cursor, &'a [u32])>> {
        let (copied, matched) = match (*letter, phase) {
            (START, _) => return Ok(vec![((phase, demand), &self.opening)]),
            (END, Phase::Seeking | Phase::Copying) if languages.is_final(demand) => {
                return Ok(vec![((Phase::Copying, State::ALL), &self.closing)]);
            }
            (END, _) => return Ok(Vec::new()),
            (_, Phase::Seeking) => {
                (languages.all_of(&[demand, self.pattern.unmatched]), self.pattern.shortest)
            }
            (_, Phase::Matching(rest)) => (State::NONE, rest),
            (_, Phase::Copying) => (demand, State::NONE),
        };
        let mut guesses =
            vec![((phase, languages.step(budget, copied, *letter)?), std::slice::from_ref(letter))];
        let rest = languages.step(budget, matched, *letter)?;
        if rest != State::NONE {
            // The substitute is written at once, so that it can refute the guesses of later stages.
            let written = if phase == Phase::Seeking { &*self.substitute } else { &[] };
            let phase = if languages.is_final(rest) { self.after_match } else { Phase::Matching(rest) };
            guesses.push(((phase, languages.step(budget, demand, *letter)?), written));
        }
        guesses.retain(|&((_, demand), _)| demand != State::NONE);
        Ok(guesses)
    }
}

impl Transducer {
    /// `None` unless `term` is a chain over `subject`.
    pub fn of(
        terms: &mut Terms,
        languages: &mut Languages,
        mut term: Term,
        subject: Term,
    ) -> Checked<Option<Self>> {
        let mut this = Transducer::default();
        while term != subject {
            let Some((stage, inner)) = Stage::of(terms, languages, term)? else { return Ok(None) };
            let letters = stage.opening.len() + stage.closing.len();
            this.bytes += 128 + 4 * letters;
            check_room(this.bytes)?;
            languages.charge(&mut terms.budget, 8 + letters / 16)?;
            this.stages.push(stage);
            term = inner;
        }
        this.stages.reverse();
        this.configurations.push(vec![(Phase::Seeking, State::ALL); this.stages.len()]);
        Ok(Some(this))
    }

    pub fn moves(
        &mut self,
        budget: &mut Budget,
        languages: &mut Languages,
        from: usize,
        letter: u32,
    ) -> Checked<Moves> {
        if let Some(known) = self.moves.get(&(from, letter)) {
            return Ok(known.clone());
        }
        // A run has its cursors, a stack of letters with the stages that are to read them, and its output.
        let mut runs = vec![(self.configurations[from].clone(), vec![(0, letter)], Vec::new())];
        let mut moves = Vec::new();
        while let Some((cursors, mut unread, mut output)) = runs.pop() {
            while let Some((_, letter)) = unread.pop_if(|(at, _)| *at == self.stages.len()) {
                output.push(letter);
            }
            let size = 64 + size_of_val(&*cursors) + size_of_val(&*unread) + size_of_val(&*output);
            check_room(self.bytes + size * (runs.len() + 1))?;
            let Some((at, letter)) = unread.pop() else {
                self.bytes += 64 + size_of_val(&*output);
                let number = self.numbers.entry(cursors).or_insert_with_key(|cursors| {
                    self.bytes += 2 * size;
                    self.configurations.push(cursors.clone());
                    self.configurations.len() - 1
                });
                moves.push((*number, output.into()));
                continue;
            };
            let guesses = self.stages[at].read(budget, languages, cursors[at], &letter)?;
            let copies = std::iter::repeat_n((cursors, unread, output), guesses.len());
            budget.charge(1 + guesses.len() / 2 * size / 64)?;
            for ((mut cursors, mut unread, output), (cursor, written)) in copies.zip(guesses) {
                budget.charge(written.len() / 4)?;
                cursors[at] = cursor;
                unread.extend(written.iter().rev().map(|&letter| (at + 1, letter)));
                runs.push((cursors, unread, output));
            }
        }
        self.bytes += 64;
        budget.charge(4 + self.stages.len() / 8)?;
        Ok(self.moves.entry((from, letter)).or_insert(moves.into()).clone())
    }
}
