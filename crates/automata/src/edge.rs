//! Transitions labelled by an interval of characters, and the merges that every construction needs.

use plait_budget::{Ticked, charge, tick};
use smallvec::SmallVec;

use crate::Char;

/// A move to `to` on any character from `lo` to `hi` inclusive. Lists of edges are kept sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge<T> {
    pub lo: Char,
    pub hi: Char,
    pub to: T,
}

impl<T> Edge<T> {
    pub fn new(lo: Char, hi: Char, to: T) -> Self {
        Self { lo, hi, to }
    }

    pub fn contains(&self, letter: Char) -> bool {
        self.lo <= letter && letter <= self.hi
    }

    /// The same label with another target.
    pub fn redirect<U>(&self, to: U) -> Edge<U> {
        Edge { lo: self.lo, hi: self.hi, to }
    }

    /// A character of the label, readable if possible.
    pub fn pick(&self) -> Char {
        crate::charset::readable(self.lo, self.hi).1
    }
}

pub(crate) fn is_deterministic<T>(edges: &[Edge<T>]) -> bool {
    edges.windows(2).all(|pair| pair[0].hi < pair[1].lo)
}

/// Sorts `edges` and joins those with one target whose labels touch, which makes the list canonical.
pub(crate) fn normalize<T: Copy + Ord>(edges: &mut Vec<Edge<T>>) {
    let disjoint = is_deterministic(edges);
    if !disjoint {
        edges.sort_unstable_by_key(|edge| (edge.to, edge.lo));
    }
    edges.dedup_by(|next, kept| {
        let joins = next.to == kept.to && next.lo <= kept.hi + 1;
        if joins {
            kept.hi = kept.hi.max(next.hi);
        }
        joins
    });
    if !disjoint {
        edges.sort_unstable();
    }
}

/// Cuts sorted edges into disjoint intervals and visits, in order, each one that has targets (sorted).
pub(crate) fn sweep<T: Copy + Ord>(
    mut edges: &[Edge<T>],
    mut visit: impl FnMut(Char, Char, &[T]) -> Ticked<()>,
) -> Ticked<()> {
    let mut open = SmallVec::<[Edge<T>; 16]>::new();
    let mut targets = SmallVec::<[T; 16]>::new();
    let mut lo = 0;
    loop {
        if open.is_empty() {
            let Some(next) = edges.first() else { return Ok(()) };
            lo = next.lo;
        }
        while let Some((&next, rest)) = edges.split_first().filter(|(next, _)| next.lo == lo) {
            open.push(next);
            edges = rest;
        }
        let before_next = edges.first().map_or(Char::MAX, |next| next.lo - 1);
        let hi = open.iter().fold(before_next, |hi, edge| hi.min(edge.hi));
        targets.clear();
        targets.extend(open.iter().map(|edge| edge.to));
        targets.sort_unstable();
        targets.dedup();
        charge(1 + open.len() / 4)?;
        visit(lo, hi, &targets)?;
        open.retain(|edge| edge.hi > hi);
        lo = hi + 1;
    }
}

/// Visits the common label of each pair of overlapping edges from two sorted lists.
pub fn overlaps<A, B>(
    mut left: &[Edge<A>],
    mut right: &[Edge<B>],
    mut visit: impl FnMut(Char, Char, &A, &B) -> Ticked<()>,
) -> Ticked<()> {
    while let (Some(a), Some(b)) = (left.first(), right.first()) {
        if a.lo <= b.lo {
            for b in right.iter().take_while(|b| b.lo <= a.hi) {
                tick()?;
                visit(b.lo, a.hi.min(b.hi), &a.to, &b.to)?;
            }
            left = &left[1..];
        } else {
            for a in left.iter().take_while(|a| a.lo <= b.hi) {
                tick()?;
                visit(a.lo, a.hi.min(b.hi), &a.to, &b.to)?;
            }
            right = &right[1..];
        }
    }
    Ok(())
}
