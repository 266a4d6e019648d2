//! The depth-first search over splits.

use plait_budget::{Ticked, charge};
use plait_engine::{GiveUp, Statistics};
use plait_rules::log;
use plait_rules::table::words::BACKJUMP;
use plait_term::Terms;

use super::leaf::{self, Finding};
use super::system::Lookup;
use super::{
    Assumption, Case, Context, Fact, Failure, Grounds, Halt, Inference, Inferred, Reason, Split, Strategy,
    System, Verbatim, membership, mismatch,
};
use crate::{Basic, Conjunction, Satisfiability, Valuation, show};

/// The depth limit of the first attempt, which doubles with each further one.
const FIRST_DEPTH: u32 = 4;

/// Decides a conjunction that has no equation, `str.substr` or `str.indexof`.
///
/// It terminates on memberships, lengths, codes and disequations.
pub fn solve_leaf(
    terms: &mut Terms,
    conjunction: &Conjunction,
    stats: &mut Statistics,
) -> Ticked<Satisfiability> {
    let mut cx = Context::new(terms);
    let result = System::new(&mut cx, conjunction).and_then(|root| deepen(&mut cx, &mut Verbatim, &root));
    stats.add("nodes", cx.nodes);
    answer(result, conjunction)
}

/// What the result of a search from the root says about its conjunction.
pub fn answer(result: Inferred<Valuation>, conjunction: &Conjunction) -> Ticked<Satisfiability> {
    match result {
        Ok(mut valuation) => {
            valuation.values.truncate(conjunction.kinds.len());
            valuation.long.retain(|(var, _)| var.index() < conjunction.kinds.len());
            Ok(Satisfiability::Sat(valuation))
        }
        Err(Halt::Stopped(stop)) => Err(stop),
        Err(Halt::Failed(Failure { reason, grounds })) => Ok(match grounds {
            Grounds::Refuted(refutation) => Satisfiability::Unsat(refutation, reason.premises().collect()),
            Grounds::Gap(why) => Satisfiability::Unknown(why),
        }),
    }
}

/// Searches with ever larger depth limits.
pub fn deepen(cx: &mut Context, strategy: &mut dyn Strategy, root: &System) -> Inferred<Valuation> {
    let mut limit = FIRST_DEPTH;
    loop {
        match explore(cx, strategy, root.clone(), limit) {
            Err(halt) if halt.is_depth_limit() => limit = limit.saturating_mul(2),
            result => return result,
        }
    }
}

/// Searches depth first for a solution of `system`, which gives a value to each of its variables.
pub fn explore(
    cx: &mut Context,
    strategy: &mut dyn Strategy,
    system: System,
    limit: u32,
) -> Inferred<Valuation> {
    let start = log::mark();
    cx.numbers.push();
    cx.level += 1;
    let result = plait_budget::deeper(|| expand(cx, strategy, system, limit));
    cx.level -= 1;
    cx.numbers.pop();
    if result.as_ref().is_err_and(|halt| !halt.is_refutation()) {
        log::abandon(start, log::mark());
    }
    result
}

fn expand(
    cx: &mut Context,
    strategy: &mut dyn Strategy,
    mut system: System,
    limit: u32,
) -> Inferred<Valuation> {
    loop {
        cx.nodes += 1;
        system.propagate(cx, strategy)?;
        system.check_lengths_quickly(cx)?;
        let inference = match system.next_inference(cx, strategy)? {
            Some(inference) => inference,
            None => match leaf::examine(cx, &mut system, limit)? {
                Finding::Solution(values) => return Ok(values),
                Finding::Open(inference) => inference,
            },
        };
        let (Inference::Split(Split { reason, .. }) | Inference::Derived(reason)) = &inference;
        if reason.depth() > limit {
            return Err(Halt::gap(GiveUp::Depth, reason.clone()));
        }
        if let Inference::Split(mut split) = inference {
            if split.open()? > 1 {
                return try_cases(cx, strategy, &system, split, limit);
            }
            let case = split.cases.case(0, cx, &mut system)?;
            log::in_case(|| show!(&system; case, ", the only case"), || ());
            system.assume(cx, case, &split.reason)?;
        }
    }
}

