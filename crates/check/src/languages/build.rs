//! The constructors of the standard's operators. They simplify only where that is cheap.

use std::borrow::Cow;

use super::Languages;
use super::state::{Node, Span, State, UNBOUNDED};

/// Without repeats, the parts of all `states` together take no more room than the automaton does.
fn distinct(states: &[State]) -> Cow<'_, [State]> {
    let mut states = Cow::from(states);
    if states.len() > 2 {
        states.to_mut().sort_unstable();
        states.to_mut().dedup();
    }
    states
}

impl Languages {
    pub(super) fn class(&mut self, mut intervals: Vec<(u32, u32)>) -> State {
        self.unpaid += intervals.len();
        intervals.sort_unstable();
        intervals.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        if intervals.is_empty() { State::NONE } else { self.intern(Node::Class(intervals.into())) }
    }

    /// The literal numbered `index`, from `offset` on.
    pub(super) fn word(&mut self, index: usize, offset: usize) -> State {
        match self.words[index][offset..] {
            [] => State::EPSILON,
            [letter] => self.class(vec![(letter, letter)]),
            _ => self.intern(Node::Word { index, offset }),
        }
    }

    pub(super) fn concat(&mut self, head: State, tail: State) -> State {
        let opens_with_all = matches!(self.node(tail), Node::Concat(State::ALL, _));
        match (head, tail) {
            (State::NONE, _) | (_, State::NONE) => State::NONE,
            (State::EPSILON, other) | (other, State::EPSILON) => other,
            (State::ALL, other) | (other, State::ALL) if self.is_final(other) => State::ALL,
            _ if opens_with_all && self.is_final(head) => tail,
            _ => self.intern(Node::Concat(head, tail)),
        }
    }

    pub(super) fn repeat(&mut self, body: State, counts: Span) -> State {
        if counts.is_empty() {
            return State::NONE;
        }
        let least = if self.is_final(body) { 0 } else { counts.least };
        match self.node(body) {
            _ if counts.most == 0 => State::EPSILON,
            Node::None if least == 0 => State::EPSILON,
            Node::None | Node::Epsilon | Node::Repeat(_, Span::ANY) => body,
            _ if counts == Span::new(1, 1) => body,
            _ => self.intern(Node::Repeat(body, Span::new(least, counts.most))),
        }
    }

    /// All words with one of these lengths.
    pub(super) fn window(&mut self, lengths: Span) -> State {
        self.repeat(State::LETTER, lengths)
    }

    fn as_window(&self, state: State) -> Option<Span> {
        match (state, self.node(state)) {
            (State::EPSILON | State::LETTER, _) | (_, Node::Repeat(State::LETTER, _)) => {
                Some(self.lengths(state))
            }
            _ => None,
        }
    }

    /// The lengths that the windows among the conjuncts of `state` allow.
    pub(crate) fn window_of(&self, state: State) -> Span {
        self.conjuncts(&state).iter().filter_map(|&part| self.as_window(part)).fold(Span::ANY, Span::meet)
    }

    /// The intersection of the other conjuncts.
    pub(crate) fn without_window(&mut self, state: State) -> State {
        let mut parts = self.conjuncts(&state).to_vec();
        parts.retain(|&part| self.as_window(part).is_none());
        self.all_of(&parts)
    }

    pub(super) fn not(&mut self, state: State) -> State {
        match (self.node(state), self.as_window(state)) {
            (Node::None, _) => State::ALL,
            (&Node::Not(inner), _) => inner,
            (_, Some(Span::ANY)) => State::NONE,
            (_, Some(Span { least: 0, most })) => self.window(Span::new(most + 1, UNBOUNDED)),
            (_, Some(Span { least, most: UNBOUNDED })) => self.window(Span::new(0, least - 1)),
            _ => self.intern(Node::Not(state)),
        }
    }

    /// A union is a flat set with at most one class.
    pub(super) fn any_of(&mut self, states: &[State]) -> State {
        if let &[only] = states {
            return only;
        }
        let mut parts = Vec::with_capacity(states.len());
        let mut classes = Vec::new();
        for &part in distinct(states).iter().flat_map(|state| self.alternatives(state)) {
            if matches!(self.node(part), Node::Class(_)) { &mut classes } else { &mut parts }.push(part);
        }
        self.unpaid += 1 + parts.len() / 2;
        if classes.len() > 1 {
            let different = distinct(&classes);
            let intervals = different.iter().flat_map(|&class| match self.node(class) {
                Node::Class(intervals) => &intervals[..],
                _ => &[],
            });
            classes = vec![self.class(intervals.copied().collect())];
        }
        parts.append(&mut classes);
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => State::NONE,
            [only] => only,
            _ if parts.contains(&State::ALL) => State::ALL,
            _ => self.intern(Node::Union(parts.into())),
        }
    }

    /// An intersection is a flat set with at most one complement, and at most one window.
    pub(super) fn all_of(&mut self, states: &[State]) -> State {
        if let &[only] | &[only, State::ALL] | &[State::ALL, only] = states {
            return only;
        }
        let (mut parts, mut excluded, mut window) = (Vec::with_capacity(4), Vec::new(), Span::ANY);
        for &part in distinct(states).iter().flat_map(|state| self.conjuncts(state)) {
            match (self.node(part), self.as_window(part)) {
                (&Node::Not(inner), _) => excluded.push(inner),
                (_, Some(lengths)) => window = window.meet(lengths),
                _ => parts.push(part),
            }
        }
        self.unpaid += 1 + parts.len();
        if !excluded.is_empty() {
            let excluded = self.any_of(&excluded);
            if parts.iter().any(|&part| self.is_plainly_within(part, excluded)) {
                return State::NONE;
            }
            parts.push(self.not(excluded));
        }
        let implied = self.common_lengths(&parts);
        let lengths = implied.meet(window);
        if lengths.is_empty() {
            return State::NONE;
        } else if lengths.most == 0 {
            return State::EPSILON;
        } else if lengths != implied {
            parts.push(self.window(window));
        }
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => State::ALL,
            [only] => only,
            _ => self.intern(Node::Inter(parts.into())),
        }
    }

    /// Whether each alternative of `small` is one of `large`.
    fn is_plainly_within(&self, small: State, large: State) -> bool {
        let large = self.alternatives(&large);
        self.alternatives(&small).iter().all(|part| large.binary_search(part).is_ok())
    }
}
