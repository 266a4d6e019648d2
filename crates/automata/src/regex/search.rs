//! Emptiness, inclusion and witnesses, by a lazy search over partial derivatives.
//!
//! The search is best first and stops at the first accepting state. It skips a state whose language a visited
//! one includes (antichains, De Wulf et al. 2006), which loses no witness because derivatives keep inclusion.
//! Under growing fuel it also reads backwards, and tries a few conjuncts at a time: what refutes some
//! conjuncts refutes them all, and a witness for some is kept only if the others match it. Where loops are
//! large, inclusion by structure, [`LoopProduct`] and arithmetic on lengths go first, since they unroll nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use plait_budget::{Ticked, charge, with_fuel};
use rustc_hash::{FxHashMap, FxHashSet};

use super::boolean::Members;
use super::product::LoopProduct;
use super::{LoopLaw, Node, Re, Regexes};
use crate::charset::readable;
use crate::runs::{MAX_WORD, WORD_TOO_LONG, admit_word};
use crate::{Char, LengthSet, Word};

/// The fuel of each strategy in the first round, and its growth per round.
const FIRST_FUEL: u64 = 10_000;
const FUEL_GROWTH: u64 = 4;
/// How much more a letter that is still to be read weighs than one already read.
const GREED: u64 = 4;
/// A new state is compared with at most this many earlier ones.
const MAX_ANTICHAIN: usize = 64;

impl Regexes {
    pub fn is_empty(&mut self, re: Re) -> Ticked<bool> {
        Ok(self.inhabitant(re)?.is_none())
    }

    /// Whether `a` and `b` have a word in common.
    pub fn intersects(&mut self, a: Re, b: Re) -> Ticked<bool> {
        let both = self.inter(a, b);
        Ok(!self.is_empty(both)?)
    }

    /// Whether every word of `small` is in `big`.
    pub fn includes(&mut self, big: Re, small: Re) -> Ticked<bool> {
        let outside = self.difference(small, big);
        self.is_empty(outside)
    }

    pub fn equivalent(&mut self, a: Re, b: Re) -> Ticked<bool> {
        Ok(a == b || (self.includes(a, b)? && self.includes(b, a)?))
    }

    /// Some word of `re`, short and readable as a rule.
    pub fn witness(&mut self, re: Re) -> Ticked<Option<Word>> {
        let Some(plain) = self.inhabitant(re)? else { return Ok(None) };
        let length = self.facts(plain).min_len;
        admit_word(length)?;
        charge(length as usize / 4)?;
        Ok(Some(self.shortest_plain_word(plain)))
    }

    /// A non-empty language without intersection and complement whose shortest words, not spelt out, are in `re`.
    pub(super) fn inhabitant(&mut self, re: Re) -> Ticked<Option<Re>> {
        if self.nullable(re) {
            return Ok(Some(Re::EPSILON));
        }
        if self.facts(re).plain {
            return Ok((re != Re::NONE).then_some(re));
        }
        if let Some(&(known, laws)) = self.memo.witness.get(&re) {
            self.laws_used.extend(laws);
            return Ok(known);
        }
        charge(1)?;
        let earlier = std::mem::take(&mut self.laws_used);
        let found = plait_budget::deeper(|| self.find_inhabitant(re));
        let laws = self.laws_used;
        self.laws_used.extend(earlier);
        self.memo.witness.insert(re, (found?, laws));
        found
    }

    fn find_inhabitant(&mut self, re: Re) -> Ticked<Option<Re>> {
        match self.node(re).clone() {
            Node::Concat(head, tail) => {
                let Some(head) = self.inhabitant(head)? else { return Ok(None) };
                Ok(self.inhabitant(tail)?.map(|tail| self.link(head, tail)))
            }
            Node::Repeat { body, lo, .. } => {
                Ok(self.inhabitant(body)?.map(|body| self.repeat(body, lo.clone(), Some(lo))))
            }
            Node::Union(members) => {
                let mut members = Members::from_slice(&members);
                members.sort_by_key(|&member| !self.facts(member).plain);
                members.into_iter().find_map(|member| self.inhabitant(member).transpose()).transpose()
            }
            _ => match self.conjuncts(&re).iter().find_map(|&conjunct| self.as_word(conjunct)) {
                Some(word) => Ok(self.matches(re, &word)?.then(|| self.word(&word))),
                None => self.race_strategies(re),
            },
        }
    }

