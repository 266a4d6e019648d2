//! Sort expressions, and the sorts that a script has declared or defined.

use std::sync::Arc;

use indexmap::IndexMap;
use plait_budget::{Stop, Ticked, deeper};
use plait_term::{Datatype, Scalar, Sort, Sorts};
use rustc_hash::FxBuildHasher;

use crate::error::Error;
use crate::print;
use crate::sexp::{Kind, Sexp};

const BASIC: [(&str, Sort); 7] = [
    ("Bool", Sort::Bool),
    ("Int", Sort::Int),
    ("String", Sort::String),
    ("RegLan", Sort::RegLan),
    ("Real", Sort::Real),
    ("Unicode", Sort::CHAR),
    ("Char", Sort::CHAR),
];
/// Their constants get a value in a model, and nothing can be said of them.
const FOREIGN: &str = "Bag Relation Table Nullable FiniteField ->";

pub(crate) const WIDEST_BIT_VECTOR: u32 = 1 << 20;
const WIDEST_FLOAT: u32 = 1 << 12;

#[derive(Clone)]
pub(crate) enum SortDefinition {
    /// A sort with parameters.
    Alias(Sort),
    Declared,
    Datatype(Datatype),
}

/// Each with the number of its parameters, in the order of declaration, so that leaving a scope is a truncation.
type Definitions = IndexMap<Box<[u8]>, (usize, SortDefinition), FxBuildHasher>;

#[derive(Default)]
pub(crate) struct SortNames {
    current: Definitions,
    retired: Definitions,
}

impl SortNames {
    pub fn count(&self) -> usize {
        self.current.len()
    }

    pub fn is_empty(&self) -> bool {
        self.current.is_empty() && self.retired.is_empty()
    }

    pub fn truncate(&mut self, count: usize) {
        self.current.truncate(count);
    }

    pub fn retire(&mut self) {
        self.retired.extend(self.current.drain(..));
    }

    pub fn define(&mut self, name: Sexp, parameters: usize, definition: SortDefinition) -> Result<(), Error> {
        let symbol = name.symbol()?;
        // A script for a logic without reals or characters may have a sort of such a name.
        if basic(symbol).is_some_and(Sort::is_core) || self.current.contains_key(symbol) {
            return Err(name.error(format!("the sort `{}` is already declared", name.text())));
        }
        self.current.insert(symbol.into(), (parameters, definition));
        Ok(())
    }

    /// A sort that is ready for use.
    pub fn resolve(&mut self, sorts: &mut Sorts, sexp: Sexp) -> Result<Sort, Error> {
        match sexp.as_symbol().and_then(basic) {
            Some(sort) if sort.is_core() => Ok(sort),
            _ => self.completed(sorts, sexp, |names, sorts| names.template(sorts, sexp, &[])),
        }
    }

    /// Runs `work`, and then makes its sorts usable. After an error they are gone.
    pub fn completed<T>(
        &mut self,
        sorts: &mut Sorts,
        place: Sexp,
        work: impl FnOnce(&mut Self, &mut Sorts) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mark = sorts.mark();
        let result =
            work(self, sorts).and_then(|result| sorts.complete().map(|()| result).map_err(limit(place)));
        result.inspect_err(|_| sorts.restore(mark))
    }

    /// A sort that may mention these parameters, and datatypes that have no constructors yet.
    pub fn template(&mut self, sorts: &mut Sorts, sexp: Sexp, parameters: &[&[u8]]) -> Result<Sort, Error> {
        let mut items = sexp.items().peekable();
        let is_indexed = items.next_if(|item| item.is_word("_")).is_some();
        let head = if sexp.kind() == Kind::List { items.next().unwrap_or(sexp) } else { sexp };
        let name = head.as_symbol().ok_or_else(|| head.error("expected a sort"))?;
        if is_indexed {
            return indexed(sorts, sexp, head, &items.collect::<Vec<_>>());
        } else if let Some(position) = parameters.iter().position(|&parameter| parameter == name) {
            return sorts.scalar(Scalar::Parameter(position), &[]).map_err(limit(sexp));
        }
        let arguments = items.map(|item| deeper(|| self.template(sorts, item, parameters)));
        let arguments: Vec<Sort> = arguments.collect::<Result<_, _>>()?;
        let Some((count, definition)) = self.current.get(name).or_else(|| self.retired.get(name)) else {
            return self.built_in(sorts, head, &arguments)?.map_err(limit(sexp));
        };
        // Before SMT-LIB 2.6, a datatype in its own declaration stands for its instance at the parameters.
        let arguments = match definition {
            SortDefinition::Datatype(_) if arguments.is_empty() && *count == parameters.len() => {
                let own = (0..*count).map(|position| sorts.scalar(Scalar::Parameter(position), &[]));
                own.collect::<Ticked<_>>().map_err(limit(sexp))?
            }
            _ if arguments.len() != *count => return Err(wrong_count(head, *count)),
            _ => arguments,
        };
        match *definition {
            SortDefinition::Alias(body) => sorts.substitute(body, &arguments),
            SortDefinition::Declared => sorts.scalar(Scalar::Declared(printed(head)), &arguments),
            SortDefinition::Datatype(datatype) => sorts.instance(datatype, &arguments),
        }
        .map_err(limit(sexp))
    }

