//! The pool of hash-consed regular languages.
//!
//! Constructors simplify and never fail. Everything that explores a language ticks, and writes to a cache
//! only once a result is complete.

mod automaton;
mod boolean;
mod build;
mod derive;
mod expression;
mod factorize;
mod facts;
mod image;
mod inclusion;
mod laws;
mod lengths;
mod long_matching;
mod long_witness;
mod matching;
mod node;
mod product;
mod replace;
mod search;
mod structure;

use std::hash::BuildHasher;
use std::sync::Arc;

use dashu_int::UBig;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use derive::Edges;
use facts::{Facts, UNBOUNDED};
use laws::Laws;
pub use laws::LoopLaw;
pub use node::{Literal, Node, Re};
pub use replace::Replace;

use crate::{Automaton, CharSet, LengthSet, Transducer};

#[derive(Clone)]
struct Entry {
    node: Node,
    hash: u64,
    facts: Facts,
}

/// Results of operations, by their operands.
#[derive(Clone, Default)]
struct Memo {
    edges: derive::EdgeCache,
    witness: FxHashMap<Re, (Option<Re>, Laws)>,
    reverse: FxHashMap<Re, Re>,
    alphabet: FxHashMap<Re, CharSet>,
    lengths: FxHashMap<Re, LengthSet>,
    compact: FxHashMap<Re, Re>,
    minimal: FxHashMap<Re, Re>,
    replacements: FxHashMap<Replace, Arc<Transducer>>,
}

#[derive(Clone)]
pub struct Regexes {
    entries: Vec<Entry>,
    ids: HashTable<Re>,
    automata: HashTable<Automaton>,
    memo: Memo,
    laws_off: Laws,
    laws_used: Laws,
}

impl Default for Regexes {
    fn default() -> Self {
        let mut pool = Self {
            entries: Vec::with_capacity(64),
            ids: HashTable::with_capacity(64),
            automata: HashTable::new(),
            memo: Memo::default(),
            laws_off: Laws::default(),
            laws_used: Laws::default(),
        };
        let all = Node::Repeat { body: Re::ANY_CHAR, lo: UBig::ZERO, hi: None };
        for constant in [Node::None, Node::Epsilon, Node::Class(CharSet::full()), all] {
            pool.intern(constant);
        }
        pool
    }
}

impl std::fmt::Debug for Regexes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Regexes({} nodes)", self.entries.len())
    }
}

impl Regexes {
    /// How many languages the pool holds.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn node(&self, re: Re) -> &Node {
        &self.entries[re.index()].node
    }

    /// Whether the empty word is in the language.
    pub fn nullable(&self, re: Re) -> bool {
        self.facts(re).min_len == 0
    }

    /// Bounds that every word's length respects. They need not be attained; `NONE` has `(u64::MAX, Some(0))`.
    pub fn length_bounds(&self, re: Re) -> (u64, Option<u64>) {
        let facts = self.facts(re);
        (facts.min_len, (facts.max_len != UNBOUNDED).then_some(facts.max_len))
    }

    /// The largest finite loop bound anywhere in `re`, saturated: a hint at the cost of unrolling it.
    pub fn largest_counter(&self, re: Re) -> u16 {
        self.facts(re).largest_counter
    }

    /// Roughly the number of states that an automaton for `re` needs, its counters aside; saturated.
    pub fn size(&self, re: Re) -> u32 {
        self.facts(re).size
    }

    fn facts(&self, re: Re) -> Facts {
        self.entries[re.index()].facts
    }

    fn intern(&mut self, node: Node) -> Re {
        let hash = FxBuildHasher.hash_one(&node);
        match self.ids.find(hash, |&known| *self.node(known) == node) {
            Some(&known) => known,
            None => self.insert(node, hash),
        }
    }

    /// Interns a union or an intersection, and allocates only if it is new.
    fn intern_members(&mut self, members: &[Re], is_union: bool) -> Re {
        let hash = FxBuildHasher.hash_one((is_union, members));
        let same = |&known: &Re| match self.node(known) {
            Node::Union(others) => is_union && **others == *members,
            Node::Inter(others) => !is_union && **others == *members,
            _ => false,
        };
        match self.ids.find(hash, same) {
            Some(&known) => known,
            None if is_union => self.insert(Node::Union(members.into()), hash),
            None => self.insert(Node::Inter(members.into()), hash),
        }
    }

    fn insert(&mut self, node: Node, hash: u64) -> Re {
        let re = Re(self.entries.len() as u32);
        let facts = self.facts_of(&node);
        self.entries.push(Entry { node, hash, facts });
        self.ids.insert_unique(hash, re, |known| self.entries[known.index()].hash);
        re
    }
}
