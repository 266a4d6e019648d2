//! What the name at a leaf or at the head of an application stands for.

use plait_term::{Sort, Term};

use super::{Elaborator, Form, misused};
use crate::environment::{Callee, ascribe};
use crate::error::Error;
use crate::sexp::{Items, Sexp};
use crate::tables::{foreign_theory, may_be_theory_constant, overloads};

impl<'a> Elaborator<'a, '_> {
    /// `name`, or `(as name sort)`.
    pub(super) fn constant(&mut self, name: Sexp<'a>, sort: Option<Sort>) -> Result<Term, Error> {
        let built = match self.locals.get(name.content()) {
            Some(&term) if sort.is_none() && self.terms.sort(term).is_core() => return Ok(term),
            Some(&term) => Some(ascribe(self.terms, term, sort)),
            None => self.environment.apply(self.terms, name.content(), sort, &[]),
        };
        match built {
            Some(built) => built.map_err(|misuse| misused(name, misuse)),
            // Z3 reads `-5` as a number, so scripts written for it do too.
            None => match name.text().parse::<dashu_int::IBig>() {
                Ok(value) if name.source()[0] == b'-' => Ok(self.terms.int(value)),
                _ => Err(self.unknown(
                    name,
                    if sort.is_some_and(|sort| !sort.is_core()) { "operator" } else { "constant" },
                )),
            },
        }
    }

    pub(super) fn function(&mut self, mut head: Sexp<'a>) -> Result<Form, Error> {
        let (mut parts, mut sort) = (head.items(), None);
        match parts.next() {
            Some(first) if first.is_word("_") => {
                return Ok(Form::Indexed(self.indexed(head, &mut parts)?));
            }
            Some(first) if first.is_word("as") => {
                let [_, name, written] = head.exactly("(as name sort)")?;
                (head, sort) = (name, Some(self.environment.sort(self.terms, written)?));
            }
            _ => {}
        }
        let name = head.as_symbol().ok_or_else(|| head.error("expected the name of a function"))?;
        let callee =
            self.environment.callee(self.terms, name, true).ok_or_else(|| self.unknown(head, "function"))?;
        Ok(Form::Application(callee, sort))
    }

    /// `(_ name index ...)`, of which `parts` is what follows the underscore. It uses them up.
    pub(super) fn indexed(&mut self, sexp: Sexp<'a>, parts: &mut Items<'a>) -> Result<Callee, Error> {
        let name = parts.next().ok_or_else(|| sexp.error("expected (_ name index ...)"))?;
        if name.is_word("is") || name.is_word("update") || name.is_word("update-field") {
            let [_, _, member] = sexp.exactly("one constructor or selector as the index")?;
            parts.next();
            return self.member(name, member);
        }
        let callee =
            self.environment.operator(name.symbol()?).ok_or_else(|| self.unknown(name, "operator"))?;
        let count = parts.count();
        let takes = |indices: usize| (1..=indices).contains(&count);
        match callee {
            Callee::Operator(first, _) if takes(first.indices) => Ok(callee),
            _ if overloads(name.content()).any(|(operator, _)| takes(operator.indices)) => Ok(callee),
            _ => Err(sexp.error(format!("wrong number of indices for `{}`", name.text()))),
        }
    }

    fn member(&mut self, operator: Sexp, member: Sexp) -> Result<Callee, Error> {
        // Z3 writes the member with its signature.
        let name = member.items().find(|part| !part.is_word("as")).unwrap_or(member);
        let members = &self.environment.members;
        if operator.is_word("is") {
            members
                .find_constructor(name.symbol()?)
                .map(Callee::Tester)
                .ok_or_else(|| self.unknown(name, "constructor"))
        } else {
            members.find(name.symbol()?).map(Callee::Updater).ok_or_else(|| self.unknown(name, "selector"))
        }
    }

    pub(super) fn unknown(&self, name: Sexp, role: &str) -> Error {
        // A constant is more likely a typing error than `bv5` or `roundTowardZero` on its own.
        if let Some(theory) = foreign_theory(name.content()).filter(|_| role != "constant") {
            return name.error(theory).unsupported();
        }
        let known = self.locals.keys().copied().chain(self.environment.names());
        let error = name.error(format!("unknown {role} `{}`", name.text())).suggesting(name.content(), known);
        let may_exist = may_be_theory_constant(name.content()) || self.environment.omissions.may_hide_names();
        if role == "constant" && !may_exist { error.slip() } else { error }
    }
}
