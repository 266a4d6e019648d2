//! From an automaton back to a regular expression, for printing: Brzozowski and McCluskey's state elimination.

use std::collections::{BTreeMap, BTreeSet};

use plait_budget::{Ticked, tick};

use super::{Re, Regexes};

/// An automaton whose edges carry languages.
struct Graph {
    successors: Vec<BTreeMap<usize, Re>>,
    predecessors: Vec<BTreeSet<usize>>,
}

impl Graph {
    fn connect(&mut self, regexes: &mut Regexes, from: usize, label: Re, to: usize) {
        let edge = self.successors[from].entry(to).or_insert(Re::NONE);
        *edge = regexes.union(*edge, label);
        self.predecessors[to].insert(from);
    }
}

impl Regexes {
    /// The same language, without [`Node::State`](super::Node::State).
    pub fn to_expression(&mut self, re: Re) -> Ticked<Re> {
        let nfa = self.nfa(re)?;
        let (start, end) = (nfa.state_count(), nfa.state_count() + 1);
        let mut graph = Graph {
            successors: vec![BTreeMap::new(); end + 1],
            predecessors: vec![BTreeSet::new(); end + 1],
        };
        nfa.initial().iter().for_each(|&state| graph.connect(self, start, Re::EPSILON, state as usize));
        for state in nfa.states() {
            for (letters, to) in nfa.class_edges(state) {
                let label = self.class(letters);
                graph.connect(self, state as usize, label, to as usize);
            }
            if nfa.is_accepting(state) {
                graph.connect(self, state as usize, Re::EPSILON, end);
            }
        }
        for state in (0..start).rev() {
            let mut exits = std::mem::take(&mut graph.successors[state]);
            let cycle = self.star(exits.remove(&state).unwrap_or(Re::NONE));
            for from in std::mem::take(&mut graph.predecessors[state]) {
                let Some(entry) = graph.successors[from].remove(&state) else { continue };
                for (&to, &exit) in &exits {
                    tick()?;
                    let bypass = self.concat_all(&[entry, cycle, exit]);
                    graph.connect(self, from, bypass, to);
                }
            }
        }
        Ok(graph.successors[start].get(&end).copied().unwrap_or(Re::NONE))
    }
}
