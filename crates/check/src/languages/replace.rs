//! Images and sources under `str.replace_re` and `str.replace_re_all`.
//!
//! At each position of the subject, either no match begins and the letter is copied, or the shortest match that
//! begins there is replaced. The first case is a condition on all the rest of the subject. It is kept as a
//! complement in an intersection, where it gathers the pending matches that must never succeed.

use super::Languages;
use super::state::{Edge, Node, Span, State, UNBOUNDED};
use crate::{Budget, Checked};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Matches {
    First,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Pattern {
    /// The words that begin with no non-empty match.
    pub unmatched: State,
    /// The non-empty matches that begin with no shorter one.
    pub shortest: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Replacement {
    pattern: Pattern,
    substitute: State,
    matches: Matches,
}

impl Languages {
    pub(super) fn image(
        &mut self,
        budget: &mut Budget,
        parts: [State; 3],
        matches: Matches,
    ) -> Checked<State> {
        let [subject, pattern, substitute] = parts;
        if matches == Matches::First && self.is_final(pattern) {
            return Ok(self.concat(substitute, subject));
        }
        let replacement = self.replacement(pattern, substitute, matches);
        self.image_under(budget, subject, replacement)
    }

    pub(super) fn source(
        &mut self,
        budget: &mut Budget,
        parts: [State; 3],
        matches: Matches,
    ) -> Checked<State> {
        let [value, pattern, substitute] = parts;
        if matches == Matches::First && self.is_final(pattern) {
            return self.after(budget, substitute, value);
        }
        let replacement = self.replacement(pattern, substitute, matches);
        self.source_under(budget, value, replacement)
    }

    pub(super) fn pattern(&mut self, pattern: State) -> Pattern {
        let some = self.window(Span::POSITIVE);
        let pattern = self.all_of(&[pattern, some]);
        let (matched, extended) = (self.concat(pattern, State::ALL), self.concat(pattern, some));
        let lengths = self.lengths(pattern);
        let has_one_length = lengths.least == lengths.most && lengths.most != UNBOUNDED;
        let unextended = if has_one_length { State::ALL } else { self.not(extended) };
        Pattern { unmatched: self.not(matched), shortest: self.all_of(&[pattern, unextended]) }
    }

    /// Equal replacements get one number, so that they share their states.
    fn replacement(&mut self, pattern: State, substitute: State, matches: Matches) -> usize {
        let replacement = Replacement { pattern: self.pattern(pattern), substitute, matches };
        self.unpaid += self.replacements.len() / 32;
        self.replacements.iter().position(|known| *known == replacement).unwrap_or_else(|| {
            self.replacements.push(replacement);
            self.replacements.len() - 1
        })
    }

    /// Matches that are deleted give no letter, so no edge can stand for them. They are skipped here.
    fn image_under(&mut self, budget: &mut Budget, mut subject: State, replacement: usize) -> Checked<State> {
        let Replacement { pattern, substitute, matches } = self.replacements[replacement];
        let mut finished = State::NONE;
        if self.is_final(substitute) {
            match matches {
                Matches::First => finished = self.after(budget, pattern.shortest, subject)?,
                Matches::All => {
                    let run = self.repeat(pattern.shortest, Span::ANY);
                    subject = self.after(budget, run, subject)?;
                }
            }
        }
        let image = self.map_alternatives(subject, |part| Node::Image(part, replacement));
        Ok(if finished == State::NONE { image } else { self.any_of(&[image, finished]) })
    }

    fn source_under(&mut self, budget: &mut Budget, value: State, replacement: usize) -> Checked<State> {
        if value == State::ALL && !self.is_empty(budget, self.replacements[replacement].substitute)? {
            return Ok(State::ALL);
        }
        Ok(self.map_alternatives(value, |part| Node::Source(part, replacement)))
    }

    /// Images and sources distribute over unions.
    fn map_alternatives(&mut self, state: State, wrap: impl Fn(State) -> Node) -> State {
        let mut parts = self.alternatives(&state).to_vec();
        for part in &mut parts {
            *part = self.intern(wrap(*part));
        }
        self.any_of(&parts)
    }

    pub(super) fn image_edges(
        &mut self,
        budget: &mut Budget,
        subject: State,
        replacement: usize,
    ) -> Checked<Vec<Edge>> {
        let Replacement { pattern, substitute, matches } = self.replacements[replacement];
        let copied = self.all_of(&[subject, pattern.unmatched]);
        let mut edges =
            self.map_edges(budget, copied, |this, budget, rest| this.image_under(budget, rest, replacement))?;
        let mut rest = self.after(budget, pattern.shortest, subject)?;
        if rest != State::NONE {
            if matches == Matches::All {
                rest = self.image_under(budget, rest, replacement)?;
            }
            edges.append(&mut self.edges_then(budget, substitute, rest)?);
        }
        Ok(edges)
    }

    pub(super) fn source_edges(
        &mut self,
        budget: &mut Budget,
        value: State,
        replacement: usize,
    ) -> Checked<Vec<Edge>> {
        let Replacement { pattern, substitute, matches } = self.replacements[replacement];
        let copied =
            self.map_edges(budget, value, |this, budget, rest| this.source_under(budget, rest, replacement))?;
        let mut edges = self.product(budget, &copied, pattern.unmatched)?;
        let mut rest = self.after(budget, substitute, value)?;
        if rest != State::NONE {
            if matches == Matches::All {
                rest = self.source_under(budget, rest, replacement)?;
            }
            edges.append(&mut self.edges_then(budget, pattern.shortest, rest)?);
        }
        Ok(edges)
    }
}
