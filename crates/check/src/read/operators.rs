//! The operators of Core, Ints and Strings, in terms of the functions of the normal form.

use dashu_int::IBig;

use crate::budget::Checked;
use crate::function::Function::{self, *};
use crate::function::Sort;
use crate::terms::{Op, Term, Terms};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Plain(Function),
    Truth(bool),
    Not,
    Or,
    Implies,
    Xor,
    Distinct,
    Chain(Relation),
    Add,
    Subtract,
    Abs,
    At,
    IsDigit,
    ReAll,
    RePlus,
    ReOpt,
    ReDiff,
    /// Its bounds follow the language, as in version 2.5.
    ReLoop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Same,
    Below,
    AtMost,
    Above,
    AtLeast,
    Before,
    NotAfter,
}

use Operator::*;
use Relation::*;

impl Operator {
    pub fn named(name: &str) -> Option<Operator> {
        Some(match name {
            "true" => Truth(true),
            "false" => Truth(false),
            "not" => Not,
            "or" => Or,
            "=>" | "implies" => Implies,
            "xor" => Xor,
            "distinct" => Distinct,
            "=" => Chain(Same),
            "<" => Chain(Below),
            "<=" => Chain(AtMost),
            ">" => Chain(Above),
            ">=" => Chain(AtLeast),
            "str.<" => Chain(Before),
            "str.<=" => Chain(NotAfter),
            "+" => Add,
            "-" => Subtract,
            "abs" => Abs,
            "str.at" => At,
            "str.is_digit" => IsDigit,
            "re.all" => ReAll,
            "re.+" => RePlus,
            "re.opt" => ReOpt,
            "re.diff" => ReDiff,
            "re.loop" => ReLoop,
            "str.in.re" => Plain(InRe),
            "str.to.re" => Plain(ToRe),
            "str.to.int" => Plain(ToInt),
            "int.to.str" => Plain(FromInt),
            "str.replaceall" => Plain(ReplaceAll),
            "re.nostr" => Plain(ReNone),
            _ => Plain(Function::named(name)?),
        })
    }

