//! Running a program forwards over one letter, with look-arounds and priorities.
//!
//! Whatever depends on the rest of the subject is kept as a [`Condition`], and rewritten at each letter like the
//! state of an alternating automaton:
//! - passing a look-ahead adds the condition that its body succeeds, or fails;
//! - taking the second branch of a split adds the condition that the first fails, which is what priority means;
//! - the body of each look-behind is started at every position, and its threads form the [`History`]. They
//!   carry conditions too, because the body may hold look-aheads.
//!
//! At the end of the subject every condition becomes true or false, so a run counts only if all that it assumed
//! was true.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use plait_automata::{Char, CharSet, minterms};
use plait_budget::{Ticked, tick};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::condition::{Condition, Conditions};
use super::program::{ACCEPT, ACCEPT_EMPTY, Instruction, Mark, Program, State, Test};
use super::with_stack;

/// All that the look-behinds need to know of the letters read so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct History(usize);

impl History {
    pub const START: History = History(0);
}

/// The live threads of one look-behind, each with the condition under which it is alive.
type Threads = BTreeMap<State, Condition>;

/// The step from one position to the next: a history, and the letter that follows it or the end of the subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Crossing(usize);

struct CrossingFacts {
    letter: Option<Char>,
    /// For each look-behind, when it holds before the letter.
    behind: Vec<Condition>,
    after: History,
}

/// One way for a thread to get across a letter, or to accept before it.
pub(super) struct Path {
    pub marks: Vec<Mark>,
    /// What must hold after the letter.
    pub condition: Condition,
    pub end: PathEnd,
}

#[derive(Clone, Copy)]
pub(super) enum PathEnd {
    Read(State),
    Accept { empty: bool },
}

/// Whether only the path that backtracking would choose counts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Priorities {
    Respect,
    Ignore,
}

pub(super) struct Stepper {
    pub program: Program,
    pub conditions: Conditions,
    histories: IndexSet<Vec<Threads>, FxBuildHasher>,
    crossings: FxHashMap<(History, Option<Char>), Crossing>,
    facts: Vec<CrossingFacts>,
    successes: FxHashMap<(Crossing, State), Condition>,
    shifts: FxHashMap<(Crossing, Condition), Condition>,
}

impl Stepper {
    pub fn new(program: Program) -> Self {
        let histories = IndexSet::from_iter([vec![Threads::new(); program.look_behinds.len()]]);
        let (conditions, crossings, facts, successes, shifts) = Default::default();
        Stepper { program, conditions, histories, crossings, facts, successes, shifts }
    }

    /// The classes of letters that the program cannot tell apart.
    pub fn alphabet(&self) -> Ticked<Vec<CharSet>> {
        minterms(&self.program.classes)
    }

    pub fn crossing(&mut self, history: History, letter: Option<Char>) -> Ticked<Crossing> {
        if let Some(&known) = self.crossings.get(&(history, letter)) {
            return Ok(known);
        }
        let crossing = Crossing(self.facts.len());
        self.facts.push(CrossingFacts { letter, behind: Vec::new(), after: history });
        let mut after = Vec::new();
        // A look-behind tests only those before it, whose truth is thus known in time.
        for (index, mut threads) in self.histories[history.0].clone().into_iter().enumerate() {
            threads.insert(self.program.look_behinds[index], Condition::TRUE);
            let (holds, survivors) = self.advance_look_behind(crossing, threads)?;
            self.facts[crossing.0].behind.push(holds);
            after.push(survivors);
        }
        self.facts[crossing.0].after = History(self.histories.insert_full(after).0);
        self.crossings.insert((history, letter), crossing);
        Ok(crossing)
    }

    pub fn history_after(&self, crossing: Crossing) -> History {
        self.facts[crossing.0].after
    }

    fn advance_look_behind(&mut self, crossing: Crossing, threads: Threads) -> Ticked<(Condition, Threads)> {
        let (mut holds, mut survivors) = (Condition::FALSE, Threads::new());
        for (thread, alive) in threads {
            let alive = self.shift(crossing, alive)?;
            for path in self.paths(crossing, thread, alive, Priorities::Ignore)? {
                let gathered = match path.end {
                    PathEnd::Read(next) => survivors.entry(next).or_insert(Condition::FALSE),
                    PathEnd::Accept { .. } => &mut holds,
                };
                *gathered = self.conditions.or(*gathered, path.condition)?;
            }
        }
        Ok((holds, survivors))
    }

