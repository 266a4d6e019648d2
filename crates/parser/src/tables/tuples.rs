//! cvc5's tuples, and its updater of a field.

use plait_expand::{Built, Misuse};
use plait_term::{Args, Op, Selector, Sort, Term, Terms};

use crate::operator::Operator;
use crate::signature::Signature::{self, Open, Slots};
use crate::signature::Slot::{Any, Is, Such};
use crate::signature::{Slot, coerce};

const TUPLE: Slot = Such("a tuple", |terms, sort| terms.sorts.is_tuple(sort));

pub(super) const TUPLES: &[Operator] = &[
    Operator::new(&["tuple.unit"], Signature::Fixed(&[]), tuple),
    Operator::new(&["tuple", "mkTuple"], Open(&[Any]), tuple),
    Operator::new(&["tuple.select", "tupSel"], Slots(&[TUPLE, Is(Sort::Int)]), |terms, args| {
        component(terms, args[0], args[1])
    })
    .indexed(1),
    Operator::new(&["tuple.update"], Slots(&[TUPLE, Any, Is(Sort::Int)]), |terms, args| {
        update(terms, selector(terms, args[0], args[2])?, args[0], args[1])
    })
    .indexed(1),
    Operator::new(&["tuple.project"], Slots(&[TUPLE]), |terms, _| tuple(terms, &[])),
    Operator::new(&["tuple.project"], Open(&[TUPLE, Is(Sort::Int)]), |terms, args| {
        let components = args[1..].iter().map(|&index| component(terms, args[0], index));
        let components: Args = components.collect::<Result<_, _>>()?;
        tuple(terms, &components)
    })
    .indexed(usize::MAX),
];

fn tuple(terms: &mut Terms, args: &[Term]) -> Built {
    let components: Vec<Sort> = args.iter().map(|&arg| terms.sort(arg)).collect();
    let sort = terms.sorts.usable(|sorts| sorts.tuple(&components))?;
    Ok(terms.app(Op::Construct(terms.sorts.base(sort)), args))
}

fn selector(terms: &Terms, tuple: Term, index: Term) -> Result<Selector, Misuse> {
    let mut selectors = terms.sorts.selectors(terms.sorts.base(terms.sort(tuple)));
    let selector = terms.as_i64(index).and_then(|index| selectors.nth(index.try_into().ok()?));
    selector.ok_or_else(|| Misuse::Slip(None, "the tuple has no such component".into()))
}

fn component(terms: &mut Terms, tuple: Term, index: Term) -> Built {
    Ok(terms.app(Op::Field(selector(terms, tuple, index)?), &[tuple]))
}

/// The record with a new value in one field, or as it is if it has another constructor.
pub(crate) fn update(terms: &mut Terms, selector: Selector, record: Term, value: Term) -> Built {
    let value = coerce(
        terms,
        Signature::Fixed(&[terms.sort(record), terms.sorts.field_sort(selector)]),
        &[record, value],
    )?[1];
    let (constructor, _) = terms.sorts.owner(selector);
    let selectors = terms.sorts.selectors(constructor);
    let field = |other| if other == selector { value } else { terms.app(Op::Field(other), &[record]) };
    let fields: Args = selectors.map(field).collect();
    let (has_field, updated) =
        (terms.app(Op::Test(constructor), &[record]), terms.app(Op::Construct(constructor), &fields));
    Ok(terms.ite(has_field, updated, record))
}