    /// The term, unless the operator does not take such arguments. Then they stay as they are, but for `holds`.
    pub fn apply(self, terms: &mut Terms, args: &mut [Term]) -> Checked<Option<Term>> {
        let formulas = match self {
            Plain(And) | Not | Or | Implies | Xor => args.len(),
            Plain(Ite) => 1,
            _ => 0,
        };
        for arg in args.iter_mut().take(formulas) {
            *arg = holds(terms, *arg)?;
        }
        let all = |sort| args.iter().all(|&arg| terms.sort(arg) == sort);
        let are = |sorts: &[Sort]| args.iter().map(|&arg| terms.sort(arg)).eq(sorts.iter().copied());
        let natural = |&arg: &Term| terms.as_int(arg).is_some_and(|n| *n >= IBig::ZERO);
        Ok(Some(match (self, &*args) {
            (Plain(function), _) if terms.fits(function, args) => terms.apply(function, args)?,
            (Truth(value), []) => Term::FALSE.negated_if(value),
            (Not, &[p]) if all(Sort::Bool) => !p,
            (Or, _) | (Implies, [_, _, ..]) if all(Sort::Bool) => {
                let premises = if self == Or { 0 } else { args.len() - 1 };
                args[premises..].iter_mut().for_each(|arg| *arg = !*arg);
                !terms.apply(And, args)?
            }
            (Xor, [first, rest @ ..]) if all(Sort::Bool) => {
                rest.iter().try_fold(*first, |p, &q| terms.apply(Equal, &[p, !q]))?
            }
            (Chain(Before | NotAfter), _) if !all(Sort::String) => return Ok(None),
            (Chain(relation), &[a, b]) => relation.between(terms, a, b)?,
            (Chain(relation), [_, _, ..]) => {
                let links = args.windows(2).map(|pair| relation.between(terms, pair[0], pair[1]));
                let links = links.collect::<Checked<Vec<_>>>()?;
                terms.apply(And, &links)?
            }
            (Distinct, [_, _, ..]) => {
                terms.check_room(args.len().saturating_mul(8 * args.len()))?;
                let mut pairs = Vec::new();
                for (i, &a) in args.iter().enumerate() {
                    terms.budget.charge(args.len() - i)?;
                    for &b in &args[i + 1..] {
                        pairs.push(!Same.between(terms, a, b)?);
                    }
                }
                terms.apply(And, &pairs)?
            }
            (Add | Subtract, [_, ..]) if all(Sort::Int) => {
                let sign =
                    |i| if self == Add || (i == 0 && args.len() > 1) { IBig::ONE } else { IBig::NEG_ONE };
                let parts: Vec<_> = args.iter().enumerate().map(|(i, &arg)| (sign(i), arg)).collect();
                terms.sum(&parts, IBig::ZERO)?
            }
            (Plain(Div), [first, rest @ ..]) if all(Sort::Int) && !rest.is_empty() => {
                rest.iter().try_fold(*first, |n, &d| terms.apply(Div, &[n, d]))?
            }
            (Abs, &[n]) if all(Sort::Int) => {
                let negation = terms.sum(&[(IBig::NEG_ONE, n)], IBig::ZERO)?;
                let is_natural = terms.apply(AtMostZero, &[negation])?;
                terms.apply(Ite, &[is_natural, n, negation])?
            }
            (At, &[s, i]) if are(&[Sort::String, Sort::Int]) => {
                let one = terms.int(1)?;
                terms.apply(Substr, &[s, i, one])?
            }
            (Plain(IndexOf), &[s, t]) if all(Sort::String) => {
                let zero = terms.int(0)?;
                terms.apply(IndexOf, &[s, t, zero])?
            }
            (IsDigit, &[s]) if all(Sort::String) => {
                let ends = [terms.word(&['0'.into()])?, terms.word(&['9'.into()])?];
                let digit = terms.apply(ReRange, &ends)?;
                terms.apply(InRe, &[s, digit])?
            }
            (ReAll, []) => {
                let letter = terms.apply(ReAllChar, &[])?;
                terms.apply(ReStar, &[letter])?
            }
            (RePlus, &[a]) if all(Sort::RegLan) => then_star(terms, a, a)?,
            (ReOpt, &[a]) if all(Sort::RegLan) => {
                let args = [a, terms.int(0)?, terms.int(1)?];
                terms.apply(ReRepeat, &args)?
            }
            (ReDiff, [first, rest @ ..]) if all(Sort::RegLan) => rest.iter().try_fold(*first, |a, &b| {
                let outside = terms.apply(ReComp, &[b])?;
                terms.apply(ReInter, &[a, outside])
            })?,
            (ReLoop, &[a, m, n]) if terms.sort(a) == Sort::RegLan && natural(&m) && natural(&n) => {
                terms.apply(ReRepeat, args)?
            }
            (ReLoop, &[a, m]) if terms.sort(a) == Sort::RegLan && natural(&m) => {
                let least = terms.apply(ReRepeat, &[a, m, m])?;
                then_star(terms, least, a)?
            }
            _ => return Ok(None),
        }))
    }
}

fn then_star(terms: &mut Terms, first: Term, repeated: Term) -> Checked<Term> {
    let star = terms.apply(ReStar, &[repeated])?;
    terms.apply(ReConcat, &[first, star])
}

impl Relation {
    fn between(self, terms: &mut Terms, a: Term, b: Term) -> Checked<Term> {
        let alike = terms.sort(a) == terms.sort(b);
        let integers = alike && terms.sort(a) == Sort::Int;
        let head = match self {
            Before => return terms.apply(Less, &[a, b]),
            NotAfter => return Ok(!terms.apply(Less, &[b, a])?),
            Same if alike => return terms.apply(Equal, &[a, b]),
            Below if integers => return Ok(!terms.at_most(b, a)?),
            AtMost if integers => return terms.at_most(a, b),
            Above if integers => return Ok(!terms.at_most(a, b)?),
            AtLeast if integers => return terms.at_most(b, a),
            Same => "=",
            Below => "<",
            AtMost => "<=",
            Above => ">",
            AtLeast => ">=",
        };
        terms.intern(Op::Opaque(head.into()), Sort::Bool, &[a, b])
    }
}

/// A term that stands where only a formula can. Other theories have formulas too, whose sort is not known here.
pub(super) fn holds(terms: &mut Terms, term: Term) -> Checked<Term> {
    match terms.sort(term) {
        Sort::Other => terms.intern(Op::Opaque("holds".into()), Sort::Bool, &[term]),
        _ => Ok(term),
    }
}
