//! A cell for each letter of each string. Literals and reads pin cells, and segments spread their letters.
//!
//! Cells that no pin reaches get letters beyond the alphabet, all different, so that most disequalities hold.

use std::collections::{BTreeMap, VecDeque};

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::{PROVE_PERIOD, PROVE_SAME_LETTER};
use rustc_hash::{FxHashMap, FxHashSet};

use super::segments::{self, Segment};
use crate::lemma::{Argument, Lemmas, schema};
use crate::store::{LAST_LETTER, Store};
use crate::view::View;

const MOST_CELLS: usize = 1 << 20;
const MOST_CLASHES: usize = 32;
const UNSET: i64 = i64::MIN;

/// The number of a row, and a position in it.
type Cell = (usize, i64);
/// The number of a segment, and whether it is crossed outwards.
type Hop = (usize, bool);

struct Row {
    string: Term,
    cells: std::ops::Range<usize>,
    hops: Vec<Hop>,
}

/// A cell whose letter is known by itself, with the index of the read that says so unless it is in a literal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pin {
    cell: Cell,
    index: Option<Term>,
}

#[derive(Clone, Copy)]
enum Origin {
    Free,
    Pinned(Option<Term>),
    Spread(Hop),
}

#[derive(Default)]
pub struct Layout {
    /// Whether every cell has one letter.
    pub is_complete: bool,
    rows: Vec<Row>,
    numbers: FxHashMap<Term, usize>,
    segments: Vec<Segment>,
    /// By segment, the rows of its outer and inner string.
    ends: Vec<[usize; 2]>,
    letters: Vec<i64>,
    origins: Vec<Origin>,
    /// The pairs of pins, or of literals, that have a lemma.
    clashes: FxHashSet<[(Term, Option<Term>); 2]>,
}

