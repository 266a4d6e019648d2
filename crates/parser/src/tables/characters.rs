//! Z3's sort of characters. Each operator works on their codes.

use plait_automata::{Char, MAX_CHAR};
use plait_expand::{Built, Misuse};
use plait_term::{BitsOp, Op, Sort, SortId, Term, Terms};

use crate::operator::Operator;
use crate::signature::Signature::Fixed;
use crate::signature::code_of;

/// Of a character as a bit-vector.
const WIDTH: u32 = 18;

pub(super) const CHARACTERS: &[Operator] = &[
    Operator::new(&["Char"], Fixed(&[Sort::Int]), literal).indexed(1),
    Operator::new(&["char.to_int"], Fixed(&[Sort::CHAR]), |terms, args| Ok(code_of(terms, args[0]))),
    Operator::new(&["char.<="], Fixed(&[Sort::CHAR, Sort::CHAR]), |terms, args| {
        let codes = [code_of(terms, args[0]), code_of(terms, args[1])];
        Ok(terms.le(codes[0], codes[1]))
    }),
    Operator::new(&["char.is_digit"], Fixed(&[Sort::CHAR]), |terms, args| {
        let (zero, code, nine) = (terms.int(b'0'), code_of(terms, args[0]), terms.int(b'9'));
        let bounds = [terms.le(zero, code), terms.le(code, nine)];
        Ok(terms.and(&bounds))
    }),
    Operator::new(&["char.to_bv"], Fixed(&[Sort::CHAR]), |terms, args| {
        let args = [code_of(terms, args[0]), terms.int(WIDTH)];
        Ok(terms.app(Op::Bits(BitsOp::FromInt), &args))
    }),
    Operator::new(&["char.from_bv"], Fixed(&[Sort::BitVec(WIDTH)]), from_bits),
];

fn literal(terms: &mut Terms, args: &[Term]) -> Built {
    match terms.as_int(args[0]).map(Char::try_from) {
        Some(Ok(code @ ..=MAX_CHAR)) => Ok(terms.element(SortId::CHAR, &code.into())),
        _ => Err(Misuse::Application("the index must be from 0 to 196607".into())),
    }
}

/// Z3 gives no one meaning to a vector past the last character.
fn from_bits(terms: &mut Terms, args: &[Term]) -> Built {
    let (code, last) = (terms.app(Op::Bits(BitsOp::ToInt), args), terms.int(MAX_CHAR));
    let (is_code, character) = (terms.le(code, last), terms.app(Op::Element(SortId::CHAR), &[code]));
    let beyond = terms.opaque("char.from_bv past the last character", Sort::CHAR, args);
    Ok(terms.ite(is_code, character, beyond))
}
