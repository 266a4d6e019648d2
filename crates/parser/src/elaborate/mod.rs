//! From S-expressions to sorted terms, with an explicit stack in place of recursion.
//!
//! A valid term outside the language is never dropped: one of a theory that Plait lacks, or one past a limit, makes
//! the whole expression opaque.

mod binders;
mod identifiers;

use plait_automata::Word;
use plait_budget::tick;
use plait_expand::Misuse;
use plait_term::{Sort, Term, Terms};
use rustc_hash::FxHashMap;

use crate::environment::{Callee, Definition, Environment, Origin};
use crate::error::{Cause, Error};
use crate::literal;
use crate::operator::WEIGHTS;
use crate::sexp::{Items, Kind, Sexp};
use crate::signature::convert;

/// An expression whose parts are being elaborated.
struct Frame<'a> {
    sexp: Sexp<'a>,
    form: Form,
    /// The parts still to come.
    rest: Items<'a>,
    /// Where the finished parts start in `Elaborator::values`.
    first_value: usize,
}

#[derive(Clone, Copy)]
enum Form {
    /// With the sort in `(as name sort)`.
    Application(Callee, Option<Sort>),
    /// `(_ name index ...)`, alone or at the head.
    Indexed(Callee),
    LetBindings,
    /// With the length of `Elaborator::hidden` outside the binder.
    LetBody(usize),
    QuantifierBody(usize),
    /// The term that a `match` is on, and then the condition and the body of each case so far.
    Match(usize),
    Annotated,
}

pub(crate) struct Elaborator<'a, 'e> {
    terms: &'e mut Terms,
    environment: &'e mut Environment,
    locals: FxHashMap<&'a [u8], Term>,
    /// For each local in scope, what its name stood for before.
    hidden: Vec<(&'a [u8], Option<Term>)>,
    /// Of the function being defined.
    parameters: Vec<Term>,
    /// How many quantifiers are open.
    quantifiers: usize,
    /// Of the quantifier whose body has just been finished.
    triggers: Vec<Term>,
    frames: Vec<Frame<'a>>,
    values: Vec<Term>,
    word: Word,
}

impl<'a, 'e> Elaborator<'a, 'e> {
    pub fn new(terms: &'e mut Terms, environment: &'e mut Environment) -> Self {
        Elaborator {
            terms,
            environment,
            locals: FxHashMap::default(),
            hidden: Vec::new(),
            parameters: Vec::new(),
            quantifiers: 0,
            triggers: Vec::new(),
            frames: Vec::new(),
            values: Vec::new(),
            word: Word::new(),
        }
    }

    /// Brings `((name sort) ...)` into scope as the parameters of a function.
    pub fn bind_parameters(&mut self, list: Sexp<'a>) -> Result<Vec<Term>, Error> {
        self.parameters = self.bind_variables(list)?;
        Ok(self.parameters.clone())
    }

    /// If the sort is known, an expression outside the language is no error but an opaque term.
    pub fn elaborate(&mut self, sexp: Sexp<'a>, expected: Option<Sort>) -> Result<Term, Error> {
        let mut result = self.enter(sexp).and_then(|()| self.run());
        if let (Err(error @ Error { cause: Cause::Unsupported, .. }), Some(sort)) = (&result, expected) {
            self.environment.omissions.note_lost_labels(sexp);
            // The annotations around the whole expression still name it.
            let named = self.frames.iter().take_while(|frame| matches!(frame.form, Form::Annotated)).count();
            self.frames.truncate(named);
            self.unbind(self.parameters.len());
            self.quantifiers = 0;
            self.values = vec![self.terms.opaque(&error.message, sort, &self.parameters)];
            result = self.run();
        }
        let term = result?;
        expected.map_or(Ok(term), |sort| self.expect(sexp, term, sort))
    }

    fn run(&mut self) -> Result<Term, Error> {
        while let Some(frame) = self.frames.last_mut() {
            match (frame.rest.next(), frame.form) {
                (Some(binding), Form::LetBindings) => {
                    let [_, value] = binding.exactly("(name term)")?;
                    self.enter(value)?;
                }
                (Some(part), _) => self.enter(part)?,
                (None, _) => self.leave()?,
            }
        }
        Ok(self.values.pop().expect("an expression leaves one value"))
    }

    /// Pushes the value of a leaf, or a frame for anything else.
    fn enter(&mut self, sexp: Sexp<'a>) -> Result<(), Error> {
        tick().map_err(|stop| misused(sexp, stop.into()))?;
        let term = match sexp.kind() {
            Kind::List => return self.enter_list(sexp),
            Kind::Symbol | Kind::QuotedSymbol => self.constant(sexp, None)?,
            Kind::Numeral => self.terms.int(literal::numeral(sexp)?),
            Kind::String | Kind::SingleQuoted => {
                literal::string(sexp, &mut self.word)?;
                self.terms.word(&self.word)
            }
            Kind::OtherNumber => literal::other_number(self.terms, sexp)?,
            Kind::Keyword => return Err(sexp.error("expected a term, found a keyword").slip()),
        };
        self.values.push(term);
        Ok(())
    }