impl Layout {
    /// Where two letters meet in one cell, a lemma says that they are the same.
    pub fn new(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<Layout> {
        let mut layout = Layout::default();
        let mut size = 0;
        for &string in &view.strings {
            let cells = size..size + view.length(store, string)?;
            size = cells.end;
            layout.numbers.insert(string, layout.rows.len());
            layout.rows.push(Row { string, cells, hops: Vec::new() });
        }
        if size > MOST_CELLS {
            return Ok(layout);
        }
        charge(size / 4)?;
        (layout.letters, layout.origins) = (vec![UNSET; size], vec![Origin::Free; size]);
        layout.segments = segments::all(store, view)?;
        for (number, segment) in layout.segments.iter().enumerate() {
            let [outer, inner] = [segment.outer, segment.inner].map(|string| layout.numbers[&string]);
            layout.ends.push([outer, inner]);
            layout.rows[inner].hops.push((number, true));
            layout.rows[outer].hops.push((number, false));
        }
        let pinned = layout.pin(store, view, lemmas)?;
        layout.spread(store, pinned, lemmas)?;
        if layout.clashes.is_empty() {
            layout.fill(store, lemmas)?;
            layout.is_complete = true;
        }
        Ok(layout)
    }

    pub fn word(&self, string: Term) -> Option<&[i64]> {
        Some(&self.letters[self.rows[*self.numbers.get(&string)?].cells.clone()])
    }

    /// Whether a pin has given this letter.
    pub fn is_pinned(letter: i64) -> bool {
        letter <= LAST_LETTER.into()
    }

    fn place(&self, (row, position): Cell) -> usize {
        self.rows[row].cells.start + position as usize
    }

    fn step(&self, (_, position): Cell, (segment, is_outward): Hop) -> Option<Cell> {
        let row = self.ends[segment][usize::from(!is_outward)];
        let position = self.segments[segment].cross(position, is_outward)?;
        (0..self.rows[row].cells.len() as i64).contains(&position).then_some((row, position))
    }

    fn pin(&mut self, store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<VecDeque<Cell>> {
        let mut pinned = VecDeque::new();
        for row in 0..self.rows.len() {
            for (&letter, position) in
                store.as_word(self.rows[row].string).unwrap_or_default().iter().zip(0..)
            {
                let place = self.place((row, position));
                (self.letters[place], self.origins[place]) = (letter.into(), Origin::Pinned(None));
                pinned.push_back((row, position));
            }
        }
        for (read, args @ [string, index]) in view.applications(store, Function::Char) {
            let (cell, letter) = ((self.numbers[&string], view.small(store, index)), view.small(store, read));
            let is_inside = (0..self.rows[cell.0].cells.len() as i64).contains(&cell.1);
            if is_inside != (letter >= 0) {
                lemmas.instance(
                    PROVE_SAME_LETTER,
                    read,
                    if is_inside { "char-inside" } else { "char-outside" },
                    args,
                );
            } else if is_inside {
                let place = self.place(cell);
                if self.letters[place] == UNSET {
                    (self.letters[place], self.origins[place]) = (letter, Origin::Pinned(Some(index)));
                    pinned.push_back(cell);
                } else if self.letters[place] != letter {
                    self.clash(store, self.trace(cell).0, &[], Pin { cell, index: Some(index) }, lemmas)?;
                }
            }
        }
        Ok(pinned)
    }

    /// Breadth first from all pins at once, so that the chain between two of them is short.
    fn spread(&mut self, store: &mut Store, mut queue: VecDeque<Cell>, lemmas: &mut Lemmas) -> Ticked<()> {
        while let Some(cell) = queue.pop_front().filter(|_| self.clashes.len() < MOST_CLASHES) {
            let (letter, hops) = (self.letters[self.place(cell)], self.rows[cell.0].hops.len());
            charge(1 + hops / 8)?;
            for number in 0..hops {
                let hop = self.rows[cell.0].hops[number];
                let Some(next) = self.step(cell, hop) else { continue };
                let place = self.place(next);
                if self.letters[place] == UNSET {
                    (self.letters[place], self.origins[place]) = (letter, Origin::Spread(hop));
                    queue.push_back(next);
                } else if self.letters[place] != letter {
                    let ((first, mut hops), (second, back)) = (self.trace(cell), self.trace(next));
                    charge(hops.len() + back.len())?;
                    hops.push(hop);
                    hops.extend(reversed(&back));
                    self.clash(store, first, &hops, second, lemmas)?;
                }
            }
        }
        Ok(())
    }

    fn fill(&mut self, store: &mut Store, lemmas: &mut Lemmas) -> Ticked<()> {
        for row in 0..self.rows.len() {
            for (place, position) in self.rows[row].cells.clone().zip(0..) {
                if self.letters[place] == UNSET {
                    self.letters[place] = i64::from(LAST_LETTER) + 1 + place as i64;
                    self.spread(store, VecDeque::from([(row, position)]), lemmas)?;
                }
            }
        }
        Ok(())
    }

    /// The cell that this one has its letter from, and the way from there.
    fn trace(&self, mut cell: Cell) -> (Pin, Vec<Hop>) {
        let mut hops = Vec::new();
        let index = loop {
            match self.origins[self.place(cell)] {
                Origin::Spread(hop) => {
                    hops.push(hop);
                    cell = self.step(cell, (hop.0, !hop.1)).expect("a hop can be taken back");
                }
                Origin::Pinned(index) => break index,
                Origin::Free => break None,
            }
        };
        hops.reverse();
        (Pin { cell, index }, hops)
    }

    fn clash(
        &mut self,
        store: &mut Store,
        first: Pin,
        hops: &[Hop],
        second: Pin,
        lemmas: &mut Lemmas,
    ) -> Ticked<()> {
        // From a literal the indices are simpler.
        if first.index.is_some() && second.index.is_none() {
            return self.clash(store, second, &reversed(hops).collect::<Vec<_>>(), first, lemmas);
        }
        let mut pair = [first, second].map(|pin| (self.rows[pin.cell.0].string, pin.index));
        let [(from, _), (to, _)] = pair;
        pair.sort_unstable();
        if !self.clashes.insert(pair) {
            return Ok(());
        }
        let [start, end] = [index_of(store, first)?, index_of(store, second)?];
        let letters = [store.letter(from, start)?, store.letter(to, end)?];
        let mut argument =
            Argument { clause: vec![store.equal(letters[0], letters[1])?], axioms: Vec::new() };
        let arrival = self.carry(store, start, hops, &mut argument)?;
        argument.clause.insert(1, !store.equal(arrival, end)?);
        argument.axioms.push(schema("char-same", [to, arrival, end]));
        lemmas.correct(PROVE_SAME_LETTER, argument);
        self.skip_rounds(store, first.cell, hops, [start, end], lemmas)
    }

    /// Where a chain goes round and round through one string, in equal steps, says so for any number of rounds.
    fn skip_rounds(
        &self,
        store: &mut Store,
        from: Cell,
        hops: &[Hop],
        [start, end]: [Term; 2],
        lemmas: &mut Lemmas,
    ) -> Ticked<()> {
        const FEWEST_VISITS: usize = 5;
        let mut visits: BTreeMap<usize, Vec<(usize, i64)>> = BTreeMap::new();
        let mut cell = from;
        for (number, &hop) in hops.iter().enumerate() {
            cell = self.step(cell, hop).expect("the chain is a way");
            visits.entry(cell.0).or_default().push((number + 1, cell.1));
        }
        let is_regular = |visits: &[(usize, i64)]| {
            visits.windows(3).all(|three| three[0].1 + three[2].1 == 2 * three[1].1)
        };
        let rounds =
            visits.into_iter().filter(|(_, visits)| visits.len() >= FEWEST_VISITS && is_regular(visits));
        let Some((row, visits)) = rounds.min_by_key(|(row, _)| self.rows[*row].string) else { return Ok(()) };
        let (string, step) = (self.rows[row].string, visits[1].1 - visits[0].1);
        let back: Vec<Hop> = reversed(&hops[visits[visits.len() - 1].0..]).collect();
        let entry = self.carry(store, start, &hops[..visits[0].0], &mut Argument::default())?;
        let exit = self.carry(store, end, &back, &mut Argument::default())?;
        let [low, high] = if step > 0 { [entry, exit] } else { [exit, entry] };
        let [period, distance] = [store.number(step.abs())?, store.subtract(high, low)?];
        let count = store.apply(Function::Div, &[distance, period])?;
        lemmas.instance(PROVE_PERIOD, string, "overlap", [string, low, period, count]);
        Ok(())
    }

    fn carry(&self, store: &mut Store, index: Term, hops: &[Hop], argument: &mut Argument) -> Ticked<Term> {
        let cross = |index, &(segment, is_outward): &Hop| {
            self.segments[segment].carry(store, index, is_outward, argument)
        };
        hops.iter().try_fold(index, cross)
    }

    /// An index term for a position of a string, by the way that its letter came.
    pub fn name(&self, store: &mut Store, string: Term, position: usize) -> Ticked<Term> {
        let (pin, hops) = self.trace((self.numbers[&string], position as i64));
        let start = index_of(store, pin)?;
        self.carry(store, start, &hops, &mut Argument::default())
    }

    /// An index term for a position of a string, if segments lead there from the start of another.
    pub fn name_from(
        &self,
        store: &mut Store,
        other: Term,
        string: Term,
        position: usize,
    ) -> Ticked<Option<Term>> {
        let (goal, start) = ((self.numbers[&other], 0), (self.numbers[&string], position as i64));
        let mut towards: FxHashMap<Cell, Option<Hop>> = FxHashMap::from_iter([(start, None)]);
        let mut queue = VecDeque::from([start]);
        while let Some(cell) = queue.pop_front().filter(|_| !towards.contains_key(&goal)) {
            charge(1 + self.rows[cell.0].hops.len() / 4)?;
            for &hop in &self.rows[cell.0].hops {
                if let Some(next) = self.step(cell, hop).filter(|next| !towards.contains_key(next)) {
                    towards.insert(next, Some((hop.0, !hop.1)));
                    queue.push_back(next);
                }
            }
        }
        let (mut hops, mut cell) = (Vec::new(), goal);
        while let Some(&Some(hop)) = towards.get(&cell) {
            hops.push(hop);
            cell = self.step(cell, hop).expect("a hop can be taken back");
        }
        let zero = store.number(0)?;
        (cell == start).then(|| self.carry(store, zero, &hops, &mut Argument::default())).transpose()
    }
}

fn index_of(store: &mut Store, pin: Pin) -> Ticked<Term> {
    pin.index.map_or_else(|| store.number(pin.cell.1), Ok)
}

fn reversed(hops: &[Hop]) -> impl Iterator<Item = Hop> {
    hops.iter().rev().map(|&(segment, is_outward)| (segment, !is_outward))
}
