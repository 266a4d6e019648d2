//! Declarations of datatypes, in the syntax of SMT-LIB 2.6 and in the one before it.

use plait_term::{Datatype, Sort, Sorts, Terms, Variant};
use rustc_hash::FxHashSet;

use crate::environment::Environment;
use crate::error::Error;
use crate::sexp::{Kind, Sexp};
use crate::sorts::{SortDefinition, SortNames, printed};

struct Written<'a> {
    name: Sexp<'a>,
    parameters: Vec<&'a [u8]>,
    constructors: Vec<Sexp<'a>>,
}

impl<'a> Written<'a> {
    /// Takes `(constructor ...)` or `(par (name ...) (constructor ...))`.
    fn read(name: Sexp<'a>, body: Sexp<'a>) -> Result<Self, Error> {
        if !body.list()?.next().is_some_and(|first| first.is_word("par")) {
            return Ok(Written { name, parameters: Vec::new(), constructors: body.items().collect() });
        }
        let [_, parameters, constructors] = body.exactly("(par (name ...) (constructor ...))")?;
        Ok(Written { name, parameters: symbols(parameters)?, constructors: constructors.list()?.collect() })
    }

    /// Takes `(name constructor ...)`, the syntax before SMT-LIB 2.6.
    fn read_old(parameters: Sexp<'a>, body: Sexp<'a>) -> Result<Self, Error> {
        let mut items = body.list()?;
        let name = items.next().ok_or_else(|| body.error("expected (name constructor ...)"))?;
        Ok(Written { name, parameters: symbols(parameters)?, constructors: items.collect() })
    }
}

pub(crate) fn symbols(list: Sexp<'_>) -> Result<Vec<&[u8]>, Error> {
    list.list()?.map(Sexp::symbol).collect()
}

pub(crate) fn declare_one(
    terms: &mut Terms,
    environment: &mut Environment,
    command: Sexp,
) -> Result<(), Error> {
    let [_, name, body] = command.exactly("(declare-datatype name (constructor ...))")?;
    declare(terms, environment, &[Written::read(name, body)?])
}

pub(crate) fn declare_group(
    terms: &mut Terms,
    environment: &mut Environment,
    command: Sexp,
) -> Result<(), Error> {
    let [_, sorts, bodies] = command.exactly("(declare-datatypes ((name arity) ...) (...))")?;
    let datatypes: Result<Vec<_>, Error> = if sorts.list()?.all(|sort| sort.kind() != Kind::List) {
        bodies.list()?.map(|body| Written::read_old(sorts, body)).collect()
    } else if sorts.items().count() == bodies.list()?.count() {
        let read = |(sort, body)| Written::read(Sexp::items(sort).next().unwrap_or(sort), body);
        sorts.items().zip(bodies.items()).map(read).collect()
    } else {
        Err(bodies.error("expected one list of constructors for each sort"))
    };
    declare(terms, environment, &datatypes?)
}

fn declare(terms: &mut Terms, environment: &mut Environment, group: &[Written]) -> Result<(), Error> {
    let Some(first) = group.first() else { return Ok(()) };
    let datatypes = environment
        .sorts
        .completed(&mut terms.sorts, first.name, |names, sorts| define(names, sorts, group))?;
    for (written, datatype) in group.iter().zip(datatypes) {
        for (variant, &constructor) in written.constructors.iter().enumerate() {
            let selectors = constructor.items().skip(1).filter_map(|selector| selector.items().next());
            let selectors = selectors.map(Sexp::content);
            environment.members.add(
                name_of(constructor).content(),
                selectors,
                datatype,
                written.parameters.len(),
                variant,
            );
        }
    }
    Ok(())
}

fn define(names: &mut SortNames, sorts: &mut Sorts, group: &[Written]) -> Result<Vec<Datatype>, Error> {
    let mut datatypes = Vec::new();
    for written in group {
        let datatype = sorts.declare_datatype(&printed(written.name));
        names.define(written.name, written.parameters.len(), SortDefinition::Datatype(datatype))?;
        datatypes.push(datatype);
    }
    for (written, &datatype) in group.iter().zip(&datatypes) {
        let mut variants = Vec::new();
        check_distinct(written.constructors.iter().copied().map(name_of))?;
        check_distinct(
            written.constructors.iter().flat_map(|constructor| constructor.items().skip(1)).map(name_of),
        )?;
        for &constructor in &written.constructors {
            let mut fields = Vec::new();
            for selector in constructor.items().skip(1) {
                let [name, sort] = selector.exactly("(selector sort)")?;
                name.symbol()?;
                fields.push((printed(name), names.template(sorts, sort, &written.parameters)?));
            }
            name_of(constructor).symbol()?;
            variants.push(Variant { name: printed(name_of(constructor)), fields });
        }
        sorts.define_datatype(datatype, variants);
        // An instance shows at once whether the datatype has a value.
        let own = vec![Sort::Bool; written.parameters.len()];
        sorts.instance(datatype, &own).map_err(|stop| written.name.error(stop.to_string()))?;
    }
    Ok(datatypes)
}

fn check_distinct<'a>(mut names: impl Iterator<Item = Sexp<'a>>) -> Result<(), Error> {
    let mut seen = FxHashSet::default();
    let repeated = names.find(|name| !seen.insert(name.content()));
    repeated.map_or(Ok(()), |name| Err(name.error(format!("the datatype already has a `{}`", name.text()))))
}

/// A constructor with no fields may stand without parentheses.
fn name_of(constructor: Sexp) -> Sexp {
    constructor.items().next().unwrap_or(constructor)
}
