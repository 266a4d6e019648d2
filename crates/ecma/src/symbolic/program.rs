//! Patterns as Thompson automata with ordered branches.
//!
//! ECMAScript forbids an optional turn of a loop to match the empty word. So each part of a pattern is compiled
//! against two continuations: one for when nothing has been read since the innermost optional turn began, and
//! one for when something has. The first is failure at the end of such a turn. Every cycle then reads a letter.

use std::ops::Range;

use indexmap::IndexSet;
use plait_automata::CharSet;
use plait_budget::{Stop, Ticked, tick};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::pattern::{Group, IRREGULAR, Look, Node, Pattern, Quantifier, Side};

const MAX_INSTRUCTIONS: usize = 1 << 20;

pub(super) type State = u32;

pub(super) const FAIL: State = 0;
pub(super) const ACCEPT: State = 1;
/// Where the whole pattern arrives if it has read nothing.
pub(super) const ACCEPT_EMPTY: State = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Instruction {
    Fail,
    Accept,
    /// Reads a letter of the class with this index, on that side of the position.
    Read {
        class: usize,
        side: Side,
        next: State,
    },
    /// The first branch has priority.
    Split(State, State),
    /// Goes on from the same position, depending on a thread that starts in `body`.
    Test {
        body: State,
        kind: Test,
        next: State,
    },
    Mark(Mark, State),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Test {
    Fails,
    Succeeds,
    /// Succeeds, and holds a tracked group.
    Captures,
}

/// What happens to a tracked group, which is named by its index among them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mark {
    Enter(usize),
    Leave(usize),
    Reset(usize),
}

pub(super) struct Program {
    pub start: State,
    pub classes: IndexSet<CharSet, FxBuildHasher>,
    /// For each tracked group, whether some loop resets it.
    pub repeated: Vec<bool>,
    instructions: Vec<Instruction>,
}

impl Program {
    pub fn compile(pattern: &Pattern, tracked: &[Group]) -> Ticked<Program> {
        let program = Program {
            start: FAIL,
            classes: IndexSet::default(),
            repeated: vec![false; tracked.len()],
            instructions: vec![Instruction::Fail, Instruction::Accept, Instruction::Accept],
        };
        let (states, entries) = Default::default();
        let mut compiler = Compiler { program, tracked, direction: Side::Ahead, states, entries };
        let start = compiler.entry(pattern, Next { unread: ACCEPT_EMPTY, read: ACCEPT })?;
        Ok(Program { start, ..compiler.program })
    }

    pub fn instruction(&self, state: State) -> Instruction {
        self.instructions[state as usize]
    }

    pub fn states(&self) -> Range<State> {
        0..self.instructions.len() as State
    }

    pub fn class(&mut self, letters: CharSet) -> usize {
        self.classes.insert_full(letters).0
    }

    pub fn push(&mut self, instruction: Instruction) -> Ticked<State> {
        if self.instructions.len() == MAX_INSTRUCTIONS {
            return Err(Stop::Limit("a pattern unrolls to more than 1048576 states"));
        }
        self.instructions.push(instruction);
        Ok(self.instructions.len() as State - 1)
    }

    pub fn replace(&mut self, state: State, instruction: Instruction) {
        self.instructions[state as usize] = instruction;
    }
}

/// Where to go on, depending on whether the current turn has read a letter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Next {
    unread: State,
    read: State,
}

impl Next {
    fn always(state: State) -> Next {
        Next { unread: state, read: state }
    }
}

struct Compiler<'g> {
    program: Program,
    tracked: &'g [Group],
    /// The body of a look-behind is matched from right to left.
    direction: Side,
    states: FxHashMap<Instruction, State>,
    entries: FxHashMap<(usize, Side, Next), State>,
}

