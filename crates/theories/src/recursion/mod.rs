//! Recursive functions, unfolded on demand.
//!
//! A call is an application of an uninterpreted function until a lemma equates it with its body. The calls that have
//! not been unfolded are the *frontier*. Each round unfolds those on it that the model depends on, and for fairness the
//! shallowest of the others. It then guesses that nothing depends on the frontier, which makes a model a true one.

mod calls;
mod consistency;
mod ground;

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use indexmap::IndexMap;
use plait_budget::{Ticked, spent, tick};
use plait_rules::table::quantifiers::{CALL_VALUE, EVALUATE_CALL, UNFOLD_CALL};
use plait_rules::{detail, log};
use plait_term::{Args, Evaluator, Op, Symbol, Term, TermMap, TermSet, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::Theory;
use calls::{body_at, calls, is_recursive};
use ground::Ground;

/// A check gives up after so many unfoldings, or so much work since its first model.
const MOST_UNFOLDINGS: usize = 5000;
const MOST_WORK: u64 = 1_000_000_000;
/// A round unfolds so many calls beyond those that the model depends on, and half as many as the check has so far.
const LEAST_AHEAD: usize = 3;
/// And so many that are reached whatever the model is.
const MOST_CERTAIN: usize = 256;
/// How many calls the evaluator may follow beyond those known to end. A candidate model may lead it on for ever.
const SPARE_CALLS: usize = 2000;

#[derive(Default)]
pub(crate) struct Recursion {
    ground: Ground,
    /// The calls that have become constants, and those that have become variables.
    evaluated: TermSet,
    open: Vec<Term>,
    /// For each unfolded call, those in its body, with their conditions.
    unfolded: TermMap<Vec<(Term, Term)>>,
    is_contradictory: FxHashMap<Symbol, bool>,
    /// Of the current check.
    has_quantifiers: bool,
    is_inconsistent: bool,
    unfolded_before: usize,
    work_before: u64,
}

/// Calls from the shallowest to the deepest, each with the condition under which the goals depend on it.
type Calls = IndexMap<Term, Term, FxBuildHasher>;

impl Theory for Recursion {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        let args = terms.copy_args(term);
        if args.iter().all(|&arg| terms.is_constant(arg))
            && EVALUATE_CALL.is_on()
            && let Some(value) = self.ground.value(terms, term)?
        {
            EVALUATE_CALL.require()?;
            log::describe(|| detail![term, " becomes ", value]);
            self.evaluated.insert(term);
            return Ok(value);
        }
        self.open.push(term);
        Ok(ledger.application(terms, terms.op(term), &args, terms.sort(term)))
    }

    fn inspect(&mut self, round: &mut Round) -> Ticked<()> {
        if self.open.is_empty() && self.ground.calls == 0 {
            return Ok(());
        } else if round.number == 0 {
            self.start_check(round)?;
        }
        let calls = SPARE_CALLS + 2 * (self.ground.calls + self.unfolded.len());
        round.evaluator = Evaluator::with_calls(calls);
        if self.is_inconsistent {
            round.give_up("a recursive definition that contradicts itself");
            round.can_accept = false;
        }
        Ok(())
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        if self.open.is_empty() {
            return Ok(());
        }
        let done = self.unfolded.len() - self.unfolded_before.min(self.unfolded.len());
        if done >= MOST_UNFOLDINGS || done > 0 && spent() - self.work_before >= MOST_WORK {
            round.give_up("a recursive function, at the limit of unfolding");
            return Ok(());
        }
        let roots = self.roots(round)?;
        let (mut needed, mut others) = (Vec::new(), VecDeque::new());
        for (call, condition) in self.frontier(round.terms(), &roots)? {
            if holds(round, condition)? { needed.push(call) } else { others.push_back(call) }
        }
        if needed.is_empty() {
            return Ok(());
        }
        for &root in roots.keys() {
            self.add_value(round, root)?;
        }
        let mut certain = Vec::new();
        let (mut ahead, mut spare) = (VecDeque::new(), LEAST_AHEAD + done / 2);
        for call in needed {
            self.unfold(round, call, &mut certain, &mut ahead)?;
        }
        for turn in 0.. {
            let (first, second) =
                if turn % 2 == 0 { (&mut ahead, &mut others) } else { (&mut others, &mut ahead) };
            let next = match certain.pop().filter(|_| turn < MOST_CERTAIN) {
                None if spare > 0 => {
                    spare -= 1;
                    first.pop_front().or_else(|| second.pop_front())
                }
                next => next,
            };
            let Some(call) = next else { break };
            self.unfold(round, call, &mut certain, &mut ahead)?;
        }
        let frontier = self.frontier(round.terms(), &roots)?;
        let unreached: Vec<Term> =
            frontier.into_values().map(|condition| round.terms().not(condition)).collect();
        round.guess(&unreached);
        Ok(())
    }
}

