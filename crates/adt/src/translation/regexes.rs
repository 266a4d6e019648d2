//! Memberships. A constant regex goes by its derivatives, and one with variables by its structure.

use plait_budget::Ticked;
use plait_rules::table::adt::DEFINE_BY_STRUCTURE;
use plait_term::{Args, Lambda, Op, Sort, Symbol, Term, Terms};

use super::{NOT_CORE, Translation};
use crate::library::{CONCATENATION, LOOP};

impl Translation {
    pub(super) fn membership(&mut self, terms: &mut Terms, string: Term, regex: Term) -> Ticked<Term> {
        let list = self.images[&string];
        let atom = self.member(terms, list, regex);
        if let Some((least, most)) = terms.as_lang(regex).map(|re| terms.regexes.length_bounds(re))
            && self.may_state_size()
        {
            let (size, least, most) =
                (self.size(terms, list)?, terms.int(least), most.map(|most| terms.int(most)));
            let limits = [terms.le(least, size), most.map_or(Term::TRUE, |most| terms.le(size, most))];
            let within = terms.and(&limits);
            self.goals.push(terms.implies(atom, within));
        }
        Ok(atom)
    }

    /// Of a constant regex, or of one that has been defined.
    pub(super) fn predicate(&mut self, terms: &mut Terms, regex: Term) -> Symbol {
        terms.as_lang(regex).map_or_else(|| self.predicates[&regex], |re| self.states.language(terms, re))
    }

    fn member(&mut self, terms: &mut Terms, list: Term, regex: Term) -> Term {
        let predicate = self.predicate(terms, regex);
        terms.app(Op::Call(predicate), &[list])
    }

    /// The predicate of a regex whose arguments have been translated. Their variables are free in its definition.
    pub(super) fn define_regex(&mut self, terms: &mut Terms, regex: Term) -> Ticked<Symbol> {
        DEFINE_BY_STRUCTURE.require()?;
        let (args, list) = (terms.copy_args(regex), terms.variable("x", self.library.lists.sort));
        let mut members = |terms: &mut Terms, regexes: &[Term]| -> Args {
            regexes.iter().map(|&regex| self.member(terms, list, regex)).collect()
        };
        let body = match terms.op(regex) {
            op @ (Op::ReUnion | Op::ReInter | Op::ReComp) => {
                let members = members(terms, &args);
                match op {
                    Op::ReUnion => terms.or(&members),
                    Op::ReInter => terms.and(&members),
                    _ => terms.not(members[0]),
                }
            }
            Op::Ite => {
                let branches = members(terms, &args[1..]);
                terms.ite(self.images[&args[0]], branches[0], branches[1])
            }
            Op::ToRe => terms.eq(list, self.images[&args[0]]),
            Op::ReRange => {
                self.library.call(terms, "in-range", &[list, self.images[&args[0]], self.images[&args[1]]])?
            }
            Op::ReLoop if args.get(2).is_some_and(|&most| terms.as_int(most) < terms.as_int(args[1])) => {
                Term::FALSE
            }
            Op::ReLoop => {
                let (body, most) =
                    (self.predicate(terms, args[0]), args.get(2).copied().unwrap_or(Term::MINUS_ONE));
                self.library.call_instance(terms, &LOOP, &[body], "in-loop", &[list, args[1], most])?
            }
            Op::ReConcat => return self.define_concatenation(terms, &args, list),
            _ => return Err(NOT_CORE),
        };
        Ok(define(terms, list, body))
    }

    fn define_concatenation(&mut self, terms: &mut Terms, factors: &[Term], list: Term) -> Ticked<Symbol> {
        let mut factors: Vec<Symbol> = factors.iter().map(|&factor| self.predicate(terms, factor)).collect();
        let last = factors.pop().expect("it has factors");
        factors.into_iter().rev().try_fold(last, |rest, first| {
            let body = self.library.call_instance(
                terms,
                &CONCATENATION,
                &[first, rest],
                "in-concatenation",
                &[list],
            )?;
            Ok(define(terms, list, body))
        })
    }
}

fn define(terms: &mut Terms, list: Term, body: Term) -> Symbol {
    let predicate = terms.declare("in-regex", Sort::Bool);
    terms.define_recursive(predicate, Lambda { parameters: vec![list], body });
    predicate
}
