//! The assertion stack.

use plait_parser::Mark;
use plait_term::Term;

use crate::objective::Wish;
use crate::transcript::Transcript;

/// An assertion or an assumption.
#[derive(Clone)]
pub(crate) struct Assertion {
    pub term: Term,
    /// What an unsat core calls it.
    pub label: Option<String>,
    /// As written, if the script asked to keep that.
    pub text: Option<String>,
    /// Where it starts, if it came in a script.
    pub line: Option<usize>,
}

impl Assertion {
    pub fn unlabelled(term: Term) -> Assertion {
        Assertion { term, label: None, text: None, line: None }
    }

    /// How a person finds it. Without a line, that is by its position among the premises.
    pub fn place(&self, position: usize) -> String {
        let place = self.line.map_or(format!("assertion {}", position + 1), |line| format!("line {line}"));
        self.label.as_ref().map_or(place.clone(), |label| format!("{label}, {place}"))
    }
}

/// The one core of the last check, as positions among the premises. Each half is found when it is first needed.
#[derive(Default)]
pub(crate) struct Core {
    /// Unsatisfiable with all the assertions.
    pub assumptions: Option<Vec<usize>>,
    /// Unsatisfiable with those assumptions and the assertions that have no name.
    pub named: Option<Vec<usize>>,
}

/// A run of scopes that were opened by one `push`, so that a huge count takes no memory.
struct Scopes {
    count: u64,
    assertions: usize,
    wishes: usize,
    transcript: usize,
    names: Mark,
}

#[derive(Default)]
pub(crate) struct Stack {
    pub assertions: Vec<Assertion>,
    pub wishes: Vec<Wish>,
    pub transcript: Transcript,
    scopes: Vec<Scopes>,
    depth: u64,
}

impl Stack {
    pub fn depth(&self) -> u64 {
        self.depth
    }

    pub fn push(&mut self, count: u64, names: Mark) {
        if count > 0 {
            self.scopes.push(Scopes {
                count,
                assertions: self.assertions.len(),
                wishes: self.wishes.len(),
                transcript: self.transcript.count(),
                names,
            });
            self.depth += count;
        }
    }

    /// Closes up to `count` scopes, and returns the extent of the names when the last of them was opened.
    pub fn pop(&mut self, mut count: u64, keeps_names: bool) -> Option<Mark> {
        let mut names = None;
        while let Some(top) = self.scopes.last_mut().filter(|_| count > 0) {
            let closed = count.min(top.count);
            self.assertions.truncate(top.assertions);
            self.wishes.truncate(top.wishes);
            self.transcript.retract(top.transcript, keeps_names);
            names = Some(top.names);
            top.count -= closed;
            self.depth -= closed;
            count -= closed;
            self.scopes.pop_if(|top| top.count == 0);
        }
        names
    }
}
