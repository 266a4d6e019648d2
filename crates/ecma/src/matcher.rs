//! The backtracking matcher, after the pattern semantics of ECMA-262.
//!
//! The evaluator uses it to check models, so it walks the syntax tree and shares nothing with the automata.
//! What remains to be matched is an interned list of tasks. Success depends only on that list, the position and
//! the groups that are referred to, so a choice point that is reached twice has failed and is not tried again.
//! That keeps patterns such as `(a*)*b` polynomial.

use std::ops::Range;

use plait_automata::{CharSet, Word};
use plait_budget::{Ticked, tick};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::captures::{Capture, Event, Events};
use crate::pattern::{Group, Node, Pattern, Quantifier, Side};
use crate::unicode::Cases;

/// Where a pattern matched, and what its groups captured.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    pub span: Range<usize>,
    groups: FxHashMap<Group, Range<usize>>,
}

impl Match {
    /// The span of a group, unless it took no part in the match.
    pub fn group(&self, group: Group) -> Option<Range<usize>> {
        self.groups.get(&group).cloned()
    }
}

impl Pattern {
    /// The match of highest priority among those that span the whole subject.
    pub fn match_whole(&self, subject: &[u32]) -> Ticked<Option<Match>> {
        Matcher::new(self, subject).first_match(&self.anchored(), 0..1)
    }

    /// What the back-references stood for last while the whole subject was matched, be it in vain.
    pub fn referred_texts(&self, subject: &[u32]) -> Ticked<Vec<(Group, Word)>> {
        let anchored = self.anchored();
        let mut matcher = Matcher::new(self, subject);
        matcher.first_match(&anchored, 0..1)?;
        Ok(matcher.referred.into_iter().map(|(group, span)| (group, subject[span].to_vec())).collect())
    }

    fn anchored(&self) -> Pattern {
        Pattern::sequence(vec![self.clone(), Pattern::anchor(Side::Ahead)])
    }

    /// The match of highest priority at the leftmost position from `start` on.
    pub fn find(&self, subject: &[u32], start: usize) -> Ticked<Option<Match>> {
        Matcher::new(self, subject).first_match(self, start..subject.len() + 1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// Match the whole node.
    Enter,
    /// Go on with a sequence or a choice at this child.
    Child(usize),
    /// Go on with a loop after this many turns.
    Turn(u32),
    /// Begin a turn of a loop, which is the given one.
    Body(u32),
    /// Fail if an optional turn that began at this position has consumed nothing.
    Progress(usize),
    /// Close a group.
    Leave,
}

/// A list of tasks, as the index of its first; `None` is the empty list.
type Agenda = Option<usize>;

struct Task<'p> {
    pattern: &'p Pattern,
    step: Step,
    rest: Agenda,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    agenda: Agenda,
    position: usize,
}

/// The search for one match of the pattern, or of the body of a look-around.
struct Search {
    direction: Side,
    /// Threads of lower priority, each with the length of the event log when it was set aside.
    waiting: Vec<(Thread, usize)>,
    tried: FxHashSet<(Thread, Box<[Capture]>)>,
}

impl Search {
    fn new(direction: Side) -> Self {
        Search { direction, waiting: Vec::new(), tried: FxHashSet::default() }
    }
}

struct Matcher<'p> {
    subject: &'p [u32],
    tasks: Vec<Task<'p>>,
    interned: FxHashMap<(usize, Step, Agenda), usize>,
    events: Events<'p>,
    references: &'p [Group],
    /// The span that a back-reference to each group has stood for last.
    referred: FxHashMap<Group, Range<usize>>,
}

impl<'p> Matcher<'p> {
    fn new(pattern: &'p Pattern, subject: &'p [u32]) -> Self {
        let (tasks, interned, events, referred) = Default::default();
        Matcher { subject, tasks, interned, events, references: pattern.references(), referred }
    }

    fn first_match(&mut self, pattern: &'p Pattern, starts: Range<usize>) -> Ticked<Option<Match>> {
        let mut search = Search::new(Side::Ahead);
        for start in starts {
            if let Some(end) = self.run(&mut search, pattern, start)? {
                return Ok(Some(Match { span: start..end, groups: self.events.spans() }));
            }
        }
        Ok(None)
    }

    /// Where the best match from `position` ends. A failure leaves the event log as it was.
    fn run(&mut self, search: &mut Search, pattern: &'p Pattern, position: usize) -> Ticked<Option<usize>> {
        let logged = self.events.len();
        let agenda = self.push(pattern, Step::Enter, None);
        search.waiting.push((Thread { agenda, position }, logged));
        while let Some((thread, logged)) = search.waiting.pop() {
            self.events.truncate(logged);
            let mut alive = Some(thread);
            while let Some(thread) = alive {
                tick()?;
                let Some(task) = thread.agenda else { return Ok(Some(thread.position)) };
                alive = self.advance(search, task, thread.position)?;
            }
        }
        self.events.truncate(logged);
        Ok(None)
    }

