//! The commands of a script, and the premises of its checks.

use crate::budget::{Budget, Checked, invalid};
use crate::function::Sort;
use crate::read::{Declarer, Meaning, Reader, Source};
use crate::terms::{Term, Terms};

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
            self.reader.nodes.truncate(self.reader.kept_nodes);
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
        // A `:named` that is never evaluated still takes its name from whatever else that might mean.
        for at in root + 1..self.reader.nodes.len() {
            if self.reader.is_keyword(at - 1, ":named")
                && let Ok(name) = self.reader.name(at)
            {
                self.reader.scope.vacate(name, &Meaning::Term(Term::TRUE))?;
            }
        }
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
                    && [":global-declarations", ":global-decls"]
                        .iter()
                        .any(|name| self.reader.is_keyword(option, name))
                {
                    self.global_declarations = self.reader.symbol(value) == "true";
                }
            }
            _ if command.starts_with("declare-") || command.starts_with("define-") => {
                Declarer { reader: &mut self.reader, terms: &mut self.terms }.declaration(command, rest)?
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
            (self.global_declarations, self.reader.kept_nodes) = (false, 0);
        } else if !self.global_declarations {
            scope.keep_declarations(self.levels.first().map_or(usize::MAX, |first| first.declarations));
            scope.make_stale();
        }
        self.assertions.clear();
        self.levels.clear();
    }
}
