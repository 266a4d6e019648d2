//! The exact set of lengths of a language, and words of a given length.
//!
//! Counters are handled by arithmetic on length sets wherever the structure allows it. Conjuncts that speak
//! only of the length are taken out of an intersection first, and one with large loops is multiplied out by
//! [`LoopProduct`]. What is left is unrolled into an automaton.

use dashu_int::UBig;
use plait_budget::{Ticked, charge, deeper, tick, with_fuel};
use rustc_hash::{FxHashMap, FxHashSet};

use super::boolean::Members;
use super::product::LoopProduct;
use super::{Node, Re, Regexes};
use crate::charset::readable;
use crate::runs::admit_word;
use crate::{Char, LengthSet, Word};

/// The work allowed for the lengths of an intersection by [`LoopProduct`], before it is unrolled instead.
const PRODUCT_FUEL: u64 = 2_000_000;
/// An intersection is unrolled at once if that takes no more than this.
const UNROLLING_FUEL: u64 = 20_000;

/// The state of one search for a word of a given length.
#[derive(Default)]
struct Spelling {
    /// Whether to follow the structure even where there is no large loop.
    by_structure: bool,
    /// The halves of a loop ask for the same words again and again.
    known: FxHashMap<(Re, usize), Option<Word>>,
}

impl Regexes {
    /// Exactly the lengths of the words of `re`.
    pub fn lengths(&mut self, re: Re) -> Ticked<LengthSet> {
        tick()?;
        let facts = self.facts(re);
        if re == Re::NONE {
            return Ok(LengthSet::default());
        } else if facts.plain && facts.min_len == facts.max_len && facts.max_len < u64::MAX {
            return Ok(LengthSet::single(facts.min_len));
        } else if self.is_class_loop(re) {
            let (_, lo, hi) = self.as_loop(re);
            return Ok(LengthSet::interval(lo, hi));
        } else if let Some(known) = self.memo.lengths.get(&re) {
            return Ok(known.clone());
        }
        let lengths = match deeper(|| self.lengths_by_structure(re))? {
            Some(lengths) => lengths,
            None => self.nfa(re)?.lengths()?,
        };
        self.memo.lengths.insert(re, lengths.clone());
        Ok(lengths)
    }

    fn lengths_by_structure(&mut self, re: Re) -> Ticked<Option<LengthSet>> {
        match self.node(re).clone() {
            Node::Concat(head, tail) => self.lengths(head)?.sum(&self.lengths(tail)?),
            Node::Repeat { body, lo, hi } => self.lengths(body)?.repeat(&lo, hi.as_ref()),
            Node::Union(members) => {
                let mut all = Vec::new();
                for &member in members.iter() {
                    all.extend_from_slice(self.lengths(member)?.progressions());
                }
                LengthSet::from_progressions(all).map(Some)
            }
            _ => match self.take_out_lengths(re)? {
                Some((rest, allowed)) => self.lengths(rest)?.intersect(&allowed).map(Some),
                None => self.by_loop_product(re, Self::lengths),
            },
        }
    }

    /// Does `work` on an intersection with large loops in its multiplied form, if that is worthwhile and cheap.
    fn by_loop_product<T>(
        &mut self,
        re: Re,
        work: impl FnOnce(&mut Self, Re) -> Ticked<T>,
    ) -> Ticked<Option<T>> {
        if !matches!(self.node(re), Node::Inter(_)) {
            return Ok(None);
        }
        let Some(mut product) = LoopProduct::of(self, re) else { return Ok(None) };
        if with_fuel(UNROLLING_FUEL, || self.nfa(re))?.is_some() {
            return Ok(None);
        }
        with_fuel(PRODUCT_FUEL, || product.resume(self).and_then(|plain| work(self, plain)))
    }

    /// A simpler language and a set of lengths to which it must be restricted to give `re`, if there are any.
    pub(super) fn take_out_lengths(&mut self, re: Re) -> Ticked<Option<(Re, LengthSet)>> {
        let Node::Inter(members) = self.node(re).clone() else { return Ok(None) };
        let mut allowed = LengthSet::interval(UBig::ZERO, None);
        let mut rest = Members::new();
        for &member in members.iter() {
            let relaxed = if self.facts(member).unary {
                Re::ALL
            } else if self.is_class_loop(member) {
                self.star(self.as_loop(member).0)
            } else {
                member
            };
            if relaxed != member {
                allowed = allowed.intersect(&self.lengths(member)?)?;
            }
            rest.push(relaxed);
        }
        let rest = self.inter_all(&rest);
        Ok((rest != re).then_some((rest, allowed)))
    }

    /// Some word of `re` with exactly `length` letters.
    pub fn witness_of_length(&mut self, re: Re, length: usize) -> Ticked<Option<Word>> {
        self.spell_length(re, length, &mut Spelling::default())
    }

    /// Some word with exactly `length` letters of the result of a [`LoopProduct`].
    pub(super) fn witness_in_product(&mut self, product: Re, length: usize) -> Ticked<Option<Word>> {
        self.spell_length(product, length, &mut Spelling { by_structure: true, ..Spelling::default() })
    }

