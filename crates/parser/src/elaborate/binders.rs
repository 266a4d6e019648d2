//! The forms that bind names: `let`, the quantifiers and `match`.

use plait_budget::deeper;
use plait_expand::definition::keep_operands;
use plait_term::{Op, Sort, Term, Terms};

use super::{Elaborator, Form, Frame, misused};
use crate::error::Error;
use crate::sexp::Sexp;
use crate::signature::{Signature, coerce};

impl<'a> Elaborator<'a, '_> {
    /// Binds all names at once, after all values, as `let` is parallel.
    pub(super) fn enter_let_body(&mut self, sexp: Sexp<'a>, first_value: usize) -> Result<(), Error> {
        let [_, bindings, body] = sexp.exactly("a let")?;
        let form = Form::LetBody(self.hidden.len());
        for (index, binding) in bindings.items().enumerate() {
            let [name, _] = binding.exactly("(name term)")?;
            self.bind(name.symbol()?, self.values[first_value + index]);
        }
        self.values.truncate(first_value);
        self.frames.push(Frame { sexp, form, rest: body.alone(), first_value });
        Ok(())
    }

    pub(super) fn leave_let(&mut self, sexp: Sexp, outside: usize, body: Term) -> Result<Term, Error> {
        let bound = self.hidden[outside..].iter().map(|(name, _)| self.locals[name]);
        let deferred: Vec<Term> = bound.filter(|&value| self.terms.holds_deferred(value)).collect();
        self.unbind(outside);
        keep_operands(self.terms, body, &deferred).map_err(|stop| misused(sexp, stop.into()))
    }

    pub(super) fn quantified(&mut self, sexp: Sexp<'a>, outside: usize, body: Term) -> Result<Term, Error> {
        self.expect(sexp, body, Sort::Bool)?;
        let mut variables: Vec<Term> =
            self.hidden[outside..].iter().map(|(name, _)| self.locals[name]).collect();
        // Of two variables with one name, only the second can occur.
        variables.sort_unstable();
        variables.dedup();
        self.unbind(outside);
        self.quantifiers -= 1;
        let triggers = std::mem::take(&mut self.triggers);
        let is_existential = sexp.items().next().is_some_and(|head| head.is_word("exists"));
        let bind = if is_existential { Terms::exists } else { Terms::forall };
        Ok(bind(self.terms, &variables, body, &triggers))
    }

    /// Reads the terms of a `:pattern` on the body of a quantifier. It is a hint, so one that cannot be read is dropped.
    pub(super) fn add_trigger(&mut self, pattern: Sexp<'a>) {
        if !self.frames.last().is_some_and(|frame| matches!(frame.form, Form::QuantifierBody(_))) {
            return;
        }
        let outside =
            (std::mem::take(&mut self.frames), std::mem::take(&mut self.triggers), self.quantifiers);
        let (values, hidden) = (self.values.len(), self.hidden.len());
        let parts = pattern.items().map(|part| deeper(|| self.enter(part).and_then(|()| self.run())));
        let parts: Result<Vec<Term>, Error> = parts.collect();
        (self.frames, self.triggers, self.quantifiers) = outside;
        self.values.truncate(values);
        self.unbind(hidden);
        if let Some(parts) =
            parts.ok().filter(|parts| !parts.iter().any(|&part| self.terms.holds_deferred(part)))
        {
            self.triggers.extend((!parts.is_empty()).then(|| self.terms.app(Op::Trigger, &parts)));
        }
    }

    /// Enters the next case of a `match`, or gives the whole term after the last.
    pub(super) fn next_case(
        &mut self,
        sexp: Sexp<'a>,
        outside: usize,
        first_value: usize,
    ) -> Result<Option<Term>, Error> {
        self.unbind(outside);
        let ([_, _, cases], subject) = (sexp.exactly("a match")?, self.values[first_value]);
        if !matches!(self.terms.sort(subject), Sort::Datatype(_)) {
            let sort = self.terms.sorts.name(self.terms.sort(subject));
            return Err(sexp.error(format!("`match`: argument 1 must be of a datatype, not {sort}")).slip());
        }
        let Some(case) = cases.list()?.nth((self.values.len() - first_value) / 2) else {
            return self.join_cases(sexp, first_value).map(Some);
        };
        let [pattern, body] = case.exactly("(pattern term)")?;
        let condition = self.bind_pattern(pattern, subject)?;
        self.values.push(condition);
        self.frames.push(Frame { sexp, form: Form::Match(outside), rest: body.alone(), first_value });
        Ok(None)
    }

    /// Brings the variables of the pattern into scope, and returns the condition under which it matches.
    fn bind_pattern(&mut self, pattern: Sexp<'a>, subject: Term) -> Result<Term, Error> {
        let (head, members) = (pattern.items().next().unwrap_or(pattern), &self.environment.members);
        let name = members.find_constructor(head.symbol()?);
        let constructor =
            name.and_then(|name| members.constructor_of(self.terms, name, self.terms.sort(subject)));
        let constructor = match (constructor, pattern.as_symbol()) {
            (Some(constructor), None) => constructor,
            (Some(constructor), _) if self.terms.sorts.selectors(constructor).len() == 0 => constructor,
            (_, Some(variable)) => {
                self.bind(variable, subject);
                return Ok(Term::TRUE);
            }
            (None, None) => return Err(self.unknown(head, "constructor")),
        };
        let selectors = self.terms.sorts.selectors(constructor);
        if selectors.len() != pattern.items().skip(1).count() {
            return Err(pattern.error(format!("`{}` has {} fields", head.text(), selectors.len())).slip());
        }
        let mut conditions = vec![self.terms.app(Op::Test(constructor), &[subject])];
        for (selector, part) in selectors.zip(pattern.items().skip(1)) {
            let field = self.terms.app(Op::Field(selector), &[subject]);
            match part.as_symbol() {
                Some(variable) => self.bind(variable, field),
                // Z3 lets patterns nest.
                None => conditions.push(deeper(|| self.bind_pattern(part, field))?),
            }
        }
        Ok(self.terms.and(&conditions))
    }

    /// The last case is taken whenever no other is, so the cases must cover the sort.
    fn join_cases(&mut self, sexp: Sexp, first_value: usize) -> Result<Term, Error> {
        let (subject, cases) = (self.values[first_value], self.values[first_value + 1..].to_vec());
        let is_taken = |condition: Term| cases.chunks(2).any(|case| case[0] == condition);
        let constructors = self.terms.sorts.constructors(self.terms.sort(subject));
        let tests: Vec<Term> =
            constructors.map(|constructor| self.terms.app(Op::Test(constructor), &[subject])).collect();
        if !(is_taken(Term::TRUE) || tests.into_iter().all(is_taken)) {
            return Err(sexp.error("the cases of this `match` do not cover its sort"));
        }
        let mut whole = cases[cases.len() - 1];
        for case in cases.chunks(2).rev().skip(1) {
            let args =
                coerce(self.terms, Signature::Conditional, &[case[0], case[1], whole]).map_err(|_| {
                    let [first, second] =
                        [case[1], whole].map(|body| self.terms.sorts.name(self.terms.sort(body)));
                    sexp.error(format!("`match`: the cases must have one sort, not {first} and {second}"))
                        .slip()
                })?;
            whole = self.terms.ite(args[0], args[1], args[2]);
        }
        Ok(whole)
    }

    pub(super) fn bind_variables(&mut self, list: Sexp<'a>) -> Result<Vec<Term>, Error> {
        let mut variables = Vec::new();
        for declaration in list.list()? {
            let [name, sort] = declaration.exactly("(name sort)")?;
            let sort = self.environment.sort(self.terms, sort)?;
            let variable = self.terms.variable(&name.text(), sort);
            self.bind(name.symbol()?, variable);
            variables.push(variable);
        }
        Ok(variables)
    }

    fn bind(&mut self, name: &'a [u8], term: Term) {
        self.hidden.push((name, self.locals.insert(name, term)));
    }

    pub(super) fn unbind(&mut self, outside: usize) {
        for (name, before) in self.hidden.drain(outside..).rev() {
            match before {
                Some(term) => self.locals.insert(name, term),
                None => self.locals.remove(name),
            };
        }
    }
}
