//! The list of theories, and which of them a term belongs to.

use plait_term::{Op, PeerOp, Sort, Term, Terms};

use crate::arrays::Arrays;
use crate::bits::Bits;
use crate::datatypes::Datatypes;
use crate::functions::Functions;
use crate::operators::Operators;
use crate::products::Products;
use crate::quantifiers::Quantifiers;
use crate::reals::Reals;
use crate::recursion::Recursion;
use crate::scalars::Scalars;
use crate::sequences::Sequences;
use crate::theory::Theory;

/// A position in [`theories`].
#[derive(Clone, Copy)]
pub(crate) enum Owner {
    Scalars,
    Reals,
    Bits,
    Functions,
    Datatypes,
    Arrays,
    Sequences,
    Operators,
    Products,
    Recursion,
    Quantifiers,
}

/// In the order in which they look at a model: those that can go on for ever come last.
pub(crate) fn theories() -> Vec<Box<dyn Theory>> {
    fn new<T: Theory + Default + 'static>() -> Box<dyn Theory> {
        Box::new(T::default())
    }
    vec![
        new::<Scalars>(),
        new::<Reals>(),
        new::<Bits>(),
        new::<Functions>(),
        new::<Datatypes>(),
        new::<Arrays>(),
        new::<Sequences>(),
        new::<Operators>(),
        new::<Products>(),
        new::<Recursion>(),
        new::<Quantifiers>(),
    ]
}

/// Of a term outside the core language whose arguments are normal forms. `None` for a regex that holds a pattern
/// which is not regular: that stands, and the operator that uses it has an owner.
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn owner(terms: &Terms, term: Term) -> Option<Owner> {
    use Op::*;
    Some(match terms.op(term) {
        Var(_) | Ite => return of_sort(terms.sort(term)),
        Eq => of_sort(terms.sort(terms.args(term)[0])).unwrap_or(Owner::Operators),
        Call(function) if terms.recursive(function).is_some() => Owner::Recursion,
        Call(_) | Opaque(_) | Deferred(_) => Owner::Functions,
        Mul | Div | Mod | Peer(PeerOp::Power) => Owner::Products,
        Forall(_) | Trigger => Owner::Quantifiers,
        Peer(_) | InRe | Apply(_) => Owner::Operators,
        Real(_) => Owner::Reals,
        Bits(_) => Owner::Bits,
        Element(_) | Number => Owner::Scalars,
        Construct(_) | Test(_) | Field(_) => Owner::Datatypes,
        ArrayOf(_) | Array(_) => Owner::Arrays,
        SeqOf(_) | Seq(_) => Owner::Sequences,
        Pattern(_) | ReConcat | ReUnion | ReInter | ReComp | ReLoop => return None,
        Bool(_) | Int(_) | Str(_) | Lang(_) | Not | And | Or | Le | Add | Concat | Len | Substr | IndexOf
        | Contains | PrefixOf | SuffixOf | StrLt | ToInt | FromInt | ToCode | FromCode | ToRe | ReRange => {
            unreachable!("on normal forms, it is in the core language")
        }
    })
}

fn of_sort(sort: Sort) -> Option<Owner> {
    Some(match sort {
        Sort::Bool | Sort::Int | Sort::String | Sort::RegLan => return None,
        Sort::Real => Owner::Reals,
        Sort::BitVec(_) => Owner::Bits,
        Sort::Scalar(_) => Owner::Scalars,
        Sort::Datatype(_) => Owner::Datatypes,
        Sort::Array(_) => Owner::Arrays,
        Sort::Seq(_) => Owner::Sequences,
    })
}
