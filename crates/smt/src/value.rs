//! Values as the library's user sees them.

use std::fmt;

use dashu_int::IBig;
use plait_budget::Ticked;
use plait_parser::print;
use plait_term::{Op, Sort, SortId, Terms};

use crate::{AnySort, Ratio};

/// A value that is nested deeper comes as text, so that nothing recurses far on it.
const DEEPEST: usize = 256;
/// So does one with more parts, which may be exponentially many.
const MOST_PARTS: usize = 1 << 20;

/// The value of a term in a model. It displays as an SMT-LIB term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// Of sort `Bool`.
    Bool(bool),
    /// Of sort `Int`.
    Int(IBig),
    /// Of sort `String`, as code points. They may be surrogates, which Rust's strings cannot hold.
    String(Vec<u32>),
    /// Of sort `RegLan`, as an SMT-LIB term.
    Regex(String),
    /// Of sort `Real`.
    Real(Ratio),
    /// A character, as its code point.
    Char(u32),
    /// A bit-vector.
    BitVec {
        /// Unsigned.
        value: IBig,
        /// In bits.
        width: u32,
    },
    /// Of a datatype.
    Datatype {
        /// The datatype.
        sort: AnySort,
        /// Its name.
        constructor: String,
        /// In the order of their declaration.
        fields: Vec<Value>,
    },
    /// An array or a set.
    Array {
        /// The sort of the array.
        sort: AnySort,
        /// The element at each index that has no entry.
        default: Box<Value>,
        /// Indices and their elements.
        entries: Vec<(Value, Value)>,
    },
    /// A sequence.
    Seq {
        /// The sort of the sequence.
        sort: AnySort,
        /// In order.
        elements: Vec<Value>,
    },
    /// As an SMT-LIB term: an element of a declared sort, a float, or a value that is nested more than 256 deep or has
    /// more than a million parts.
    Other(String),
}

impl Value {
    /// A string without surrogates, as Rust text.
    pub fn to_text(&self) -> Option<String> {
        let Value::String(word) = self else { return None };
        word.iter().copied().map(char::from_u32).collect()
    }

    pub(crate) fn of(terms: &mut Terms, value: &plait_term::Value) -> Ticked<Value> {
        let taken_apart = Unpacker { terms, parts_left: MOST_PARTS }.value(value, 0)?;
        taken_apart.map_or_else(|| print::value(terms, value).map(Value::Other), Ok)
    }
}

struct Unpacker<'t> {
    terms: &'t mut Terms,
    parts_left: usize,
}

impl Unpacker<'_> {
    /// `None` past the limits.
    fn value(&mut self, value: &plait_term::Value, depth: usize) -> Ticked<Option<Value>> {
        Ok(Some(match value {
            _ if depth > DEEPEST || self.parts_left == 0 => return Ok(None),
            plait_term::Value::Bool(value) => Value::Bool(*value),
            plait_term::Value::Int(value) => Value::Int(value.clone()),
            plait_term::Value::Str(word) => Value::String(word.to_vec()),
            plait_term::Value::Lang(_) => Value::Regex(print::value(self.terms, value)?),
            plait_term::Value::Other(constant) => return self.constant(*constant, depth),
        }))
    }

    fn constant(&mut self, constant: plait_term::Term, depth: usize) -> Ticked<Option<Value>> {
        let mut parts = Vec::new();
        for part in self.terms.copy_args(constant) {
            self.parts_left = self.parts_left.saturating_sub(1);
            let part = self.terms.as_value(part).expect("the parts of a constant are constants");
            let Some(part) = self.value(&part, depth + 1)? else { return Ok(None) };
            parts.push(part);
        }
        let terms = &mut *self.terms;
        let sort = AnySort::of(&terms.sorts, terms.sort(constant));
        Ok(Some(match (terms.op(constant), terms.sort(constant), &parts[..]) {
            (_, Sort::BitVec(width), [Value::Int(value), _]) => Value::BitVec { value: value.clone(), width },
            (_, Sort::Real, _) => Value::Real(Ratio(terms.as_real(constant).expect("it is a constant"))),
            (Op::Element(SortId::CHAR), _, [Value::Int(code)]) => {
                Value::Char(code.try_into().expect("it is in range"))
            }
            (Op::Construct(constructor), ..) => {
                let constructor = print::unquoted(&terms.sorts.variant(constructor).name).into();
                Value::Datatype { sort, constructor, fields: parts }
            }
            (Op::ArrayOf(_), _, [default, entries @ ..]) => {
                let entries = entries.chunks(2).map(|entry| (entry[0].clone(), entry[1].clone())).collect();
                Value::Array { sort, default: Box::new(default.clone()), entries }
            }
            (Op::SeqOf(_), ..) => Value::Seq { sort, elements: parts },
            _ => Value::Other(print::term(terms, constant)?),
        }))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(value) => value.fmt(formatter),
            Value::Int(value) => formatter.write_str(&print::integer(value)),
            Value::String(word) => formatter.write_str(&print::string(word)),
            Value::Regex(text) | Value::Other(text) => formatter.write_str(text),
            Value::Real(value) => formatter.write_str(&print::real(&value.0)),
            Value::Char(code) => write!(formatter, "(_ Char {code})"),
            Value::BitVec { value, width } => formatter.write_str(&print::bits(value, *width)),
            Value::Datatype { sort, constructor, fields } => {
                let name = print::symbol(constructor);
                let is_ambiguous = matches!(sort, AnySort::Named(name, arguments) if !arguments.is_empty() && name != "Tuple");
                let head = if is_ambiguous { format!("(as {name} {sort})") } else { name.into() };
                write_application(formatter, &head, fields.iter().map(Value::to_string))
            }
            Value::Array { sort, default, entries } => {
                write!(formatter, "{}((as const {sort}) {default})", "(store ".repeat(entries.len()))?;
                entries.iter().try_for_each(|(index, element)| write!(formatter, " {index} {element})"))
            }
            Value::Seq { sort, elements } => match &elements[..] {
                [] => write!(formatter, "(as seq.empty {sort})"),
                [only] => write!(formatter, "(seq.unit {only})"),
                _ => write_application(
                    formatter,
                    "seq.++",
                    elements.iter().map(|element| format!("(seq.unit {element})")),
                ),
            },
        }
    }
}

fn write_application(
    formatter: &mut fmt::Formatter<'_>,
    head: &str,
    arguments: impl Iterator<Item = String>,
) -> fmt::Result {
    match arguments.collect::<Vec<_>>().join(" ").as_str() {
        "" => formatter.write_str(head),
        arguments => write!(formatter, "({head} {arguments})"),
    }
}
