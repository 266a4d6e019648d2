//! The names that the theories bring: Plait's own operators, and those that it knows only by name.

mod arrays;
mod bits;
mod characters;
mod floats;
mod folding;
mod ostrich;
mod peers;
mod reals;
mod sequences;
mod standard;
mod tuples;

pub(crate) use ostrich::REFERENCE;
pub(crate) use tuples::update;

use plait_expand::{Built, Misuse};
use plait_term::{Args, Sort, Term, Terms};

use crate::open_sorts::placeholder;
use crate::operator::Operator;
use crate::signature::coerce;

/// Every table of operators. To add a theory, add its table.
const TABLES: &[&[Operator]] = &[
    standard::CORE,
    standard::INTEGERS,
    standard::STRINGS,
    standard::REGEXES,
    ostrich::STRINGS,
    ostrich::REGEXES,
    peers::BOOLEANS,
    peers::INTEGERS,
    peers::STRINGS,
    characters::CHARACTERS,
    sequences::SEQUENCES,
    arrays::ARRAYS,
    arrays::Z3_SETS,
    arrays::CVC5_SETS,
    tuples::TUPLES,
    reals::REALS,
    bits::OPERATORS,
    bits::PREDICATES,
    bits::CONVERSIONS,
    floats::LITERALS,
];

pub(crate) fn operators() -> impl Iterator<Item = &'static Operator> {
    TABLES.iter().copied().flatten()
}

/// The operators that have this name, each with its position among their names.
pub(crate) fn overloads(name: &[u8]) -> impl Iterator<Item = (&'static Operator, u8)> {
    operators().filter_map(move |operator| {
        Some((operator, operator.names.iter().position(|known| known.as_bytes() == name)? as u8))
    })
}

/// Applies the first operator of this name that fits, or else the first that fits by coercion. An error is that of the
/// one that accepts the most arguments.
#[cold]
pub(crate) fn call_overloaded(terms: &mut Terms, name: &[u8], sort: Option<Sort>, args: &[Term]) -> Built {
    let mut candidates = Vec::new();
    for (operator, _) in overloads(name) {
        let mut args = Args::from_slice(args);
        if operator.is_ascribed {
            let sort = match sort {
                Some(sort) => sort,
                None if name == b"seq.empty" => {
                    terms.sorts.usable(|sorts| placeholder(sorts).and_then(|any| sorts.seq(any)))?
                }
                None => {
                    return Err(Misuse::Application("its sort is ambiguous; write (as name sort)".into()));
                }
            };
            args.push(terms.default_constant(sort));
        }
        if operator.signature.check(terms, &args).is_ok() {
            return (operator.build)(terms, &args);
        }
        candidates.push((operator, args));
    }
    let mut misuses = Vec::new();
    for (operator, args) in candidates {
        match coerce(terms, operator.signature, &args) {
            Ok(args) => return (operator.build)(terms, &args),
            Err(misuse) => misuses.push(misuse),
        }
    }
    let progress = |misuse: &Misuse| match *misuse {
        Misuse::Argument(index, _) | Misuse::Slip(Some(index), _) => Some(index),
        _ => None,
    };
    Err(misuses
        .into_iter()
        .rev()
        .max_by_key(progress)
        .unwrap_or(Misuse::Application("no such operator".into())))
}

/// Whether an undeclared constant may belong to some solver's theory. Nearly all of those have a dot in their name.
pub(crate) fn may_be_theory_constant(name: &[u8]) -> bool {
    const UNDOTTED: &str = "pi euler bit0 bit1 nil emptyset univset emp mkTuple tuple re_all re_allchar";
    name.contains(&b'.')
        || foreign_theory(name).is_some()
        || UNDOTTED.split(' ').any(|known| known.as_bytes() == name)
}

/// The theory of a function that Plait knows only by name.
pub(crate) fn foreign_theory(name: &[u8]) -> Option<&'static str> {
    let among = |names: &str| names.split(' ').any(|known| known.as_bytes() == name);
    let starts_with = |prefixes: &str| prefixes.split(' ').any(|prefix| name.starts_with(prefix.as_bytes()));
    if among("exp sin cos tan csc sec cot arcsin arccos arctan asin acos atan sinh cosh tanh sqrt real.pi") {
        Some("transcendental functions")
    } else if among("as-array map default") {
        Some("higher-order arrays")
    } else if starts_with("set. bag. rel. table.") {
        Some("cardinalities, bags and relations")
    } else if among("lambda") {
        Some("lambda terms")
    } else if starts_with("fp. to_fp") {
        Some("floating point")
    } else if starts_with("seq.map seq.fold") {
        Some("higher-order operators on sequences")
    } else {
        None
    }
}
