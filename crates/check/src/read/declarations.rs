//! The commands that declare or define names.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::expressions::Reader;
use super::scope::{Macro, Meaning};
use crate::budget::{Checked, invalid};
use crate::function::Sort;
use crate::terms::{Op, Terms};

pub(crate) struct Declarer<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub terms: &'r mut Terms,
}

impl Declarer<'_, '_> {
    /// Skips a command that it does not know.
    pub fn declaration(&mut self, command: &str, rest: &[usize]) -> Checked<()> {
        let reader = &self.reader;
        match (command, rest) {
            ("declare-const", &[name, sort]) => self.declare_function(name, Rc::default(), reader.sort(sort)),
            ("declare-fun", &[name, sorts, sort]) => {
                let sorts = reader.items(sorts)?.iter().map(|&sort| reader.sort(sort)).collect();
                self.declare_function(name, sorts, reader.sort(sort))
            }
            ("define-const", &[name, sort, body]) => self.define(name, None, sort, body),
            ("define-fun", &[name, parameters, sort, body]) => {
                self.define(name, Some(parameters), sort, body)
            }
            ("define-fun-rec", &[ref signature @ .., _]) => self.declare_recursive(signature),
            ("define-funs-rec", &[signatures, _]) => {
                let signatures = reader.items(signatures)?;
                signatures
                    .iter()
                    .try_for_each(|&signature| self.declare_recursive(&self.reader.items(signature)?))
            }
            ("declare-sort" | "declare-sort-parameter", &[name, ..]) => {
                self.declare(name, Meaning::Sort(Sort::Other))
            }
            ("define-sort", &[name, parameters, sort]) => {
                let sort = if reader.items(parameters)?.is_empty() { reader.sort(sort) } else { Sort::Other };
                self.declare(name, Meaning::Sort(sort))
            }
            ("declare-datatype" | "declare-codatatype", &[name, body]) => {
                self.declare(name, Meaning::Sort(Sort::Other))?;
                self.datatype(body)
            }
            ("declare-datatypes" | "declare-codatatypes", &[sorts, bodies]) => self.datatypes(sorts, bodies),
            (
                "declare-const" | "declare-fun" | "define-const" | "define-fun" | "define-fun-rec"
                | "define-funs-rec" | "declare-sort" | "define-sort" | "declare-datatype"
                | "declare-datatypes",
                _,
            ) => invalid(format!("this `{command}` is malformed")),
            _ => Ok(()),
        }
    }

    fn declare(&mut self, name: usize, meaning: Meaning) -> Checked<()> {
        let name = self.reader.name(name)?;
        self.reader.scope.declare(self.terms, name, meaning)
    }

    fn declare_function(&mut self, name: usize, parameters: Rc<[Sort]>, result: Sort) -> Checked<()> {
        let symbol = self.reader.symbol(name).into();
        let meaning = match *parameters {
            [] => Meaning::Term(self.terms.intern(Op::Symbol(symbol), result, &[])?),
            _ => Meaning::Function { symbol, parameters, result },
        };
        self.declare(name, meaning)
    }

    fn declare_recursive(&mut self, signature: &[usize]) -> Checked<()> {
        let &[name, parameters, sort] = signature else { return invalid("a signature is malformed") };
        let sorts = self.reader.parameters(parameters)?.iter().map(|&(_, sort)| sort).collect();
        self.declare_function(name, sorts, self.reader.sort(sort))
    }

    fn define(&mut self, name: usize, parameters: Option<usize>, sort: usize, body: usize) -> Checked<()> {
        let parameters = parameters.map_or(Ok(Rc::default()), |list| self.reader.parameters(list))?;
        let result = self.reader.sort(sort);
        if parameters.is_empty() {
            let value = self.reader.term_as(self.terms, body, result)?;
            return self.declare(name, Meaning::Term(value));
        }
        self.declare(name, Meaning::Macro(Macro { parameters, result, body }))?;
        self.reader.kept_nodes = self.reader.nodes.len();
        Ok(())
    }

    fn datatypes(&mut self, sorts: usize, bodies: usize) -> Checked<()> {
        let (sorts, bodies) = (self.reader.items(sorts)?, self.reader.items(bodies)?);
        if sorts.first().is_some_and(|&sort| self.reader.is_list(sort)) {
            for sort in sorts {
                self.reader.pair(sort)?;
                self.declare(sort + 1, Meaning::Sort(Sort::Other))?;
            }
            return bodies.iter().try_for_each(|&body| self.datatype(body));
        }
        // Before version 2.6, the parameters came first, and each body began with its name.
        let parameters = sorts.iter().map(|&sort| self.reader.symbol(sort)).collect();
        for body in bodies {
            let [name, ref constructors @ ..] = self.reader.items(body)?[..] else {
                return invalid("a datatype has no name");
            };
            self.declare(name, Meaning::Sort(Sort::Other))?;
            self.constructors(constructors, &parameters)?;
        }
        Ok(())
    }

    fn datatype(&mut self, body: usize) -> Checked<()> {
        let reader = &self.reader;
        match reader.items(body)?[..] {
            [par, parameters, constructors] if reader.symbol(par) == "par" => {
                let parameters = reader.items(parameters)?.iter().map(|&sort| reader.symbol(sort)).collect();
                self.constructors(&reader.items(constructors)?, &parameters)
            }
            ref constructors => self.constructors(constructors, &FxHashSet::default()),
        }
    }

    /// Constructors and selectors are declared functions, of which nothing else is known.
    fn constructors(&mut self, constructors: &[usize], parameters: &FxHashSet<&str>) -> Checked<()> {
        for &constructor in constructors {
            let items = self.reader.items(constructor).unwrap_or_else(|_| vec![constructor]);
            let [name, ref selectors @ ..] = items[..] else { return invalid("a constructor has no name") };
            for &selector in selectors {
                let (_, sort) = self.reader.pair(selector)?;
                let shadowed = if self.reader.is_list(sort) {
                    !parameters.is_empty()
                } else {
                    parameters.contains(self.reader.symbol(sort))
                };
                let result = if shadowed { Sort::Other } else { self.reader.sort(sort) };
                self.declare_function(selector + 1, [Sort::Other].into(), result)?;
            }
            self.declare_function(name, vec![Sort::Other; selectors.len()].into(), Sort::Other)?;
        }
        Ok(())
    }
}
