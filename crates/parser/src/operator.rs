//! What an operator table is made of, and the sort check of an application.
//!
//! The indices of `((_ f i j) x)` become integer arguments after the others, as if it were `(f x i j)`.

use plait_term::{Sort, Term, Terms};

use crate::{Misuse, ostrich, standard};

/// Every table of operators. To add a theory, add its table.
const TABLES: &[&[Operator]] = &[
    standard::CORE,
    standard::INTEGERS,
    standard::STRINGS,
    standard::REGEXES,
    ostrich::STRINGS,
    ostrich::REGEXES,
];

/// Makes the term from arguments that fit the signature.
pub(crate) type Build = fn(&mut Terms, &[Term]) -> Result<Term, Misuse>;

pub(crate) struct Operator {
    /// The standard name, then other spellings.
    pub names: &'static [&'static str],
    pub signature: Signature<'static>,
    /// How many of the last arguments may be written as indices.
    pub indices: usize,
    /// Whether it reads the syntax of its regexes, and so needs RegLan constants spelt out.
    pub syntactic: bool,
    pub build: Build,
}

impl Operator {
    pub const fn new(
        names: &'static [&'static str],
        signature: Signature<'static>,
        build: Build,
    ) -> Operator {
        Operator { names, signature, indices: 0, syntactic: false, build }
    }

    pub const fn indexed(self, indices: usize) -> Operator {
        Operator { indices, ..self }
    }

    pub const fn syntactic(self) -> Operator {
        Operator { syntactic: true, ..self }
    }

    pub fn all() -> impl Iterator<Item = &'static Operator> {
        TABLES.iter().copied().flatten()
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Signature<'a> {
    Fixed(&'a [Sort]),
    /// The last argument may be left out.
    LastOptional(&'a [Sort]),
    /// At least this many arguments, all of this sort.
    AtLeast(usize, Sort),
    /// Two or more arguments of any one sort.
    Alike,
    /// A condition and two arguments of any one sort.
    Conditional,
}

impl Signature<'_> {
    pub fn check(self, terms: &Terms, args: &[Term]) -> Result<(), Misuse> {
        let (fewest, most) = match self {
            Signature::Fixed(sorts) => (sorts.len(), sorts.len()),
            Signature::LastOptional(sorts) => (sorts.len() - 1, sorts.len()),
            Signature::AtLeast(fewest, _) => (fewest, usize::MAX),
            Signature::Alike => (2, usize::MAX),
            Signature::Conditional => (3, 3),
        };
        if !(fewest..=most).contains(&args.len()) {
            return Err(wrong_count(fewest, most, args.len()));
        }
        for (index, &arg) in args.iter().enumerate() {
            let expected = match self {
                Signature::Fixed(sorts) | Signature::LastOptional(sorts) => sorts[index],
                Signature::AtLeast(_, sort) => sort,
                Signature::Alike => terms.sort(args[0]),
                Signature::Conditional if index == 0 => Sort::Bool,
                Signature::Conditional => terms.sort(args[1]),
            };
            if terms.sort(arg) != expected {
                let message = format!("argument {} must be {expected}, not {}", index + 1, terms.sort(arg));
                return Err(Misuse::Argument(index, message));
            }
        }
        Ok(())
    }
}

fn wrong_count(fewest: usize, most: usize, given: usize) -> Misuse {
    let expected = match most {
        usize::MAX => format!("{fewest} or more arguments"),
        _ if fewest < most => format!("{fewest} or {most} arguments"),
        1 => "1 argument".to_owned(),
        _ => format!("{most} arguments"),
    };
    Misuse::Application(format!("expected {expected}, found {given}"))
}

/// The theory of a function that Plait knows only by name.
pub(crate) fn foreign_theory(name: &[u8]) -> Option<&'static str> {
    const BIT_VECTORS: &str = "concat extract repeat zero_extend sign_extend rotate_left rotate_right \
        int2bv nat2bv int_to_bv ubv_to_int sbv_to_int";
    let among = |names: &str| names.split(' ').any(|known| known.as_bytes() == name);
    let starts_with = |prefixes: &str| prefixes.split(' ').any(|prefix| name.starts_with(prefix.as_bytes()));
    if among("/ to_real to_int is_int") {
        Some("real arithmetic")
    } else if among("^ **") {
        Some("exponentiation")
    } else if among("select store const") {
        Some("arrays")
    } else if among("match is") {
        Some("datatypes")
    } else if among("lambda") {
        Some("lambda terms")
    } else if starts_with("bv") || among(BIT_VECTORS) {
        Some("bit-vectors")
    } else if starts_with("fp. to_fp round") || among("fp +oo -oo +zero -zero NaN RNE RNA RTP RTN RTZ") {
        Some("floating point")
    } else if starts_with("seq.") {
        Some("sequences")
    } else {
        None
    }
}
