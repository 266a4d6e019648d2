//! Searches for a final state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Languages;
use super::state::{Edge, State, UNBOUNDED};
use crate::{Budget, Checked};

/// A window with a larger bound is worth a look at the language without it.
const LONG: u64 = 32;

/// A state on the path of a depth-first search.
struct Frame {
    /// Its position among the open states.
    position: usize,
    /// The lowest such position that it is known to reach.
    lowest: usize,
    untried: Vec<State>,
}

impl Languages {
    /// Whether `state` holds `word`.
    pub fn accepts(&mut self, budget: &mut Budget, state: State, word: &[u32]) -> Checked<bool> {
        let rests =
            word.iter().try_fold(vec![state], |states, &letter| self.follow(budget, &states, letter))?;
        Ok(rests.iter().any(|&rest| self.is_final(rest)))
    }

    /// The words that can follow `letter` in `state`.
    pub(super) fn step(&mut self, budget: &mut Budget, state: State, letter: u32) -> Checked<State> {
        self.follow(budget, &[state], letter).map(|targets| self.any_of(&targets))
    }

    fn follow(&mut self, budget: &mut Budget, states: &[State], letter: u32) -> Checked<Vec<State>> {
        let mut targets = Vec::new();
        for &state in states {
            let edges = self.edges(budget, state)?;
            self.charge(budget, 1 + edges.len() / 4)?;
            let matching = edges.iter().filter(|edge| (edge.first..=edge.last).contains(&letter));
            targets.extend(matching.map(|edge| edge.target));
        }
        targets.sort_unstable();
        targets.dedup();
        Ok(targets)
    }

    /// A short word of `start`, with printable letters where there is a choice, or `None` if it is empty.
    ///
    /// The search is best-first. It counts the letters still needed twice, so that it follows one of many equally
    /// good paths to its end.
    pub fn witness(&mut self, budget: &mut Budget, start: State) -> Checked<Option<Vec<u32>>> {
        let mut arrivals = FxHashMap::from_iter([(start, None)]);
        let mut queue = BinaryHeap::from([Reverse((0, false, 0, start))]);
        while let Some(Reverse((_, _, depth, mut state))) = queue.pop() {
            if self.is_final(state) || self.entry(state).route.is_some() {
                while let Some((earlier, letter)) = arrivals[&state] {
                    let entry = self.entry_mut(earlier);
                    (entry.route, entry.is_empty) = (Some((letter, state)), Some(false));
                    state = earlier;
                }
                let routes =
                    std::iter::successors(self.entry(start).route, |&(_, next)| self.entry(next).route);
                let word: Vec<u32> = routes.map(|(letter, _)| letter).collect();
                return self.charge(budget, 1 + word.len() / 4).map(|()| Some(word));
            }
            if self.is_known_empty(state) || self.is_empty_at_any_length(budget, state)? {
                continue;
            }
            let edges = self.edges(budget, state)?;
            self.charge(budget, 2 + edges.len())?;
            for odd in [false, true] {
                for edge in edges.iter().filter(|edge| printable(edge).is_none() == odd) {
                    if let Entry::Vacant(arrival) = arrivals.entry(edge.target) {
                        arrival.insert(Some((state, printable(edge).unwrap_or(edge.first))));
                        let estimate =
                            self.lengths(edge.target).least.saturating_mul(2).saturating_add(depth);
                        queue.push(Reverse((estimate, odd, depth + 1, edge.target)));
                    }
                }
            }
        }
        for state in arrivals.into_keys() {
            self.entry_mut(state).is_empty = Some(true);
        }
        Ok(None)
    }

    /// A long window multiplies the states, so it pays to ask first whether the other conjuncts have a word.
    fn is_empty_at_any_length(&mut self, budget: &mut Budget, state: State) -> Checked<bool> {
        let window = self.window_of(state);
        if window.least <= LONG && !(LONG..UNBOUNDED).contains(&window.most) {
            return Ok(false);
        }
        let rest = self.without_window(state);
        self.is_empty(budget, rest)
    }

    /// Tarjan's search for components, which decides every state that it enters: a component that is closed
    /// before a word is found is empty, and all open states lead to that word. So all calls together take linear
    /// time.
    pub(super) fn is_empty(&mut self, budget: &mut Budget, start: State) -> Checked<bool> {
        if let Some(known) = self.entry(start).is_empty {
            return Ok(known);
        }
        let (mut open, mut positions) = (Vec::new(), FxHashMap::default());
        let mut path = vec![Frame { position: 0, lowest: 0, untried: vec![start] }];
        while let Some(frame) = path.last_mut() {
            let Some(state) = frame.untried.pop() else {
                let Frame { position, lowest, .. } = *frame;
                path.pop();
                if lowest == position {
                    open.drain(position..).for_each(|state| self.entry_mut(state).is_empty = Some(true));
                } else if let Some(parent) = path.last_mut() {
                    parent.lowest = parent.lowest.min(lowest);
                }
                continue;
            };
            match (self.entry(state).is_empty, positions.get(&state)) {
                (Some(true), _) => {}
                (Some(false), _) => {
                    open.into_iter().for_each(|state| self.entry_mut(state).is_empty = Some(false));
                    return Ok(false);
                }
                (None, Some(&position)) => frame.lowest = frame.lowest.min(position),
                (None, None) => {
                    let mut untried: Vec<State> =
                        self.edges(budget, state)?.iter().map(|edge| edge.target).collect();
                    self.charge(budget, 3 + untried.len())?;
                    untried.sort_unstable_by_key(|&next| {
                        (self.entry(next).is_empty, Reverse(self.lengths(next).least))
                    });
                    path.push(Frame { position: open.len(), lowest: open.len(), untried });
                    positions.insert(state, open.len());
                    open.push(state);
                }
            }
        }
        Ok(true)
    }
}

fn printable(edge: &Edge) -> Option<u32> {
    [('a', 'z'), ('0', '9'), ('A', 'Z'), ('!', '~'), (' ', ' ')].into_iter().find_map(|(first, last)| {
        let letter = edge.first.max(first.into());
        (letter <= edge.last.min(last.into())).then_some(letter)
    })
}