impl Recursion {
    fn start_check(&mut self, round: &mut Round) -> Ticked<()> {
        (self.unfolded_before, self.work_before) = (self.unfolded.len(), spent());
        (self.has_quantifiers, self.is_inconsistent) = (false, false);
        for part in round.oracle.terms().reachable(round.goals)? {
            match round.terms().op(part) {
                Op::Forall(_) => self.has_quantifiers = true,
                Op::Call(function) if is_recursive(round.terms(), part) => {
                    if let Entry::Vacant(entry) = self.is_contradictory.entry(function) {
                        entry.insert(consistency::is_contradictory(round, function)?);
                    }
                    self.is_inconsistent |= self.is_contradictory[&function];
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The calls in the goals, and those that instances of quantifiers have brought.
    fn roots(&self, round: &mut Round) -> Ticked<Calls> {
        let mut roots = Calls::default();
        for &goal in round.goals {
            for (call, condition) in calls(round.terms(), goal)? {
                add(round.terms(), &mut roots, call, condition);
            }
        }
        if self.has_quantifiers {
            let inner = self.unfolded.values().flatten().map(|(call, _)| call);
            let known: TermSet =
                inner.chain(roots.keys()).map(|&call| round.ledger.normal_form(call)).collect();
            let others = self.open.iter().filter(|&&call| !known.contains(&round.ledger.normal_form(call)));
            roots.extend(others.map(|&call| (call, Term::TRUE)));
        }
        Ok(roots)
    }

    fn is_settled(&self, call: Term) -> bool {
        self.unfolded.contains_key(&call) || self.evaluated.contains(&call)
    }

    fn frontier(&self, terms: &mut Terms, roots: &Calls) -> Ticked<Calls> {
        let (mut all, mut next) = (roots.clone(), 0);
        while let Some((call, &reached)) = all.get_index(next) {
            for &(inner, condition) in self.unfolded.get(call).into_iter().flatten() {
                tick()?;
                let condition = terms.and(&[reached, condition]);
                add(terms, &mut all, inner, condition);
            }
            next += 1;
        }
        all.retain(|call, _| !self.is_settled(*call));
        Ok(all)
    }

    /// The calls in the body go to `certain` if it depends on them in every model, and else to `ahead`.
    fn unfold(
        &mut self,
        round: &mut Round,
        call: Term,
        certain: &mut Vec<Term>,
        ahead: &mut VecDeque<Term>,
    ) -> Ticked<()> {
        if self.is_settled(call) {
            return Ok(());
        }
        let terms = round.terms();
        let body = body_at(terms, call)?;
        let (lemma, inner) = (terms.eq(call, body), calls(terms, body)?);
        for &(call, condition) in &inner {
            if condition == Term::TRUE { certain.push(call) } else { ahead.push_back(call) }
        }
        UNFOLD_CALL.require()?;
        round.add_lemma(lemma);
        round.ledger.unfoldings.push(lemma);
        self.unfolded.insert(call, inner);
        Ok(())
    }

    /// Tells the search what the call is at the arguments of this model, however deep that is.
    fn add_value(&mut self, round: &mut Round, call: Term) -> Ticked<()> {
        let (mut point, mut equations) = (Args::new(), Args::new());
        for arg in round.terms().copy_args(call) {
            let (value, terms) = (round.value(arg)?, round.terms());
            if terms.sorts.has_declared_part(terms.sort(arg)) || !CALL_VALUE.is_on() {
                return Ok(());
            }
            let constant = terms.constant(&value);
            point.push(constant);
            equations.push(terms.eq(arg, constant));
        }
        let (assumed, terms) = (round.value(call)?, round.terms());
        let at_point = terms.app(terms.op(call), &point);
        if let Some(value) =
            self.ground.value(terms, at_point)?.filter(|&value| value != terms.constant(&assumed))
        {
            let (is_there, has_value) = (terms.and(&equations), terms.eq(call, value));
            let lemma = terms.implies(is_there, has_value);
            CALL_VALUE.require()?;
            round.add_lemma(lemma);
        }
        Ok(())
    }
}

fn add(terms: &mut Terms, calls: &mut Calls, call: Term, condition: Term) {
    calls.entry(call).and_modify(|known| *known = terms.or(&[*known, condition])).or_insert(condition);
}

/// A condition is made of connectives over formulas that have been reduced.
fn holds(round: &mut Round, condition: Term) -> Ticked<bool> {
    let (terms, ledger) = (round.oracle.terms(), &*round.ledger);
    let is_reduced = |part: Term| !terms.holds_theory(part) || ledger.forms.contains_key(&part);
    let parts = terms.post_order_except(&[condition], is_reduced)?;
    let leaves =
        parts.iter().flat_map(|&part| terms.args(part)).chain([&condition]).filter(|&&part| is_reduced(part));
    let mut images = leaves.map(|&leaf| (leaf, ledger.normal_form(leaf))).collect();
    let form = terms.substitute(condition, &mut images)?;
    round.holds(form)
}