    fn enter_list(&mut self, sexp: Sexp<'a>) -> Result<(), Error> {
        let mut rest = sexp.items();
        let head = rest.next().ok_or_else(|| sexp.error("expected a term, found ()").slip())?;
        let form = match head.source() {
            b"let" => {
                let [_, bindings, _] = sexp.exactly("(let ((name term) ...) term)")?;
                rest = bindings.list()?;
                Form::LetBindings
            }
            b"forall" | b"exists" => {
                let [_, variables, _] = sexp.exactly("a quantifier, ((name sort) ...) and a formula")?;
                let outside = self.hidden.len();
                self.bind_variables(variables)?;
                self.quantifiers += 1;
                rest.next();
                Form::QuantifierBody(outside)
            }
            b"!" => {
                let term = rest.next().ok_or_else(|| sexp.error("expected (! term :keyword ...)"))?;
                rest = term.alone();
                Form::Annotated
            }
            b"match" => {
                let [_, subject, _] = sexp.exactly("(match term ((pattern term) ...))")?;
                rest = subject.alone();
                Form::Match(self.hidden.len())
            }
            b"as" => {
                let [_, name, sort] = sexp.exactly("(as name sort)")?;
                let sort = self.environment.sort(self.terms, sort)?;
                name.symbol()?;
                return self.constant(name, Some(sort)).map(|term| self.values.push(term));
            }
            b"_" => match literal::indexed_bits(self.terms, sexp) {
                Some(bits) => return bits.map(|term| self.values.push(term)),
                None => Form::Indexed(self.indexed(sexp, &mut rest)?),
            },
            _ => self.function(head)?,
        };
        self.frames.push(Frame { sexp, form, rest, first_value: self.values.len() });
        Ok(())
    }

    /// Finishes the top frame, whose parts all have values.
    fn leave(&mut self) -> Result<(), Error> {
        let Frame { sexp, form, first_value, .. } = self.frames.pop().expect("the caller saw a frame");
        let term = match form {
            Form::Application(callee, sort) => self.apply(sexp, callee, sort, first_value)?,
            Form::Indexed(callee) => {
                if let Callee::Operator(operator, _) = callee {
                    let read = if operator.indices == WEIGHTS { literal::weight } else { literal::index };
                    for index in indices(sexp) {
                        self.values.push(self.terms.int(read(index)?));
                    }
                }
                self.apply(sexp, callee, None, first_value)?
            }
            Form::LetBindings => return self.enter_let_body(sexp, first_value),
            Form::LetBody(outside) => self.leave_let(sexp, outside, self.values[first_value])?,
            Form::Match(outside) => match self.next_case(sexp, outside, first_value)? {
                Some(term) => term,
                None => return Ok(()),
            },
            Form::QuantifierBody(outside) => self.quantified(sexp, outside, self.values[first_value])?,
            Form::Annotated => self.annotate(sexp, self.values[first_value])?,
        };
        self.values.truncate(first_value);
        self.values.push(term);
        Ok(())
    }

    fn apply(
        &mut self,
        sexp: Sexp<'a>,
        callee: Callee,
        sort: Option<Sort>,
        first_value: usize,
    ) -> Result<Term, Error> {
        let built = self.environment.call(self.terms, callee, sort, &self.values[first_value..]);
        built.map_err(|misuse| misused(sexp, misuse))
    }

    fn annotate(&mut self, sexp: Sexp<'a>, term: Term) -> Result<Term, Error> {
        let mut attributes = sexp.items().skip(2).peekable();
        while let Some(keyword) = attributes.next() {
            if keyword.kind() != Kind::Keyword {
                return Err(keyword.error("expected a keyword"));
            }
            let value = attributes.next_if(|value| value.kind() != Kind::Keyword);
            // Inside a function or a quantifier the term may mention its variables, and then has no meaning outside.
            if keyword.is_word(":named") && self.parameters.is_empty() && self.quantifiers == 0 {
                let name = value.ok_or_else(|| keyword.error("expected a name after :named"))?;
                self.environment.define_at(self.terms, name, Definition::constant(Origin::Named, term))?;
            } else if let Some(pattern) = value.filter(|_| keyword.is_word(":pattern")) {
                self.add_trigger(pattern);
            } else {
                self.environment.omissions.note_lost_labels(keyword);
            }
        }
        Ok(term)
    }

    fn expect(&mut self, sexp: Sexp, term: Term, sort: Sort) -> Result<Term, Error> {
        let term = convert(self.terms, term, sort);
        let [expected, found] = match self.terms.sort(term) {
            found if found == sort => return Ok(term),
            found => [sort, found].map(|sort| self.terms.sorts.name(sort)),
        };
        Err(sexp.error(format!("expected a term of sort {expected}, not {found}")).slip())
    }
}

/// Those of `(_ f i j)` or `((_ f i j) x)`.
fn indices(application: Sexp) -> impl Iterator<Item = Sexp> {
    let is_indexed = |sexp: &Sexp| sexp.items().next().is_some_and(|first| first.is_word("_"));
    let identifier = application.items().next().filter(is_indexed).or(Some(application).filter(is_indexed));
    identifier.into_iter().flat_map(|identifier| identifier.items().skip(2))
}

#[cold]
fn misused(application: Sexp, misuse: Misuse) -> Error {
    let name = application
        .descendants()
        .find(|part| part.kind() != Kind::List && !part.is_word("_") && !part.is_word("as"));
    let name = name.unwrap_or(application).text();
    let blame = |argument: Option<usize>, message: String| {
        let place = argument.and_then(|index| application.items().nth(index + 1));
        place.unwrap_or(application).error(format!("`{name}`: {message}"))
    };
    match misuse {
        Misuse::Application(message) => blame(None, message),
        Misuse::Argument(index, message) => blame(Some(index), message),
        Misuse::Slip(argument, message) => blame(argument, message).slip(),
        Misuse::Unsupported(_) | Misuse::Stopped(_) => application.error(misuse.to_string()).unsupported(),
    }
}
