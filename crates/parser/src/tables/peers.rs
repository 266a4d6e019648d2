//! The operators of Z3 and cvc5 on Booleans, integers and strings. Those that the standard's can spell are spelt so.

use dashu_int::IBig;
use plait_expand::{Built, Misuse};
use plait_term::Sort::{Bool, Int, RegLan, String as Str};
use plait_term::{Args, BitsOp, Function, Op, PeerOp, Sort, Term, Terms};

use super::standard::{chain, fold};
use crate::operator::{Operator, WEIGHTS, direct};
use crate::signature::Signature::{AtLeast, Fixed, Open, Slots};
use crate::signature::Slot::{Any, Is, Such};
use crate::signature::{Signature, Slot};

/// Formulas, and then the indices.
const COUNTED: Signature = Open(&[Is(Bool), Any]);
const VECTOR: Slot = Such("a bit-vector", |_, sort| matches!(sort, Sort::BitVec(_)));

pub(super) const BOOLEANS: &[Operator] = &[
    Operator::new(&["iff"], AtLeast(2, Bool), |terms, args| chain(terms, args, Terms::eq)),
    Operator::new(&["at-most"], COUNTED, |terms, args| tally(terms, args, false, Terms::le)).indexed(1),
    Operator::new(&["at-least"], COUNTED, |terms, args| tally(terms, args, false, at_least)).indexed(1),
    Operator::new(&["pble"], COUNTED, |terms, args| tally(terms, args, true, Terms::le)).indexed(WEIGHTS),
    Operator::new(&["pbge"], COUNTED, |terms, args| tally(terms, args, true, at_least)).indexed(WEIGHTS),
    Operator::new(&["pbeq"], COUNTED, |terms, args| tally(terms, args, true, Terms::eq)).indexed(WEIGHTS),
];

pub(super) const INTEGERS: &[Operator] = &[
    Operator::new(&["rem"], Fixed(&[Int, Int]), remainder),
    Operator::new(&["div_total"], AtLeast(2, Int), |terms, args| {
        fold(terms, args, |terms, dividend, divisor| total(terms, Op::Div, [dividend, divisor], Term::ZERO))
    }),
    Operator::new(&["mod_total"], Fixed(&[Int, Int]), |terms, args| {
        Ok(total(terms, Op::Mod, [args[0], args[1]], args[0]))
    }),
    Operator::new(&["**", "^"], Fixed(&[Int, Int]), |terms, args| Ok(power(terms, args[0], args[1]))),
    Operator::new(&["int.pow2"], Fixed(&[Int]), |terms, args| {
        let two = terms.int(2);
        Ok(power(terms, two, args[0]))
    }),
];

pub(super) const STRINGS: &[Operator] = &[
    direct!(&["str.to_lower", "str.tolower"], Fixed(&[Str]), Op::Apply(Function::TO_LOWER)),
    direct!(&["str.to_upper", "str.toupper"], Fixed(&[Str]), Op::Apply(Function::TO_UPPER)),
    direct!(&["str.update", "seq.update"], Fixed(&[Str, Int, Str]), Op::Peer(PeerOp::Update)),
    direct!(&["str.indexof_re"], Fixed(&[Str, RegLan, Int]), Op::Peer(PeerOp::IndexOfRe)),
    direct!(&["seq.last_indexof"], Fixed(&[Str, Str]), Op::Peer(PeerOp::LastIndexOf)),
    direct!(&["seq.nth", "seq.nth_i"], Fixed(&[Str, Int]), Op::Peer(PeerOp::CharAt)),
    Operator::new(&["str.from_ubv"], Slots(&[VECTOR]), |terms, args| {
        let value = terms.app(Op::Bits(BitsOp::ToInt), args);
        Ok(terms.app(Op::FromInt, &[value]))
    }),
    Operator::new(&["str.from_sbv"], Slots(&[VECTOR]), signed_numeral),
    Operator::new(&["re.xor"], Fixed(&[RegLan, RegLan]), |terms, args| {
        let halves = [terms.re_diff(args[0], args[1]), terms.re_diff(args[1], args[0])];
        Ok(terms.app(Op::ReUnion, &halves))
    }),
];

fn at_least(terms: &mut Terms, left: Term, right: Term) -> Term {
    terms.le(right, left)
}

/// Compares the weight of the true formulas with a bound, which is the first index.
fn tally(
    terms: &mut Terms,
    args: &[Term],
    is_weighted: bool,
    compare: fn(&mut Terms, Term, Term) -> Term,
) -> Built {
    let (formulas, indices) = args.split_at(args.iter().take_while(|&&arg| terms.sort(arg) == Bool).count());
    let weights = if is_weighted { formulas.len() } else { 0 };
    if indices.len() != 1 + weights || indices.iter().any(|&index| terms.as_int(index).is_none()) {
        let expected = if is_weighted { "a bound and a weight for each" } else { "a bound" };
        return Err(Misuse::Application(format!("expected formulas, and as the indices {expected}")));
    }
    let weights = indices[1..].iter().chain(std::iter::repeat(&Term::ONE));
    let summands: Args = formulas
        .iter()
        .zip(weights)
        .map(|(&formula, &weight)| terms.ite(formula, weight, Term::ZERO))
        .collect();
    let sum = terms.add(&summands);
    Ok(compare(terms, sum, indices[0]))
}

/// Z3's remainder is `mod` with the sign of the divisor.
fn remainder(terms: &mut Terms, args: &[Term]) -> Built {
    let (modulus, is_natural) = (terms.app(Op::Mod, args), terms.le(Term::ZERO, args[1]));
    let negated = terms.neg(modulus);
    Ok(terms.ite(is_natural, modulus, negated))
}

fn total(terms: &mut Terms, op: Op, args: [Term; 2], at_zero: Term) -> Term {
    let (is_zero, result) = (terms.eq(args[1], Term::ZERO), terms.app(op, &args));
    terms.ite(is_zero, at_zero, result)
}

/// As in Z3, a negative power is 0 unless the base is 1 or -1.
fn power(terms: &mut Terms, base: Term, exponent: Term) -> Term {
    let two = terms.int(2);
    let parity = terms.app(Op::Mod, &[exponent, two]);
    let is_even = terms.eq(parity, Term::ZERO);
    let sign = terms.ite(is_even, Term::ONE, Term::MINUS_ONE);
    let inverse = [(Term::MINUS_ONE, sign), (Term::ONE, Term::ONE)].into_iter().fold(
        Term::ZERO,
        |others, (unit, value)| {
            let is_unit = terms.eq(base, unit);
            terms.ite(is_unit, value, others)
        },
    );
    let is_natural = terms.le(Term::ZERO, exponent);
    let power = terms.app(Op::Peer(PeerOp::Power), &[base, exponent]);
    terms.ite(is_natural, power, inverse)
}

fn signed_numeral(terms: &mut Terms, args: &[Term]) -> Built {
    let half = IBig::ONE << (terms.width(args[0]) as usize - 1);
    let (whole, half) = (terms.int(&half * 2), terms.int(half));
    let unsigned = terms.app(Op::Bits(BitsOp::ToInt), args);
    let (is_negative, magnitude) = (terms.le(half, unsigned), terms.sub(whole, unsigned));
    let parts = [terms.word(&['-'.into()]), terms.app(Op::FromInt, &[magnitude])];
    let (negative, natural) = (terms.concat(&parts), terms.app(Op::FromInt, &[unsigned]));
    Ok(terms.ite(is_negative, negative, natural))
}
