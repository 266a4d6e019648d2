//! The term that an expression denotes.
//!
//! Whatever a script says outside the interpreted theories becomes an opaque function. That only weakens
//! the script, as long as two terms with one head are applications of one function.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::expressions::Reader;
use super::operators::{Operator, holds};
use super::scope::{Macro, Meaning, Name, View, is_numeral};
use super::syntax::{Kind, Node, hexadecimal_letter};
use crate::budget::{Checked, invalid, limit};
use crate::function::{Function, Sort};
use crate::terms::{Op, Term, Terms};

const MAX_DEPTH: u32 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Without the names that start with `@`.
    Script,
    /// Without unknown names.
    Certificate,
}

#[derive(Clone, Copy)]
struct Context {
    dialect: Dialect,
    view: View,
    depth: u32,
}

/// A term in a place that has a declared sort.
fn cast(terms: &mut Terms, term: Term, sort: Sort) -> Checked<Term> {
    match (terms.sort(term), sort) {
        (Sort::Other, Sort::Bool) => holds(terms, term),
        (actual, _) if actual == sort || actual == Sort::Other => Ok(term),
        // An integer that is passed as a `Real` is no longer an integer.
        (_, Sort::Other) => terms.intern(Op::Opaque("@cast".into()), Sort::Other, &[term]),
        (actual, _) => invalid(format!("a term has the sort {} instead of {}", actual.name(), sort.name())),
    }
}

