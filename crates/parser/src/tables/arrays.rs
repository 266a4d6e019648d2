//! Arrays, and the sets of Z3 and of cvc5, which are arrays of Booleans.

use plait_expand::{Built, Misuse};
use plait_term::{ArrayOp, Op, Sort, Term, Terms};

use super::standard::fold;
use crate::operator::Operator;
use crate::signature::Signature::{Open, Slots};
use crate::signature::Slot::{Any, ElementOf, IndexOf, Like, Such};
use crate::signature::{Signature, Slot, coerce};

const ARRAY: Slot = Such("an array", |_, sort| matches!(sort, Sort::Array(_)));
const SET: Slot = Such("a set", is_set);
const SETS: Signature = Open(&[SET, Like(0)]);

pub(super) const ARRAYS: &[Operator] = &[
    Operator::new(&["select"], Slots(&[ARRAY, IndexOf(0)]), |terms, args| {
        Ok(as_array(terms, ArrayOp::Select, args))
    }),
    Operator::new(&["store"], Slots(&[ARRAY, IndexOf(0), ElementOf(0)]), |terms, args| {
        Ok(as_array(terms, ArrayOp::Store, args))
    }),
    Operator::new(&["const"], Slots(&[Any, ARRAY]), |terms, args| {
        let args = coerce(terms, Slots(&[ARRAY, ElementOf(0)]), &[args[1], args[0]]).map_err(at_first)?;
        terms.sorts.note_use_as_array(terms.sort(args[0]));
        Ok(constant(terms, terms.sort(args[0]), args[1]))
    })
    .ascribed(),
];

pub(super) const Z3_SETS: &[Operator] = &[
    Operator::new(&["union"], Open(&[SET]), |terms, args| z3_fold(terms, args, union)),
    Operator::new(&["intersection"], Open(&[SET]), |terms, args| z3_fold(terms, args, intersection)),
    Operator::new(&["setminus"], SETS, |terms, args| z3_fold(terms, args, difference)),
    Operator::new(&["subset"], Slots(&[SET, Like(0)]), |terms, args| z3_fold(terms, args, subset)),
    Operator::new(&["complement"], Slots(&[SET]), |terms, args| {
        Ok(as_array(terms, ArrayOp::Complement, args))
    }),
];

/// With their names from before cvc5 1.0, where Z3 has no other use for them.
pub(super) const CVC5_SETS: &[Operator] = &[
    Operator::new(&["set.empty", "emptyset"], Slots(&[SET]), |terms, args| {
        Ok(empty(terms, terms.sort(args[0])))
    })
    .ascribed(),
    Operator::new(&["set.singleton", "singleton"], Signature::ANY, singleton),
    Operator::new(&["set.insert"], Open(&[Any, Any]), insert),
    Operator::new(&["set.member", "member"], Slots(&[Any, SET]), |terms, args| {
        let args = coerce(terms, Slots(&[SET, IndexOf(0)]), &[args[1], args[0]]).map_err(at_first)?;
        Ok(terms.app(Op::Array(ArrayOp::Select), &args))
    }),
    Operator::new(&["set.union"], SETS, |terms, args| fold(terms, args, union)),
    Operator::new(&["set.inter"], SETS, |terms, args| fold(terms, args, intersection)),
    Operator::new(&["set.minus"], SETS, |terms, args| fold(terms, args, difference)),
    Operator::new(&["set.subset"], Slots(&[SET, Like(0)]), |terms, args| fold(terms, args, subset)),
    Operator::new(&["set.is_empty"], Slots(&[SET]), |terms, args| {
        let empty = empty(terms, terms.sort(args[0]));
        Ok(terms.eq(args[0], empty))
    }),
];

fn is_set(terms: &Terms, sort: Sort) -> bool {
    matches!(sort, Sort::Array(_)) && terms.sorts.element(sort) == Sort::Bool
}

/// For a check that was made with the first two arguments swapped.
fn at_first(misuse: Misuse) -> Misuse {
    Misuse::Argument(0, misuse.to_string().replacen("argument 2", "argument 1", 1))
}

/// Only Z3 applies these operators to a `Set`, and its sets may be infinite.
fn as_array(terms: &mut Terms, op: ArrayOp, args: &[Term]) -> Term {
    terms.sorts.note_use_as_array(terms.sort(args[0]));
    terms.app(Op::Array(op), args)
}

fn z3_fold(terms: &mut Terms, args: &[Term], combine: fn(&mut Terms, Term, Term) -> Term) -> Built {
    let args = &coerce(terms, Signature::AtLeast(1, terms.sort(args[0])), args)?;
    terms.sorts.note_use_as_array(terms.sort(args[0]));
    fold(terms, args, combine)
}

fn constant(terms: &mut Terms, sort: Sort, element: Term) -> Term {
    let Sort::Array(id) = sort else { unreachable!("the signature asks for an array") };
    terms.app(Op::ArrayOf(id), &[element])
}

fn empty(terms: &mut Terms, sort: Sort) -> Term {
    constant(terms, sort, Term::FALSE)
}

fn singleton(terms: &mut Terms, args: &[Term]) -> Built {
    let element = terms.sort(args[0]);
    let sort = terms.sorts.usable(|sorts| sorts.set(element))?;
    let empty = empty(terms, sort);
    insert(terms, &[args[0], empty])
}

/// The set comes last.
fn insert(terms: &mut Terms, args: &[Term]) -> Built {
    let (&set, elements) = args.split_last().expect("the signature asks for two");
    if !is_set(terms, terms.sort(set)) {
        let message = format!("the last argument must be a set, not {}", terms.sorts.name(terms.sort(set)));
        return Err(Misuse::Slip(Some(elements.len()), message));
    }
    let elements = coerce(terms, Signature::AtLeast(1, terms.sorts.index(terms.sort(set))), elements)?;
    Ok(elements
        .iter()
        .fold(set, |set, &element| terms.app(Op::Array(ArrayOp::Store), &[set, element, Term::TRUE])))
}

fn union(terms: &mut Terms, left: Term, right: Term) -> Term {
    terms.app(Op::Array(ArrayOp::Union), &[left, right])
}

fn intersection(terms: &mut Terms, left: Term, right: Term) -> Term {
    terms.app(Op::Array(ArrayOp::Inter), &[left, right])
}

fn difference(terms: &mut Terms, left: Term, right: Term) -> Term {
    let outside = terms.app(Op::Array(ArrayOp::Complement), &[right]);
    intersection(terms, left, outside)
}

fn subset(terms: &mut Terms, left: Term, right: Term) -> Term {
    let common = intersection(terms, left, right);
    terms.eq(common, left)
}
