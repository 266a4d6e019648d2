//! The text of the commands in scope. A certificate speaks of that text, and not of what Plait made of it.

use std::ops::Range;

use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The text is a whole command that declares or defines.
    Declaration,
    /// The text is the formula.
    Assertion,
    /// An assertion that has been popped, while the names that `:named` gave to its parts live on.
    Withdrawn,
}

pub(crate) struct Entry {
    pub role: Role,
    /// The positions of the names that came into scope while it was read.
    pub names: Range<usize>,
    text: Range<usize>,
}

/// The declarations from before `reset-assertions`, which a client of Z3 may go on using. As in the checker, they all
/// lapse when one of their names is declared anew.
#[derive(Default)]
pub(crate) struct Retired {
    pub text: String,
    pub names: FxHashSet<Box<[u8]>>,
}

#[derive(Default)]
pub(crate) struct Transcript {
    text: Vec<u8>,
    entries: Vec<Entry>,
    pub retired: Retired,
}

impl Transcript {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Entry, &[u8])> {
        self.entries.iter().map(|entry| (entry, &self.text[entry.text.clone()]))
    }

    pub fn record(&mut self, role: Role, text: &[u8], names: Range<usize>) {
        self.entries.push(Entry { role, names, text: self.text.len()..self.text.len() + text.len() });
        self.text.extend_from_slice(text);
    }

    /// Takes back all but the first `count` entries.
    pub fn retract(&mut self, count: usize, keeps_names: bool) {
        let Some(start) = self.entries.get(count).map(|first| first.text.start) else { return };
        if !keeps_names {
            self.entries.truncate(count);
            return self.text.truncate(start);
        }
        let later = self.text.split_off(start);
        for Entry { role, names, text } in self.entries.split_off(count) {
            let text = &later[text.start - start..text.end - start];
            match role {
                Role::Assertion if names.is_empty() => {}
                Role::Assertion => self.record(Role::Withdrawn, text, names),
                _ => self.record(role, text, names),
            }
        }
    }
}
