//! A proposed length that a string's language lacks is cut out, with the gap or the residue that it lies in.

use plait_budget::{Ticked, charge};
use plait_check::languages::State;
use plait_rules::table::certificates::PROVE_LENGTHS;
use rustc_hash::FxHashMap;

use super::{Condition, Graph};
use crate::lemma::Lemmas;
use crate::store::{ANY_LETTER, Store};
use crate::view::View;

/// Up to this period, all the missing residues are cut out at once.
const SHORT_PERIOD: usize = 16;
/// The checker counts up to a gap, so one that is farther out is left to the residues.
const FARTHEST_GAP: usize = 1 << 12;

pub fn correct_lengths(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    for string in graph.constrained(store) {
        let length = view.length(store, string)?;
        let start = store.automaton(&graph.languages(string))?;
        let mut lengths = Lengths::new(start);
        if lengths.has(store, length)? {
            continue;
        }
        let (below, above) = lengths.neighbours(store, length)?;
        if above.is_none() || below.is_none_or(|below| below <= FARTHEST_GAP) {
            let mut gap = Vec::new();
            gap.extend(below.map(|below| Condition::length(store, string, below, false)).transpose()?);
            gap.extend(above.map(|above| Condition::length(store, string, above - 1, true)).transpose()?);
            lemmas.correct(PROVE_LENGTHS, graph.exclude(store, string, gap)?);
        }
        if let (Some((first, period)), Some(_)) = (lengths.cycle.filter(|cycle| cycle.0 <= length), above) {
            let missing = (first..first + period).filter(|&other| !lengths.finals[other]);
            for other in missing.filter(|other| period <= SHORT_PERIOD || other % period == length % period) {
                let exception =
                    (0..first).rev().find(|&short| lengths.finals[short] && short % period == other % period);
                let mut class = vec![Condition::length_residue(store, string, period, other % period)?];
                class.extend(
                    exception.map(|limit| Condition::length(store, string, limit, false)).transpose()?,
                );
                lemmas.require(PROVE_LENGTHS, string, graph.exclude(store, string, class)?);
            }
        }
    }
    Ok(())
}

/// The sets of states after each number of letters, which form a lasso.
struct Lengths {
    last: Vec<State>,
    layers: FxHashMap<Vec<State>, usize>,
    finals: Vec<bool>,
    /// Its first layer and its period, once they are known.
    cycle: Option<(usize, usize)>,
}

impl Lengths {
    fn new(start: State) -> Lengths {
        Lengths { last: vec![start], layers: FxHashMap::default(), finals: Vec::new(), cycle: None }
    }

    fn has(&mut self, store: &mut Store, length: usize) -> Ticked<bool> {
        while self.cycle.is_none() && self.finals.len() <= length {
            let next = store.successors(&self.last, ANY_LETTER)?;
            charge(3)?;
            self.finals.push(self.last.iter().any(|&state| store.is_final(state)));
            self.layers.insert(std::mem::replace(&mut self.last, next), self.finals.len() - 1);
            self.cycle = self.layers.get(&self.last).map(|&first| (first, self.finals.len() - first));
        }
        Ok(self.finals[self.layer(length)])
    }

    fn layer(&self, length: usize) -> usize {
        match self.cycle {
            Some((first, period)) if length >= first => first + (length - first) % period,
            _ => length,
        }
    }

    /// The nearest lengths that the language has, below and above one that it lacks.
    fn neighbours(&mut self, store: &mut Store, length: usize) -> Ticked<(Option<usize>, Option<usize>)> {
        let mut above = length + 1;
        while !self.has(store, above)? {
            if self.cycle.is_some_and(|(first, period)| above > length.max(first) + period) {
                return Ok((self.finals.iter().rposition(|&is_final| is_final), None));
            }
            above += 1;
        }
        Ok(((0..length).rev().find(|&below| self.finals[self.layer(below)]), Some(above)))
    }
}
