//! An automaton as a graph from a source to a sink, with as few arcs as is cheap, since each costs a variable.
//!
//! A node without a loop can be bypassed: each way through it becomes one arc with the sum of the two vectors.
//! That keeps the sums along all paths, and turns a chain into one arc and a simple cycle into one loop.

use plait_arith::Linear;
use plait_automata::{Char, Nfa};
use plait_budget::{Ticked, charge};
use rustc_hash::FxHashSet;

pub type Node = usize;

/// The symbols along an arc. Joins refer to earlier paths.
enum Path {
    Empty,
    Symbol(Char),
    Join(usize, usize),
}

pub struct Arc {
    pub from: Node,
    pub to: Node,
    pub vector: Linear,
    /// An index into the paths.
    path: usize,
    pub symbols: usize,
}

#[derive(Default)]
pub struct Paths(Vec<Path>);

impl Paths {
    /// Appends the symbols along `arc`.
    pub fn spell(&self, arc: &Arc, symbols: &mut Vec<Char>) {
        let mut pending = vec![arc.path];
        while let Some(path) = pending.pop() {
            match self.0[path] {
                Path::Empty => {}
                Path::Symbol(symbol) => symbols.push(symbol),
                Path::Join(first, second) => pending.extend([second, first]),
            }
        }
    }
}

/// Of parallel arcs with one vector, it keeps the first.
pub struct Graph {
    /// `None` once bypassed.
    pub arcs: Vec<Option<Arc>>,
    pub paths: Paths,
    pub source: Node,
    pub sink: Node,
    known: FxHashSet<(Node, Node, Linear)>,
    /// By node, the arcs that have ever touched it.
    touching: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(nfa: &Nfa, vector: impl Fn(Char) -> Linear) -> Ticked<Graph> {
        let (source, sink) = (nfa.state_count(), nfa.state_count() + 1);
        let (arcs, paths, known) = Default::default();
        let mut graph = Graph { arcs, paths, source, sink, known, touching: vec![Vec::new(); sink + 1] };
        nfa.initial()
            .iter()
            .for_each(|&state| graph.add_step(source, state as Node, Linear::default(), Path::Empty));
        for state in nfa.states() {
            for edge in nfa.edges(state) {
                charge(4 * (1 + edge.hi - edge.lo) as usize)?;
                for symbol in edge.lo..=edge.hi {
                    graph.add_step(state as Node, edge.to as Node, vector(symbol), Path::Symbol(symbol));
                }
            }
            if nfa.is_accepting(state) {
                graph.add_step(state as Node, sink, Linear::default(), Path::Empty);
            }
        }
        (0..source).rev().chain(0..source).try_for_each(|node| graph.bypass(node))?;
        Ok(graph)
    }

    /// By node, a name for its strongly connected component (Kosaraju).
    pub fn components(&self) -> Ticked<Vec<Node>> {
        charge(2 * (self.arcs.len() + self.sink))?;
        let arcs_at = |node: Node| self.touching[node].iter().filter_map(|&index| self.arcs[index].as_ref());
        let (mut finished, mut is_seen) = (Vec::new(), vec![false; self.sink + 1]);
        let mut pending = vec![(self.source, false)];
        while let Some((node, is_leaving)) = pending.pop() {
            if is_leaving {
                finished.push(node);
            } else if !std::mem::replace(&mut is_seen[node], true) {
                pending.push((node, true));
                pending.extend(arcs_at(node).filter(|arc| arc.from == node).map(|arc| (arc.to, false)));
            }
        }
        let mut components = vec![Node::MAX; self.sink + 1];
        for &root in finished.iter().rev() {
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                if components[node] == Node::MAX {
                    components[node] = root;
                    pending.extend(arcs_at(node).filter(|arc| arc.to == node).map(|arc| arc.from));
                }
            }
        }
        Ok(components)
    }

    fn add_step(&mut self, from: Node, to: Node, vector: Linear, path: Path) {
        let symbols = usize::from(matches!(path, Path::Symbol(_)));
        self.add(from, to, vector, path, symbols);
    }

    fn add(&mut self, from: Node, to: Node, vector: Linear, path: Path, symbols: usize) {
        if self.known.insert((from, to, vector.clone())) {
            [from, to].into_iter().for_each(|node| self.touching[node].push(self.arcs.len()));
            self.arcs.push(Some(Arc { from, to, vector, path: self.paths.0.len(), symbols }));
            self.paths.0.push(path);
        }
    }

    /// Joins the arcs into `node` with those out of it, unless it has a loop or that would make more arcs.
    fn bypass(&mut self, node: Node) -> Ticked<()> {
        self.touching[node].retain(|&index| self.arcs[index].is_some());
        charge(1 + self.touching[node].len())?;
        let arcs = || self.touching[node].iter().filter_map(|&index| self.arcs[index].as_ref());
        let (into, out_of) =
            (arcs().filter(|arc| arc.to == node).count(), arcs().filter(|arc| arc.from == node).count());
        if into * out_of > into + out_of || arcs().any(|arc| arc.from == arc.to) {
            return Ok(());
        }
        let arcs =
            std::mem::take(&mut self.touching[node]).into_iter().filter_map(|index| self.arcs[index].take());
        let (into, out_of): (Vec<Arc>, Vec<Arc>) = arcs.partition(|arc| arc.to == node);
        charge(4 * into.len() * out_of.len())?;
        for first in &into {
            for second in &out_of {
                let (vector, path) = (&first.vector + &second.vector, Path::Join(first.path, second.path));
                self.add(first.from, second.to, vector, path, first.symbols + second.symbols);
            }
        }
        Ok(())
    }
}
