//! Sets of characters as sorted intervals, and the partition of the alphabet that a family of them induces.

use plait_budget::{Ticked, charge};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::edge::{Edge, sweep};
use crate::{Char, MAX_CHAR};

/// Where to look for a character that reads well in a model, best first.
const READABLE: [(Char, Char); 6] =
    [(0x61, 0x7A), (0x41, 0x5A), (0x30, 0x39), (0x23, 0x5B), (0x20, 0x7E), (0xA1, 0xD7FF)];

/// The most readable character of a non-empty interval, after its rank (lower is better).
pub(crate) fn readable(lo: Char, hi: Char) -> (usize, Char) {
    match READABLE.iter().position(|&(first, last)| lo <= last && first <= hi) {
        Some(rank) => (rank, lo.max(READABLE[rank].0)),
        None => (READABLE.len(), lo),
    }
}

/// Inclusive intervals in order, no two of which touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(SmallVec<[(Char, Char); 2]>);

impl CharSet {
    pub fn empty() -> Self {
        Self::default()
    }

    pub fn full() -> Self {
        Self::range(0, MAX_CHAR)
    }

    pub fn single(letter: Char) -> Self {
        Self::range(letter, letter)
    }

    /// The characters from `lo` to `hi` inclusive; empty if `lo > hi`.
    pub fn range(lo: Char, hi: Char) -> Self {
        let mut set = Self::empty();
        set.append(lo, hi);
        set
    }

    /// The union of inclusive intervals given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Char, Char)>) -> Self {
        let mut ranges: SmallVec<[_; 16]> = ranges.into_iter().collect();
        ranges.sort_unstable();
        let mut set = Self::empty();
        ranges.into_iter().for_each(|(lo, hi)| set.append(lo, hi));
        set
    }

    /// Adds an interval that starts no earlier than the last one.
    fn append(&mut self, lo: Char, hi: Char) {
        let hi = hi.min(MAX_CHAR);
        match self.0.last_mut() {
            _ if lo > hi => {}
            Some(last) if lo <= last.1 + 1 => last.1 = last.1.max(hi),
            _ => self.0.push((lo, hi)),
        }
    }

    pub fn ranges(&self) -> &[(Char, Char)] {
        &self.0
    }

    pub fn chars(&self) -> impl Iterator<Item = Char> + '_ {
        self.0.iter().flat_map(|&(lo, hi)| lo..=hi)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.ranges() == [(0, MAX_CHAR)]
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.0.iter().map(|&(lo, hi)| (hi - lo + 1) as usize).sum()
    }

    pub fn as_single(&self) -> Option<Char> {
        match *self.ranges() {
            [(lo, hi)] if lo == hi => Some(lo),
            _ => None,
        }
    }

    pub fn contains(&self, letter: Char) -> bool {
        let index = self.0.partition_point(|&(_, hi)| hi < letter);
        self.0.get(index).is_some_and(|&(lo, _)| lo <= letter)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.intersect(other) == *self
    }

    /// A member, readable if possible.
    pub fn pick(&self) -> Option<Char> {
        self.0.iter().map(|&(lo, hi)| readable(lo, hi)).min().map(|(_, letter)| letter)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.0.iter().chain(&other.0).copied())
    }

    pub fn intersect(&self, other: &Self) -> Self {
        let mut set = Self::empty();
        let (mut left, mut right) = (self.ranges(), other.ranges());
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            set.append(a.0.max(b.0), a.1.min(b.1));
            if a.1 < b.1 { left = &left[1..] } else { right = &right[1..] }
        }
        set
    }

    pub fn complement(&self) -> Self {
        let mut set = Self::empty();
        let mut next = 0;
        for &(lo, hi) in &self.0 {
            if lo > next {
                set.append(next, lo - 1);
            }
            next = hi + 1;
        }
        set.append(next, MAX_CHAR);
        set
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.intersect(&other.complement())
    }
}

impl FromIterator<Char> for CharSet {
    fn from_iter<I: IntoIterator<Item = Char>>(letters: I) -> Self {
        Self::from_ranges(letters.into_iter().map(|letter| (letter, letter)))
    }
}

/// The coarsest partition of the whole alphabet in which each of `sets` is a union of parts, by least member.
pub fn minterms<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> Ticked<Vec<CharSet>> {
    let mut edges = vec![Edge::new(0, MAX_CHAR, 0)];
    for (set, number) in sets.into_iter().zip(1u32..) {
        charge(set.0.len())?;
        edges.extend(set.0.iter().map(|&(lo, hi)| Edge::new(lo, hi, number)));
    }
    edges.sort_unstable();
    let mut parts = Vec::new();
    let mut part_inside = FxHashMap::<Vec<u32>, usize>::default();
    sweep(&edges, |lo, hi, inside| {
        let part = *part_inside.entry(inside.to_vec()).or_insert(parts.len());
        if part == parts.len() {
            parts.push(CharSet::empty());
        }
        parts[part].append(lo, hi);
        Ok(())
    })?;
    Ok(parts)
}
