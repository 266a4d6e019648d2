//! A letter for each cell. Literals and reads pin cells, and segments spread their letters.
//!
//! Cells that no pin reaches get letters beyond the alphabet, all different, so that most disequalities hold.

use std::collections::{BTreeMap, VecDeque};

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_SAME_LETTER;

use super::clashes::{Clash, Pin};
use super::grid::{Cell, Grid, Hop, reversed};
use crate::lemma::Lemmas;
use crate::store::{LAST_LETTER, Store};
use crate::view::View;

const MOST_CELLS: usize = 1 << 20;
const MOST_CLASHES: usize = 32;
const UNSET: i64 = i64::MIN;

#[derive(Clone, Copy)]
enum Origin {
    /// With the index of a read, if one pins the cell.
    Own(Option<Term>),
    Spread(Hop),
}

#[derive(Default)]
pub struct Layout {
    /// Whether every cell has one letter.
    pub is_complete: bool,
    grid: Grid,
    letters: Vec<i64>,
    origins: Vec<Origin>,
    /// One for each pair of reads or literals, which are a row and an index.
    clashes: BTreeMap<[(usize, Option<Term>); 2], Clash>,
}

impl Layout {
    /// Where two letters meet in one cell, a lemma says that they are the same.
    pub fn new(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<Layout> {
        let grid = Grid::new(store, view)?;
        if grid.size > MOST_CELLS {
            return Ok(Layout::default());
        }
        charge(grid.size / 4)?;
        let (letters, origins) = (vec![UNSET; grid.size], vec![Origin::Own(None); grid.size]);
        let mut layout = Layout { grid, letters, origins, ..Layout::default() };
        let pinned = layout.pin(store, view, lemmas);
        layout.spread(pinned)?;
        if layout.clashes.is_empty() {
            layout.fill()?;
            layout.is_complete = true;
        }
        for clash in std::mem::take(&mut layout.clashes).into_values() {
            clash.refute(store, &layout.grid, lemmas)?;
        }
        Ok(layout)
    }

    pub fn word(&self, string: Term) -> Option<&[i64]> {
        Some(&self.letters[self.grid.rows[*self.grid.numbers.get(&string)?].places.clone()])
    }

    /// Whether a pin has given this letter.
    pub fn is_pinned(letter: i64) -> bool {
        letter <= LAST_LETTER.into()
    }

    /// An index term for a position of a string, by the way that its letter came.
    pub fn name(&self, store: &mut Store, string: Term, position: usize) -> Ticked<Term> {
        let (pin, hops) = self.trace((self.grid.numbers[&string], position as i64));
        let start = pin.index(store)?;
        self.grid.follow(store, start, &hops)
    }

    /// The same by a way from the start of another string, if there is one.
    pub fn name_from(&self, store: &mut Store, other: Term, string: Term, position: usize) -> Ticked<Term> {
        let [from, to] =
            [(other, 0), (string, position as i64)].map(|(string, at)| (self.grid.numbers[&string], at));
        let Some(hops) = self.grid.way(from, to)? else { return self.name(store, string, position) };
        let zero = store.number(0)?;
        self.grid.follow(store, zero, &hops)
    }

    fn pin(&mut self, store: &Store, view: &View, lemmas: &mut Lemmas) -> VecDeque<Cell> {
        let mut pinned = VecDeque::new();
        for (number, row) in self.grid.rows.iter().enumerate() {
            for (position, &letter) in store.as_word(row.string).unwrap_or_default().iter().enumerate() {
                self.letters[row.places.start + position] = letter.into();
                pinned.push_back((number, position as i64));
            }
        }
        for (read, args @ [string, index]) in view.applications(store, Function::Char) {
            let (cell, letter) =
                ((self.grid.numbers[&string], view.small(store, index)), view.small(store, read));
            match (self.grid.contains(cell).then(|| self.grid.place(cell)), letter >= 0) {
                (None, false) => {}
                (None, true) => lemmas.instance(PROVE_SAME_LETTER, read, "char-outside", args),
                (Some(_), false) => lemmas.instance(PROVE_SAME_LETTER, read, "char-inside", args),
                (Some(place), true) if self.letters[place] == UNSET => {
                    (self.letters[place], self.origins[place]) = (letter, Origin::Own(Some(index)));
                    pinned.push_back(cell);
                }
                (Some(place), true) if self.letters[place] == letter => {}
                (Some(_), true) => {
                    self.note([self.trace(cell).0, Pin { cell, read: Some(index) }], Vec::new())
                }
            }
        }
        pinned
    }

    /// Breadth first from all pins at once, so that the chain between two of them is short.
    fn spread(&mut self, mut queue: VecDeque<Cell>) -> Ticked<()> {
        while let Some(cell) = queue.pop_front().filter(|_| self.clashes.len() < MOST_CLASHES) {
            let (letter, count) = (self.letters[self.grid.place(cell)], self.grid.rows[cell.0].hops.len());
            charge(1 + count / 8)?;
            for number in 0..count {
                let hop = self.grid.rows[cell.0].hops[number];
                let Some(next) = self.grid.step(cell, hop) else { continue };
                let place = self.grid.place(next);
                if self.letters[place] == UNSET {
                    (self.letters[place], self.origins[place]) = (letter, Origin::Spread(hop));
                    queue.push_back(next);
                } else if self.letters[place] != letter {
                    let ((first, there), (second, back)) = (self.trace(cell), self.trace(next));
                    charge(there.len() + back.len())?;
                    self.note([first, second], [there, vec![hop], reversed(&back)].concat());
                }
            }
        }
        Ok(())
    }

    fn note(&mut self, pins: [Pin; 2], hops: Vec<Hop>) {
        let mut pair = pins.map(|pin| (pin.cell.0, pin.read));
        pair.sort_unstable();
        self.clashes.entry(pair).or_insert(Clash { pins, hops });
    }

    fn fill(&mut self) -> Ticked<()> {
        for row in 0..self.grid.rows.len() {
            for (place, position) in self.grid.rows[row].places.clone().zip(0..) {
                if self.letters[place] == UNSET {
                    self.letters[place] = i64::from(LAST_LETTER) + 1 + place as i64;
                    self.spread(VecDeque::from([(row, position)]))?;
                }
            }
        }
        Ok(())
    }

    /// The cell that this one has its letter from, and the way from there.
    fn trace(&self, mut cell: Cell) -> (Pin, Vec<Hop>) {
        let mut back = Vec::new();
        loop {
            match self.origins[self.grid.place(cell)] {
                Origin::Own(read) => return (Pin { cell, read }, reversed(&back)),
                Origin::Spread((segment, is_outward)) => {
                    back.push((segment, !is_outward));
                    cell = self.grid.step(cell, (segment, !is_outward)).expect("a hop can be taken back");
                }
            }
        }
    }
}
