//! The operators of SMT-LIB's Core, Ints and Unicode strings, with their spellings from version 2.5, and those
//! that they share with sequences.
//!
//! Associative operators also take a single argument, and `and` and `or` none, because generated scripts do.

use dashu_int::ops::BitTest;
use plait_automata::{Char, MAX_CHAR, Re};
use plait_budget::charge;
use plait_expand::{Built, Misuse};
use plait_term::Sort::{Bool, Int, RegLan, String as Str};
use plait_term::{Args, Function, Op, Term, Terms};

use crate::operator::{Operator, direct};
use crate::signature::Signature::{Alike, AtLeast, Conditional, Fixed, LastOptional};

/// `distinct` becomes a disequation for each pair.
const MOST_DISTINCT: usize = 2000;
/// Larger constants are left for the evaluator to multiply, which has a limit.
const MOST_FOLDED_BITS: usize = 1 << 12;

type Binary = fn(&mut Terms, Term, Term) -> Term;

pub(crate) const CORE: &[Operator] = &[
    Operator::new(&["true"], Fixed(&[]), |_, _| Ok(Term::TRUE)),
    Operator::new(&["false"], Fixed(&[]), |_, _| Ok(Term::FALSE)),
    Operator::new(&["not"], Fixed(&[Bool]), |terms, args| Ok(terms.not(args[0]))),
    Operator::new(&["and"], AtLeast(0, Bool), |terms, args| Ok(terms.and(args))),
    Operator::new(&["or"], AtLeast(0, Bool), |terms, args| Ok(terms.or(args))),
    Operator::new(&["xor"], AtLeast(1, Bool), |terms, args| fold(terms, args, Terms::ne)),
    Operator::new(&["=>", "implies"], AtLeast(2, Bool), implies),
    Operator::new(&["="], Alike, |terms, args| chain(terms, args, Terms::eq)),
    Operator::new(&["distinct"], Alike, distinct),
    Operator::new(&["ite"], Conditional, |terms, args| Ok(terms.ite(args[0], args[1], args[2]))),
];

pub(crate) const INTEGERS: &[Operator] = &[
    Operator::new(&["+"], AtLeast(1, Int), |terms, args| Ok(terms.add(args))),
    Operator::new(&["-"], AtLeast(1, Int), minus),
    Operator::new(&["*"], AtLeast(1, Int), |terms, args| fold(terms, args, times)),
    Operator::new(&["div"], AtLeast(2, Int), |terms, args| {
        fold(terms, args, |t, a, b| t.app(Op::Div, &[a, b]))
    }),
    direct!(&["mod"], Fixed(&[Int, Int]), Op::Mod),
    Operator::new(&["abs"], Fixed(&[Int]), |terms, args| Ok(terms.abs(args[0]))),
    Operator::new(&["<="], AtLeast(2, Int), |terms, args| chain(terms, args, Terms::le)),
    Operator::new(&["<"], AtLeast(2, Int), |terms, args| chain(terms, args, Terms::lt)),
    Operator::new(&[">="], AtLeast(2, Int), |terms, args| chain(terms, args, |t, a, b| t.le(b, a))),
    Operator::new(&[">"], AtLeast(2, Int), |terms, args| chain(terms, args, |t, a, b| t.lt(b, a))),
    Operator::new(&["divisible"], Fixed(&[Int, Int]), divisible).indexed(1),
];

