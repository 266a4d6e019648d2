//! The commands that add names.

use plait_term::{Sort, Terms};

use crate::elaborate::Elaborator;
use crate::environment::opaque;
use crate::ostrich::define_transducer;
use crate::sorts::SortDefinition;
use crate::{Definition, Environment, Error, Kind, Origin, Sexp};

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
                self.environment.define_sort(name, SortDefinition::Foreign)
            }
            b"define-sort" => {
                let [_, name, parameters, body] = command.exactly("(define-sort name (name ...) sort)")?;
                let parameters = parameters.list()?.map(Sexp::symbol).collect::<Result<Vec<_>, _>>()?;
                let definition = self.environment.resolve_sort(body, &parameters)?;
                self.environment.define_sort(name, definition)
            }
            b"declare-datatype" => {
                let [_, name, constructors] = command.exactly("(declare-datatype name (constructor ...))")?;
                self.declare_datatype(name, constructors)
            }
            b"declare-datatypes" => {
                let [_, sorts, bodies] = command.exactly("(declare-datatypes ((name arity) ...) (...))")?;
                sorts.list()?.zip(bodies.list()?).try_for_each(|(sort, constructors)| {
                    let [name, _] = sort.exactly("(name arity)")?;
                    self.declare_datatype(name, constructors)
                })
            }
            _ => return Ok(false),
        }?;
        Ok(true)
    }

    fn declare<'a>(
        &mut self,
        name: Sexp,
        parameters: impl Iterator<Item = Sexp<'a>>,
        result: Sexp,
    ) -> Result<(), Error> {
        let parameters: Result<Vec<Sort>, Error> =
            parameters.map(|sort| self.environment.sort(sort)).collect();
        let definition = parameters.and_then(|parameters| {
            Ok(Definition::declared(self.terms, &name.text(), &parameters, self.environment.sort(result)?))
        });
        self.add(name, definition)
    }

    fn define(
        &mut self,
        name: Sexp,
        parameters: Option<Sexp>,
        result: Sexp,
        body: Sexp,
    ) -> Result<(), Error> {
        let definition = self.environment.sort(result).and_then(|sort| {
            let mut elaborator = Elaborator::new(self.terms, self.environment);
            let parameters = parameters.map_or(Ok(Vec::new()), |list| elaborator.bind_parameters(list))?;
            Ok(Definition {
                origin: Origin::Defined,
                parameters,
                body: elaborator.elaborate(body, Some(sort))?,
            })
        });
        self.add(name, definition)
    }

    /// Takes each function with its body. Their applications are opaque, except that the first function
    /// of a transducer stands for it.
    fn define_recursive(&mut self, mut functions: &[(Header, Sexp)]) -> Result<(), Error> {
        if let [([name, ..], _), inner_states @ ..] = functions
            && self.environment.extensions.parse_transducers
        {
            let transducer = define_transducer(self.terms, self.environment, functions);
            self.add(*name, transducer)?;
            functions = inner_states;
        }
        for &([name, parameters, result], _) in functions {
            let definition = self.environment.sort(result).and_then(|sort| {
                let parameters = Elaborator::new(self.terms, self.environment).bind_parameters(parameters)?;
                let construct = format!("the recursive function {}", name.text());
                let body = opaque(self.terms, &construct, sort, &parameters);
                Ok(Definition { origin: Origin::Defined, parameters, body })
            });
            self.add(name, definition)?;
        }
        Ok(())
    }

    /// Constructors and selectors get names, so that an assertion about them is undecided and not malformed.
    fn declare_datatype(&mut self, name: Sexp, mut constructors: Sexp) -> Result<(), Error> {
        self.environment.define_sort(name, SortDefinition::Foreign)?;
        if constructors.list()?.next().is_some_and(|first| first.is_word("par")) {
            [_, _, constructors] = constructors.exactly("(par (name ...) (constructor ...))")?;
        }
        let definition = Definition::foreign(self.terms, "datatypes");
        for constructor in constructors.list()? {
            let bare = Some(constructor).filter(|constructor| constructor.kind() != Kind::List);
            for part in bare.into_iter().chain(constructor.items()) {
                self.environment.define_at(part.items().next().unwrap_or(part), definition.clone())?;
            }
        }
        Ok(())
    }

    fn add(&mut self, name: Sexp, definition: Result<Definition, Error>) -> Result<(), Error> {
        let definition = match definition {
            Err(error) if error.unsupported => Definition::foreign(self.terms, &error.message),
            other => other?,
        };
        self.environment.define_at(name, definition)
    }
}

fn recursive_group(command: Sexp) -> Result<Vec<(Header, Sexp)>, Error> {
    let [_, headers, bodies] = command.exactly("(define-funs-rec (function ...) (term ...))")?;
    if headers.list()?.count() != bodies.list()?.count() {
        return Err(bodies.error("expected one term for each function"));
    }
    let functions = headers.items().zip(bodies.items());
    functions.map(|(header, body)| Ok((header.exactly("(name ((name sort) ...) sort)")?, body))).collect()
}
