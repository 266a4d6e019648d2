//! The sort check of an application, and the coercions that Z3 and cvc5 make between them.

use plait_expand::Misuse;
use plait_term::{Args, ArrayOp, Op, PeerOp, Sort, Term, Terms, words};

use crate::open_sorts::settle;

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
    /// One argument for each slot.
    Slots(&'a [Slot]),
    /// One argument for each slot, and any more for the last.
    Open(&'a [Slot]),
}

/// What one argument of a polymorphic operator must be. A position is that of an earlier argument.
#[derive(Clone, Copy)]
pub(crate) enum Slot {
    Is(Sort),
    Any,
    /// Of a sort that passes the test, which is described for an error message.
    Such(&'static str, fn(&Terms, Sort) -> bool),
    Like(usize),
    IndexOf(usize),
    ElementOf(usize),
}

impl Signature<'_> {
    /// One argument.
    pub const ANY: Signature<'static> = Signature::Slots(&[Slot::Any]);

    /// A quick test, true only if [`Signature::check`] would pass.
    #[inline]
    pub fn plainly_fits(self, terms: &Terms, args: &[Term]) -> bool {
        let all = |args: &[Term], sort: Sort| args.iter().all(|&arg| terms.sort(arg) == sort);
        match self {
            Signature::Fixed(sorts) | Signature::LastOptional(sorts) => {
                sorts.len() == args.len()
                    && args.iter().zip(sorts).all(|(&arg, &sort)| terms.sort(arg) == sort)
            }
            Signature::AtLeast(fewest, sort) => args.len() >= fewest && all(args, sort),
            Signature::Alike => args.len() >= 2 && all(&args[1..], terms.sort(args[0])),
            Signature::Conditional => {
                args.len() == 3 && all(&args[..1], Sort::Bool) && all(&args[2..], terms.sort(args[1]))
            }
            Signature::Slots(_) | Signature::Open(_) => false,
        }
    }

    pub fn check(self, terms: &Terms, args: &[Term]) -> Result<(), Misuse> {
        self.check_count(args.len())?;
        (0..args.len()).try_for_each(|index| self.check_one(terms, args, index))
    }

    fn check_count(self, count: usize) -> Result<(), Misuse> {
        let (fewest, most) = match self {
            Signature::Fixed(sorts) => (sorts.len(), sorts.len()),
            Signature::LastOptional(sorts) => (sorts.len() - 1, sorts.len()),
            Signature::AtLeast(fewest, _) => (fewest, usize::MAX),
            Signature::Alike => (2, usize::MAX),
            Signature::Conditional => (3, 3),
            Signature::Slots(slots) => (slots.len(), slots.len()),
            Signature::Open(slots) => (slots.len(), usize::MAX),
        };
        if (fewest..=most).contains(&count) { Ok(()) } else { Err(wrong_count(fewest, most, count)) }
    }

    #[inline]
    fn check_one(self, terms: &Terms, args: &[Term], index: usize) -> Result<(), Misuse> {
        let found = terms.sort(args[index]);
        let expected = match self.slot(terms, args, index) {
            Slot::Is(sort) if sort != found => terms.sorts.name(sort),
            Slot::Such(description, test) if !test(terms, found) => description.into(),
            _ => return Ok(()),
        };
        let message = format!("argument {} must be {expected}, not {}", index + 1, terms.sorts.name(found));
        // Z3 has more coercions between Booleans and numbers than Plait does.
        let is_number = |sort| matches!(sort, Sort::Bool | Sort::Int | Sort::Real);
        let may_coerce = match self.slot(terms, args, index) {
            Slot::Is(Sort::Bool) => {
                is_number(found)
                    && matches!((self, index), (Signature::Alike, _) | (Signature::Conditional, 1..))
            }
            Slot::Is(expected) => is_number(expected) && is_number(found),
            _ => false,
        };
        // Its regexes, for one, are over any sort of sequences.
        let may_be_overloaded =
            !found.is_core() && !matches!(self, Signature::Alike | Signature::Conditional);
        Err(if may_coerce || may_be_overloaded {
            Misuse::Argument(index, message)
        } else {
            Misuse::Slip(Some(index), message)
        })
    }

    /// With the sort worked out if it follows from the earlier arguments, which have been checked.
    #[inline]
    fn slot(self, terms: &Terms, args: &[Term], index: usize) -> Slot {
        Slot::Is(match self {
            Signature::Fixed(sorts) | Signature::LastOptional(sorts) => sorts[index],
            Signature::AtLeast(_, sort) => sort,
            Signature::Alike => terms.sort(args[0]),
            Signature::Conditional if index == 0 => Sort::Bool,
            Signature::Conditional => terms.sort(args[1]),
            Signature::Slots(slots) | Signature::Open(slots) => match slots[index.min(slots.len() - 1)] {
                Slot::Like(position) => terms.sort(args[position]),
                Slot::IndexOf(position) => terms.sorts.index(terms.sort(args[position])),
                Slot::ElementOf(position) => terms.sorts.element(terms.sort(args[position])),
                slot => return slot,
            },
        })
    }
}

/// The arguments, converted where that makes them fit.
pub(crate) fn coerce(terms: &mut Terms, signature: Signature, args: &[Term]) -> Result<Args, Misuse> {
    signature.check_count(args.len())?;
    let mut args = Args::from_slice(args);
    count_booleans(terms, signature, &mut args);
    if matches!(signature, Signature::Alike | Signature::Conditional) {
        let first = usize::from(matches!(signature, Signature::Conditional));
        for other in first + 1..args.len() {
            args[first] = convert(terms, args[first], terms.sort(args[other]));
        }
    }
    for index in 0..args.len() {
        if let Slot::Is(sort) = signature.slot(terms, &args, index) {
            args[index] = convert(terms, args[index], sort);
        }
        signature.check_one(terms, &args, index)?;
    }
    Ok(args)
}

/// Among numbers, Z3 reads a Boolean as 0 or 1.
fn count_booleans(terms: &mut Terms, signature: Signature, args: &mut [Term]) {
    let is_number = |sort| matches!(sort, Sort::Int | Sort::Real);
    let has_number = args.iter().any(|&arg| is_number(terms.sort(arg)));
    let operands = match signature {
        Signature::AtLeast(_, sort) if is_number(sort) => args,
        Signature::Alike if has_number => args,
        Signature::Conditional if has_number => &mut args[1..],
        _ => return,
    };
    for operand in operands {
        if terms.sort(*operand) == Sort::Bool {
            *operand = terms.ite(*operand, Term::ONE, Term::ZERO);
        }
    }
}

/// The term as one of the sort if it can be read so, and else as it is.
///
/// cvc5 has a character's code where Z3 has the character, and OSTRICH has the string.
pub(crate) fn convert(terms: &mut Terms, term: Term, sort: Sort) -> Term {
    match (terms.sort(term), sort) {
        (Sort::Int, Sort::Real) => terms.to_real(term),
        // To Z3, a set is an array of Booleans.
        (found @ Sort::Array(_), Sort::Array(id))
            if found != sort && terms.sorts.arguments(found) == terms.sorts.arguments(sort) =>
        {
            [found, sort].into_iter().for_each(|sort| terms.sorts.note_use_as_array(sort));
            let empty = terms.app(Op::ArrayOf(id), &[Term::FALSE]);
            terms.app(Op::Array(ArrayOp::Union), &[empty, term])
        }
        (Sort::CHAR, Sort::Int) => as_integer(terms, term),
        (Sort::CHAR, Sort::String) => string_of(terms, term),
        _ => settle(terms, term, sort).unwrap_or(term),
    }
}

pub(crate) fn code_of(terms: &mut Terms, character: Term) -> Term {
    if terms.is_constant(character) { terms.args(character)[0] } else { terms.app(Op::Number, &[character]) }
}

pub(crate) fn string_of(terms: &mut Terms, character: Term) -> Term {
    let code = code_of(terms, character);
    match terms.as_int(code).map(words::from_code) {
        Some(letter) => terms.word(&letter),
        None => terms.app(Op::FromCode, &[code]),
    }
}

/// What cvc5 reads outside a string is any integer, and not only a code.
fn as_integer(terms: &mut Terms, character: Term) -> Term {
    if terms.is_var(character) || terms.is_constant(character) {
        return code_of(terms, character);
    }
    let loose = terms.app(Op::Peer(PeerOp::Code), &[character]);
    let Some([string, position]) = terms.matching(character, Op::Peer(PeerOp::CharAt)) else { return loose };
    let (length, letter) = (terms.len(string), terms.at(string, position));
    let (is_inside, code) = (terms.is_position(position, length), terms.app(Op::ToCode, &[letter]));
    terms.ite(is_inside, code, loose)
}

fn wrong_count(fewest: usize, most: usize, given: usize) -> Misuse {
    let expected = match most {
        usize::MAX => format!("{fewest} or more arguments"),
        _ if fewest < most => format!("{fewest} or {most} arguments"),
        1 => "1 argument".to_owned(),
        _ => format!("{most} arguments"),
    };
    let message = format!("expected {expected}, found {given}");
    // Solvers differ on how few arguments a chain may have.
    if most == usize::MAX { Misuse::Application(message) } else { Misuse::Slip(None, message) }
}
