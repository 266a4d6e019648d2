//! The rewriter: equivalence-preserving rules, applied bottom-up.
//!
//! Each rule takes rewritten arguments and builds its result through [`Rules::make`], so results are
//! rewritten too. No rule looks at the context of a term; the one exception is [`Rewriter::assume`].

mod boolean;
mod entailment;
mod equation;
mod integer;
mod membership;
mod replace;
mod search;
mod sequence;
mod substring;

use plait_budget::{Ticked, tick};
use plait_term::{Args, Evaluator, Model, Op, Term, TermMap, Terms, Value};
use smallvec::SmallVec;

/// Rules call rules. Past this depth a term is left as it is, which bounds the stack.
const MAX_RULE_DEPTH: u32 = 48;

#[derive(Default)]
pub struct Rewriter {
    /// From an operator on rewritten arguments to its rewritten form.
    applied: TermMap<Term>,
    /// From an input term to its result under the current assumptions.
    results: TermMap<Term>,
    definitions: TermMap<Term>,
    met_front_operator: bool,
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
                    Some(&result) => frame.advance(terms, result),
                    None => stack.push(self.frame(terms, arg)?),
                }
                continue;
            }
            let (finished, op) = (frame.term, terms.op(frame.term));
            let result = match frame.args[..] {
                [] if !matches!(op, Op::Pattern(_)) && terms.args(finished).is_empty() => finished,
                [only] if matches!(op, Op::Var(_) | Op::Ite) => only,
                _ => self.rules(terms).make(op, &frame.args)?,
            };
            stack.pop();
            if stack.is_empty() {
                return Ok(result);
            }
            self.results.insert(finished, result);
        }
    }

    fn frame(&mut self, terms: &Terms, term: Term) -> Ticked<Frame> {
        let op = terms.op(term);
        self.met_front_operator |= crate::lower::may_be_front(terms, term);
        let args = match op {
            Op::Var(_) => self.definitions.get(&term).copied().into_iter().collect(),
            Op::And | Op::Or | Op::Add | Op::Concat | Op::ReConcat | Op::ReUnion | Op::ReInter => {
                terms.flatten(term, |nested| self.results.contains_key(&nested))?
            }
            _ => terms.copy_args(term),
        };
        Ok(Frame { term, args, done: 0 })
    }

    /// From now on, rewrites under these acyclic definitions of variables, and these values of formulas.
    pub(crate) fn assume(&mut self, definitions: TermMap<Term>, facts: TermMap<Term>) {
        self.definitions = definitions;
        self.results = facts;
    }

    /// Whether any term so far may have been outside the engines' language.
    pub(crate) fn met_front_operator(&self) -> bool {
        self.met_front_operator
    }

    pub(crate) fn rules<'a>(&'a mut self, terms: &'a mut Terms) -> Rules<'a> {
        Rules { terms, applied: &mut self.applied, depth: 0 }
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

/// The constructors of rewritten terms.
pub(crate) struct Rules<'a> {
    pub terms: &'a mut Terms,
    applied: &'a mut TermMap<Term>,
    depth: u32,
}

/// What a rule makes of a term; `None` leaves it as it is.
type Rewritten = Ticked<Option<Term>>;

