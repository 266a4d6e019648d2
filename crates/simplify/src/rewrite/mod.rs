//! The rewriter: equivalence-preserving rules, applied bottom-up.
//!
//! No rule looks at the context of a term; the one exception is [`Rewriter::assume`].

mod affix;
mod boolean;
mod builder;
mod case;
mod conversion;
mod entailment;
mod equation;
mod integer;
mod membership;
mod mirror;
mod open_regex;
mod order;
mod replace;
mod search;
mod sequence;
mod substring;

use plait_budget::{Ticked, tick};
use plait_rules::table::rewrites as rule;
use plait_rules::{Rule, detail, log};
use plait_term::{Args, Op, Term, TermMap, Terms};

pub(crate) use builder::Builder;

use crate::front::may_be_front;

#[derive(Default)]
pub struct Rewriter {
    /// From an operator on rewritten arguments to its rewritten form.
    applied: TermMap<Term>,
    /// From an input term to its result under the current assumptions.
    results: TermMap<Term>,
    definitions: TermMap<Term>,
    /// The assumed values that have not been used yet, each with its rule.
    unused_facts: TermMap<(bool, Rule)>,
    met_front_operator: bool,
    met_open_offset: bool,
}

struct Frame {
    term: Term,
    /// Those before `done` have been rewritten.
    args: Args,
    done: usize,
}

impl Rewriter {
    pub fn rewrite(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        if let Some(&result) = self.results.get(&term) {
            return Ok(result);
        }
        let result = self.rewrite_inside(terms, term)?;
        self.results.insert(term, result);
        Ok(result)
    }

    /// Ignores what is assumed of the term itself, so that an assertion does not justify itself.
    pub(crate) fn rewrite_inside(&mut self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        let mut stack = vec![self.frame(terms, term)?];
        loop {
            tick()?;
            let frame = stack.last_mut().expect("the root's frame returns");
            if let Some(&arg) = frame.args.get(frame.done) {
                match self.results.get(&arg) {
                    Some(&result) => {
                        self.note_fact(arg, result)?;
                        frame.advance(terms, result);
                    }
                    None => stack.push(self.frame(terms, arg)?),
                }
                continue;
            }
            let (finished, op) = (frame.term, terms.op(frame.term));
            let result = match frame.args[..] {
                [] if !matches!(op, Op::Pattern(_)) && terms.args(finished).is_empty() => finished,
                [only] if matches!(op, Op::Var(_)) => only,
                [only]
                    if op == Op::Ite
                        || matches!((op, only), (Op::And, Term::FALSE) | (Op::Or, Term::TRUE)) =>
                {
                    rule::SHORT_CIRCUIT.require()?;
                    log::describe(|| detail![finished, " becomes ", only]);
                    only
                }
                _ => self.builder(terms).make(op, &frame.args)?,
            };
            stack.pop();
            if stack.is_empty() {
                return Ok(result);
            }
            self.results.insert(finished, result);
        }
    }

    /// Counts the first use of an assumed value.
    fn note_fact(&mut self, formula: Term, value: Term) -> Ticked<()> {
        if matches!(value, Term::TRUE | Term::FALSE)
            && let Some((_, rule)) = self.unused_facts.remove(&formula)
        {
            rule.require()?;
            log::describe(|| detail![formula, " becomes ", value]);
        }
        Ok(())
    }

    fn frame(&mut self, terms: &Terms, term: Term) -> Ticked<Frame> {
        let op = terms.op(term);
        self.met_front_operator |= may_be_front(terms, term);
        self.met_open_offset |= op == Op::IndexOf && !terms.is_ground(terms.args(term)[2]);
        let args = match op {
            Op::Var(_) => self.definitions.get(&term).copied().into_iter().collect(),
            Op::And | Op::Or | Op::Add | Op::Concat | Op::ReConcat | Op::ReUnion | Op::ReInter => {
                let leaves = terms.flatten(term, |nested| self.results.contains_key(&nested))?;
                if leaves.len() != terms.args(term).len() {
                    rule::FLATTEN.require()?;
                    log::describe(|| detail![term]);
                }
                leaves
            }
            _ => terms.copy_args(term),
        };
        Ok(Frame { term, args, done: 0 })
    }

    /// From now on, rewrites under these acyclic definitions of variables, and these values of formulas.
    pub(crate) fn assume(&mut self, definitions: TermMap<Term>, facts: TermMap<(bool, Rule)>) {
        self.definitions = definitions;
        self.results =
            facts.iter().map(|(&formula, &(value, _))| (formula, Term::from_bool(value))).collect();
        self.unused_facts = facts;
    }

    /// Whether any term so far may have been outside the engines' language.
    pub(crate) fn met_front_operator(&self) -> bool {
        self.met_front_operator
    }

    /// Whether any `str.indexof` so far has started at an offset that is not constant.
    pub(crate) fn met_open_offset(&self) -> bool {
        self.met_open_offset
    }

    pub(crate) fn builder<'a>(&'a mut self, terms: &'a mut Terms) -> Builder<'a> {
        Builder::new(terms, &mut self.applied)
    }
}

impl Frame {
    /// Takes the next rewritten argument, and drops the arguments that it makes irrelevant.
    fn advance(&mut self, terms: &Terms, result: Term) {
        match (terms.op(self.term), terms.as_bool(result)) {
            (Op::And, Some(false)) | (Op::Or, Some(true)) => {
                self.args = Args::from_slice(&[result]);
                self.done = 1;
            }
            (Op::Ite, Some(condition)) if self.done == 0 && self.args.len() == 3 => {
                self.args = Args::from_slice(&[self.args[if condition { 1 } else { 2 }]]);
            }
            _ => {
                self.args[self.done] = result;
                self.done += 1;
            }
        }
    }
}
