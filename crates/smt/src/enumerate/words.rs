//! Random words of a language, by a walk over its partial derivatives.
//!
//! Each step chooses among the states that can follow, and not among the characters, so a short alternative is
//! taken as often as one with many words.

use std::sync::Arc;

use fastrand::Rng;
use plait_automata::{Char, CharSet, Re, Regexes, Word};
use plait_budget::{Ticked, charge};
use rustc_hash::FxHashMap;

use crate::optimise::PRINTABLE;

/// A walk that has this many letters for each unit of stretch, beyond twice the least, takes a short way out.
const LETTERS_PER_STRETCH: u64 = 32;

/// A move to a state that accepts some word.
struct Step {
    to: Re,
    letters: CharSet,
    printable: CharSet,
}

#[derive(Default)]
pub(super) struct Words {
    steps: FxHashMap<Re, Arc<[Step]>>,
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// About how many rounds a loop takes; at least 1.
    pub stretch: u64,
    /// Whether a class gives only its printable characters, if it has any.
    pub is_plain: bool,
}

impl Words {
    /// `None` if the language is empty.
    pub fn draw(
        &mut self,
        regexes: &mut Regexes,
        language: Re,
        style: Style,
        rng: &mut Rng,
    ) -> Ticked<Option<Word>> {
        let longest = regexes
            .length_bounds(language)
            .0
            .saturating_mul(2)
            .saturating_add(LETTERS_PER_STRETCH * style.stretch);
        let (mut word, mut state) = (Word::new(), language);
        while (word.len() as u64) < longest {
            let steps = self.steps(regexes, state)?;
            charge(1 + steps.len())?;
            let weight = |step: &Step| if step.to == state { style.stretch } else { 1 };
            let mut ticket = rng.u64(..steps.iter().map(weight).sum::<u64>().max(1));
            let step = steps
                .iter()
                .find(|step| ticket.checked_sub(weight(step)).map(|left| ticket = left).is_none());
            let stops = regexes.nullable(state) && rng.u64(..=style.stretch) == 0;
            let Some(step) = step.filter(|_| !stops) else { break };
            let letters =
                if style.is_plain && !step.printable.is_empty() { &step.printable } else { &step.letters };
            word.extend(any_letter(letters, rng));
            state = step.to;
        }
        Ok(regexes.witness(state)?.map(|rest| [word, rest].concat()))
    }

    fn steps(&mut self, regexes: &mut Regexes, state: Re) -> Ticked<Arc<[Step]>> {
        if let Some(steps) = self.steps.get(&state) {
            return Ok(steps.clone());
        }
        let mut edges = regexes.partial_transitions(state)?.to_vec();
        edges.sort_by_key(|edge| edge.to);
        let mut steps = Vec::new();
        for parallel in edges.chunk_by(|one, other| one.to == other.to) {
            if !regexes.is_empty(parallel[0].to)? {
                let letters = CharSet::from_ranges(parallel.iter().map(|edge| (edge.lo, edge.hi)));
                let printable = letters.intersect(&CharSet::range(*PRINTABLE.start(), *PRINTABLE.end()));
                steps.push(Step { to: parallel[0].to, letters, printable });
            }
        }
        Ok(self.steps.entry(state).or_insert(steps.into()).clone())
    }
}

fn any_letter(letters: &CharSet, rng: &mut Rng) -> Option<Char> {
    let mut rank = rng.u32(..letters.len() as u32);
    letters.ranges().iter().find_map(|&(first, last)| {
        let letter = first + rank;
        rank = rank.saturating_sub(last - first + 1);
        (letter <= last).then_some(letter)
    })
}