pub(crate) const STRINGS: &[Operator] = &[
    Operator::new(&["char"], Fixed(&[Int]), character).indexed(1),
    Operator::new(&["str.++", "seq.++"], AtLeast(1, Str), |terms, args| Ok(terms.concat(args))),
    Operator::new(&["str.len", "seq.len"], Fixed(&[Str]), |terms, args| Ok(terms.len(args[0]))),
    Operator::new(&["str.<"], AtLeast(2, Str), |terms, args| chain(terms, args, str_less)),
    Operator::new(&["str.<="], AtLeast(2, Str), |terms, args| chain(terms, args, Terms::str_le)),
    Operator::new(&["str.at", "seq.at"], Fixed(&[Str, Int]), |terms, args| Ok(terms.at(args[0], args[1]))),
    direct!(&["str.substr", "seq.extract"], Fixed(&[Str, Int, Int]), Op::Substr),
    direct!(&["str.prefixof", "seq.prefixof"], Fixed(&[Str, Str]), Op::PrefixOf),
    direct!(&["str.suffixof", "seq.suffixof"], Fixed(&[Str, Str]), Op::SuffixOf),
    direct!(&["str.contains", "seq.contains"], Fixed(&[Str, Str]), Op::Contains),
    Operator::new(&["str.indexof", "seq.indexof"], LastOptional(&[Str, Str, Int]), index_of),
    direct!(&["str.replace", "seq.replace"], Fixed(&[Str, Str, Str]), Op::Apply(Function::REPLACE)),
    direct!(
        &["str.replace_all", "str.replaceall", "seq.replace_all"],
        Fixed(&[Str, Str, Str]),
        Op::Apply(Function::REPLACE_ALL)
    ),
    direct!(
        &["str.replace_re", "str.replacere", "seq.replace_re"],
        Fixed(&[Str, RegLan, Str]),
        Op::Apply(Function::REPLACE_RE)
    ),
    direct!(
        &["str.replace_re_all", "str.replaceallre", "seq.replace_re_all"],
        Fixed(&[Str, RegLan, Str]),
        Op::Apply(Function::REPLACE_RE_ALL)
    ),
    direct!(&["str.reverse", "str.rev", "seq.rev"], Fixed(&[Str]), Op::Apply(Function::REVERSE)),
    Operator::new(&["str.is_digit"], Fixed(&[Str]), is_digit),
    direct!(&["str.to_code", "str.code"], Fixed(&[Str]), Op::ToCode),
    direct!(&["str.from_code"], Fixed(&[Int]), Op::FromCode),
    direct!(&["str.to_int", "str.to.int", "str.to-int"], Fixed(&[Str]), Op::ToInt),
    direct!(&["str.from_int", "int.to.str", "int.to_str", "str.from-int"], Fixed(&[Int]), Op::FromInt),
    direct!(&["str.in_re", "str.in.re", "str.in-re", "seq.in.re"], Fixed(&[Str, RegLan]), Op::InRe),
];

pub(crate) const REGEXES: &[Operator] = &[
    direct!(&["re.none", "re.nostr", "re.empty"], Fixed(&[]), Op::Lang(Re::NONE)),
    direct!(&["re.all"], Fixed(&[]), Op::Lang(Re::ALL)),
    direct!(&["re.allchar"], Fixed(&[]), Op::Lang(Re::ANY_CHAR)),
    direct!(&["str.to_re", "str.to.re", "str.to-re", "seq.to.re"], Fixed(&[Str]), Op::ToRe),
    direct!(&["re.range"], Fixed(&[Str, Str]), Op::ReRange),
    Operator::new(&["re.++"], AtLeast(1, RegLan), |terms, args| associative(terms, Op::ReConcat, args)),
    Operator::new(&["re.union"], AtLeast(1, RegLan), |terms, args| associative(terms, Op::ReUnion, args)),
    Operator::new(&["re.inter"], AtLeast(1, RegLan), |terms, args| associative(terms, Op::ReInter, args)),
    direct!(&["re.comp", "re.complement"], Fixed(&[RegLan]), Op::ReComp),
    Operator::new(&["re.diff"], AtLeast(2, RegLan), |terms, args| fold(terms, args, Terms::re_diff)),
    Operator::new(&["re.*"], Fixed(&[RegLan]), |terms, args| Ok(terms.re_star(args[0]))),
    Operator::new(&["re.+"], Fixed(&[RegLan]), |terms, args| Ok(terms.re_plus(args[0]))),
    Operator::new(&["re.opt"], Fixed(&[RegLan]), |terms, args| Ok(terms.re_opt(args[0]))),
    Operator::new(&["re.loop"], LastOptional(&[RegLan, Int, Int]), repeat).indexed(2),
    Operator::new(&["re.^"], Fixed(&[RegLan, Int]), |terms, args| {
        repeat(terms, &[args[0], args[1], args[1]])
    })
    .indexed(1),
];

