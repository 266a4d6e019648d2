//! States, and what is known of each.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Languages;
use crate::terms::LAST_LETTER;

pub(crate) const UNBOUNDED: u64 = u64::MAX;

/// A language. Different states may be the same language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct State(u32);

impl State {
    pub(super) const NONE: State = State(0);
    pub(super) const EPSILON: State = State(1);
    pub(super) const LETTER: State = State(2);
    pub(super) const ALL: State = State(3);
}

/// A transition on the letters from `first` to `last`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Edge {
    pub first: u32,
    pub last: u32,
    pub target: State,
}

/// The numbers from `least` to `most`, which may be [`UNBOUNDED`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Span {
    pub least: u64,
    pub most: u64,
}

impl Span {
    pub(super) const ANY: Span = Span::new(0, UNBOUNDED);
    pub(super) const POSITIVE: Span = Span::new(1, UNBOUNDED);

    pub(super) const fn new(least: u64, most: u64) -> Span {
        Span { least, most }
    }

    pub(super) fn meet(self, other: Span) -> Span {
        Span::new(self.least.max(other.least), self.most.min(other.most))
    }

    pub(super) fn is_empty(self) -> bool {
        self.least > self.most
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    None,
    Epsilon,
    /// The letters of some intervals, which are sorted and apart.
    Class(Rc<[(u32, u32)]>),
    /// The rest of a literal.
    Word {
        index: usize,
        offset: usize,
    },
    Concat(State, State),
    /// If the body holds the empty word, the least count is 0.
    Repeat(State, Span),
    Union(Rc<[State]>),
    Inter(Rc<[State]>),
    Not(State),
    /// The digits, perhaps none, that can follow a numeral with the value `read` to leave the remainder `wanted`.
    Residue {
        modulus: u64,
        wanted: u64,
        read: u64,
    },
    /// `(@re.before whole tail)`.
    Before {
        whole: State,
        tail: State,
        is_final: bool,
    },
    /// The image under a numbered replacement, without the values that begin by deleting a match.
    Image(State, usize),
    /// The source under a numbered replacement.
    Source(State, usize),
}

pub(super) struct Entry {
    pub node: Node,
    /// Holds the length of every word. It starts at 0 just if the empty word is one.
    pub lengths: Span,
    pub edges: Option<Rc<[Edge]>>,
    pub is_empty: Option<bool>,
    /// The first letter of a known word, and a state that is final or knows the rest.
    pub route: Option<(u32, State)>,
}

pub(super) struct Table {
    entries: Vec<Entry>,
    states: FxHashMap<Node, State>,
}

impl Default for Table {
    /// Holds the constants of [`State`].
    fn default() -> Table {
        let mut table = Table { entries: Vec::new(), states: FxHashMap::default() };
        table.add(Node::None, Span::new(UNBOUNDED, 0));
        table.add(Node::Epsilon, Span::new(0, 0));
        table.add(Node::Class(Rc::new([(0, LAST_LETTER)])), Span::new(1, 1));
        table.add(Node::Repeat(State::LETTER, Span::ANY), Span::ANY);
        table
    }
}

impl Table {
    fn add(&mut self, node: Node, lengths: Span) -> State {
        let state = State(u32::try_from(self.entries.len()).expect("the limit on memory comes first"));
        let is_empty = if lengths.least == 0 { Some(false) } else { lengths.is_empty().then_some(true) };
        self.entries.push(Entry { node: node.clone(), lengths, edges: None, is_empty, route: None });
        self.states.insert(node, state);
        state
    }
}

impl Languages {
    /// Whether `state` holds the empty word.
    pub fn is_final(&self, state: State) -> bool {
        self.lengths(state).least == 0
    }

    pub(super) fn entry(&self, state: State) -> &Entry {
        &self.table.entries[state.0 as usize]
    }

    pub(super) fn entry_mut(&mut self, state: State) -> &mut Entry {
        &mut self.table.entries[state.0 as usize]
    }

    pub(super) fn node(&self, state: State) -> &Node {
        &self.entry(state).node
    }

    pub(super) fn lengths(&self, state: State) -> Span {
        self.entry(state).lengths
    }

    pub(super) fn is_known_empty(&self, state: State) -> bool {
        self.entry(state).is_empty == Some(true)
    }

    /// States whose union is `state`.
    pub(super) fn alternatives<'a>(&'a self, state: &'a State) -> &'a [State] {
        match self.node(*state) {
            Node::None => &[],
            Node::Union(parts) => parts,
            _ => std::slice::from_ref(state),
        }
    }

    /// States whose intersection is `state`.
    pub(super) fn conjuncts<'a>(&'a self, state: &'a State) -> &'a [State] {
        match self.node(*state) {
            Node::Inter(parts) => parts,
            _ => std::slice::from_ref(state),
        }
    }

    pub(super) fn intern(&mut self, node: Node) -> State {
        self.unpaid += 1;
        if let Some(&state) = self.table.states.get(&node) {
            return state;
        }
        self.unpaid += 4;
        self.bytes += match &node {
            Node::Class(intervals) => 192 + size_of_val(&**intervals),
            Node::Union(parts) | Node::Inter(parts) => 192 + size_of_val(&**parts),
            _ => 160,
        };
        let lengths = self.measure(&node);
        self.table.add(node, lengths)
    }

    /// Saturation only widens a span.
    fn measure(&self, node: &Node) -> Span {
        let up_to = |most, is_final: bool| Span::new(u64::from(!is_final), most);
        match *node {
            Node::None => Span::new(UNBOUNDED, 0),
            Node::Epsilon => Span::new(0, 0),
            Node::Class(_) => Span::new(1, 1),
            Node::Word { index, offset } => {
                let length = (self.words[index].len() - offset) as u64;
                Span::new(length, length)
            }
            Node::Concat(head, tail) => {
                let (head, tail) = (self.lengths(head), self.lengths(tail));
                Span::new(head.least.saturating_add(tail.least), head.most.saturating_add(tail.most))
            }
            Node::Repeat(body, counts) => {
                let body = self.lengths(body);
                Span::new(body.least.saturating_mul(counts.least), body.most.saturating_mul(counts.most))
            }
            Node::Union(ref parts) => {
                let hull = |a: Span, b: Span| Span::new(a.least.min(b.least), a.most.max(b.most));
                parts.iter().map(|&part| self.lengths(part)).fold(Span::new(UNBOUNDED, 0), hull)
            }
            Node::Inter(ref parts) => self.common_lengths(parts),
            Node::Not(inner) => up_to(UNBOUNDED, !self.is_final(inner)),
            Node::Residue { wanted, read, .. } => up_to(UNBOUNDED, read == wanted),
            Node::Before { whole, is_final, .. } => up_to(self.lengths(whole).most, is_final),
            Node::Image(inner, _) | Node::Source(inner, _) => up_to(UNBOUNDED, self.is_final(inner)),
        }
    }

    pub(super) fn common_lengths(&self, parts: &[State]) -> Span {
        parts.iter().map(|&part| self.lengths(part)).fold(Span::ANY, Span::meet)
    }
}
