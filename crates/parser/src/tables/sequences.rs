//! The sequences of Z3 and cvc5. Each operator has a namesake on strings, and cvc5 takes either name for both.

use plait_expand::Built;
use plait_term::{Op, SeqOp, Sort, Term, Terms};

use crate::operator::{Operator, direct};
use crate::signature::Signature::{Open, Slots};
use crate::signature::Slot::{Is, Like, Such};
use crate::signature::{Signature, Slot, string_of};

const SEQUENCE: Slot = Such("a sequence", |_, sort| matches!(sort, Sort::Seq(_)));
const SEQUENCE_OR_STRING: Slot = Such("a sequence", |_, sort| matches!(sort, Sort::Seq(_) | Sort::String));
const INTEGER: Slot = Is(Sort::Int);
const ONE: Signature = Slots(&[SEQUENCE]);
const TWO: Signature = Slots(&[SEQUENCE, Like(0)]);
const THREE: Signature = Slots(&[SEQUENCE, Like(0), Like(0)]);

pub(super) const SEQUENCES: &[Operator] = &[
    Operator::new(&["seq.empty"], Slots(&[SEQUENCE_OR_STRING]), |terms, args| {
        Ok(terms.default_constant(terms.sort(args[0])))
    })
    .ascribed(),
    Operator::new(&["seq.unit"], Signature::ANY, unit),
    Operator::new(&["seq.++", "str.++"], ONE, |_, args| Ok(args[0])),
    direct!(&["seq.++", "str.++"], Open(&[SEQUENCE, Like(0)]), Op::Seq(SeqOp::Concat)),
    direct!(&["seq.len", "str.len"], ONE, Op::Seq(SeqOp::Len)),
    direct!(&["seq.nth", "seq.nth_i"], Slots(&[SEQUENCE, INTEGER]), Op::Seq(SeqOp::Nth)),
    Operator::new(&["seq.at", "str.at"], Slots(&[SEQUENCE, INTEGER]), |terms, args| {
        Ok(terms.app(Op::Seq(SeqOp::Extract), &[args[0], args[1], Term::ONE]))
    }),
    direct!(&["seq.extract", "str.substr"], Slots(&[SEQUENCE, INTEGER, INTEGER]), Op::Seq(SeqOp::Extract)),
    direct!(&["seq.update", "str.update"], Slots(&[SEQUENCE, INTEGER, Like(0)]), Op::Seq(SeqOp::Update)),
    direct!(&["seq.contains", "str.contains"], TWO, Op::Seq(SeqOp::Contains)),
    direct!(&["seq.prefixof", "str.prefixof"], TWO, Op::Seq(SeqOp::PrefixOf)),
    direct!(&["seq.suffixof", "str.suffixof"], TWO, Op::Seq(SeqOp::SuffixOf)),
    direct!(&["seq.indexof", "str.indexof"], Slots(&[SEQUENCE, Like(0), INTEGER]), Op::Seq(SeqOp::IndexOf)),
    Operator::new(&["seq.indexof"], TWO, |terms, args| {
        Ok(terms.app(Op::Seq(SeqOp::IndexOf), &[args[0], args[1], Term::ZERO]))
    }),
    direct!(&["seq.last_indexof"], TWO, Op::Seq(SeqOp::LastIndexOf)),
    direct!(&["seq.replace", "str.replace"], THREE, Op::Seq(SeqOp::Replace)),
    direct!(&["seq.replace_all", "str.replace_all"], THREE, Op::Seq(SeqOp::ReplaceAll)),
    direct!(&["seq.rev", "str.rev"], ONE, Op::Seq(SeqOp::Reverse)),
];

fn unit(terms: &mut Terms, args: &[Term]) -> Built {
    let element = terms.sort(args[0]);
    Ok(match terms.sorts.usable(|sorts| sorts.seq(element))? {
        Sort::Seq(id) => terms.app(Op::SeqOf(id), args),
        _ => string_of(terms, args[0]),
    })
}