fn try_cases(
    cx: &mut Context,
    strategy: &mut dyn Strategy,
    system: &System,
    mut split: Split,
    limit: u32,
) -> Inferred<Valuation> {
    let (choice, first_case) = (split.reason.with_choice(cx.level), log::mark());
    let mut earlier: Option<Failure> = None;
    for index in 0..split.cases.count() {
        charge(system.size())?;
        let (mut child, this_case) = (system.clone(), log::mark());
        let case = split.cases.case(index, cx, &mut child)?;
        let shown = if log::is_recording() { show!(&child; case) } else { Vec::new() };
        let search = || child.assume(cx, case, &choice).and_then(|()| explore(cx, strategy, child, limit));
        let mut failure = match log::in_case(|| shown, search) {
            Err(Halt::Failed(failure)) => failure,
            result => {
                log::abandon(first_case, this_case);
                return result;
            }
        };
        if !failure.reason.take_choice(cx.level) && BACKJUMP.applies() {
            log::abandon(first_case, this_case);
            if let Some(earlier) = earlier.filter(|_| failure.grounds.is_gap()) {
                failure.grounds = earlier.grounds.and(failure.grounds);
            }
            return Err(Halt::Failed(failure));
        }
        earlier = Some(failure.after(earlier));
    }
    let mut all = earlier.expect("an open split has a case");
    all.reason.absorb(&split.reason);
    Err(Halt::Failed(all))
}

impl System {
    /// Splits the membership of a concatenation at `position` by the states that its first token can reach.
    pub fn split_membership(&mut self, cx: &mut Context, position: usize) -> Inferred<Inference> {
        membership::split(cx, self, position)
    }

    /// The next inference that needs no candidate model.
    pub fn next_inference(
        &mut self,
        cx: &mut Context,
        strategy: &mut dyn Strategy,
    ) -> Inferred<Option<Inference>> {
        if let Some(lookup) = self.lookups.pop() {
            return Ok(Some(mismatch::locate(self, lookup)?.into()));
        }
        match membership::next_split(cx, self)? {
            None => strategy.infer(cx, self),
            split => Ok(split),
        }
    }

    /// Adds the assumptions of a case, for the given reason.
    pub fn assume(&mut self, cx: &mut Context, case: Case, reason: &Reason) -> Inferred {
        let mut deeper = None;
        for assumption in case.0 {
            let reason = deeper.as_ref().unwrap_or(reason);
            match assumption {
                Assumption::Holds(Basic::Arithmetic(constraint)) => self.require(constraint, reason),
                Assumption::Holds(Basic::Member(string, language)) => self.member(string, language, reason),
                Assumption::Holds(basic) => self.add(basic, reason),
                Assumption::Define(var, image) => self.substitute(var, image, reason),
                Assumption::Restrict(var, language) => {
                    self.restrict(&mut cx.terms.regexes, var, language, reason.clone())
                }
                Assumption::FixLength(var, size) => self.fix_length(cx, var, size, reason),
                Assumption::Lookup { string, position, code } => {
                    position.terms().iter().for_each(|term| self.count(term.0, true));
                    self.lookups.push(Lookup { string, position, code, reason: reason.clone() });
                }
                Assumption::Border { head, automaton, state, rest } => {
                    // The rest goes first, as it often fails before an automaton for the head is built.
                    membership::simplify(cx, self, rest, automaton.1[state as usize], reason.clone())?;
                    let before =
                        cx.terms.regexes.from_nfa(automaton.0.with_accepting(|other| other == state))?;
                    self.member(vec![head], before, reason);
                }
                Assumption::Drop(position) => _ = self.take(position),
                Assumption::Replace(position, basic) => {
                    let fact = self.take(position);
                    self.add_fact(Fact { basic, reason: reason.clone(), ..fact });
                }
                Assumption::Deeper => deeper = Some(reason.deeper()),
            }
        }
        Ok(())
    }
}
