//! The lemmas for a chain of hops between two different letters.

use std::collections::BTreeMap;

use plait_budget::Ticked;
use plait_check::{Function, Term};
use plait_rules::table::certificates::{PROVE_PERIOD, PROVE_SAME_LETTER};

use super::grid::{Cell, Grid, Hop, reversed};
use crate::lemma::{Argument, Lemmas, schema};
use crate::store::Store;

/// A chain that passes through one string this often, in equal steps, would do so any number of times.
const FEWEST_VISITS: usize = 5;

/// A cell whose letter is known by itself, with the index of the read that says so unless it is in a literal.
#[derive(Clone, Copy)]
pub struct Pin {
    pub cell: Cell,
    pub read: Option<Term>,
}

impl Pin {
    pub fn index(self, store: &mut Store) -> Ticked<Term> {
        self.read.map_or_else(|| store.number(self.cell.1), Ok)
    }
}

pub struct Clash {
    pub pins: [Pin; 2],
    pub hops: Vec<Hop>,
}

impl Clash {
    /// Wherever the chain's conditions hold, the letters at its ends are the same.
    pub fn refute(mut self, store: &mut Store, grid: &Grid, lemmas: &mut Lemmas) -> Ticked<()> {
        // From a literal the indices are simpler.
        if self.pins[0].read.is_some() && self.pins[1].read.is_none() {
            self.pins.reverse();
            self.hops = reversed(&self.hops);
        }
        let [from, to] = self.pins.map(|pin| grid.rows[pin.cell.0].string);
        let [start, end] = [self.pins[0].index(store)?, self.pins[1].index(store)?];
        let letters = [store.letter(from, start)?, store.letter(to, end)?];
        let mut argument =
            Argument { clause: vec![store.equal(letters[0], letters[1])?], axioms: Vec::new() };
        let arrival = grid.carry(store, start, &self.hops, &mut argument)?;
        argument.clause.insert(1, !store.equal(arrival, end)?);
        argument.axioms.push(schema("char-same", [to, arrival, end]));
        lemmas.correct(PROVE_SAME_LETTER, argument);
        self.skip_rounds(store, grid, [start, end], lemmas)
    }

    /// Where the chain goes round and round through one string, says so for any number of rounds.
    fn skip_rounds(
        &self,
        store: &mut Store,
        grid: &Grid,
        [start, end]: [Term; 2],
        lemmas: &mut Lemmas,
    ) -> Ticked<()> {
        let mut visits: BTreeMap<Term, Vec<(usize, i64)>> = BTreeMap::new();
        let mut cell = self.pins[0].cell;
        for (&hop, taken) in self.hops.iter().zip(1..) {
            cell = grid.step(cell, hop).expect("the chain is a way");
            visits.entry(grid.rows[cell.0].string).or_default().push((taken, cell.1));
        }
        let is_even = |three: &[(usize, i64)]| three[0].1 + three[2].1 == 2 * three[1].1;
        let is_round =
            |visits: &[(usize, i64)]| visits.len() >= FEWEST_VISITS && visits.windows(3).all(is_even);
        let Some((string, visits)) = visits.into_iter().find(|(_, visits)| is_round(visits)) else {
            return Ok(());
        };
        let entry = grid.follow(store, start, &self.hops[..visits[0].0])?;
        let exit = grid.follow(store, end, &reversed(&self.hops[visits[visits.len() - 1].0..]))?;
        let step = visits[1].1 - visits[0].1;
        let [low, high] = if step > 0 { [entry, exit] } else { [exit, entry] };
        let [period, distance] = [store.number(step.abs())?, store.subtract(high, low)?];
        let count = store.apply(Function::Div, &[distance, period])?;
        lemmas.instance(PROVE_PERIOD, string, "overlap", [string, low, period, count]);
        Ok(())
    }
}