impl Compiler<'_> {
    /// The state that matches `pattern` in a turn that has read nothing so far.
    fn entry(&mut self, pattern: &Pattern, next: Next) -> Ticked<State> {
        tick()?;
        let next = if pattern.may_be_empty() { next } else { Next::always(next.read) };
        if let Some(&known) = self.entries.get(&(pattern.address(), self.direction, next)) {
            return Ok(known);
        }
        let entry = match pattern.node() {
            Node::Class(class) => {
                let class = self.program.class(class.clone());
                self.emit(Instruction::Read { class, side: self.direction, next: next.read })?
            }
            Node::Sequence(parts) => match self.direction {
                Side::Ahead => parts.iter().try_rfold(next, |next, part| self.entries(part, next))?.unread,
                Side::Behind => parts.iter().try_fold(next, |next, part| self.entries(part, next))?.unread,
            },
            Node::Choice(alternatives) => alternatives.iter().try_rfold(FAIL, |others, alternative| {
                let first = self.entry(alternative, next)?;
                if others == FAIL { Ok(first) } else { self.emit(Instruction::Split(first, others)) }
            })?,
            Node::Repeat(body, quantifier) => self.repeat(body, *quantifier, next)?,
            Node::Capture(body, group) => self.capture(body, *group, next)?,
            Node::Look(body, look) => self.test(body, *look, next.unread)?,
            Node::Reference(..) => return Err(IRREGULAR),
        };
        self.entries.insert((pattern.address(), self.direction, next), entry);
        Ok(entry)
    }

    /// The continuation of whatever comes before `pattern`.
    fn entries(&mut self, pattern: &Pattern, next: Next) -> Ticked<Next> {
        Ok(Next { unread: self.entry(pattern, next)?, read: self.entry(pattern, Next::always(next.read))? })
    }

    fn repeat(&mut self, body: &Pattern, quantifier: Quantifier, exit: Next) -> Ticked<State> {
        let split = |turn, leave| match quantifier.greedy {
            true => Instruction::Split(turn, leave),
            false => Instruction::Split(leave, turn),
        };
        let reset = if quantifier.max == Some(1) { &[] } else { body.groups() };
        let mut next = exit;
        if let Some(max) = quantifier.max {
            for _ in quantifier.min..max {
                let turn = self.turn(body, reset, Next { unread: FAIL, read: next.read })?;
                next = Next {
                    unread: self.emit(split(turn, exit.unread))?,
                    read: self.emit(split(turn, exit.read))?,
                };
            }
        } else {
            let again = self.program.push(Instruction::Fail)?;
            let turn = self.turn(body, reset, Next { unread: FAIL, read: again })?;
            self.program.replace(again, split(turn, exit.read));
            self.states.insert(split(turn, exit.read), again);
            next = Next { unread: self.emit(split(turn, exit.unread))?, read: again };
        }
        for _ in 0..quantifier.min {
            next = Next {
                unread: self.turn(body, reset, next)?,
                read: self.turn(body, reset, Next::always(next.read))?,
            };
        }
        Ok(next.unread)
    }

    fn turn(&mut self, body: &Pattern, reset: &[Group], next: Next) -> Ticked<State> {
        let mut entry = self.entry(body, next)?;
        for (slot, _) in self.tracked.iter().enumerate().filter(|(_, group)| reset.contains(group)) {
            self.program.repeated[slot] = true;
            entry = self.emit(Instruction::Mark(Mark::Reset(slot), entry))?;
        }
        Ok(entry)
    }

    fn capture(&mut self, body: &Pattern, group: Group, next: Next) -> Ticked<State> {
        let Some(slot) = self.tracked.iter().position(|&tracked| tracked == group) else {
            return self.entry(body, next);
        };
        let unread = self.emit(Instruction::Mark(Mark::Leave(slot), next.unread))?;
        let read = self.emit(Instruction::Mark(Mark::Leave(slot), next.read))?;
        let inside = self.entry(body, Next { unread, read })?;
        self.emit(Instruction::Mark(Mark::Enter(slot), inside))
    }

    fn test(&mut self, body: &Pattern, look: Look, next: State) -> Ticked<State> {
        let kind = match look.negated {
            true => Test::Fails,
            false if self.tracked.iter().any(|group| body.groups().contains(group)) => Test::Captures,
            false => Test::Succeeds,
        };
        let outside = std::mem::replace(&mut self.direction, look.side);
        let body = self.entry(body, Next::always(ACCEPT))?;
        self.direction = outside;
        self.emit(Instruction::Test { body, kind, next })
    }

    fn emit(&mut self, instruction: Instruction) -> Ticked<State> {
        if let Some(&known) = self.states.get(&instruction) {
            return Ok(known);
        }
        let state = self.program.push(instruction)?;
        self.states.insert(instruction, state);
        Ok(state)
    }
}
