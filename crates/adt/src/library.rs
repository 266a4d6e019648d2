//! The definitions in `definitions/`, read into a term store.

use plait_budget::{Stop, Ticked, charge, tick};
use plait_parser::{Definition, Environment, Origin, Reader};
use plait_term::{Op, Symbol, Term, Terms};

use crate::lists::Lists;

const LISTS: &str = include_str!("definitions/lists.smt2");
const OPERATORS: &str = include_str!("definitions/operators.smt2");

/// Definitions over some predicates on lists, which are given anew for each use.
pub(crate) struct Schema {
    predicates: &'static [&'static str],
    script: &'static str,
}

pub(crate) const CONCATENATION: Schema =
    Schema { predicates: &["in-first", "in-second"], script: include_str!("definitions/concatenation.smt2") };
pub(crate) const LOOP: Schema =
    Schema { predicates: &["in-body"], script: include_str!("definitions/loop.smt2") };
pub(crate) const REPLACEMENT: Schema =
    Schema { predicates: &["in-pattern"], script: include_str!("definitions/replacement.smt2") };

pub(crate) struct Library {
    pub lists: Lists,
    environment: Environment,
}

impl Library {
    pub fn new(terms: &mut Terms) -> Ticked<Library> {
        let mut environment = Environment::default();
        [LISTS, OPERATORS].into_iter().try_for_each(|script| read(&mut environment, terms, script))?;
        let size = find(&environment, "size").expect("it is declared");
        Ok(Library { lists: Lists::new(terms, terms.sort(size.parameters[0])), environment })
    }

    pub fn call(&self, terms: &mut Terms, name: &str, args: &[Term]) -> Ticked<Term> {
        Ok(self.call_if_defined(terms, name, args)?.expect("it is defined"))
    }

    pub fn call_if_defined(&self, terms: &mut Terms, name: &str, args: &[Term]) -> Ticked<Option<Term>> {
        find(&self.environment, name)
            .map(|found| terms.instantiate(&found.parameters, found.body, args))
            .transpose()
    }

    /// Calls a function of a new instance of the schema.
    pub fn call_instance(
        &mut self,
        terms: &mut Terms,
        schema: &Schema,
        predicates: &[Symbol],
        name: &str,
        args: &[Term],
    ) -> Ticked<Term> {
        let (mark, parameters) = (self.environment.mark(), [self.lists.sort]);
        for (alias, &predicate) in schema.predicates.iter().zip(predicates) {
            let definition = Definition::of_op(terms, Origin::Defined, Op::Call(predicate), &parameters);
            self.environment.define(alias.as_bytes(), definition).expect("the name is free");
        }
        read(&mut self.environment, terms, schema.script)?;
        let call = self.call(terms, name, args);
        self.environment.restore(mark);
        call
    }
}

fn find<'a>(environment: &'a Environment, name: &str) -> Option<&'a Definition> {
    environment.definitions().find(|&(known, _)| known == name.as_bytes()).map(|(_, definition)| definition)
}

fn read(environment: &mut Environment, terms: &mut Terms, script: &str) -> Ticked<()> {
    charge(script.len() / 8)?;
    let mut reader = Reader::new(script.as_bytes());
    while reader.advance().expect("it reads from memory") {
        if reader.tree().and_then(|tree| environment.command(terms, tree.root()).map(drop)).is_err() {
            // The parser reports an interruption as an error in the script, and the next tick reports it again.
            tick()?;
            return Err(Stop::Limit("the definitions on lists could not be read"));
        }
    }
    Ok(())
}
