//! Commands. Those that add names are run here; the rest are handed to the interpreter with their terms built.

use plait_expand::{Misuse, refuse_back_references};
use plait_term::{Sort, Term, Terms};

use crate::declare::Declarer;
use crate::elaborate::Elaborator;
use crate::environment::Environment;
use crate::error::Error;
use crate::sexp::{Kind, Sexp};
use crate::tables::REFERENCE;

const NAMES: &str = "assert check-sat check-sat-assuming declare-const declare-fun declare-sort define-const \
    define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment get-info \
    get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset reset-assertions \
    set-info set-logic set-option simplify assert-soft get-objectives maximize minimize";

/// A term and the text that it came from.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub term: Term,
    pub source: Sexp<'a>,
}

pub enum Command<'a> {
    /// `set-info` or `set-logic`: nothing is left to do.
    Done,
    /// A declaration or a definition, which has been run.
    Declared,
    Assert(Written<'a>),
    /// Z3's `assert-soft`, with its weight and the name of its group.
    AssertSoft {
        formula: Term,
        weight: Option<Sexp<'a>>,
        group: Option<Sexp<'a>>,
    },
    Minimize(Written<'a>),
    Maximize(Written<'a>),
    GetObjectives,
    /// With the assumptions.
    CheckSat(Vec<Written<'a>>),
    Push(u64),
    Pop(u64),
    Reset,
    ResetAssertions,
    GetModel,
    GetValue(Vec<Written<'a>>),
    /// Z3's `eval`.
    Evaluate(Term),
    /// Z3's and cvc5's `simplify`, with the term unless it is outside the language.
    Simplify(Option<Term>, Sexp<'a>),
    GetAssignment,
    GetAssertions,
    GetProof,
    GetUnsatCore,
    GetUnsatAssumptions,
    GetInfo(Sexp<'a>),
    GetOption(Sexp<'a>),
    SetOption {
        keyword: Sexp<'a>,
        value: Sexp<'a>,
    },
    Echo(Sexp<'a>),
    Exit,
}

impl<'a> Written<'a> {
    /// The name in `(! term :named name)`.
    pub fn name(&self) -> Option<Sexp<'a>> {
        let mut parts = self.source.items();
        parts.next().filter(|head| head.is_word("!"))?;
        parts.skip(1).skip_while(|part| !part.is_word(":named")).nth(1)
    }
}

impl Environment {
    /// Reads one command. After an error the environment is as it was.
    pub fn command<'a>(&mut self, terms: &mut Terms, sexp: Sexp<'a>) -> Result<Command<'a>, Error> {
        self.atomically(|environment| environment.read_command(terms, sexp))
    }

    /// Reads one term, of the given sort if that is known.
    pub fn term(&mut self, terms: &mut Terms, sexp: Sexp, sort: Option<Sort>) -> Result<Term, Error> {
        let term = self.atomically(|environment| Elaborator::new(terms, environment).elaborate(sexp, sort));
        term.map_err(|error| match error.is_unsupported() {
            true => Error { message: format!("unsupported: {}", error.message), ..error },
            false => error,
        })
    }

    /// Checks a formula that is to be asserted or assumed.
    pub fn admit(&self, terms: &mut Terms, formula: Term) -> Result<Term, Misuse> {
        match self.has_met(REFERENCE).then(|| refuse_back_references(terms, formula)) {
            // An assertion that ran into a limit must not be dropped.
            Some(Err(Misuse::Stopped(stop))) => Ok(terms.opaque(&stop.to_string(), Sort::Bool, &[])),
            Some(Err(misuse)) => Err(misuse),
            Some(Ok(())) | None => Ok(formula),
        }
    }

    fn atomically<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let mark = self.mark();
        work(self).inspect_err(|_| self.restore(mark))
    }

    fn read_command<'a>(&mut self, terms: &mut Terms, sexp: Sexp<'a>) -> Result<Command<'a>, Error> {
        let head = sexp.items().next().filter(|head| head.kind() == Kind::Symbol);
        let head = head.ok_or_else(|| sexp.error("expected a command in parentheses"))?;
        let bare = |command| match sexp.items().nth(1) {
            Some(extra) => Err(extra.error(format!("`{}` takes no arguments", head.text()))),
            None => Ok(command),
        };
        let argument = |form: &str| sexp.exactly(form).map(|[_, argument]| argument);
        Ok(match head.content() {
            b"assert" => Command::Assert(self.formula(terms, argument("(assert term)")?)?),
            b"assert-soft" => self.soft_assertion(terms, sexp)?,
            b"minimize" => Command::Minimize(self.written(terms, argument("(minimize term)")?, None)?),
            b"maximize" => Command::Maximize(self.written(terms, argument("(maximize term)")?, None)?),
            b"get-objectives" => bare(Command::GetObjectives)?,
            // Z3 takes assumptions after `check-sat` as well.
            b"check-sat" => Command::CheckSat(self.assumptions(terms, sexp.items().skip(1))?),
            b"check-sat-assuming" => {
                let assumptions = argument("(check-sat-assuming (term ...))")?.list()?;
                Command::CheckSat(self.assumptions(terms, assumptions)?)
            }
            b"check-sat-using" => Command::CheckSat(Vec::new()),
            b"get-value" => {
                let sources = argument("(get-value (term ...))")?.list()?;
                let written =
                    sources.map(|source| Ok(Written { term: self.term(terms, source, None)?, source }));
                Command::GetValue(written.collect::<Result<_, Error>>()?)
            }
            b"eval" => Command::Evaluate(self.term(terms, sexp.items().nth(1).unwrap_or(head), None)?),
            b"simplify" => {
                let source = sexp.items().nth(1).ok_or_else(|| sexp.error("expected (simplify term)"))?;
                match self.term(terms, source, None) {
                    Err(error) if error.is_unsupported() => Command::Simplify(None, source),
                    term => Command::Simplify(Some(term?), source),
                }
            }
            b"push" => Command::Push(levels(sexp)?),
            b"pop" => Command::Pop(levels(sexp)?),
            b"reset" => bare(Command::Reset)?,
            b"reset-assertions" => bare(Command::ResetAssertions)?,
            b"get-model" => bare(Command::GetModel)?,
            b"get-assignment" => bare(Command::GetAssignment)?,
            b"get-assertions" => bare(Command::GetAssertions)?,
            b"get-unsat-core" => bare(Command::GetUnsatCore)?,
            b"get-unsat-assumptions" => bare(Command::GetUnsatAssumptions)?,
            b"exit" => bare(Command::Exit)?,
            b"get-proof" => bare(Command::GetProof)?,
            b"get-info" => Command::GetInfo(keyword(argument("(get-info :keyword)")?)?),
            b"get-option" => Command::GetOption(keyword(argument("(get-option :keyword)")?)?),
            b"set-option" => {
                let [_, name, value] = sexp.exactly("(set-option :keyword value)")?;
                if name.is_word(":parse-transducers")
                    && let Ok(enabled) = value.text().parse()
                {
                    self.parse_transducers = enabled;
                }
                Command::SetOption { keyword: keyword(name)?, value }
            }
            b"set-info" => keyword(sexp.items().nth(1).unwrap_or(sexp)).map(|_| Command::Done)?,
            b"set-logic" => argument("(set-logic name)")?.symbol().map(|_| Command::Done)?,
            b"echo" => match argument("(echo string)")? {
                text if text.kind() == Kind::String => Command::Echo(text),
                other => return Err(other.error("expected a string literal")),
            },
            name if Declarer { terms, environment: self }.run(name, sexp)? => Command::Declared,
            name => {
                let error = head.error(format!("unknown command `{}`", head.text()));
                let error = error.suggesting(name, NAMES.split(' ').map(str::as_bytes));
                // Other solvers have commands that are one letter away from a declaration.
                let is_misspelt = error.is_near_miss && !name.starts_with(b"de");
                let says_nothing = sexp.items().count() == 1 && !name.starts_with(b"block");
                return Err(if is_misspelt || says_nothing { error.slip() } else { error });
            }
        })
    }

    fn formula<'a>(&mut self, terms: &mut Terms, source: Sexp<'a>) -> Result<Written<'a>, Error> {
        self.written(terms, source, Some(Sort::Bool))
    }

    /// A term that checks are to reason about.
    fn written<'a>(
        &mut self,
        terms: &mut Terms,
        source: Sexp<'a>,
        sort: Option<Sort>,
    ) -> Result<Written<'a>, Error> {
        let term = self.term(terms, source, sort)?;
        let term = self.admit(terms, term).map_err(|misuse| source.error(misuse.to_string()))?;
        Ok(Written { term, source })
    }

    fn soft_assertion<'a>(&mut self, terms: &mut Terms, sexp: Sexp<'a>) -> Result<Command<'a>, Error> {
        let mut items = sexp.items().skip(1);
        let source =
            items.next().ok_or_else(|| sexp.error("expected (assert-soft term :weight number :id name)"))?;
        let (mut weight, mut group) = (None, None);
        while let Some(attribute) = items.next() {
            let slot = match attribute.source() {
                b":weight" | b":dweight" => &mut weight,
                b":id" => &mut group,
                _ => return Err(attribute.error("expected :weight or :id")),
            };
            let value = items.next().filter(|value| !matches!(value.kind(), Kind::List | Kind::Keyword));
            *slot = Some(value.ok_or_else(|| attribute.error("expected a number or a name after this"))?);
        }
        Ok(Command::AssertSoft { formula: self.formula(terms, source)?.term, weight, group })
    }

    fn assumptions<'a>(
        &mut self,
        terms: &mut Terms,
        sources: impl Iterator<Item = Sexp<'a>>,
    ) -> Result<Vec<Written<'a>>, Error> {
        sources.map(|source| self.formula(terms, source)).collect()
    }
}

fn keyword(sexp: Sexp) -> Result<Sexp, Error> {
    if sexp.kind() == Kind::Keyword { Ok(sexp) } else { Err(sexp.error("expected a keyword")) }
}

/// `(push)` means `(push 1)`.
fn levels(command: Sexp) -> Result<u64, Error> {
    if command.items().count() == 1 {
        return Ok(1);
    }
    let [_, count] = command.exactly("one numeral after push or pop")?;
    count.small_numeral::<u32>().map(u64::from)
}
