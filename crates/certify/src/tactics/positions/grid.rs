//! A cell for each position of each string at the proposed lengths, and the hops that segments allow between cells.

use std::collections::VecDeque;
use std::ops::Range;

use plait_budget::{Ticked, charge};
use plait_check::Term;
use rustc_hash::FxHashMap;

use super::segments::{self, Segment};
use crate::lemma::Argument;
use crate::store::Store;
use crate::view::View;

/// The number of a row, and a position in it.
pub type Cell = (usize, i64);
/// The number of a segment, and whether it is crossed outwards.
pub type Hop = (usize, bool);

pub struct Row {
    pub string: Term,
    /// The places of its cells among all.
    pub places: Range<usize>,
    pub hops: Vec<Hop>,
}

#[derive(Default)]
pub struct Grid {
    pub rows: Vec<Row>,
    pub numbers: FxHashMap<Term, usize>,
    pub size: usize,
    /// Each with the rows of its outer and inner string.
    segments: Vec<(Segment, [usize; 2])>,
}

pub fn reversed(hops: &[Hop]) -> Vec<Hop> {
    hops.iter().rev().map(|&(segment, is_outward)| (segment, !is_outward)).collect()
}

impl Grid {
    pub fn new(store: &mut Store, view: &View) -> Ticked<Grid> {
        let mut grid = Grid::default();
        for &string in &view.strings {
            let places = grid.size..grid.size.saturating_add(view.length(store, string)?);
            grid.size = places.end;
            grid.numbers.insert(string, grid.rows.len());
            grid.rows.push(Row { string, places, hops: Vec::new() });
        }
        for (number, segment) in segments::all(store, view)?.into_iter().enumerate() {
            let [outer, inner] = [segment.outer, segment.inner].map(|string| grid.numbers[&string]);
            grid.rows[inner].hops.push((number, true));
            grid.rows[outer].hops.push((number, false));
            grid.segments.push((segment, [outer, inner]));
        }
        Ok(grid)
    }

    pub fn contains(&self, (row, position): Cell) -> bool {
        (0..self.rows[row].places.len() as i64).contains(&position)
    }

    pub fn place(&self, (row, position): Cell) -> usize {
        self.rows[row].places.start + position as usize
    }

    /// Where a hop from the cell's row leads, if its segment covers the cell.
    pub fn step(&self, (_, position): Cell, (segment, is_outward): Hop) -> Option<Cell> {
        let (segment, ends) = &self.segments[segment];
        let next = (ends[usize::from(!is_outward)], segment.cross(position, is_outward)?);
        self.contains(next).then_some(next)
    }

    /// The index at the end of the hops. The argument gains why the letter there is the same.
    pub fn carry(
        &self,
        store: &mut Store,
        index: Term,
        hops: &[Hop],
        argument: &mut Argument,
    ) -> Ticked<Term> {
        let cross = |index, &(segment, is_outward): &Hop| {
            self.segments[segment].0.carry(store, index, is_outward, argument)
        };
        hops.iter().try_fold(index, cross)
    }

    /// The index at the end of the hops.
    pub fn follow(&self, store: &mut Store, index: Term, hops: &[Hop]) -> Ticked<Term> {
        self.carry(store, index, hops, &mut Argument::default())
    }

    /// The fewest hops between two cells, if any lead there.
    pub fn way(&self, from: Cell, to: Cell) -> Ticked<Option<Vec<Hop>>> {
        let mut onward: FxHashMap<Cell, Option<(Hop, Cell)>> = FxHashMap::from_iter([(to, None)]);
        let mut queue = VecDeque::from([to]);
        while let Some(cell) = queue.pop_front().filter(|_| !onward.contains_key(&from)) {
            charge(1 + self.rows[cell.0].hops.len() / 4)?;
            for &hop in &self.rows[cell.0].hops {
                if let Some(next) = self.step(cell, hop).filter(|next| !onward.contains_key(next)) {
                    onward.insert(next, Some(((hop.0, !hop.1), cell)));
                    queue.push_back(next);
                }
            }
        }
        let hops =
            |&first| std::iter::successors(first, |(_, cell)| onward[cell]).map(|(hop, _)| hop).collect();
        Ok(onward.get(&from).map(hops))
    }
}