    fn race_strategies(&mut self, re: Re) -> Ticked<Option<Re>> {
        let mut forward = EmptinessSearch::new(re);
        let mut backward = None;
        let counted = self.is_counted(re);
        let relaxed = if counted { self.take_out_lengths(re)? } else { None };
        let mut product = LoopProduct::of(self, relaxed.as_ref().map_or(re, |(rest, _)| *rest));
        let allowed = relaxed.as_ref().map(|(_, allowed)| allowed);
        let mut compares = counted && self.law_is_on(LoopLaw::Inclusion);
        let mut fuel = FIRST_FUEL;
        loop {
            if compares && let Some(included) = with_fuel(fuel, || self.subtracts_a_conjunct(re))? {
                if included {
                    self.note_law_use(LoopLaw::Inclusion);
                    return Ok(None);
                }
                compares = false;
            }
            if let Some(product) = &mut product
                && let Some(found) = with_fuel(fuel, || self.inhabitant_by_product(product, allowed))?
            {
                self.note_law_use(LoopLaw::Powers);
                return Ok(found);
            }
            if let Some((rest, allowed)) = &relaxed
                && let Some(found) = with_fuel(fuel, || self.inhabitant_by_length(*rest, allowed))?
            {
                return Ok(found);
            }
            if let Some(found) = with_fuel(fuel, || forward.resume(self))? {
                return Ok(found);
            }
            if backward.is_none() {
                backward = with_fuel(fuel, || self.reverse(re))?.map(EmptinessSearch::new);
            }
            if let Some(search) = &mut backward
                && let Some(found) = with_fuel(fuel, || search.resume(self))?
            {
                return found.map(|plain| self.reverse(plain)).transpose();
            }
            if self.conjuncts(&re).len() > if counted { 1 } else { 2 }
                && let Some(Some(found)) = with_fuel(fuel, || self.refine_conjuncts(re))?
            {
                return Ok(found);
            }
            fuel = fuel.saturating_mul(FUEL_GROWTH);
        }
    }

    /// The product, or a word of it, whose least length is `allowed`.
    fn inhabitant_by_product(
        &mut self,
        product: &mut LoopProduct,
        allowed: Option<&LengthSet>,
    ) -> Ticked<Option<Re>> {
        let plain = product.resume(self)?;
        let shortest = self.facts(plain).min_len;
        let fits = |allowed: &LengthSet| shortest < u64::MAX && allowed.contains(&shortest.into());
        let Some(allowed) = allowed.filter(|allowed| !fits(allowed)) else {
            return Ok((plain != Re::NONE).then_some(plain));
        };
        let lengths = self.lengths(plain)?.intersect(allowed)?;
        let Some(length) = lengths.least() else { return Ok(None) };
        let word = self.witness_in_product(plain, length.try_into().map_err(|_| WORD_TOO_LONG)?)?;
        Ok(word.map(|word| self.word(&word)))
    }

    /// A word of `re` with the least length that is `allowed`.
    fn inhabitant_by_length(&mut self, re: Re, allowed: &LengthSet) -> Ticked<Option<Re>> {
        let lengths = self.lengths(re)?.intersect(allowed)?;
        let Some(length) = lengths.least() else { return Ok(None) };
        if self.is_class_loop(re) {
            return Ok(Some(self.repeat(self.as_loop(re).0, length.clone(), Some(length.clone()))));
        } else if *length > MAX_WORD.into() {
            return self.long_witness_of_length(re, length).map(|word| Some(self.word_of_runs(&word)));
        }
        let word = self.witness_of_length(re, length.try_into().map_err(|_| WORD_TOO_LONG)?)?;
        Ok(word.map(|word| self.word(&word)))
    }

    /// Adds conjuncts as witnesses break them. Gives `None` if that ends with all of them.
    fn refine_conjuncts(&mut self, re: Re) -> Ticked<Option<Option<Re>>> {
        let mut omitted = self.conjuncts(&re).to_vec();
        omitted.sort_by_key(|&conjunct| Reverse(self.facts(conjunct).min_len));
        let mut chosen = Re::ALL;
        while let Some(word) = self.witness(chosen)? {
            let mut broken = None;
            for (index, &conjunct) in omitted.iter().enumerate() {
                if !self.matches(conjunct, &word)? {
                    broken = Some(index);
                    break;
                }
            }
            let Some(index) = broken else { return Ok(Some(Some(self.word(&word)))) };
            chosen = self.inter(chosen, omitted.remove(index));
            if omitted.is_empty() {
                return Ok(None);
            }
        }
        Ok(Some(None))
    }