pub(super) fn fold(terms: &mut Terms, args: &[Term], combine: Binary) -> Built {
    Ok(args[1..].iter().fold(args[0], |left, &right| combine(terms, left, right)))
}

pub(super) fn chain(terms: &mut Terms, args: &[Term], relate: Binary) -> Built {
    let links: Args = args.windows(2).map(|pair| relate(terms, pair[0], pair[1])).collect();
    Ok(terms.and(&links))
}

fn associative(terms: &mut Terms, op: Op, args: &[Term]) -> Built {
    Ok(if let [only] = *args { only } else { terms.app(op, args) })
}

fn implies(terms: &mut Terms, args: &[Term]) -> Built {
    let conclusion = args.len() - 1;
    let cases: Args = args.iter().enumerate().map(|(at, &arg)| terms.signed(arg, at == conclusion)).collect();
    Ok(terms.or(&cases))
}

fn distinct(terms: &mut Terms, args: &[Term]) -> Built {
    if args.len() > MOST_DISTINCT {
        return Err(Misuse::Unsupported(format!("distinct with more than {MOST_DISTINCT} arguments")));
    }
    let mut pairs = Args::new();
    for (index, &left) in args.iter().enumerate() {
        charge(index)?;
        pairs.extend(args[..index].iter().map(|&right| terms.ne(left, right)));
    }
    Ok(terms.and(&pairs))
}

fn minus(terms: &mut Terms, args: &[Term]) -> Built {
    let kept = usize::from(args.len() > 1);
    let mut summands = Args::from_slice(&args[..kept]);
    summands.extend(args[kept..].iter().map(|&arg| terms.neg(arg)));
    Ok(terms.add(&summands))
}

fn times(terms: &mut Terms, left: Term, right: Term) -> Term {
    let bits = |factor| terms.as_int(factor).map(|value| value.bit_len());
    match (bits(left), bits(right)) {
        (Some(first), Some(second)) if first + second > MOST_FOLDED_BITS => {
            terms.app(Op::Mul, &[left, right])
        }
        _ => terms.mul(left, right),
    }
}

fn divisible(terms: &mut Terms, args: &[Term]) -> Built {
    if terms.as_int(args[1]).is_none_or(|divisor| *divisor <= 0.into()) {
        return Err(Misuse::Application("the index must be positive".into()));
    }
    let remainder = terms.app(Op::Mod, args);
    Ok(terms.eq(remainder, Term::ZERO))
}

fn character(terms: &mut Terms, args: &[Term]) -> Built {
    match terms.as_int(args[0]).map(Char::try_from) {
        Some(Ok(code @ ..=MAX_CHAR)) => Ok(terms.word(&[code])),
        _ => Err(Misuse::Application("the index must be from #x0 to #x2FFFF".into())),
    }
}

fn str_less(terms: &mut Terms, left: Term, right: Term) -> Term {
    terms.app(Op::StrLt, &[left, right])
}

fn index_of(terms: &mut Terms, args: &[Term]) -> Built {
    let offset = args.get(2).copied().unwrap_or(Term::ZERO);
    Ok(terms.app(Op::IndexOf, &[args[0], args[1], offset]))
}

/// Spelt as a range of two literals, so that a parsed term does not depend on one regex pool.
fn is_digit(terms: &mut Terms, args: &[Term]) -> Built {
    let ends = ['0', '9'].map(|digit| terms.word(&[digit.into()]));
    let digits = terms.app(Op::ReRange, &ends);
    Ok(terms.app(Op::InRe, &[args[0], digits]))
}

pub(crate) fn repeat(terms: &mut Terms, args: &[Term]) -> Built {
    if args[1..].iter().any(|&bound| terms.as_int(bound).is_none_or(|bound| *bound < 0.into())) {
        return Err(Misuse::Unsupported("a loop bound that is not a numeral".into()));
    }
    Ok(terms.app(Op::ReLoop, args))
}