    /// Restates a condition on the position before a letter as one on the position after it.
    pub fn shift(&mut self, crossing: Crossing, condition: Condition) -> Ticked<Condition> {
        let Some(decision) = self.conditions.decision(condition) else { return Ok(condition) };
        if let Some(&known) = self.shifts.get(&(crossing, condition)) {
            return Ok(known);
        }
        tick()?;
        let success = self.success(crossing, decision.thread)?;
        let then = with_stack(|| self.shift(crossing, decision.then))?;
        let otherwise = with_stack(|| self.shift(crossing, decision.otherwise))?;
        let shifted = self.conditions.ite(success, then, otherwise)?;
        self.shifts.insert((crossing, condition), shifted);
        Ok(shifted)
    }

    /// What must hold after a letter for a thread that stands before it to succeed.
    pub fn success(&mut self, crossing: Crossing, thread: State) -> Ticked<Condition> {
        if let Some(&known) = self.successes.get(&(crossing, thread)) {
            return Ok(known);
        }
        tick()?;
        let success = with_stack(|| match self.program.instruction(thread) {
            Instruction::Accept => Ok(Condition::TRUE),
            Instruction::Read(class, ACCEPT) if self.reads(crossing, class) => Ok(Condition::TRUE),
            Instruction::Read(class, next) if self.reads(crossing, class) => {
                Ok(self.conditions.succeeds(next))
            }
            Instruction::Read(..) | Instruction::Fail => Ok(Condition::FALSE),
            Instruction::Split(first, second) => {
                let (first, second) = (self.success(crossing, first)?, self.success(crossing, second)?);
                self.conditions.or(first, second)
            }
            Instruction::Test { test, negated, next } => {
                let onwards = self.success(crossing, next)?;
                self.passing(crossing, test, negated, onwards)
            }
            Instruction::Mark(_, next) => self.success(crossing, next),
        })?;
        self.successes.insert((crossing, thread), success);
        Ok(success)
    }

    /// The ways on for a thread, given what must hold after the letter anyway.
    pub fn paths(
        &mut self,
        crossing: Crossing,
        thread: State,
        given: Condition,
        priorities: Priorities,
    ) -> Ticked<Vec<Path>> {
        let mut paths = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(thread, given, Vec::new())];
        while let Some((state, condition, mut marks)) = pending.pop() {
            tick()?;
            if !seen.insert((state, condition)) || !self.is_viable(crossing, state, condition, priorities)? {
                continue;
            }
            match self.program.instruction(state) {
                Instruction::Accept => paths.push(Path {
                    marks,
                    condition,
                    end: PathEnd::Accept { empty: state == ACCEPT_EMPTY },
                }),
                Instruction::Read(class, next) if self.reads(crossing, class) => {
                    paths.push(Path { marks, condition, end: PathEnd::Read(next) });
                }
                Instruction::Read(..) | Instruction::Fail => {}
                Instruction::Split(first, second) => {
                    let preempted = match priorities {
                        Priorities::Respect => self.success(crossing, first)?,
                        Priorities::Ignore => Condition::FALSE,
                    };
                    pending.push((second, self.conditions.and_not(condition, preempted)?, marks.clone()));
                    pending.push((first, condition, marks));
                }
                Instruction::Test { test, negated, next } => {
                    pending.push((next, self.passing(crossing, test, negated, condition)?, marks));
                }
                Instruction::Mark(mark, next) => {
                    marks.push(mark);
                    pending.push((next, condition, marks));
                }
            }
        }
        Ok(paths)
    }

    /// Under priorities a thread is dead once it is among those that must fail. Seeing that at once keeps the
    /// number of paths down to about the number of states.
    fn is_viable(
        &mut self,
        crossing: Crossing,
        thread: State,
        given: Condition,
        priorities: Priorities,
    ) -> Ticked<bool> {
        let success = match priorities {
            Priorities::Respect => self.success(crossing, thread)?,
            Priorities::Ignore => Condition::TRUE,
        };
        Ok(self.conditions.and(given, success)? != Condition::FALSE)
    }

    /// `given`, and that the test is passed.
    fn passing(
        &mut self,
        crossing: Crossing,
        test: Test,
        negated: bool,
        given: Condition,
    ) -> Ticked<Condition> {
        let matched = match test {
            Test::Ahead(body) => self.success(crossing, body)?,
            Test::Behind(index) => self.facts[crossing.0].behind[index],
        };
        if negated { self.conditions.and_not(given, matched) } else { self.conditions.and(given, matched) }
    }

    fn reads(&self, crossing: Crossing, class: usize) -> bool {
        self.facts[crossing.0].letter.is_some_and(|letter| self.program.classes[class].contains(letter))
    }
}
