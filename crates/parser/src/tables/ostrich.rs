//! The operators of OSTRICH beyond SMT-LIB. A character is a string of length one.

use plait_automata::MAX_CHAR;
use plait_expand::{Built, Marker, Misuse, capture, regex};
use plait_term::Sort::{Int, RegLan, String as Str};
use plait_term::{Function, Op, Term, Terms};

use super::standard;
use crate::operator::Operator;
use crate::signature::Signature::{Fixed, LastOptional};

pub(crate) const REFERENCE: &str = "re.reference";

pub(crate) const STRINGS: &[Operator] = &[
    Operator::new(&["str.empty"], Fixed(&[]), |_, _| Ok(Term::EMPTY)),
    Operator::new(&["str.cons"], Fixed(&[Str, Str]), |terms, args| Ok(terms.concat(args))),
    Operator::new(&["str.head"], Fixed(&[Str]), |terms, args| Ok(terms.at(args[0], Term::ZERO))),
    Operator::new(&["str.head_code"], Fixed(&[Str]), head_code),
    Operator::new(&["str.tail"], Fixed(&[Str]), |terms, args| trim(terms, &[args[0], Term::ONE, Term::ZERO])),
    Operator::new(&["str.char"], Fixed(&[Str, Int]), |terms, args| Ok(terms.at(args[0], args[1]))),
    Operator::new(&["str.from_char", "str.from.char"], Fixed(&[Str]), |_, args| Ok(args[0])),
    Operator::new(&["char.code"], Fixed(&[Str]), |terms, args| Ok(terms.app(Op::ToCode, args))),
    Operator::new(&["char.from-int"], Fixed(&[Int]), character),
    Operator::new(&["str.at_right"], Fixed(&[Str, Int]), at_right),
    Operator::new(&["str.trim"], Fixed(&[Str, Int, Int]), trim),
    Operator::new(&["str.replace_re_longest"], Fixed(&[Str, RegLan, Str]), |terms, args| {
        Ok(terms.app(Op::Apply(Function::REPLACE_RE_LONGEST), args))
    }),
    Operator::new(&["str.replace_re_longest_all"], Fixed(&[Str, RegLan, Str]), |terms, args| {
        Ok(terms.app(Op::Apply(Function::REPLACE_RE_LONGEST_ALL), args))
    }),
    Operator::new(&[capture::REPLACE], Fixed(&[Str, RegLan, RegLan]), capture::replace),
    Operator::new(&[capture::REPLACE_ALL], Fixed(&[Str, RegLan, RegLan]), capture::replace_all),
    Operator::new(&[capture::EXTRACT], Fixed(&[Str, RegLan, Int]), capture::extract).indexed(1),
    Operator::new(&["str.match"], Fixed(&[Str, RegLan, Int, Int]), |_, _| {
        Err(Misuse::Unsupported("str.match, to which OSTRICH gives no meaning".into()))
    })
    .indexed(2),
];

pub(crate) const REGEXES: &[Operator] = &[
    Operator::new(&["re.eps"], Fixed(&[]), |terms, _| Ok(terms.app(Op::ToRe, &[Term::EMPTY]))),
    Operator::new(&["re.charrange"], Fixed(&[Str, Str]), |terms, args| Ok(terms.app(Op::ReRange, args))),
    Operator::new(&["re.from_ecma2020", "re.from.str", "re.from_str"], Fixed(&[Str]), |terms, args| {
        regex::from_ecma(terms, &[args[0], Term::EMPTY])
    }),
    Operator::new(&["re.from_ecma2020_flags"], Fixed(&[Str, Str]), regex::from_ecma),
    Operator::new(&["re.from_automaton"], Fixed(&[Str]), regex::from_automaton),
    Operator::new(&["re.case_insensitive"], Fixed(&[RegLan]), regex::case_insensitive),
    Operator::new(&["re.*?"], Fixed(&[RegLan]), |terms, args| lazy(terms, &[args[0], Term::ZERO])),
    Operator::new(&["re.+?"], Fixed(&[RegLan]), |terms, args| lazy(terms, &[args[0], Term::ONE])),
    Operator::new(&["re.opt?"], Fixed(&[RegLan]), |terms, args| {
        lazy(terms, &[args[0], Term::ZERO, Term::ONE])
    }),
    Operator::new(&["re.loop?"], LastOptional(&[RegLan, Int, Int]), lazy).indexed(2),
    Operator::new(&["re.capture"], Fixed(&[RegLan, Int]), regex::capture).indexed(1),
    Operator::new(&[REFERENCE], Fixed(&[Int]), regex::reference).indexed(1),
    Operator::new(&["re.begin-anchor"], Fixed(&[]), |terms, _| Ok(Marker::Begin.term(terms))),
    Operator::new(&["re.end-anchor"], Fixed(&[]), |terms, _| Ok(Marker::End.term(terms))),
];

fn head_code(terms: &mut Terms, args: &[Term]) -> Built {
    let head = terms.at(args[0], Term::ZERO);
    Ok(terms.app(Op::ToCode, &[head]))
}

/// The code wraps around the alphabet.
fn character(terms: &mut Terms, args: &[Term]) -> Built {
    let size = terms.int(MAX_CHAR + 1);
    let code = terms.app(Op::Mod, &[args[0], size]);
    Ok(terms.app(Op::FromCode, &[code]))
}

fn at_right(terms: &mut Terms, args: &[Term]) -> Built {
    let summands = [terms.len(args[0]), terms.neg(args[1]), Term::MINUS_ONE];
    let position = terms.add(&summands);
    Ok(terms.at(args[0], position))
}

fn trim(terms: &mut Terms, args: &[Term]) -> Built {
    let summands = [terms.len(args[0]), terms.neg(args[1]), terms.neg(args[2])];
    let length = terms.add(&summands);
    Ok(terms.app(Op::Substr, &[args[0], args[1], length]))
}

fn lazy(terms: &mut Terms, args: &[Term]) -> Built {
    let greedy = standard::repeat(terms, args)?;
    Ok(regex::lazy(terms, greedy))
}
