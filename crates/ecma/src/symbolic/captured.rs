//! Groups that capture inside a look-around.
//!
//! Their text may lie anywhere in the subject, so no tape can be written with it during the match. But a
//! pre-image needs to know only between which two states the text leads the automaton of the results. For each
//! pair that is a regular property of the position where the match begins, and so itself a look-around: the
//! product of the pattern with the automaton, in which a later branch is guarded by the failure of the earlier.

use plait_automata::{self as automata, Char, CharSet, Nfa, Word};
use plait_budget::{Ticked, tick};
use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::program::{ACCEPT, FAIL, Instruction, Mark, Program, State, Test};
use super::stepper::{History, Stepper};
use crate::pattern::{Group, Pattern, Side};

/// A reference to a group in a look-around.
pub(super) struct Remote {
    pub pattern: Pattern,
    pub group: Group,
    pub otherwise: Word,
    /// The direction in which the group is matched.
    pub direction: Side,
}

/// The states of the results' automaton before and after the text.
type Span = [automata::State; 2];

/// All that has been claimed so far of the captures of one group, as a condition on the rest of the subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Claims(Condition, History);

impl Claims {
    pub const NONE: Claims = Claims(Condition::TRUE, History::START);
}

/// Checks claims on the captures of one group.
pub(super) struct Checker {
    stepper: Stepper,
    alphabet: Vec<CharSet>,
    /// For each span, a thread that succeeds if the text captured by the match from here has that span.
    threads: FxHashMap<Span, State>,
}

impl Checker {
    pub fn new(remote: &Remote, results: &Nfa) -> Ticked<Checker> {
        let program = Program::compile(&remote.pattern, &[remote.group])?;
        let reader = if remote.direction == Side::Ahead { results.clone() } else { results.reverse()? };
        let (states, pending) = Default::default();
        let mut builder = Builder { program, remote, results, reader, states, pending };
        let mut threads = FxHashMap::default();
        for span in results.states().flat_map(|before| results.states().map(move |after| [before, after])) {
            threads.insert(span, builder.state(builder.program.start, span, Progress::Unset)?);
        }
        while let Some((state, (original, span, progress))) = builder.pending.pop() {
            let instruction = builder.instruction(original, span, progress)?;
            builder.program.replace(state, instruction);
        }
        let stepper = Stepper::new(builder.program);
        Ok(Checker { alphabet: stepper.alphabet()?, stepper, threads })
    }

    /// Adds a claim on the match that begins here.
    pub fn claim(&mut self, Claims(condition, history): Claims, span: Span) -> Ticked<Claims> {
        let claim = self.stepper.conditions.succeeds(self.threads[&span]);
        Ok(Claims(self.stepper.conditions.and(condition, claim)?, history))
    }

    /// The parts of `letters` that refute no claim, each with the claims that remain.
    pub fn read(&mut self, claims: Claims, letters: &CharSet) -> Ticked<Vec<(CharSet, Claims)>> {
        let mut parts = Vec::new();
        for index in 0..self.alphabet.len() {
            tick()?;
            let part = self.alphabet[index].intersect(letters);
            if !part.is_empty() {
                parts.extend(self.cross(claims, self.alphabet[index].pick())?.map(|rest| (part, rest)));
            }
        }
        Ok(parts)
    }

    /// Whether the claims are true if the subject ends here.
    pub fn hold(&mut self, claims: Claims) -> Ticked<bool> {
        Ok(self.cross(claims, None)?.is_some())
    }

    fn cross(&mut self, Claims(condition, history): Claims, letter: Option<Char>) -> Ticked<Option<Claims>> {
        let crossing = self.stepper.crossing(history, letter)?;
        let condition = self.stepper.shift(crossing, condition)?;
        Ok((condition != Condition::FALSE).then(|| Claims(condition, self.stepper.history_after(crossing))))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Unset,
    /// Entered, on the guess that a loop will reset the group.
    Passed,
    Reading(automata::State),
    /// The text has the span.
    Verified,
}

type Key = (State, Span, Progress);

struct Builder<'a> {
    program: Program,
    remote: &'a Remote,
    results: &'a Nfa,
    /// The automaton of the results, in the direction of the group.
    reader: Nfa,
    states: FxHashMap<Key, State>,
    /// The states whose instructions are still to be written.
    pending: Vec<(State, Key)>,
}

