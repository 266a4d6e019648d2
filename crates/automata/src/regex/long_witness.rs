//! Words of a language that are too long to write out.
//!
//! Large loops are taken apart by their lengths. What is left has a small automaton, in which a long path can be
//! traded for a short one with one cycle that is gone round many times.

use std::collections::VecDeque;

use dashu_int::UBig;
use plait_budget::{Ticked, charge, deeper, tick, with_fuel};
use rustc_hash::FxHashMap;

use super::{Node, Re, Regexes};
use crate::{Nfa, Runs, State, WORD_TOO_LONG, Word};

/// A word of up to this length is simply written.
const SHORT: usize = 64;
const PUMPING_FUEL: u64 = 2_000_000;

/// The halves of a loop ask for the same words again and again.
type Known = FxHashMap<(Re, UBig), Runs>;

impl Regexes {
    /// Some word of `re`, however long.
    pub fn long_witness(&mut self, re: Re) -> Ticked<Option<Runs>> {
        self.inhabitant(re)?.map(|plain| self.shortest_runs(plain)).transpose()
    }

    fn shortest_runs(&mut self, plain: Re) -> Ticked<Runs> {
        tick()?;
        let mut word = Runs::default();
        deeper(|| match self.node(plain).clone() {
            _ if self.nullable(plain) => Ok(()),
            Node::Concat(head, tail) => {
                [head, tail].into_iter().try_for_each(|part| word.append(&self.shortest_runs(part)?))
            }
            Node::Union(members) => {
                let shortest = members.iter().min_by_key(|&&member| self.facts(member).min_len);
                word.append(&self.shortest_runs(*shortest.expect("a union has members"))?)
            }
            Node::Repeat { body, lo, .. } => word.append_power(&self.shortest_runs(body)?, &lo),
            _ => word.push(&self.shortest_plain_word(plain), UBig::ONE),
        })?;
        Ok(word)
    }

    /// The language of this one word.
    pub(super) fn word_of_runs(&mut self, word: &Runs) -> Re {
        word.runs().iter().rfold(Re::EPSILON, |rest, run| {
            let base = self.word(&run.base);
            let power = self.repeat(base, run.count.clone(), Some(run.count.clone()));
            self.concat(power, rest)
        })
    }

    /// Some word of `re` with exactly `length` letters, which is one of its [`Regexes::lengths`].
    pub fn long_witness_of_length(&mut self, re: Re, length: &UBig) -> Ticked<Runs> {
        self.spell_runs(re, length, &mut Known::default())
    }

    fn spell_runs(&mut self, re: Re, length: &UBig, known: &mut Known) -> Ticked<Runs> {
        tick()?;
        if let Some(word) = known.get(&(re, length.clone())) {
            return Ok(word.clone());
        }
        let word = deeper(|| self.spell_new_runs(re, length, known))?;
        known.insert((re, length.clone()), word.clone());
        Ok(word)
    }

    fn spell_new_runs(&mut self, re: Re, length: &UBig, known: &mut Known) -> Ticked<Runs> {
        if let Some((rest, _)) = self.take_out_lengths(re)? {
            return self.spell_runs(rest, length, known);
        }
        let (head, tail) = match self.node(re).clone() {
            _ if *length <= SHORT.into() => return self.written_runs(re, length),
            Node::Repeat { body, .. } if self.is_class_loop(re) => {
                let mut word = Runs::default();
                word.push(&self.shortest_plain_word(body), length.clone())?;
                return Ok(word);
            }
            Node::Union(members) => {
                for &member in members.iter() {
                    if self.lengths(member)?.contains(length) {
                        return self.spell_runs(member, length, known);
                    }
                }
                return Err(WORD_TOO_LONG);
            }
            Node::Concat(head, tail) if self.is_counted(re) => (head, tail),
            Node::Repeat { body, lo, hi } if self.is_counted(re) && self.own_counter(re) > 0 => {
                self.halve_loop(body, lo, hi)
            }
            _ => {
                let pumped = with_fuel(PUMPING_FUEL, || pump(&self.nfa(re)?, length))?;
                return pumped.flatten().map_or_else(|| self.written_runs(re, length), Ok);
            }
        };
        let cut = self.cuts(head, tail, length)?.least().cloned().ok_or(WORD_TOO_LONG)?;
        let mut word = self.spell_runs(head, &cut, known)?;
        word.append(&self.spell_runs(tail, &(length - cut), known)?)?;
        Ok(word)
    }

    fn written_runs(&mut self, re: Re, length: &UBig) -> Ticked<Runs> {
        let length = length.try_into().map_err(|_| WORD_TOO_LONG)?;
        Runs::of(&self.witness_of_length(re, length)?.ok_or(WORD_TOO_LONG)?)
    }
}

/// An accepted word `u v^k w` of this length, where `v` is a shortest cycle of some state.
fn pump(nfa: &Nfa, length: &UBig) -> Ticked<Option<Runs>> {
    for pivot in nfa.states() {
        let Some(cycle) = shortest_path(nfa, &[pivot], 1, |state, _| state == pivot)? else { continue };
        let period = cycle.len();
        for residue in 0..period {
            let arrives = |state, read| state == pivot && read == residue;
            let entry = match residue == 0 && nfa.initial().contains(&pivot) {
                true => Some(Word::new()),
                false => shortest_path(nfa, nfa.initial(), period, arrives)?,
            };
            let Some(entry) = entry else { continue };
            let missing = (length % period + period - residue) % period;
            let ends = |state, read| nfa.is_accepting(state) && read == missing;
            let exit =
                if ends(pivot, 0) { Some(Word::new()) } else { shortest_path(nfa, &[pivot], period, ends)? };
            if let Some(exit) = exit.filter(|exit| *length >= (entry.len() + exit.len()).into()) {
                let mut word = Runs::of(&entry)?;
                word.push(&cycle, (length - entry.len() - exit.len()) / period)?;
                word.push(&exit, UBig::ONE)?;
                return Ok(Some(word));
            }
        }
    }
    Ok(None)
}

/// A shortest word, not the empty one, that leads to a state and a length modulo `period` that are a goal.
fn shortest_path(
    nfa: &Nfa,
    starts: &[State],
    period: usize,
    is_goal: impl Fn(State, usize) -> bool,
) -> Ticked<Option<Word>> {
    let mut pending: VecDeque<_> = starts.iter().map(|&state| (state, 0)).collect();
    let mut parents: FxHashMap<_, _> = pending.iter().map(|&start| (start, None)).collect();
    while let Some(here) = pending.pop_front() {
        for edge in nfa.edges(here.0) {
            charge(1)?;
            let (next, step) = ((edge.to, (here.1 + 1) % period), Some((here, edge.pick())));
            if is_goal(next.0, next.1) {
                let steps = std::iter::successors(step, |(earlier, _)| parents[earlier]);
                let mut word: Word = steps.map(|(_, letter)| letter).collect();
                word.reverse();
                return Ok(Some(word));
            }
            parents.entry(next).or_insert_with(|| {
                pending.push_back(next);
                step
            });
        }
    }
    Ok(None)
}
