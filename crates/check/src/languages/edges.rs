//! Partial derivatives.

use std::rc::Rc;

use super::state::{Edge, Node, Span, State, UNBOUNDED};
use super::{Languages, check_room};
use crate::terms::LAST_LETTER;
use crate::{Budget, Checked};

impl Languages {
    /// The edges that leave `state`, sorted by their first letters. They may overlap.
    pub fn edges(&mut self, budget: &mut Budget, state: State) -> Checked<Rc<[Edge]>> {
        if let Some(edges) = &self.entry(state).edges {
            return Ok(edges.clone());
        }
        let edges = self.deeper(|this| this.derive(budget, state))?;
        let edges: Rc<[Edge]> = self.tidy(budget, edges)?.into();
        self.bytes += 32 + size_of_val(&*edges);
        self.entry_mut(state).edges = Some(edges.clone());
        Ok(edges)
    }

    fn derive(&mut self, budget: &mut Budget, state: State) -> Checked<Vec<Edge>> {
        Ok(match self.node(state).clone() {
            Node::None | Node::Epsilon => Vec::new(),
            Node::Class(intervals) => {
                intervals.iter().map(|&(first, last)| Edge { first, last, target: State::EPSILON }).collect()
            }
            Node::Word { index, offset } => {
                let letter = self.words[index][offset];
                vec![Edge { first: letter, last: letter, target: self.word(index, offset + 1) }]
            }
            Node::Concat(head, tail) => {
                let mut edges = self.edges_then(budget, head, tail)?;
                if self.is_final(head) {
                    edges.extend_from_slice(&self.edges(budget, tail)?);
                }
                edges
            }
            Node::Repeat(body, Span { least, most }) => {
                let most = if most == UNBOUNDED { most } else { most - 1 };
                let rest = self.repeat(body, Span::new(least.saturating_sub(1), most));
                self.edges_then(budget, body, rest)?
            }
            Node::Union(parts) => {
                let mut edges = Vec::new();
                for &part in parts.iter() {
                    let more = self.edges(budget, part)?;
                    self.charge(budget, 1 + more.len() / 4)?;
                    edges.extend_from_slice(&more);
                    check_room(size_of_val(&*edges))?;
                }
                edges
            }
            Node::Inter(parts) => {
                let mut edges = self.edges(budget, parts[0])?.to_vec();
                for (count, &part) in parts[1..].iter().enumerate() {
                    if count > 0 {
                        edges = self.tidy(budget, edges)?;
                    }
                    edges = self.product(budget, &edges, part)?;
                }
                edges
            }
            Node::Not(inner) => self.complement_edges(budget, inner)?,
            Node::Residue { modulus, wanted, read } => {
                let edge = |digit: u32| {
                    let read = ((u128::from(read) * 10 + u128::from(digit)) % u128::from(modulus)) as u64;
                    let letter = u32::from('0') + digit;
                    Edge {
                        first: letter,
                        last: letter,
                        target: self.intern(Node::Residue { modulus, wanted, read }),
                    }
                };
                (0..10).map(edge).collect()
            }
            Node::Before { whole, tail, .. } => {
                self.map_edges(budget, whole, |this, budget, rest| this.before(budget, rest, tail))?
            }
            Node::Image(inner, replacement) => self.image_edges(budget, inner, replacement)?,
            Node::Source(inner, replacement) => self.source_edges(budget, inner, replacement)?,
        })
    }

    /// The edges of `state`, with `change` applied to their targets.
    pub(super) fn map_edges(
        &mut self,
        budget: &mut Budget,
        state: State,
        mut change: impl FnMut(&mut Languages, &mut Budget, State) -> Checked<State>,
    ) -> Checked<Vec<Edge>> {
        let mut edges = self.edges(budget, state)?.to_vec();
        for run in edges.chunk_by_mut(|a, b| a.target == b.target) {
            self.charge(budget, 1)?;
            let target = change(self, budget, run[0].target)?;
            run.iter_mut().for_each(|edge| edge.target = target);
        }
        Ok(edges)
    }

    /// The edges for a non-empty word of `head` and then a word of `tail`.
    pub(super) fn edges_then(&mut self, budget: &mut Budget, head: State, tail: State) -> Checked<Vec<Edge>> {
        self.map_edges(budget, head, |this, _, rest| Ok(this.concat(rest, tail)))
    }

    /// The edges for the words that both `edges` and `state` allow.
    pub(super) fn product(
        &mut self,
        budget: &mut Budget,
        edges: &[Edge],
        state: State,
    ) -> Checked<Vec<Edge>> {
        let mut product = Vec::new();
        if edges.is_empty() {
            return Ok(product);
        }
        let others = self.edges(budget, state)?;
        for edge in edges {
            self.charge(budget, 1 + others.len() / 32)?;
            check_room(size_of_val(&*product))?;
            for other in overlapping(&others, edge) {
                self.charge(budget, 0)?;
                let target = self.all_of(&[edge.target, other.target]);
                product.push(Edge {
                    first: edge.first.max(other.first),
                    last: edge.last.min(other.last),
                    target,
                });
            }
        }
        Ok(product)
    }

    /// One step of the subset construction: between two cuts, all letters have the same targets.
    fn complement_edges(&mut self, budget: &mut Budget, inner: State) -> Checked<Vec<Edge>> {
        let inner = self.edges(budget, inner)?;
        let mut waiting = inner.iter().peekable();
        let (mut edges, mut active, mut targets) = (Vec::new(), Vec::<&Edge>::new(), Vec::new());
        let mut first = 0;
        while first <= LAST_LETTER {
            active.retain(|edge| edge.last >= first);
            active.extend(std::iter::from_fn(|| waiting.next_if(|edge| edge.first == first)));
            let before_next = waiting.peek().map_or(LAST_LETTER, |edge| edge.first - 1);
            let last = active.iter().map(|edge| edge.last).fold(before_next, u32::min);
            targets.clear();
            targets.extend(active.iter().map(|edge| edge.target));
            let reached = self.any_of(&targets);
            edges.push(Edge { first, last, target: self.not(reached) });
            self.charge(budget, 1)?;
            first = last + 1;
        }
        Ok(edges)
    }

    /// Gives each alternative of a target its own edge, drops empty targets, joins touching edges, and sorts.
    fn tidy(&mut self, budget: &mut Budget, mut edges: Vec<Edge>) -> Checked<Vec<Edge>> {
        for position in 0..edges.len() {
            let edge = edges[position];
            if let Node::Union(parts) = self.node(edge.target) {
                budget.charge(parts.len())?;
                check_room(size_of_val(&*edges))?;
                edges.extend(parts.iter().map(|&target| Edge { target, ..edge }));
                edges[position].target = State::NONE;
            }
        }
        self.charge(budget, 2 + edges.len())?;
        edges.retain(|edge| !self.is_known_empty(edge.target));
        edges.sort_unstable_by_key(|edge| (edge.target, edge.first));
        edges.dedup_by(|next, kept| {
            let touches = next.target == kept.target && next.first <= kept.last + 1;
            if touches {
                kept.last = kept.last.max(next.last);
            }
            touches
        });
        edges.sort_unstable();
        Ok(edges)
    }
}

/// Those of the sorted `edges` that share a letter with `edge`.
pub(super) fn overlapping<'a>(edges: &'a [Edge], edge: &'a Edge) -> impl Iterator<Item = &'a Edge> {
    edges.iter().take_while(|other| other.first <= edge.last).filter(|other| other.last >= edge.first)
}
