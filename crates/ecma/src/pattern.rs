//! The syntax tree of a pattern.
//!
//! Unlike a regular language, a pattern remembers the order of its alternatives, the greed of its loops and
//! its groups. Anchors and word boundaries are look-arounds at one character, so nothing else knows of them.

use std::convert::Infallible;
use std::sync::Arc;

use plait_automata::CharSet;
use plait_budget::Stop;

use crate::unicode::{self, Cases};

/// How deep a pattern may nest. Every pass over a pattern may recurse this far.
pub const MAX_DEPTH: u32 = 400;

pub(crate) const IRREGULAR: Stop = Stop::Limit("a back-reference where a regular language is needed");

/// The number of a capture group.
pub type Group = u32;

/// An immutable pattern that is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(Arc<Annotated>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Annotated {
    node: Node,
    groups: Vec<Group>,
    references: Vec<Group>,
    depth: u32,
    may_be_empty: bool,
    looks_around: bool,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Class(CharSet),
    Sequence(Vec<Pattern>),
    /// Earlier alternatives have priority.
    Choice(Vec<Pattern>),
    Repeat(Pattern, Quantifier),
    Capture(Pattern, Group),
    Look(Pattern, Look),
    /// The text that the group has captured, which is empty if there is none.
    Reference(Group, Cases),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Quantifier {
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look {
    pub side: Side,
    pub negated: bool,
}

/// One of the two directions from a position in the subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Behind,
    Ahead,
}

impl Node {
    pub fn children(&self) -> &[Pattern] {
        match self {
            Node::Class(_) | Node::Reference(..) => &[],
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Repeat(body, _) | Node::Capture(body, _) | Node::Look(body, _) => {
                std::slice::from_ref(body)
            }
        }
    }
}

impl From<Node> for Pattern {
    fn from(node: Node) -> Self {
        let children = node.children();
        let mut groups: Vec<Group> = children.iter().flat_map(Pattern::groups).copied().collect();
        if let Node::Capture(_, group) = node {
            groups.insert(0, group);
        }
        let mut references: Vec<Group> = children.iter().flat_map(Pattern::references).copied().collect();
        if let Node::Reference(group, _) = node {
            references.push(group);
        }
        references.sort_unstable();
        references.dedup();
        let may_be_empty = match &node {
            Node::Class(_) => false,
            Node::Sequence(parts) => parts.iter().all(Pattern::may_be_empty),
            Node::Choice(parts) => parts.iter().any(Pattern::may_be_empty),
            Node::Repeat(body, quantifier) => quantifier.min == 0 || body.may_be_empty(),
            Node::Capture(body, _) => body.may_be_empty(),
            Node::Look(..) | Node::Reference(..) => true,
        };
        let looks_around = matches!(node, Node::Look(..)) || children.iter().any(Pattern::looks_around);
        let depth = 1 + children.iter().map(Pattern::depth).max().unwrap_or(0);
        Pattern(Arc::new(Annotated { node, groups, references, depth, may_be_empty, looks_around }))
    }
}

impl Pattern {
    pub fn class(class: CharSet) -> Self {
        Node::Class(class).into()
    }

    pub fn word(word: &[u32]) -> Self {
        Self::sequence(word.iter().map(|&letter| Self::class(CharSet::single(letter))).collect())
    }

    pub fn sequence(mut parts: Vec<Pattern>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Node::Sequence(parts).into() }
    }

    pub fn choice(mut alternatives: Vec<Pattern>) -> Self {
        if alternatives.len() == 1 { alternatives.remove(0) } else { Node::Choice(alternatives).into() }
    }

    /// A loop; it matches nothing if its bounds are out of order.
    pub fn repeat(self, quantifier: Quantifier) -> Self {
        if quantifier.max.is_some_and(|max| max < quantifier.min) {
            return Self::sequence(vec![Self::choice(Vec::new()), self]);
        }
        Node::Repeat(self, quantifier).into()
    }

    pub fn capture(self, group: Group) -> Self {
        Node::Capture(self, group).into()
    }

    pub fn look(self, side: Side, negated: bool) -> Self {
        Node::Look(self, Look { side, negated }).into()
    }

    /// The end of the subject on that side.
    pub fn anchor(side: Side) -> Self {
        Self::class(CharSet::full()).look(side, true)
    }

    /// The end of a line on that side.
    pub(crate) fn line_anchor(side: Side) -> Self {
        Self::class(unicode::line_terminators().complement()).look(side, true)
    }

    /// A position with a letter of `word` on exactly one side or, if `negated`, any other position.
    pub(crate) fn boundary(word: CharSet, negated: bool) -> Self {
        let letter = Self::class(word);
        let case = |absent_behind: bool| {
            let behind = letter.clone().look(Side::Behind, absent_behind);
            Self::sequence(vec![behind, letter.clone().look(Side::Ahead, absent_behind == negated)])
        };
        Self::choice(vec![case(false), case(true)])
    }

    /// This pattern with each class widened by the other cases of its letters.
    pub fn ignoring_case(&self) -> Self {
        match self.node() {
            Node::Class(class) => Self::class(unicode::other_cases(class)),
            Node::Reference(group, Cases::Distinct) => Node::Reference(*group, Cases::Upper).into(),
            _ => self.map(Self::ignoring_case),
        }
    }

    /// This pattern with `offset` added to the number of each group.
    pub fn renumbered(&self, offset: Group) -> Self {
        match self.node() {
            Node::Capture(body, group) => body.renumbered(offset).capture(group + offset),
            Node::Reference(group, cases) => Node::Reference(group + offset, *cases).into(),
            _ => self.map(|child| child.renumbered(offset)),
        }
    }

    /// The same node over the images of its children.
    pub(crate) fn map(&self, mut image: impl FnMut(&Self) -> Self) -> Self {
        let Ok(mapped) = self.try_map(|child| Ok::<_, Infallible>(image(child)));
        mapped
    }

    pub(crate) fn try_map<E>(&self, mut image: impl FnMut(&Self) -> Result<Self, E>) -> Result<Self, E> {
        Ok(Self::from(match self.node() {
            Node::Class(_) | Node::Reference(..) => return Ok(self.clone()),
            Node::Sequence(parts) => Node::Sequence(parts.iter().map(image).collect::<Result<_, _>>()?),
            Node::Choice(parts) => Node::Choice(parts.iter().map(image).collect::<Result<_, _>>()?),
            Node::Repeat(body, quantifier) => Node::Repeat(image(body)?, *quantifier),
            Node::Capture(body, group) => Node::Capture(image(body)?, *group),
            Node::Look(body, look) => Node::Look(image(body)?, *look),
        }))
    }

    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// The groups inside, in the order of their opening parentheses.
    pub fn groups(&self) -> &[Group] {
        &self.0.groups
    }

    /// The groups that a back-reference inside names, in ascending order.
    pub fn references(&self) -> &[Group] {
        &self.0.references
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// False only if every match consumes a letter.
    pub fn may_be_empty(&self) -> bool {
        self.0.may_be_empty
    }

    pub fn looks_around(&self) -> bool {
        self.0.looks_around
    }

    /// Identifies this node for as long as it lives, as a key for memo tables.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }
}
