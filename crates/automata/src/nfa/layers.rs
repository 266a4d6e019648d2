//! The sets of states that words of each length reach. The sequence repeats, so it is stored as a lasso.

use std::rc::Rc;

use plait_budget::{Ticked, charge};
use rustc_hash::FxHashMap;

use super::{Nfa, State};
use crate::charset::readable;
use crate::{LengthSet, Progression, Word};

struct Layers {
    sets: Vec<Rc<[State]>>,
    /// The layer that follows the last one.
    cycle_start: usize,
}

impl Layers {
    fn at(&self, length: usize) -> &[State] {
        let period = self.sets.len() - self.cycle_start;
        &self.sets
            [length.checked_sub(self.cycle_start).map_or(length, |past| self.cycle_start + past % period)]
    }
}

impl Nfa {
    /// The layers are right for every length up to `limit`.
    fn layers(&self, limit: usize) -> Ticked<Layers> {
        let mut sets = Vec::new();
        let mut positions = FxHashMap::default();
        let mut set: Rc<[State]> = self.initial().into();
        let mut next = Vec::new();
        loop {
            let position = *positions.entry(set.clone()).or_insert(sets.len());
            if position < sets.len() || position > limit {
                return Ok(Layers { cycle_start: position.min(limit), sets });
            }
            next.clear();
            next.extend(set.iter().flat_map(|&state| self.edges(state)).map(|edge| edge.to));
            charge(2 + next.len() / 2)?;
            next.sort_unstable();
            next.dedup();
            sets.push(std::mem::replace(&mut set, next[..].into()));
        }
    }

    /// Exactly the lengths of the accepted words.
    pub fn lengths(&self) -> Ticked<LengthSet> {
        let Layers { sets, mut cycle_start } = self.layers(usize::MAX)?;
        let accepts: Vec<bool> =
            sets.iter().map(|set| set.iter().any(|&state| self.is_accepting(state))).collect();
        let cycle = &accepts[cycle_start..];
        let repeats = |&period: &usize| {
            cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
        };
        let period = (1..cycle.len()).find(repeats).unwrap_or(cycle.len());
        while cycle_start > 0 && accepts[cycle_start - 1] == accepts[cycle_start - 1 + period] {
            cycle_start -= 1;
        }
        let progression = |length: usize| match length < cycle_start {
            true => Progression::single(length.into()),
            false => Progression { first: length.into(), step: period.into(), last: None },
        };
        let members = (0..cycle_start + period).filter(|&length| accepts[length]);
        LengthSet::from_progressions(members.map(progression).collect())
    }

    pub fn word_of_length(&self, length: usize) -> Ticked<Option<Word>> {
        let layers = self.layers(length)?;
        let Some(mut state) = layers.at(length).iter().copied().find(|&state| self.is_accepting(state))
        else {
            return Ok(None);
        };
        let transposed = self.transposed()?;
        let mut word = vec![0; length];
        for (position, letter) in word.iter_mut().enumerate().rev() {
            let (layer, incoming) = (layers.at(position), transposed.edges(state));
            charge(1 + incoming.len() / 4)?;
            let usable = incoming.iter().filter(|edge| layer.binary_search(&edge.to).is_ok());
            let edge = usable
                .min_by_key(|edge| readable(edge.lo, edge.hi))
                .expect("a layer follows its predecessor");
            (*letter, state) = (edge.pick(), edge.to);
        }
        Ok(Some(word))
    }
}
