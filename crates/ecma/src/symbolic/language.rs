//! The language of the subjects that a pattern matches whole.
//!
//! Read from right to left, a look-ahead is an intersection with the language of what follows it. That keeps
//! loops as counters and leaves the products lazy. It does not cover look-behinds other than `^`, nor
//! look-arounds under a loop: such a pattern is explored into an explicit automaton by the [`Stepper`].

use plait_automata::{Edge, Nfa, Re, Regexes, explore};
use plait_budget::{Ticked, tick};

use super::condition::Condition;
use super::program::Program;
use super::stepper::{History, PathEnd, Priorities, Stepper};
use crate::pattern::{IRREGULAR, Look, Node, Pattern, Quantifier, Side};
use crate::unicode::other_cases;

impl Pattern {
    pub fn language(&self, regexes: &mut Regexes) -> Ticked<Re> {
        match followed_by(self, Rest::anywhere(Re::EPSILON), regexes)? {
            Some(rest) => Ok(rest.at_start),
            None => self.explored_language(regexes),
        }
    }

    fn explored_language(&self, regexes: &mut Regexes) -> Ticked<Re> {
        let anchored = Pattern::sequence(vec![self.clone(), Pattern::anchor(Side::Ahead)]);
        let mut stepper = Stepper::new(Program::compile(&anchored, &[])?);
        let alphabet = stepper.alphabet()?;
        let start = (stepper.program.start, Condition::TRUE, History::START);
        let (nfa, _) = explore([start], |&(thread, condition, history), edges| {
            for letters in &alphabet {
                let crossing = stepper.crossing(history, letters.pick())?;
                let given = stepper.shift(crossing, condition)?;
                for path in stepper.paths(crossing, thread, given, Priorities::Ignore)? {
                    let PathEnd::Read(next) = path.end else { continue };
                    let target = (next, path.condition, stepper.history_after(crossing));
                    edges.extend(letters.ranges().iter().map(|&(low, high)| Edge::new(low, high, target)));
                }
            }
            let end = stepper.crossing(history, None)?;
            Ok(stepper.shift(end, condition)? == Condition::TRUE
                && stepper.success(end, thread)? == Condition::TRUE)
        })?;
        regexes.from_nfa(nfa.reduce()?)
    }
}

/// What the rest of the subject may be, at the very start of the subject and at any later position.
#[derive(Clone, Copy)]
struct Rest {
    at_start: Re,
    later: Re,
}

impl Rest {
    fn anywhere(re: Re) -> Rest {
        Rest { at_start: re, later: re }
    }

    fn combine(self, other: Rest, mut operation: impl FnMut(Re, Re) -> Re) -> Rest {
        Rest { at_start: operation(self.at_start, other.at_start), later: operation(self.later, other.later) }
    }

    /// What may stand before a word of `head` that `self` follows.
    fn after(self, head: Re, regexes: &mut Regexes) -> Rest {
        let later = regexes.concat(head, self.later);
        if self.at_start == self.later || !regexes.nullable(head) {
            return Rest::anywhere(later);
        }
        let proper = regexes.difference(head, Re::EPSILON);
        let moved = regexes.concat(proper, self.later);
        Rest { at_start: regexes.union(moved, self.at_start), later }
    }
}

/// The words that begin with a match of `pattern` and go on with `rest`, if the operators can express them.
fn followed_by(pattern: &Pattern, mut rest: Rest, regexes: &mut Regexes) -> Ticked<Option<Rest>> {
    tick()?;
    if !pattern.looks_around() {
        let head = plain_language(pattern, regexes)?;
        return Ok(Some(rest.after(head, regexes)));
    }
    Ok(match pattern.node() {
        Node::Sequence(parts) => {
            for part in parts.iter().rev() {
                let Some(longer) = followed_by(part, rest, regexes)? else { return Ok(None) };
                rest = longer;
            }
            Some(rest)
        }
        Node::Choice(alternatives) => {
            let mut all = Rest::anywhere(Re::NONE);
            for alternative in alternatives {
                let Some(one) = followed_by(alternative, rest, regexes)? else { return Ok(None) };
                all = all.combine(one, |all, one| regexes.union(all, one));
            }
            Some(all)
        }
        Node::Capture(body, _) => followed_by(body, rest, regexes)?,
        Node::Repeat(body, Quantifier { min: 0, max: Some(1), .. }) => followed_by(body, rest, regexes)?
            .map(|taken| taken.combine(rest, |taken, skipped| regexes.union(taken, skipped))),
        Node::Look(..) if *pattern == Pattern::anchor(Side::Behind) => Some(Rest { later: Re::NONE, ..rest }),
        Node::Look(..) if *pattern == Pattern::anchor(Side::Ahead) => {
            Some(rest.combine(Rest::anywhere(Re::EPSILON), |rest, empty| regexes.inter(rest, empty)))
        }
        Node::Look(body, Look { side: Side::Ahead, negated }) => {
            let restrict = if *negated { Regexes::difference } else { Regexes::inter };
            followed_by(body, Rest::anywhere(Re::ALL), regexes)?
                .map(|seen| rest.combine(seen, |rest, seen| restrict(regexes, rest, seen)))
        }
        _ => None,
    })
}

fn plain_language(pattern: &Pattern, regexes: &mut Regexes) -> Ticked<Re> {
    tick()?;
    let children = pattern.node().children().iter().map(|child| plain_language(child, regexes));
    let children = children.collect::<Ticked<Vec<_>>>()?;
    Ok(match pattern.node() {
        Node::Class(letters) => regexes.class(letters.clone()),
        Node::Sequence(_) | Node::Capture(..) => regexes.concat_all(&children),
        Node::Choice(_) => regexes.union_all(&children),
        Node::Repeat(_, bounds) => regexes.repeat(children[0], bounds.min.into(), bounds.max.map(Into::into)),
        Node::Reference(..) => return Err(IRREGULAR),
        Node::Look(..) => unreachable!("the pattern has no look-around"),
    })
}

/// The words that differ from one of `nfa` only in case, as flag `i` understands it.
pub fn ignoring_case(nfa: &Nfa) -> Ticked<Nfa> {
    let (closed, _) = explore(nfa.initial().iter().copied(), |&state, edges| {
        for (letters, target) in nfa.class_edges(state) {
            edges.extend(
                other_cases(&letters).ranges().iter().map(|&(low, high)| Edge::new(low, high, target)),
            );
        }
        Ok(nfa.is_accepting(state))
    })?;
    Ok(closed)
}