impl Rules<'_> {
    /// The rewritten form of an operator on rewritten arguments.
    pub fn make(&mut self, op: Op, args: &[Term]) -> Ticked<Term> {
        tick()?;
        if op == Op::Not {
            return Ok(self.terms.not(args[0]));
        }
        let term = self.terms.app(op, args);
        if let Some(&result) = self.applied.get(&term) {
            return Ok(result);
        } else if self.depth == MAX_RULE_DEPTH {
            return Ok(term);
        }
        self.depth += 1;
        let result = self.apply(term, op, args);
        self.depth -= 1;
        let result = result?.unwrap_or(term);
        self.applied.insert(term, result);
        self.applied.entry(result).or_insert(result);
        Ok(result)
    }

    fn apply(&mut self, term: Term, op: Op, args: &[Term]) -> Rewritten {
        match (op, args) {
            (Op::And | Op::Or, _) => return self.junction(op, args).map(Some),
            (Op::Ite, &[condition, then, otherwise]) => return self.rewrite_ite(condition, then, otherwise),
            (Op::Concat, _) => return self.join(args).map(Some),
            _ => {}
        }
        if self.terms.is_ground(term) && args.iter().all(|&arg| self.terms.is_constant(arg)) {
            return self.fold(term, op, args).map(Some);
        }
        match (op, args) {
            (Op::Eq, &[left, right]) => self.rewrite_eq(left, right),
            (Op::Le, &[left, right]) => self.rewrite_le(left, right),
            (Op::Add, _) => Ok(Some(crate::Linear::sum(self.terms, args).to_term(self.terms))),
            (Op::Mul, &[left, right]) => Ok(self.rewrite_mul(left, right)),
            (Op::Div | Op::Mod, &[dividend, divisor]) => self.rewrite_division(op, dividend, divisor),
            (Op::Len, &[string]) => self.rewrite_len(string),
            (Op::ToInt | Op::FromInt | Op::ToCode | Op::FromCode, &[arg]) => self.rewrite_conversion(op, arg),
            (Op::Substr, &[string, offset, length]) => self.rewrite_substr(string, offset, length),
            (Op::IndexOf, &[string, needle, offset]) => self.rewrite_index_of(string, needle, offset),
            (Op::Contains, &[string, needle]) => self.rewrite_contains(string, needle),
            (Op::PrefixOf | Op::SuffixOf, &[affix, string]) => self.rewrite_affix(op, affix, string),
            (Op::StrLt, &[left, right]) => self.rewrite_less(left, right),
            (Op::Apply(function), _) => self.rewrite_function(function, args),
            (Op::InRe, &[string, regex]) => self.rewrite_membership(string, regex),
            (Op::ReConcat | Op::ReUnion | Op::ReInter | Op::ReLoop, _) => self.rewrite_regex(op, args),
            _ => Ok(None),
        }
    }

    /// The value of an operator on constants.
    fn fold(&mut self, term: Term, op: Op, args: &[Term]) -> Ticked<Term> {
        let value = if args.is_empty() {
            Evaluator::default().value(self.terms, &Model::default(), term)?
        } else {
            let values: SmallVec<[Value; 4]> =
                args.iter().filter_map(|&arg| self.terms.as_value(arg)).collect();
            self.terms.apply(op, &values)?
        };
        Ok(self.terms.constant(&value))
    }

    pub fn not(&mut self, formula: Term) -> Term {
        self.terms.not(formula)
    }

    pub fn and(&mut self, conjuncts: &[Term]) -> Ticked<Term> {
        self.junction(Op::And, conjuncts)
    }

    pub fn or(&mut self, disjuncts: &[Term]) -> Ticked<Term> {
        self.junction(Op::Or, disjuncts)
    }

    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Ticked<Term> {
        self.make(Op::Ite, &[condition, then, otherwise])
    }

    pub fn eq(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.make(Op::Eq, &[left.min(right), left.max(right)])
    }

    pub fn le(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.make(Op::Le, &[left, right])
    }

    pub fn len(&mut self, string: Term) -> Ticked<Term> {
        self.make(Op::Len, &[string])
    }

    pub fn member(&mut self, string: Term, language: plait_automata::Re) -> Ticked<Term> {
        let language = self.terms.lang(language);
        self.make(Op::InRe, &[string, language])
    }

    /// Moves an operator into the branches of its one argument that is not constant, if that is an `ite`
    /// with a constant branch. The branch folds, so the term does not grow.
    fn lift_ite(&mut self, op: Op, args: &[Term]) -> Rewritten {
        let mut open = (0..args.len()).filter(|&index| !self.terms.is_constant(args[index]));
        let (Some(index), None) = (open.next(), open.next()) else { return Ok(None) };
        let on = |branch: Term| {
            let mut args = Args::from_slice(args);
            args[index] = branch;
            args
        };
        // A table of any length is walked in a loop, down to a row that has been seen before.
        let (mut rows, mut rest) = (Vec::new(), args[index]);
        while let Some([condition, then, otherwise]) = self.terms.matching(rest, Op::Ite) {
            let whole = self.terms.app(op, &on(rest));
            let (condition, constant, other) = match self.terms.is_constant(then) {
                true => (condition, then, otherwise),
                false => (self.not(condition), otherwise, then),
            };
            if !self.terms.is_constant(constant) || !rows.is_empty() && self.applied.contains_key(&whole) {
                break;
            }
            rows.push((whole, condition, self.make(op, &on(constant))?));
            rest = other;
        }
        if rows.is_empty() {
            return Ok(None);
        }
        let mut lifted = self.make(op, &on(rest))?;
        for (whole, condition, folded) in rows.into_iter().rev() {
            lifted = self.ite(condition, folded, lifted)?;
            self.applied.insert(whole, lifted);
        }
        Ok(Some(lifted))
    }
}
