//! The commands of a script, and the premises of its checks.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Checked, invalid};
use crate::function::Sort;
use crate::read::{Macro, Meaning, Reader, Source};
use crate::terms::{Op, Term, Terms};

/// The levels that one `push` made.
struct Levels {
    count: u64,
    assertions: usize,
    declarations: usize,
}

/// A script, whose commands are read on demand.
pub struct Script<'a> {
    pub terms: Terms,
    pub(crate) reader: Reader<'a>,
    source: Source<'a>,
    assertions: Vec<Term>,
    levels: Vec<Levels>,
    global_declarations: bool,
    /// The nodes below this index hold the bodies of macros.
    kept_nodes: usize,
    checks: usize,
}

enum Outcome {
    Continue,
    Check(Vec<Term>),
    End,
}

impl<'a> Script<'a> {
    pub fn new(text: &'a str, budget: Budget) -> Script<'a> {
        Script {
            terms: Terms::new(budget),
            reader: Reader::default(),
            source: Source::new("script", text),
            assertions: Vec::new(),
            levels: Vec::new(),
            global_declarations: false,
            kept_nodes: 0,
            checks: 0,
        }
    }

    /// Reads up to a check that is still ahead, and gives its premises. Checks count from 0.
    pub fn advance_to(&mut self, check: usize) -> Checked<Vec<Term>> {
        if check < self.checks {
            return invalid(format!("check {check} does not come after check {}", self.checks - 1));
        }
        loop {
            // A command that fails has no effect, and is read again by the next call.
            let (mut source, declarations) = (self.source, self.reader.scope.declarations());
            let outcome = self.command(&mut source);
            self.reader.nodes.truncate(self.kept_nodes);
            let outcome = outcome.map_err(|refusal| {
                self.reader.scope.keep_declarations(declarations);
                source.locate(refusal)
            })?;
            match outcome {
                Outcome::End => return invalid(format!("the script has no check {check}")),
                Outcome::Continue => self.source = source,
                Outcome::Check(assumptions) => {
                    self.terms.budget.charge(if self.checks == check { self.assertions.len() } else { 0 })?;
                    self.source = source;
                    self.checks += 1;
                    if self.checks > check {
                        return Ok([&self.assertions[..], &assumptions].concat());
                    }
                }
            }
        }
    }

    fn command(&mut self, source: &mut Source<'a>) -> Checked<Outcome> {
        let Some(root) = self.reader.expression(source, &mut self.terms)? else { return Ok(Outcome::End) };
        let items = self.reader.items(root)?;
        let Some((&head, rest)) = items.split_first() else { return invalid("`()` is not a command") };
        let command = self.reader.symbol(head);
        let malformed = || invalid(format!("this `{command}` is malformed"));
        match command {
            "assert" => {
                let &[formula] = rest else { return malformed() };
                let formula = self.formula(formula)?;
                self.assertions.push(formula);
            }
            "check-sat" => return Ok(Outcome::Check(self.formulas(rest)?)),
            "check-sat-assuming" => {
                let &[assumptions] = rest else { return malformed() };
                return Ok(Outcome::Check(self.formulas(&self.reader.items(assumptions)?)?));
            }
            "push" | "pop" => {
                let count = match *rest {
                    [] => 1,
                    [count] => self.reader.count(count)?,
                    _ => return malformed(),
                };
                self.terms.reserve(size_of::<Levels>())?;
                if command == "push" { self.push(count) } else { self.pop(count)? }
            }
            "reset" | "reset-assertions" => self.reset(command == "reset"),
            "exit" => return Ok(Outcome::End),
            "set-option" => {
                if let &[option, value] = rest
                    && self.reader.is_keyword(option, ":global-declarations")
                {
                    self.global_declarations = self.reader.symbol(value) == "true";
                }
            }
            _ if command.starts_with("declare-") || command.starts_with("define-") => {
                self.declaration(command, rest)?
            }
            _ => {}
        }
        Ok(Outcome::Continue)
    }

    fn formula(&mut self, at: usize) -> Checked<Term> {
        self.reader.term_as(&mut self.terms, at, Sort::Bool)
    }

    fn formulas(&mut self, items: &[usize]) -> Checked<Vec<Term>> {
        items.iter().map(|&item| self.formula(item)).collect()
    }

    fn push(&mut self, count: u64) {
        let (assertions, declarations) = (self.assertions.len(), self.reader.scope.declarations());
        self.levels.extend((count > 0).then_some(Levels { count, assertions, declarations }));
    }

    fn pop(&mut self, count: u64) -> Checked<()> {
        let (mut index, mut found) = (self.levels.len(), 0u128);
        while found < count.into() {
            let Some(below) = index.checked_sub(1) else { return invalid("there are fewer levels to pop") };
            index = below;
            found += u128::from(self.levels[index].count);
        }
        if let Some(Levels { assertions, declarations, .. }) = self.levels.drain(index..).next() {
            self.assertions.truncate(assertions);
            if !self.global_declarations {
                self.reader.scope.keep_declarations(declarations);
            }
        }
        self.push((found - u128::from(count)) as u64);
        Ok(())
    }

    fn reset(&mut self, everything: bool) {
        let scope = &mut self.reader.scope;
        if everything {
            scope.keep_declarations(0);
            (self.global_declarations, self.kept_nodes) = (false, 0);
        } else if !self.global_declarations {
            scope.keep_declarations(self.levels.first().map_or(usize::MAX, |first| first.declarations));
            scope.make_stale();
        }
        self.assertions.clear();
        self.levels.clear();
    }

    fn declaration(&mut self, command: &str, rest: &[usize]) -> Checked<()> {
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
        self.reader.scope.declare(&mut self.terms, name, meaning)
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
            let value = self.reader.term_as(&mut self.terms, body, result)?;
            return self.declare(name, Meaning::Term(value));
        }
        self.declare(name, Meaning::Macro(Macro { parameters, result, body }))?;
        self.kept_nodes = self.reader.nodes.len();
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