impl Reader<'_> {
    pub fn term(&mut self, terms: &mut Terms, at: usize, dialect: Dialect) -> Checked<Term> {
        self.term_with(terms, at, dialect, [])
    }

    /// A term of a script whose sort is declared.
    pub fn term_as(&mut self, terms: &mut Terms, at: usize, sort: Sort) -> Checked<Term> {
        let term = self.term(terms, at, Dialect::Script)?;
        cast(terms, term, sort)
    }

    pub fn term_with(
        &mut self,
        terms: &mut Terms,
        at: usize,
        dialect: Dialect,
        bindings: impl IntoIterator<Item = (Name, Term)>,
    ) -> Checked<Term> {
        self.stack.clear();
        self.scope.keep_bindings(0);
        bindings.into_iter().try_for_each(|(name, value)| self.scope.bind(name, value, 0))?;
        self.evaluate(terms, at, Context { dialect, view: View::ALL, depth: 0 })
    }

    pub fn numeral(&self, terms: &mut Terms, at: usize) -> Checked<IBig> {
        match self.nodes[at] {
            Node { kind: Kind::Numeral, text } => terms.decimal(text),
            _ => self.expected("a numeral", at),
        }
    }

    fn evaluate(&mut self, terms: &mut Terms, at: usize, context: Context) -> Checked<Term> {
        let node = self.nodes[at];
        terms.budget.charge(1 + node.text.len() / 16)?;
        match node.kind {
            Kind::Symbol { name, .. } => match self.scope.bound(name, context.view) {
                Some(value) => Ok(value),
                // Without parentheses these are functions that are passed on, and not empty applications.
                None if matches!(node.text, "and" | "or" | "str.++") => {
                    self.opaque(terms, at, self.stack.len(), context)
                }
                None => self.application(terms, at, self.stack.len(), context),
            },
            Kind::Numeral => terms.decimal(node.text).and_then(|value| terms.int(value)),
            Kind::String => terms.word(&node.letters().collect::<Vec<_>>()),
            Kind::Constant => self.opaque(terms, at, self.stack.len(), context),
            Kind::Keyword => self.expected("a term", at),
            Kind::List { .. } => match (Context { depth: context.depth + 1, ..context }) {
                Context { depth: MAX_DEPTH.., .. } => limit(format!("terms are nested {MAX_DEPTH} deep")),
                // A look at the stack is slow the first time, and most terms are shallow.
                inner if inner.depth.is_multiple_of(16) => {
                    stacker::maybe_grow(256 << 10, 4 << 20, || self.list(terms, at, inner))
                }
                inner => self.list(terms, at, inner),
            },
        }
    }

    fn list(&mut self, terms: &mut Terms, at: usize, context: Context) -> Checked<Term> {
        let (head, end, base) = (at + 1, self.end(at), self.stack.len());
        if head == end {
            return invalid("`()` is not a term");
        }
        match self.reserved_word(head) {
            "let" => self.let_term(terms, at, context),
            "!" if head + 1 < end => self.annotated(terms, at, context),
            "@opaque" if context.dialect == Dialect::Certificate => self.named_opaque(terms, at, context),
            "_" | "as" | "forall" | "exists" | "lambda" | "match" => {
                self.application(terms, at, base, context)
            }
            _ => {
                self.push_all(terms, self.end(head), end, context)?;
                let term = self.application(terms, head, base, context);
                self.stack.truncate(base);
                term
            }
        }
    }

    /// Bars make an ordinary symbol of a reserved word.
    fn reserved_word(&self, at: usize) -> &str {
        if let Kind::Symbol { quoted: false, .. } = self.nodes[at].kind { self.nodes[at].text } else { "" }
    }

    fn push_all(&mut self, terms: &mut Terms, mut at: usize, end: usize, context: Context) -> Checked<()> {
        while at < end {
            let term = self.evaluate(terms, at, context)?;
            self.stack.push(term);
            at = self.end(at);
        }
        Ok(())
    }

    fn let_term(&mut self, terms: &mut Terms, at: usize, context: Context) -> Checked<Term> {
        if self.each(at).count() != 3 {
            return invalid("`let` takes bindings and a body");
        }
        let (pairs, base, first) = (self.items(at + 2)?, self.stack.len(), self.scope.bindings());
        for &pair in &pairs {
            let value = self.evaluate(terms, self.pair(pair)?.1, context)?;
            self.stack.push(value);
        }
        for (i, &pair) in pairs.iter().enumerate() {
            self.scope.bind(self.name(pair + 1)?, self.stack[base + i], first)?;
        }
        self.stack.truncate(base);
        let body = self.evaluate(terms, self.end(at + 2), context)?;
        self.scope.keep_bindings(first);
        Ok(body)
    }

    fn annotated(&mut self, terms: &mut Terms, at: usize, context: Context) -> Checked<Term> {
        let term = self.evaluate(terms, at + 2, context)?;
        let in_macro = context.view.declarations_before != View::ALL.declarations_before;
        if context.dialect == Dialect::Script && !in_macro {
            for attribute in self.items(at)?.windows(2) {
                if self.is_keyword(attribute[0], ":named") {
                    self.scope.declare(terms, self.name(attribute[1])?, Meaning::Term(term))?;
                }
            }
        }
        Ok(term)
    }

    fn named_opaque(&mut self, terms: &mut Terms, at: usize, context: Context) -> Checked<Term> {
        if self.each(at).count() < 3 || self.nodes[at + 3].kind != Kind::String {
            return invalid("`@opaque` takes a sort, a string literal and arguments");
        }
        let sort = self.symbol(at + 2);
        let sort = Sort::named(sort).or((sort == "Other").then_some(Sort::Other));
        let head: Option<String> = self.nodes[at + 3].letters().map(char::from_u32).collect();
        let (Some(sort), Some(head)) = (sort, head) else {
            return invalid("`@opaque` has a bad sort or head");
        };
        let base = self.stack.len();
        self.push_all(terms, at + 4, self.end(at), context)?;
        terms.intern(Op::Opaque(head.into()), sort, &self.stack.split_off(base))
    }

    /// The expression `head`, applied to the stack from `base` on.
    fn application(
        &mut self,
        terms: &mut Terms,
        head: usize,
        base: usize,
        context: Context,
    ) -> Checked<Term> {
        let known = match self.nodes[head].kind {
            Kind::Symbol { name, .. } if self.scope.bound(name, context.view).is_none() => {
                self.named(terms, name, self.nodes[head].text, base, context)?
            }
            Kind::Symbol { .. } => None,
            Kind::List { .. } => self.indexed(terms, head, base)?,
            _ => return self.expected("a function", head),
        };
        known.map_or_else(|| self.opaque(terms, head, base, context), Ok)
    }

    fn named(
        &mut self,
        terms: &mut Terms,
        name: Name,
        text: &str,
        base: usize,
        context: Context,
    ) -> Checked<Option<Term>> {
        if context.dialect == Dialect::Script && text.starts_with('@') {
            return invalid(format!("a script cannot use `{text:.80}`"));
        }
        let args = &mut self.stack[base..];
        if let Some(operator) = self.scope.operator(name) {
            return operator.apply(terms, args);
        }
        match self.scope.function(name, context.view) {
            Some((_, Meaning::Term(term))) if args.is_empty() => Ok(Some(*term)),
            Some((_, Meaning::Function { symbol, parameters, result })) if args.len() == parameters.len() => {
                for (arg, &sort) in args.iter_mut().zip(parameters.iter()) {
                    if sort != Sort::Other {
                        *arg = cast(terms, *arg, sort)?;
                    }
                }
                terms.intern(Op::Symbol(symbol.clone()), *result, args).map(Some)
            }
            Some((index, Meaning::Macro(definition))) if args.len() == definition.parameters.len() => {
                let (definition, key) = (definition.clone(), (index, args.to_vec()));
                self.expand(terms, &definition, key, context.depth).map(Some)
            }
            None if args.is_empty() => match text.split_at_checked(1) {
                Some(("-", digits)) if is_numeral(digits) => {
                    terms.decimal(digits).and_then(|value| terms.int(-value)).map(Some)
                }
                Some(("@", digits)) if is_numeral(digits) => {
                    Ok(digits.parse().ok().and_then(|n: usize| self.numbered.get(n.checked_sub(1)?).copied()))
                }
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    fn expand(
        &mut self,
        terms: &mut Terms,
        definition: &Macro,
        key: (usize, Vec<Term>),
        depth: u32,
    ) -> Checked<Term> {
        if let Some(&value) = self.scope.expansions.get(&key) {
            return Ok(value);
        }
        let view = View { declarations_before: key.0, bindings_from: self.scope.bindings() };
        for (&(name, sort), &arg) in definition.parameters.iter().zip(&key.1) {
            self.scope.bind(name, cast(terms, arg, sort)?, view.bindings_from)?;
        }
        let body =
            self.evaluate(terms, definition.body, Context { dialect: Dialect::Script, view, depth })?;
        self.scope.keep_bindings(view.bindings_from);
        let value = cast(terms, body, definition.result)?;
        terms.reserve(128 + size_of_val(&key.1[..]))?;
        self.scope.expansions.insert(key, value);
        Ok(value)
    }

    /// An application of one of the standard's indexed operators.
    fn indexed(&self, terms: &mut Terms, head: usize, base: usize) -> Checked<Option<Term>> {
        let items: Vec<usize> = self.each(head).take(5).collect();
        let [underscore, name, ref indices @ ..] = items[..] else { return Ok(None) };
        if self.reserved_word(underscore) != "_" {
            return Ok(None);
        }
        let mut args = self.stack[base..].to_vec();
        if let ("char", &[code], []) = (self.symbol(name), indices, &args[..]) {
            let Node { kind: Kind::Constant, text } = self.nodes[code] else { return Ok(None) };
            let letter = text.strip_prefix("#x").and_then(hexadecimal_letter);
            return letter.map(|letter| terms.word(&[letter])).transpose();
        }
        if args.len() != 1 || indices.iter().any(|&index| self.nodes[index].kind != Kind::Numeral) {
            return Ok(None);
        }
        for &index in indices {
            args.push(self.numeral(terms, index).and_then(|value| terms.int(value))?);
        }
        match (self.symbol(name), &args[..]) {
            ("re.loop", _) => Operator::ReLoop.apply(terms, &mut args),
            ("re.^", &[a, n]) => Operator::ReLoop.apply(terms, &mut [a, n, n]),
            ("divisible", &[n, d]) if terms.sort(n) == Sort::Int && terms.as_int(d) != Some(&IBig::ZERO) => {
                let sides = [terms.apply(Function::Mod, &[n, d])?, terms.int(0)?];
                terms.apply(Function::Equal, &sides).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// An application of whatever the tokens of `head` mean. That depends on the values of the bound names
    /// among them, and on which of them are declared. The declarations that two premises see are prefixes of
    /// one list, so a count tells those sets apart.
    fn opaque(&self, terms: &mut Terms, head: usize, base: usize, context: Context) -> Checked<Term> {
        let (mut text, mut ends, mut bound, mut declared) = (String::new(), Vec::new(), BTreeMap::new(), 0);
        for at in head..self.end(head) {
            let node = self.nodes[at];
            terms.budget.charge(2 + node.text.len() / 16)?;
            node.spell(&mut text);
            text.push(' ');
            if let Kind::List { end } = node.kind {
                ends.push(end as usize);
            } else if let Kind::Symbol { name, .. } = node.kind {
                bound.extend(self.scope.bound(name, context.view).map(|value| (node.text, value)));
                declared += usize::from(self.scope.function(name, context.view).is_some());
                declared += usize::from(self.scope.sort(name, context.view).is_some());
            }
            while ends.pop_if(|end| *end == at + 1).is_some() {
                text.push_str(") ");
            }
        }
        if context.dialect == Dialect::Certificate {
            return invalid(format!(
                "`{:.80}` is unknown, or does not take these arguments",
                text.trim_end()
            ));
        }
        text.extend(bound.keys().flat_map(|name| ["|", name, "| "]));
        text.extend((declared > 0).then(|| format!("{declared} ")));
        text.pop();
        let args: Vec<Term> = bound.into_values().chain(self.stack[base..].iter().copied()).collect();
        terms.intern(Op::Opaque(text.into()), Sort::Other, &args)
    }
}