    fn built_in(&self, sorts: &mut Sorts, head: Sexp, arguments: &[Sort]) -> Result<Ticked<Sort>, Error> {
        let name = head.content();
        Ok(match (name, arguments, basic(name)) {
            (_, [], Some(sort)) => Ok(sort),
            (_, _, Some(_)) => return Err(wrong_count(head, 0)),
            (b"RegEx", [Sort::String], _) => Ok(Sort::RegLan),
            (b"Seq", &[element], _) => sorts.seq(element),
            (b"Array", &[index, element], _) => sorts.array(index, element),
            (b"Set", &[element], _) => sorts.set(element),
            (b"Tuple" | b"UnitTuple", _, _) => sorts.tuple(arguments),
            (b"RoundingMode", [], _) => sorts.scalar(Scalar::RoundingMode, &[]),
            (b"Float16", [], _) => sorts.scalar(Scalar::Float(5, 11), &[]),
            (b"Float32", [], _) => sorts.scalar(Scalar::Float(8, 24), &[]),
            (b"Float64", [], _) => sorts.scalar(Scalar::Float(11, 53), &[]),
            (b"Float128", [], _) => sorts.scalar(Scalar::Float(15, 113), &[]),
            // Z3 has arrays with several indices, and regexes over any sequence.
            (b"Array", [_, _, _, ..], _) | (b"RegEx", [_], _) => {
                sorts.scalar(Scalar::Foreign(printed(head)), arguments)
            }
            (b"Array", ..) => return Err(wrong_count(head, 2)),
            (b"Seq" | b"Set" | b"RegEx", ..) => return Err(wrong_count(head, 1)),
            _ if is_foreign(name) => sorts.scalar(Scalar::Foreign(printed(head)), arguments),
            _ => {
                let defined = self.current.keys().map(|known| &**known);
                let known = BASIC.iter().map(|(known, _)| known.as_bytes()).chain(defined);
                return Err(head.error(format!("unknown sort `{}`", head.text())).suggesting(name, known));
            }
        })
    }
}

pub(crate) fn bit_width(place: Sexp, width: usize) -> Result<u32, Error> {
    match u32::try_from(width) {
        Ok(0) => Err(place.error("a bit-vector has at least one bit").slip()),
        Ok(width @ ..=WIDEST_BIT_VECTOR) => Ok(width),
        _ => Err(place.error(format!("a bit-vector of more than {WIDEST_BIT_VECTOR} bits")).unsupported()),
    }
}

/// The sort of the floats with these widths of the exponent and the significand.
pub(crate) fn float(sorts: &mut Sorts, exponent: u32, significand: u32) -> Ticked<Sort> {
    if !(2..=WIDEST_FLOAT).contains(&exponent) || !(2..=WIDEST_FLOAT).contains(&significand) {
        return Err(Stop::Limit("a float with a width that is not from 2 to 4096"));
    }
    sorts.scalar(Scalar::Float(exponent, significand), &[])
}

fn indexed(sorts: &mut Sorts, sexp: Sexp, head: Sexp, indices: &[Sexp]) -> Result<Sort, Error> {
    match (head.content(), indices) {
        (b"BitVec", [width]) => bit_width(sexp, width.small_numeral()?).map(Sort::BitVec),
        (b"FloatingPoint", [exponent, significand]) => {
            float(sorts, exponent.small_numeral()?, significand.small_numeral()?).map_err(limit(sexp))
        }
        (name, _) if is_foreign(name) => {
            sorts.scalar(Scalar::Foreign(sexp.to_line().into()), &[]).map_err(limit(sexp))
        }
        _ => Err(head.error(format!("unknown sort `{}`", sexp.to_line()))),
    }
}

fn basic(name: &[u8]) -> Option<Sort> {
    BASIC.iter().find(|(known, _)| known.as_bytes() == name).map(|&(_, sort)| sort)
}

fn is_foreign(name: &[u8]) -> bool {
    FOREIGN.split(' ').any(|foreign| foreign.as_bytes() == name)
}

pub(crate) fn printed(name: Sexp) -> Arc<str> {
    print::symbol(&name.text()).into()
}

fn limit(place: Sexp) -> impl Fn(Stop) -> Error {
    move |stop| place.error(stop.to_string()).unsupported()
}

fn wrong_count(head: Sexp, expected: usize) -> Error {
    let arguments = match expected {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{expected} arguments"),
    };
    head.error(format!("the sort {} takes {arguments}", head.text()))
}
