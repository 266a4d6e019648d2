//! The commands that add names.

use plait_expand::Expander;
use plait_term::{Lambda, Op, Sort, Terms};

use crate::datatypes;
use crate::elaborate::Elaborator;
use crate::environment::{Definition, Environment, Origin};
use crate::error::Error;
use crate::sexp::Sexp;
use crate::sorts::SortDefinition;
use crate::transducer::define_transducer;

/// The name, `((parameter sort) ...)` and the result sort of a function.
type Header<'a> = [Sexp<'a>; 3];

pub(crate) struct Declarer<'e> {
    pub terms: &'e mut Terms,
    pub environment: &'e mut Environment,
}

impl Declarer<'_> {
    /// Runs the command, or returns false if it is not one that adds names.
    pub fn run(&mut self, name: &[u8], command: Sexp) -> Result<bool, Error> {
        match name {
            b"declare-const" => {
                let [_, name, sort] = command.exactly("(declare-const name sort)")?;
                self.declare(name, std::iter::empty(), sort)
            }
            b"declare-fun" => {
                let [_, name, parameters, sort] = command.exactly("(declare-fun name (sort ...) sort)")?;
                self.declare(name, parameters.list()?, sort)
            }
            b"define-const" => {
                let [_, name, sort, body] = command.exactly("(define-const name sort term)")?;
                self.define(name, None, sort, body)
            }
            b"define-fun" => {
                let [_, name, parameters, sort, body] =
                    command.exactly("(define-fun name ((name sort) ...) sort term)")?;
                self.define(name, Some(parameters), sort, body)
            }
            b"define-fun-rec" => {
                let [_, name, parameters, sort, body] =
                    command.exactly("(define-fun-rec name ((name sort) ...) sort term)")?;
                self.define_recursive(&[([name, parameters, sort], body)])
            }
            b"define-funs-rec" => self.define_recursive(&recursive_group(command)?),
            b"declare-sort" => {
                let name = command.items().nth(1).ok_or_else(|| command.error("expected the sort's name"))?;
                let parameters = command.items().nth(2).map_or(Ok(0), Sexp::small_numeral)?;
                self.environment.sorts.define(name, parameters, SortDefinition::Declared)
            }
            b"define-sort" => {
                let [_, name, parameters, body] = command.exactly("(define-sort name (name ...) sort)")?;
                let (parameters, names) = (datatypes::symbols(parameters)?, &mut self.environment.sorts);
                let body = names.completed(&mut self.terms.sorts, body, |names, sorts| {
                    names.template(sorts, body, &parameters)
                })?;
                names.define(name, parameters.len(), SortDefinition::Alias(body))
            }
            b"declare-datatype" => datatypes::declare_one(self.terms, self.environment, command),
            b"declare-datatypes" => datatypes::declare_group(self.terms, self.environment, command),
            _ => return Ok(false),
        }?;
        Ok(true)
    }

    fn declare<'a>(
        &mut self,
        name: Sexp,
        parameters: impl Iterator<Item = Sexp<'a>>,
        result: Sexp<'a>,
    ) -> Result<(), Error> {
        let (parameters, result) = self.signature(parameters, result)?;
        let definition = Definition::declared(self.terms, &name.text(), &parameters, result);
        self.environment.define_at(self.terms, name, definition)
    }

    fn signature<'a>(
        &mut self,
        parameters: impl Iterator<Item = Sexp<'a>>,
        result: Sexp,
    ) -> Result<(Vec<Sort>, Sort), Error> {
        let parameters =
            parameters.map(|sort| self.environment.sort(self.terms, sort)).collect::<Result<_, _>>()?;
        Ok((parameters, self.environment.sort(self.terms, result)?))
    }

    fn define(
        &mut self,
        name: Sexp,
        parameters: Option<Sexp>,
        result: Sexp,
        body: Sexp,
    ) -> Result<(), Error> {
        let definition = self.environment.sort(self.terms, result).and_then(|sort| {
            let mut elaborator = Elaborator::new(self.terms, self.environment);
            let parameters = parameters.map_or(Ok(Vec::new()), |list| elaborator.bind_parameters(list))?;
            Ok(Definition::new(Origin::Defined, parameters, elaborator.elaborate(body, Some(sort))?))
        });
        self.add(name, definition)
    }

    /// Takes each function with its body. Where the script asks for transducers and the group is one, its first
    /// function stands for that.
    fn define_recursive(&mut self, functions: &[(Header, Sexp)]) -> Result<(), Error> {
        if self.environment.parse_transducers && functions.iter().all(|&(header, _)| is_state(header)) {
            return self.define_transducer(functions);
        }
        let mut symbols = Vec::new();
        for &([name, parameters, result], _) in functions {
            let parameters =
                parameters.list()?.map(|parameter| Ok(parameter.exactly::<2>("(name sort)")?[1]));
            let (parameters, result) =
                self.signature(parameters.collect::<Result<Vec<_>, Error>>()?.into_iter(), result)?;
            let symbol = self.terms.declare(&name.text(), result);
            let call = Definition::of_op(self.terms, Origin::Defined, Op::Call(symbol), &parameters);
            symbols.push(symbol);
            self.environment.define_at(self.terms, name, call)?;
        }
        for (&([_, parameters, _], source), symbol) in functions.iter().zip(symbols) {
            let sort = self.terms.declaration(symbol).sort;
            let mut elaborator = Elaborator::new(self.terms, self.environment);
            let parameters = elaborator.bind_parameters(parameters)?;
            let body = elaborator.elaborate(source, Some(sort))?;
            let body = Expander::body(self.terms, body).map_err(|stop| source.error(stop.to_string()))?;
            self.terms.define_recursive(symbol, Lambda { parameters, body });
        }
        Ok(())
    }

    /// The other states are opaque.
    fn define_transducer(&mut self, functions: &[(Header, Sexp)]) -> Result<(), Error> {
        let [([name, ..], _), inner_states @ ..] = functions else { return Ok(()) };
        let transducer = define_transducer(self.terms, self.environment, functions);
        self.add(*name, transducer)?;
        for &([name, parameters, _], _) in inner_states {
            let parameters = Elaborator::new(self.terms, self.environment).bind_parameters(parameters)?;
            let body = self.terms.opaque(
                &format!("the recursive function {}", name.text()),
                Sort::Bool,
                &parameters,
            );
            self.environment.define_at(
                self.terms,
                name,
                Definition::new(Origin::Defined, parameters, body),
            )?;
        }
        Ok(())
    }

    fn add(&mut self, name: Sexp, definition: Result<Definition, Error>) -> Result<(), Error> {
        let definition = match definition {
            Err(error) if error.is_unsupported() => Definition::foreign(self.terms, &error.message),
            other => other?,
        };
        self.environment.define_at(self.terms, name, definition)
    }
}

/// Whether a function has the signature of a transducer's state.
fn is_state([_, parameters, result]: Header) -> bool {
    let is_string = |parameter: Sexp| parameter.items().nth(1).is_some_and(|sort| sort.is_word("String"));
    result.is_word("Bool") && parameters.items().count() == 2 && parameters.items().all(is_string)
}

fn recursive_group(command: Sexp) -> Result<Vec<(Header, Sexp)>, Error> {
    let [_, headers, bodies] = command.exactly("(define-funs-rec (function ...) (term ...))")?;
    if headers.list()?.count() != bodies.list()?.count() {
        return Err(bodies.error("expected one term for each function"));
    }
    let functions = headers.items().zip(bodies.items());
    functions.map(|(header, body)| Ok((header.exactly("(name ((name sort) ...) sort)")?, body))).collect()
}
