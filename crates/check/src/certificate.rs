//! The lines of a file of certificates.

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Checked, invalid};
use crate::function::Sort;
use crate::languages::Languages;
use crate::read::{Dialect, Source};
use crate::rules::{Falsified, farkas, require};
use crate::schemas::Schemas;
use crate::script::Script;
use crate::terms::Term;
use crate::{columns, delay};

/// The numbers of the checks that the certificates prove unsatisfiable, at least one.
pub fn check(script: &str, certificates: &str, budget: Budget) -> Checked<Vec<usize>> {
    let mut checker = Checker {
        script: Script::new(script, budget),
        schemas: Schemas::default(),
        languages: Languages::default(),
        checks: Vec::new(),
        premises: FxHashSet::default(),
        clauses: Vec::new(),
        is_wrapped: false,
    };
    let mut source = Source::new("certificate", certificates);
    source.pass_wrapping(&mut checker.is_wrapped);
    while let Some(check) = checker.up_to_header(&mut source).map_err(|refusal| source.locate(refusal))? {
        checker.premises = checker.script.advance_to(check)?.into_iter().collect();
        checker.checks.push(check);
        checker.script.reader.numbered.clear();
        checker.clauses.clear();
    }
    if checker.checks.is_empty() { invalid("there is no certificate") } else { Ok(checker.checks) }
}

struct Checker<'a> {
    script: Script<'a>,
    schemas: Schemas,
    languages: Languages,
    /// The last is that of the current certificate, to which the premises and the clauses belong.
    checks: Vec<usize>,
    premises: FxHashSet<Term>,
    clauses: Vec<Box<[Term]>>,
    /// Whether the current line is inside a pair of parentheses, as in the reply to `get-proof`.
    is_wrapped: bool,
}

impl<'a> Checker<'a> {
    /// Checks the rest of the current certificate, and gives the check that the next one is for.
    fn up_to_header(&mut self, source: &mut Source<'a>) -> Checked<Option<usize>> {
        let mut next = None;
        while next.is_none()
            && let Some(root) = self.script.reader.expression(source, &mut self.script.terms)?
        {
            next = self.line(root)?;
            self.script.reader.nodes.truncate(root);
            source.pass_wrapping(&mut self.is_wrapped);
        }
        if next.is_none() && self.is_wrapped {
            return invalid("the `(` around the lines is never closed");
        }
        match self.checks.last() {
            Some(check) if self.clauses.last().is_none_or(|last| !last.is_empty()) => {
                invalid(format!("the certificate for check {check} does not end with the empty clause"))
            }
            _ => Ok(next),
        }
    }

    /// Checks a line. For a header, it gives the number of the check.
    fn line(&mut self, root: usize) -> Checked<Option<usize>> {
        let reader = &self.script.reader;
        let items = reader.items(root)?;
        match (items.first().map_or("", |&head| reader.symbol(head)), &items[..]) {
            ("plait-certificate", &[_, version, ..]) if reader.count(version) != Ok(1) => {
                return invalid("only version 1 of the format is known");
            }
            ("plait-certificate", &[_, _, keyword, check]) if reader.is_keyword(keyword, ":check") => {
                return reader.count(check).map(Some);
            }
            _ if self.checks.is_empty() => return invalid("`(plait-certificate 1 :check N)` is expected"),
            ("t", &[_, number, term]) => {
                let number = self.number(number, reader.numbered.len())?;
                let term =
                    self.term(term).map_err(|refusal| refusal.within(format_args!("term {number}")))?;
                self.script.reader.numbered.push(term);
            }
            ("c", &[_, number, literals, rule, ref arguments @ ..]) => {
                let (number, rule) = (self.number(number, self.clauses.len())?, reader.symbol(rule));
                let checked = self.clause(literals, rule, arguments);
                checked
                    .map_err(|refusal| refusal.within(format_args!("clause {number}, rule `{rule:.80}`")))?;
            }
            _ => return invalid("`(t N TERM)`, `(c N (LITERAL…) RULE ARGUMENT…)` or a header is expected"),
        }
        Ok(None)
    }

    fn number(&self, at: usize, previous: usize) -> Checked<usize> {
        match self.script.reader.count(at) {
            Ok(number) if number == previous + 1 => Ok(number),
            _ => invalid(format!("the number {} is expected", previous + 1)),
        }
    }

    fn term(&mut self, at: usize) -> Checked<Term> {
        self.script.reader.term(&mut self.script.terms, at, Dialect::Certificate)
    }

    fn terms(&mut self, items: &[usize]) -> Checked<Vec<Term>> {
        items.iter().map(|&item| self.term(item)).collect()
    }

    fn clause(&mut self, literals: usize, rule: &str, arguments: &[usize]) -> Checked<()> {
        let mut clause = self.terms(&self.script.reader.items(literals)?)?;
        if let Some(i) = clause.iter().position(|&literal| self.script.terms.sort(literal) != Sort::Bool) {
            return invalid(format!("literal {} is not of sort Bool", i + 1));
        }
        self.justify(&clause, rule, arguments)?;
        clause.retain(|&literal| literal != Term::FALSE);
        clause.sort_unstable();
        clause.dedup();
        self.script.terms.reserve(32 + size_of_val(&clause[..]))?;
        self.clauses.push(clause.into());
        Ok(())
    }

    fn justify(&mut self, clause: &[Term], rule: &str, arguments: &[usize]) -> Checked<()> {
        let falsified = Falsified::new(clause);
        let Script { reader, terms, .. } = &mut self.script;
        match (rule, arguments) {
            ("assume", []) => falsified.assume(&self.premises),
            ("and", &[gate]) => {
                let gate = self.term(gate)?;
                falsified.and(&mut self.script.terms, gate)
            }
            ("rup", _) => {
                let hints = arguments.iter().map(|&hint| reader.count(hint)).collect::<Checked<Vec<_>>>()?;
                falsified.rup(&mut terms.budget, &self.clauses, &hints)
            }
            ("farkas", _) => {
                let multipliers =
                    arguments.iter().map(|&at| reader.numeral(terms, at)).collect::<Checked<_>>()?;
                farkas(terms, clause, multipliers)
            }
            ("schema", [name, args @ ..]) => {
                let (name, args) = (reader.symbol(*name), self.terms(args)?);
                let instance = self.schemas.instance(&mut self.script.terms, name, &args)?;
                falsified.schema(&mut self.script.terms, instance)
            }
            ("cong", [term, args @ ..]) => {
                let (term, args) = (self.term(*term)?, self.terms(args)?);
                falsified.cong(&mut self.script.terms, term, &args)
            }
            ("empty", []) => self.languages.check_empty(terms, clause),
            ("columns", []) => match columns::counterexample(terms, &mut self.languages, clause)? {
                None => Ok(()),
                Some(_) => invalid("some strings of digits make all literals false"),
            },
            ("delay", &[subject, bound]) => {
                let (bound, subject) = (reader.count(bound)?, self.term(subject)?);
                let holds =
                    delay::holds(&mut self.script.terms, &mut self.languages, clause, subject, bound)?;
                require(holds, "some word makes all literals false, or needs a longer delay")
            }
            _ => invalid("there is no such rule with such arguments"),
        }
    }
}
