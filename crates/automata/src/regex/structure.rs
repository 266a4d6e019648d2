//! Operations that follow the structure of a language and explore no derivative.

use plait_budget::{Ticked, charge, deeper, tick};
use rustc_hash::FxHashSet;

use super::boolean::Members;
use super::facts::saturate;
use super::{Node, Re, Regexes};
use crate::{CharSet, Word};

/// A longer word that is spelt with loops or concatenations is left in that form.
const MAX_EXPANDED_WORD: u64 = 1 << 21;

impl Regexes {
    /// The only word of a language that is spelt as one word.
    pub fn as_word(&self, re: Re) -> Option<Word> {
        if let Some(letters) = self.letters(re) {
            return Some(letters.to_vec());
        }
        let facts = self.facts(re);
        (facts.single && facts.min_len <= MAX_EXPANDED_WORD).then(|| self.shortest_plain_word(re))
    }

    /// A shortest word of a language other than `NONE` without intersection and complement.
    pub(super) fn shortest_plain_word(&self, re: Re) -> Word {
        let mut word = Word::with_capacity(self.facts(re).min_len as usize);
        let mut pending = vec![re];
        while let Some(re) = pending.pop() {
            match self.node(re) {
                _ if self.nullable(re) => {}
                Node::Class(set) => word.extend(set.pick()),
                Node::Word(letters) => word.extend_from_slice(letters),
                Node::Concat(head, tail) => pending.extend([tail, head]),
                Node::Union(members) => {
                    pending.extend(members.iter().min_by_key(|&&m| self.facts(m).min_len))
                }
                Node::Repeat { body, lo, .. } => {
                    word.extend(deeper(|| self.shortest_plain_word(*body)).repeat(saturate(lo) as usize));
                }
                Node::State(automaton, state) => automaton.append_shortest_word(*state, &mut word),
                node => unreachable!("{node:?} is not plain"),
            }
        }
        word
    }

    /// The mirror images of the words of `re`.
    pub fn reverse(&mut self, re: Re) -> Ticked<Re> {
        tick()?;
        if let Some(&known) = self.memo.reverse.get(&re) {
            return Ok(known);
        }
        let reversed = deeper(|| self.reverse_node(re))?;
        self.memo.reverse.insert(re, reversed);
        self.memo.reverse.entry(reversed).or_insert(re);
        Ok(reversed)
    }

    fn reverse_node(&mut self, re: Re) -> Ticked<Re> {
        Ok(match self.node(re).clone() {
            Node::None | Node::Epsilon | Node::Class(_) => re,
            Node::Word(word) => {
                charge(word.len() / 16)?;
                self.word(&word.iter().rev().copied().collect::<Word>())
            }
            Node::Concat(..) => {
                let (mut rest, mut reversed) = (re, Re::EPSILON);
                while rest != Re::EPSILON {
                    let (head, tail) = self.first_factor(rest);
                    let head = self.reverse(head)?;
                    (rest, reversed) = (tail, self.link(head, reversed));
                }
                reversed
            }
            Node::Union(members) => self.reverse_each(&members).map(|all| self.union_all(&all))?,
            Node::Inter(members) => self.reverse_each(&members).map(|all| self.inter_all(&all))?,
            Node::Complement(body) => self.reverse(body).map(|body| self.complement(body))?,
            Node::Repeat { body, lo, hi } => self.reverse(body).map(|body| self.repeat(body, lo, hi))?,
            Node::State(..) => {
                let reversed = self.nfa(re)?.reverse()?;
                self.from_nfa(reversed)?
            }
        })
    }

    fn reverse_each(&mut self, members: &[Re]) -> Ticked<Members> {
        members.iter().map(|&member| self.reverse(member)).collect()
    }

    /// A set that holds every letter of every word of `re`, and perhaps more.
    pub fn alphabet(&mut self, re: Re) -> Ticked<CharSet> {
        tick()?;
        if let Some(known) = self.memo.alphabet.get(&re) {
            return Ok(known.clone());
        }
        let node = self.node(re).clone();
        let letters = match &node {
            Node::Class(set) => return Ok(set.clone()),
            Node::Complement(_) => return Ok(CharSet::full()),
            Node::Word(word) => word.iter().copied().collect(),
            Node::State(automaton, _) => automaton.alphabet(),
            Node::Inter(members) => members.iter().try_fold(CharSet::full(), |letters, &member| {
                Ok(letters.intersect(&deeper(|| self.alphabet(member))?))
            })?,
            _ => {
                let mut ranges = Vec::new();
                for operand in node.operands() {
                    ranges.extend_from_slice(deeper(|| self.alphabet(operand))?.ranges());
                }
                CharSet::from_ranges(ranges)
            }
        };
        charge(letters.ranges().len())?;
        self.memo.alphabet.insert(re, letters.clone());
        Ok(letters)
    }

    /// Sets of characters, in order, such that the `roots` cannot tell apart two letters of one minterm.
    pub fn classes(&self, roots: &[Re]) -> Ticked<Vec<CharSet>> {
        let mut classes = FxHashSet::default();
        let mut seen: FxHashSet<Re> = roots.iter().copied().collect();
        let mut pending = roots.to_vec();
        while let Some(re) = pending.pop() {
            tick()?;
            match self.node(re) {
                Node::Class(set) => classes.extend([set.clone()]),
                Node::Word(word) => classes.extend(word.iter().map(|&letter| CharSet::single(letter))),
                Node::State(automaton, _) => {
                    for state in automaton.states() {
                        tick()?;
                        classes.extend(automaton.class_edges(state).into_iter().map(|(set, _)| set));
                    }
                }
                node => pending.extend(node.operands().filter(|&operand| seen.insert(operand))),
            }
        }
        let mut classes: Vec<_> = classes.into_iter().collect();
        classes.sort_unstable();
        Ok(classes)
    }
}
