//! Terms whose sort their own text leaves open, such as `nil` or `seq.empty`. As in Z3, their place settles it.

use plait_budget::{Ticked, deeper};
use plait_term::{Args, Op, Scalar, Sort, Sorts, Term, Terms};
use rustc_hash::FxHashMap;

/// Stands for any sort.
pub(crate) fn placeholder(sorts: &mut Sorts) -> Ticked<Sort> {
    sorts.scalar(Scalar::Parameter(0), &[])
}

/// Whether a sort is a better guess than another, which is open.
pub(crate) fn says_more(sorts: &Sorts, sort: Sort, other: Sort) -> bool {
    let is_deeper = || {
        sorts
            .arguments(sort)
            .iter()
            .zip(sorts.arguments(other))
            .any(|(&inner, &other)| says_more(sorts, inner, other))
    };
    if is_placeholder(sorts, other) { sort != other } else { is_deeper() }
}

fn is_placeholder(sorts: &Sorts, sort: Sort) -> bool {
    matches!(sorts.as_scalar(sort), Some(Scalar::Parameter(_)))
}

fn is_open(sorts: &Sorts, sort: Sort) -> bool {
    is_placeholder(sorts, sort) || sorts.arguments(sort).iter().any(|&inner| is_open(sorts, inner))
}

/// The term at this sort, if it is made of constructors that have it.
pub(crate) fn settle(terms: &mut Terms, term: Term, sort: Sort) -> Option<Term> {
    settle_shared(terms, term, sort, &mut FxHashMap::default())
}

fn settle_shared(
    terms: &mut Terms,
    term: Term,
    sort: Sort,
    known: &mut FxHashMap<(Term, Sort), Term>,
) -> Option<Term> {
    let found = terms.sort(term);
    if found == sort {
        return Some(term);
    } else if !is_open(&terms.sorts, found) {
        return None;
    } else if let Some(&settled) = known.get(&(term, sort)) {
        return Some(settled);
    }
    match (terms.op(term), sort) {
        (Op::SeqOf(_), Sort::Seq(_) | Sort::String) if terms.args(term).is_empty() => {
            Some(terms.default_constant(sort))
        }
        (Op::Construct(old), _) if terms.sorts.as_datatype(found) == terms.sorts.as_datatype(sort) => {
            let new = terms.sorts.constructors(sort).nth(terms.sorts.constructor_position(old))?;
            let mut fields = Args::new();
            for (selector, field) in terms.sorts.selectors(new).zip(terms.copy_args(term)) {
                fields.push(deeper(|| settle_shared(terms, field, terms.sorts.field_sort(selector), known))?);
            }
            Some(*known.entry((term, sort)).or_insert(terms.app(Op::Construct(new), &fields)))
        }
        _ => None,
    }
}