    fn spell_length(&mut self, re: Re, length: usize, spelling: &mut Spelling) -> Ticked<Option<Word>> {
        tick()?;
        if !self.may_have_length(re, length) {
            return Ok(None);
        }
        admit_word(length as u64)?;
        if self.facts(re).plain && self.facts(re).min_len == length as u64 {
            return self.witness(re);
        }
        if let Some((rest, allowed)) = self.take_out_lengths(re)? {
            return if allowed.contains(&length.into()) {
                self.spell_length(rest, length, spelling)
            } else {
                Ok(None)
            };
        }
        let counts = spelling.by_structure || self.is_counted(re);
        deeper(|| match self.node(re).clone() {
            Node::Repeat { body, .. } if self.is_class_loop(re) => {
                charge(length / 16)?;
                Ok(Some(self.shortest_plain_word(body).repeat(length)))
            }
            Node::Union(members) if counts => members
                .iter()
                .find_map(|&member| self.spell_length(member, length, spelling).transpose())
                .transpose(),
            Node::Concat(head, tail) if counts => self.spell_two_parts(head, tail, length, spelling),
            Node::Repeat { body, lo, hi } if counts && (hi.is_some() || !lo.is_zero()) => {
                let (head, tail) = self.halve_loop(body, lo, hi);
                self.spell_two_parts(head, tail, length, spelling)
            }
            _ => match self.by_loop_product(re, |pool, product| pool.witness_in_product(product, length))? {
                Some(found) => Ok(found),
                None => self.search_length(re, length),
            },
        })
    }

    fn may_have_length(&self, re: Re, length: usize) -> bool {
        let facts = self.facts(re);
        (facts.min_len..=facts.max_len).contains(&(length as u64))
    }

    /// Two smaller languages whose concatenation is the loop, apart from the empty word of an option.
    pub(super) fn halve_loop(&mut self, body: Re, lo: UBig, hi: Option<UBig>) -> (Re, Re) {
        match hi {
            None => (self.repeat(body, lo.clone(), Some(lo)), self.star(body)),
            Some(hi) if hi.is_one() => (body, Re::EPSILON),
            Some(hi) => {
                let (half_lo, half_hi) = (&lo / 2u8, &hi / 2u8);
                let tail = self.repeat(body, lo - &half_lo, Some(hi - &half_hi));
                (self.repeat(body, half_lo, Some(half_hi)), tail)
            }
        }
    }

    fn spell_two_parts(
        &mut self,
        head: Re,
        tail: Re,
        length: usize,
        spelling: &mut Spelling,
    ) -> Ticked<Option<Word>> {
        if length == 0 {
            return Ok(Some(Word::new()));
        }
        let cuts = self.cuts(head, tail, &length.into())?;
        let Some(cut) = cuts.least().and_then(|cut| usize::try_from(cut).ok()) else { return Ok(None) };
        let mut word = Word::new();
        for part in [(head, cut), (tail, length - cut)] {
            if !spelling.known.contains_key(&part) {
                let found = self.spell_length(part.0, part.1, spelling)?;
                spelling.known.insert(part, found);
            }
            let Some(letters) = &spelling.known[&part] else { return Ok(None) };
            charge(letters.len() / 16)?;
            word.extend_from_slice(letters);
        }
        Ok(Some(word))
    }

    /// Races a lazy search, which suits huge automata, against unrolling, which suits huge lengths.
    fn search_length(&mut self, re: Re, length: usize) -> Ticked<Option<Word>> {
        let mut fuel = 2_000;
        loop {
            if length as u64 <= fuel
                && let Some(found) = with_fuel(fuel, || self.search_length_lazily(re, length))?
            {
                return Ok(found);
            }
            if let Some(nfa) = with_fuel(fuel, || self.nfa(re))? {
                return nfa.word_of_length(length);
            }
            fuel = fuel.saturating_mul(4);
        }
    }

    /// Depth first over pairs of a partial derivative and a position.
    fn search_length_lazily(&mut self, re: Re, length: usize) -> Ticked<Option<Word>> {
        // The word has a dummy first letter, which leads to `re`.
        let mut word = Word::new();
        let mut pending: Vec<(Re, usize, Char)> = vec![(re, 0, 0)];
        let mut seen = FxHashSet::default();
        while let Some((re, position, letter)) = pending.pop() {
            if !self.may_have_length(re, length - position) || !seen.insert((re, position)) {
                continue;
            }
            word.truncate(position);
            word.push(letter);
            if position == length {
                return Ok(Some(word.split_off(1)));
            }
            let mut edges = self.partial_transitions(re)?.to_vec();
            charge(edges.len())?;
            edges.sort_unstable_by_key(|edge| readable(edge.lo, edge.hi));
            pending.extend(edges.iter().rev().map(|edge| (edge.to, position + 1, edge.pick())));
        }
        Ok(None)
    }
}