impl Builder<'_> {
    fn state(&mut self, original: State, span: Span, progress: Progress) -> Ticked<State> {
        tick()?;
        let key = (original, span, progress);
        if let Some(&known) = self.states.get(&key) {
            return Ok(known);
        }
        let state = self.program.push(Instruction::Fail)?;
        self.states.insert(key, state);
        self.pending.push((state, key));
        Ok(state)
    }

    fn instruction(&mut self, original: State, span: Span, progress: Progress) -> Ticked<Instruction> {
        let jump = |target| Instruction::Split(target, FAIL);
        let [first, last] = if self.remote.direction == Side::Ahead { span } else { [span[1], span[0]] };
        Ok(match (self.program.instruction(original), progress) {
            (Instruction::Accept, Progress::Verified) => jump(ACCEPT),
            (Instruction::Accept, Progress::Unset)
                if self.results.run(&span[..1], &self.remote.otherwise)?.contains(&span[1]) =>
            {
                jump(ACCEPT)
            }
            (Instruction::Accept | Instruction::Fail, _) => Instruction::Fail,
            (Instruction::Read { class, side, next }, Progress::Reading(stands)) => {
                let mut choice = FAIL;
                for (label, stands) in self.reader.class_edges(stands) {
                    let class = self.program.class(self.program.classes[class].intersect(&label));
                    let next = self.state(next, span, Progress::Reading(stands))?;
                    let read = self.program.push(Instruction::Read { class, side, next })?;
                    choice = self.program.push(Instruction::Split(read, choice))?;
                }
                jump(choice)
            }
            (Instruction::Read { class, side, next }, _) => {
                Instruction::Read { class, side, next: self.state(next, span, progress)? }
            }
            (Instruction::Split(preferred, other), _) => {
                let next = self.state(other, span, progress)?;
                let guarded =
                    self.program.push(Instruction::Test { body: preferred, kind: Test::Fails, next })?;
                Instruction::Split(self.state(preferred, span, progress)?, guarded)
            }
            (Instruction::Test { body, kind: Test::Captures, next }, _) => {
                let (inside, verified) =
                    (self.state(body, span, progress)?, self.state(next, span, Progress::Verified)?);
                let last = self.program.push(Instruction::Test {
                    body: inside,
                    kind: Test::Succeeds,
                    next: verified,
                })?;
                let next = self.passed(next, span)?;
                Instruction::Split(
                    last,
                    self.program.push(Instruction::Test { body, kind: Test::Succeeds, next })?,
                )
            }
            (Instruction::Test { body, kind, next }, _) => {
                Instruction::Test { body, kind, next: self.state(next, span, progress)? }
            }
            (Instruction::Mark(Mark::Enter(_), next), _) => Instruction::Split(
                self.state(next, span, Progress::Reading(first))?,
                self.passed(next, span)?,
            ),
            (Instruction::Mark(Mark::Leave(_), _), Progress::Reading(stands)) if stands != last => {
                Instruction::Fail
            }
            (Instruction::Mark(Mark::Leave(_), next), Progress::Reading(_)) => {
                jump(self.state(next, span, Progress::Verified)?)
            }
            (Instruction::Mark(Mark::Leave(_), next), _) => jump(self.state(next, span, progress)?),
            (Instruction::Mark(Mark::Reset(_), next), _) => jump(self.state(next, span, Progress::Unset)?),
        })
    }

    fn passed(&mut self, next: State, span: Span) -> Ticked<State> {
        if self.program.repeated[0] { self.state(next, span, Progress::Passed) } else { Ok(FAIL) }
    }
}
