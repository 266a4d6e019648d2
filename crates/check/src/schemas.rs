//! The formulas of `schemas.smt2`, and their instances.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Checked, invalid};
use crate::function::Sort;
use crate::read::{Dialect, Name, Reader, Source};
use crate::terms::{Term, Terms};

const TEXT: &str = include_str!("schemas.smt2");

#[derive(Clone)]
struct Schema {
    parameters: Rc<[(Name, Sort)]>,
    body: usize,
}

/// The schemas. Each is parsed when it is first used.
#[derive(Default)]
pub struct Schemas {
    reader: Reader<'static>,
    parsed: FxHashMap<&'static str, Schema>,
}

/// Each name, and the text from its definition on. A definition starts its line.
fn definitions() -> impl Iterator<Item = (&'static str, &'static str)> {
    TEXT.match_indices('\n').filter_map(|(at, _)| {
        let text = &TEXT[at + 1..];
        Some((text.strip_prefix("(define-fun ")?.split_once(' ')?.0, text))
    })
}

impl Schemas {
    pub fn names() -> impl Iterator<Item = &'static str> {
        definitions().map(|(name, _)| name)
    }

    pub fn parameters(&mut self, name: &str) -> Checked<Vec<Sort>> {
        Ok(self.schema(name)?.parameters.iter().map(|&(_, sort)| sort).collect())
    }

    /// The body of a schema, with `args` for its parameters. It is true in every model.
    pub fn instance(&mut self, terms: &mut Terms, name: &str, args: &[Term]) -> Checked<Term> {
        let Schema { parameters, body } = self.schema(name)?;
        let sorts = parameters.iter().map(|&(_, sort)| sort);
        if !sorts.clone().eq(args.iter().map(|&arg| terms.sort(arg))) {
            let sorts: Vec<_> = sorts.map(Sort::name).collect();
            return invalid(format!("the schema `{name}` takes terms of the sorts ({})", sorts.join(" ")));
        }
        let bindings = parameters.iter().map(|&(name, _)| name).zip(args.iter().copied());
        self.reader.term_with(terms, body, Dialect::Certificate, bindings)
    }

    fn schema(&mut self, name: &str) -> Checked<Schema> {
        if let Some(schema) = self.parsed.get(name) {
            return Ok(schema.clone());
        }
        let Some((name, text)) = definitions().find(|&(known, _)| known == name) else {
            return invalid(format!("there is no schema `{name:.80}`"));
        };
        let root =
            self.reader.expression(&mut Source::new("schemas", text), &mut Terms::new(Budget::default()))?;
        let Some(&[_, _, parameters, _, body]) =
            root.map(|root| self.reader.items(root)).transpose()?.as_deref()
        else {
            return invalid(format!("the schema `{name}` is malformed"));
        };
        let schema = Schema { parameters: self.reader.parameters(parameters)?, body };
        self.parsed.insert(name, schema.clone());
        Ok(schema)
    }
}