    /// Performs one task, and gives the thread that goes on from it.
    fn advance(&mut self, search: &mut Search, task: usize, position: usize) -> Ticked<Option<Thread>> {
        let Task { pattern, step, rest } = self.tasks[task];
        let is_choice_point = matches!(pattern.node(), Node::Choice(_) | Node::Repeat(..));
        if is_choice_point {
            let captures =
                self.references.iter().map(|&group| self.events.capture(group)).collect::<Ticked<_>>()?;
            if !search.tried.insert((Thread { agenda: Some(task), position }, captures)) {
                return Ok(None);
            }
        }
        let child = if let Step::Child(index) = step { index } else { 0 };
        let agenda = match pattern.node() {
            Node::Class(class) => {
                let read =
                    self.read(search.direction, position).filter(|&(letter, _)| class.contains(letter));
                return Ok(read.map(|(_, position)| Thread { agenda: rest, position }));
            }
            Node::Reference(group, cases) => {
                let position = self.read_again(*group, *cases, search.direction, position)?;
                return Ok(position.map(|position| Thread { agenda: rest, position }));
            }
            Node::Sequence(parts) if child == parts.len() => rest,
            Node::Sequence(parts) => {
                let index = if search.direction == Side::Ahead { child } else { parts.len() - 1 - child };
                let later = self.push(pattern, Step::Child(child + 1), rest);
                self.push(&parts[index], Step::Enter, later)
            }
            Node::Choice(alternatives) if child == alternatives.len() => return Ok(None),
            Node::Choice(alternatives) => {
                let others = self.push(pattern, Step::Child(child + 1), rest);
                self.set_aside(search, others, position);
                self.push(&alternatives[child], Step::Enter, rest)
            }
            Node::Repeat(..) if step == Step::Progress(position) => return Ok(None),
            Node::Repeat(body, quantifier) => self.repeat(search, task, body, *quantifier, position),
            Node::Capture(_, group) if step == Step::Leave => {
                self.events.push(Event::Leave(*group, position));
                rest
            }
            Node::Capture(body, group) => {
                self.events.push(Event::Enter(*group, position));
                let leave = self.push(pattern, Step::Leave, rest);
                self.push(body, Step::Enter, leave)
            }
            Node::Look(body, look) => {
                if self.run(&mut Search::new(look.side), body, position)?.is_some() == look.negated {
                    return Ok(None);
                }
                rest
            }
        };
        Ok(Some(Thread { agenda, position }))
    }

    fn repeat(
        &mut self,
        search: &mut Search,
        task: usize,
        body: &'p Pattern,
        bounds: Quantifier,
        position: usize,
    ) -> Agenda {
        let Task { pattern, step, rest } = self.tasks[task];
        let done = match step {
            Step::Progress(_) => return rest,
            Step::Body(done) => return self.begin_turn(task, body, bounds, done, position),
            Step::Turn(done) => done,
            _ => 0,
        };
        if Some(done) == bounds.max {
            return rest;
        }
        let turn = self.push(pattern, Step::Body(done), rest);
        if done < bounds.min {
            return turn;
        }
        let (preferred, other) = if bounds.greedy { (turn, rest) } else { (rest, turn) };
        self.set_aside(search, other, position);
        preferred
    }

    fn begin_turn(
        &mut self,
        task: usize,
        body: &'p Pattern,
        bounds: Quantifier,
        done: u32,
        position: usize,
    ) -> Agenda {
        let Task { pattern, rest, .. } = self.tasks[task];
        let optional = done >= bounds.min;
        // The optional turns of an unbounded loop are all alike, so they are not counted.
        let counted = if optional && bounds.max.is_none() { done } else { done + 1 };
        let mut after = self.push(pattern, Step::Turn(counted), rest);
        if optional && body.may_be_empty() {
            after = self.push(pattern, Step::Progress(position), after);
        }
        if !body.groups().is_empty() {
            self.events.push(Event::Reset(body.groups()));
        }
        self.push(body, Step::Enter, after)
    }

    /// The letter on one side of a position, and the position beyond it.
    fn read(&self, direction: Side, position: usize) -> Option<(u32, usize)> {
        match direction {
            Side::Ahead => self.subject.get(position).map(|&letter| (letter, position + 1)),
            Side::Behind => position.checked_sub(1).map(|before| (self.subject[before], before)),
        }
    }

    /// The position beyond the text of a group, if that stands on one side of this position.
    fn read_again(
        &mut self,
        group: Group,
        cases: Cases,
        direction: Side,
        position: usize,
    ) -> Ticked<Option<usize>> {
        let Capture::Closed(span) = self.events.capture(group)? else { return Ok(Some(position)) };
        self.referred.insert(group, span.clone());
        let start = if direction == Side::Ahead { Some(position) } else { position.checked_sub(span.len()) };
        let Some(start) = start.filter(|start| start + span.len() <= self.subject.len()) else {
            return Ok(None);
        };
        for (&wanted, &found) in self.subject[span.clone()].iter().zip(&self.subject[start..]) {
            tick()?;
            if wanted != found && !cases.close(CharSet::single(wanted)).contains(found) {
                return Ok(None);
            }
        }
        Ok(Some(if direction == Side::Ahead { start + span.len() } else { start }))
    }

    fn set_aside(&self, search: &mut Search, agenda: Agenda, position: usize) {
        search.waiting.push((Thread { agenda, position }, self.events.len()));
    }

    fn push(&mut self, pattern: &'p Pattern, step: Step, rest: Agenda) -> Agenda {
        Some(*self.interned.entry((pattern.address(), step, rest)).or_insert_with(|| {
            self.tasks.push(Task { pattern, step, rest });
            self.tasks.len() - 1
        }))
    }
}