    /// A guess at the number of letters still to be read.
    fn distance(&self, re: Re) -> u64 {
        self.conjuncts(&re).iter().fold(0, |sum, &conjunct| sum.saturating_add(self.facts(conjunct).min_len))
    }
}

/// A visited state and how it was reached.
struct Visit {
    re: Re,
    parent: usize,
    letter: Char,
    depth: u64,
}

/// A best-first search that can be interrupted at any tick and resumed.
struct EmptinessSearch {
    visits: Vec<Visit>,
    seen: FxHashSet<Re>,
    /// Indices of visits by priority; among equals the newest comes first.
    queue: BinaryHeap<(Reverse<u64>, usize)>,
    /// For each list of positive conjuncts, the sets of languages that visited states subtract from it.
    antichains: FxHashMap<Members, Vec<Members>>,
}

impl EmptinessSearch {
    fn new(start: Re) -> Self {
        Self {
            visits: vec![Visit { re: start, parent: 0, letter: 0, depth: 0 }],
            seen: FxHashSet::from_iter([start]),
            queue: BinaryHeap::from([(Reverse(0), 0)]),
            antichains: FxHashMap::default(),
        }
    }

    fn resume(&mut self, pool: &mut Regexes) -> Ticked<Option<Re>> {
        let mut successors = Vec::new();
        while let Some(&(_, index)) = self.queue.peek() {
            let edges = pool.partial_transitions(self.visits[index].re)?;
            charge(2 * edges.len())?;
            // Nothing below ticks, so a state leaves the queue only together with its expansion.
            self.queue.pop();
            successors.extend(edges.iter().map(|edge| (readable(edge.lo, edge.hi), edge.to)));
            successors.sort_unstable();
            for ((_, letter), re) in successors.drain(..) {
                if !self.seen.insert(re) {
                    continue;
                }
                let known = match pool.nullable(re) {
                    true => Some(Some(Re::EPSILON)),
                    false if pool.facts(re).plain => Some(Some(re)),
                    false => pool.memo.witness.get(&re).map(|&(known, _)| known),
                };
                match known {
                    Some(Some(rest)) => return Ok(Some(self.spell(pool, index, letter, rest))),
                    None if !self.is_subsumed(pool, re) => self.enqueue(pool, re, index, letter),
                    _ => {}
                }
            }
        }
        Ok(None)
    }

    fn enqueue(&mut self, pool: &Regexes, re: Re, parent: usize, letter: Char) {
        let depth = self.visits[parent].depth + 1;
        let priority = pool.distance(re).saturating_mul(GREED).saturating_add(depth);
        self.queue.push((Reverse(priority), self.visits.len()));
        self.visits.push(Visit { re, parent, letter, depth });
    }

    /// The path to visit `index`, then `last`, then `rest`.
    fn spell(&self, pool: &mut Regexes, mut index: usize, last: Char, rest: Re) -> Re {
        let mut word = vec![last];
        while index != 0 {
            word.push(self.visits[index].letter);
            index = self.visits[index].parent;
        }
        word.reverse();
        let path = pool.word(&word);
        pool.link(path, rest)
    }

    /// Whether a visited state has the same positive conjuncts and subtracts less. If not, records this one.
    fn is_subsumed(&mut self, pool: &Regexes, re: Re) -> bool {
        let (mut positive, mut subtracted) = (Members::new(), Members::new());
        for &conjunct in pool.conjuncts(&re) {
            match pool.node(conjunct) {
                Node::Complement(body) => subtracted.extend_from_slice(pool.alternatives(body)),
                _ => positive.push(conjunct),
            }
        }
        if subtracted.is_empty() && self.antichains.is_empty() {
            return false;
        }
        subtracted.sort_unstable();
        let antichain = self.antichains.entry(positive).or_default();
        if antichain.iter().any(|earlier| is_subset(earlier, &subtracted)) {
            return true;
        }
        antichain.retain(|earlier| !is_subset(&subtracted, earlier));
        if antichain.len() < MAX_ANTICHAIN {
            antichain.push(subtracted);
        }
        false
    }
}

fn is_subset(small: &[Re], big: &[Re]) -> bool {
    let mut rest = big.iter();
    small.len() <= big.len()
        && small.iter().all(|wanted| rest.find(|&member| member >= wanted) == Some(wanted))
}
