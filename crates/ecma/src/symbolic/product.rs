//! What the two images share: an automaton with ε-moves that is explored from its initial states.

use std::hash::Hash;

use indexmap::IndexSet;
use plait_automata::{CharSet, Nfa, NfaBuilder, State};
use plait_budget::{Ticked, charge};
use rustc_hash::FxBuildHasher;

/// An automaton under construction whose states stand for keys, which are handed out once each.
pub(super) struct Product<K> {
    pub builder: NfaBuilder,
    keys: IndexSet<K, FxBuildHasher>,
    expanded: usize,
}

impl<K: Clone + Eq + Hash> Product<K> {
    pub fn new(initial: impl IntoIterator<Item = K>) -> Self {
        let mut product = Product { builder: NfaBuilder::default(), keys: IndexSet::default(), expanded: 0 };
        for key in initial {
            let state = product.state(key);
            product.builder.set_initial(state);
        }
        product
    }

    pub fn state(&mut self, key: K) -> State {
        let (index, is_new) = self.keys.insert_full(key);
        if is_new { self.builder.add_state() } else { index as State }
    }

    pub fn next_to_expand(&mut self) -> Option<(State, K)> {
        let key = self.keys.get_index(self.expanded)?.clone();
        self.expanded += 1;
        Some((self.expanded as State - 1, key))
    }

    /// Adds a move on one of the letters, or on none.
    pub fn connect(&mut self, from: State, letters: Option<&CharSet>, to: K) -> Ticked<()> {
        let to = self.state(to);
        match letters {
            Some(letters) => self.builder.add_class_edge(from, letters, to),
            None => self.builder.add_epsilon(from, to),
        }
        charge(4)
    }
}

/// The edges of an automaton, one for each pair of states.
pub(super) struct ClassEdges(Vec<Vec<(CharSet, State)>>);

impl ClassEdges {
    pub fn of(nfa: &Nfa) -> Ticked<ClassEdges> {
        charge(nfa.edge_count())?;
        Ok(ClassEdges(nfa.states().map(|state| nfa.class_edges(state)).collect()))
    }

    /// The parts of `letters` on which a state has a move, with its targets.
    pub fn on(&self, state: State, letters: &CharSet) -> Ticked<Vec<(CharSet, State)>> {
        let edges = &self.0[state as usize];
        charge(1 + edges.len())?;
        let parts = edges.iter().map(|(label, target)| (label.intersect(letters), *target));
        Ok(parts.filter(|(part, _)| !part.is_empty()).collect())
    }
}
