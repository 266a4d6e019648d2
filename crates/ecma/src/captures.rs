//! What the groups hold on the matcher's current path, as a log that backtracking cuts short.

use std::ops::Range;

use plait_budget::{Ticked, tick};
use rustc_hash::FxHashMap;

use crate::pattern::Group;

pub(crate) enum Event<'p> {
    Enter(Group, usize),
    Leave(Group, usize),
    Reset(&'p [Group]),
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Capture {
    Unset,
    /// With the position at which it was entered.
    Open(usize),
    Closed(Range<usize>),
}

#[derive(Default)]
pub(crate) struct Events<'p>(Vec<Event<'p>>);

/// A look-behind enters its groups at their right end.
fn between(entered: usize, left: usize) -> Range<usize> {
    entered.min(left)..entered.max(left)
}

impl<'p> Events<'p> {
    pub fn push(&mut self, event: Event<'p>) {
        self.0.push(event);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub fn capture(&self, group: Group) -> Ticked<Capture> {
        let mut left = None;
        for event in self.0.iter().rev() {
            tick()?;
            match *event {
                Event::Leave(own, position) if own == group => left = Some(position),
                Event::Enter(own, entered) if own == group => {
                    return Ok(
                        left.map_or(Capture::Open(entered), |left| Capture::Closed(between(entered, left)))
                    );
                }
                Event::Reset(inner) if inner.contains(&group) => break,
                _ => {}
            }
        }
        Ok(Capture::Unset)
    }

    /// Of the groups that took part in a finished match.
    pub fn spans(&self) -> FxHashMap<Group, Range<usize>> {
        let mut groups = FxHashMap::default();
        for event in &self.0 {
            match *event {
                Event::Enter(group, position) => _ = groups.insert(group, position..position),
                Event::Leave(group, position) => {
                    groups
                        .entry(group)
                        .and_modify(|span| *span = span.start.min(position)..span.end.max(position));
                }
                Event::Reset(inner) => inner.iter().for_each(|group| _ = groups.remove(group)),
            }
        }
        groups
    }
}
