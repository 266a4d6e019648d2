//! Determinising and shrinking automata.
//!
//! States are merged by bisimulation, which keeps their languages and on a trimmed deterministic automaton
//! gives the minimal one. The partition is refined by signatures (Moore 1956), but a round looks only at
//! the states that have a successor whose block changed in the round before.

use plait_budget::{Ticked, charge};
use smallvec::SmallVec;

use super::{Nfa, State, explore};
use crate::edge::{normalize, sweep};
use crate::{Edge, MAX_CHAR};

type Subset = SmallVec<[State; 4]>;

impl Nfa {
    /// The subset construction.
    pub fn determinize(&self) -> Ticked<Nfa> {
        let accepts_all = |&state: &State| {
            self.is_accepting(state) && self.edges(state).contains(&Edge::new(0, MAX_CHAR, state))
        };
        let universal: Subset = self.states().filter(accepts_all).collect();
        let subset =
            |states: &[State]| match states.iter().any(|state| universal.binary_search(state).is_ok()) {
                true => Subset::from_slice(&universal[..1]),
                false => Subset::from_slice(states),
            };
        let mut all = Vec::new();
        let explored = explore([subset(&self.initial)], |states, edges| {
            all.clear();
            states.iter().for_each(|&state| all.extend_from_slice(self.edges(state)));
            all.sort_unstable_by_key(|edge| edge.lo);
            sweep(&all, |lo, hi, targets| {
                edges.push(Edge::new(lo, hi, subset(targets)));
                Ok(())
            })?;
            Ok(states.iter().any(|&state| self.is_accepting(state)))
        });
        Ok(explored?.0)
    }

    /// The minimal trimmed deterministic automaton. Equal languages give equal results.
    pub fn minimize(&self) -> Ticked<Nfa> {
        if self.is_deterministic() { self.merge_bisimilar() } else { self.determinize()?.merge_bisimilar() }
    }

    /// A trimmed automaton for the same language, with states merged that have the same future or past.
    pub fn reduce(&self) -> Ticked<Nfa> {
        let forward = self.merge_bisimilar()?;
        if forward.is_deterministic() {
            return Ok(forward);
        }
        forward.reverse()?.merge_bisimilar()?.reverse()?.merge_bisimilar()
    }

    /// Trims, merges the states with the same future, and numbers the result breadth first.
    pub(crate) fn merge_bisimilar(&self) -> Ticked<Nfa> {
        let transposed = self.transposed()?;
        let mut partition = Partition::by_distance(self.distances_along(&transposed));
        let mut dirty: Vec<State> = self.states().collect();
        let mut moved = Vec::new();
        while !dirty.is_empty() {
            partition.refine(self, &dirty, &mut moved)?;
            dirty.clear();
            dirty.extend(moved.drain(..).flat_map(|state| transposed.edges(state)).map(|edge| edge.to));
            dirty.sort_unstable();
            dirty.dedup();
        }
        self.quotient(&self.initial, |state| partition.block[state as usize])
    }
}

/// A state with its block and the place of its signature: its edges, led to blocks.
#[derive(Clone, Copy)]
struct Signed {
    state: State,
    block: u32,
    start: usize,
    end: usize,
}

#[derive(Default)]
struct Partition {
    /// The block of each state that can reach acceptance.
    block: Vec<Option<u32>>,
    size: Vec<usize>,
    signed: Vec<Signed>,
    signatures: Vec<Edge<u32>>,
    scratch: Vec<Edge<u32>>,
}

impl Partition {
    fn by_distance(distances: Vec<Option<u32>>) -> Self {
        let mut size = vec![0; distances.iter().flatten().max().map_or(0, |&most| most as usize + 1)];
        distances.iter().flatten().for_each(|&distance| size[distance as usize] += 1);
        Self { block: distances, size, ..Self::default() }
    }

    fn sign(&mut self, nfa: &Nfa, states: &[State]) -> Ticked<()> {
        self.signed.clear();
        self.signatures.clear();
        for &state in states {
            let Some(block) = self.block[state as usize].filter(|&block| self.size[block as usize] > 1)
            else {
                continue;
            };
            let edges = nfa.edges(state);
            charge(1 + edges.len() / 4)?;
            self.scratch
                .extend(edges.iter().filter_map(|edge| Some(edge.redirect(self.block[edge.to as usize]?))));
            normalize(&mut self.scratch);
            let start = self.signatures.len();
            self.signatures.append(&mut self.scratch);
            self.signed.push(Signed { state, block, start, end: self.signatures.len() });
        }
        Ok(())
    }

    /// Splits blocks by the signatures of the `dirty` states, and lists the states that change block.
    fn refine(&mut self, nfa: &Nfa, dirty: &[State], moved: &mut Vec<State>) -> Ticked<()> {
        self.sign(nfa, dirty)?;
        let signature = |signed: &Signed| &self.signatures[signed.start..signed.end];
        self.signed.sort_unstable_by_key(|signed| (signed.block, signature(signed)));
        for members in self.signed.chunk_by(|a, b| a.block == b.block) {
            let old = members[0].block as usize;
            let groups = members.chunk_by(|a, b| signature(a) == signature(b));
            // Clean states mention no new block, so they differ from all dirty ones and keep the number.
            let all_dirty = members.len() == self.size[old];
            let stays = groups.clone().max_by_key(|group| group.len()).filter(|_| all_dirty);
            for group in groups.filter(|group| stays.is_none_or(|stays| stays[0].state != group[0].state)) {
                for signed in group {
                    self.block[signed.state as usize] = Some(self.size.len() as u32);
                    moved.push(signed.state);
                }
                self.size[old] -= group.len();
                self.size.push(group.len());
            }
        }
        Ok(())
    }
}
