//! Declared sorts, characters and floats: a value is its number, so all goes exactly to the integers.

use plait_budget::Ticked;
use plait_rules::table::theories::NUMBER_SCALARS;
use plait_term::{Op, Scalar, Sort, Term, TermSet, Terms};

use crate::ledger::Ledger;
use crate::theory::Theory;

/// The normal form is an [`Op::Element`] of a number that is in range.
#[derive(Default)]
pub(crate) struct Scalars {
    normal: TermSet,
}

impl Theory for Scalars {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        if terms.is_constant(term) || self.normal.contains(&term) {
            return Ok(term);
        }
        NUMBER_SCALARS.require()?;
        let (args, sort) = (terms.copy_args(term), terms.sort(term));
        let number_of = |terms: &Terms, at: usize| terms.args(args[at])[0];
        let size = terms.sorts.as_scalar(sort).and_then(Scalar::size).map(|size| terms.int(size));
        let number = match terms.op(term) {
            Op::Number => return Ok(number_of(terms, 0)),
            Op::Eq => return Ok(terms.eq(number_of(terms, 0), number_of(terms, 1))),
            Op::Ite => terms.ite(args[0], number_of(terms, 1), number_of(terms, 2)),
            Op::Element(_) => match size {
                Some(size) => terms.app(Op::Mod, &[args[0], size]),
                None => terms.abs(args[0]),
            },
            _ => {
                let number = terms.variable("number", Sort::Int);
                ledger.assume(terms.le(Term::ZERO, number));
                size.into_iter().for_each(|size| ledger.assume(terms.lt(number, size)));
                number
            }
        };
        let Sort::Scalar(id) = sort else { unreachable!("the other operators have returned") };
        let element = terms.app(Op::Element(id), &[number]);
        self.normal.insert(element);
        Ok(element)
    }
}
