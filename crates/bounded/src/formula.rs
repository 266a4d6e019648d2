//! What the encoding needs to know of the assertions before it starts.

use std::sync::Arc;

use dashu_int::IBig;
use plait_automata::Transducer;
use plait_budget::{Ticked, tick};
use plait_term::{Function, Op, Sort, Term, TermMap, Terms};

/// Which directions of an atom's definition the formula needs (Plaisted and Greenbaum, 1986).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Polarity {
    /// The atom must hold when its literal is true.
    pub positive: bool,
    /// The atom must fail when its literal is false.
    pub negative: bool,
}

impl Polarity {
    pub const POSITIVE: Polarity = Polarity { positive: true, negative: false };
    pub const BOTH: Polarity = Polarity { positive: true, negative: true };

    pub fn flipped(self) -> Polarity {
        Polarity { positive: self.negative, negative: self.positive }
    }

    pub fn without(self, other: Polarity) -> Polarity {
        Polarity { positive: self.positive && !other.positive, negative: self.negative && !other.negative }
    }

    pub fn include(&mut self, other: Polarity) {
        self.positive |= other.positive;
        self.negative |= other.negative;
    }
}

/// The assertions with their subterms.
pub struct Formula<'a> {
    pub assertions: &'a [Term],
    /// Arguments before parents.
    pub subterms: Vec<Term>,
    /// Of every subterm; one that is not Boolean has both.
    pub polarity: TermMap<Polarity>,
    /// Of the applications that have one and no encoding of their own.
    pub transducers: TermMap<Arc<Transducer>>,
}

impl<'a> Formula<'a> {
    pub fn new(terms: &mut Terms, assertions: &'a [Term]) -> Ticked<Formula<'a>> {
        let subterms = terms.post_order(assertions)?;
        let mut polarity: TermMap<_> = assertions.iter().map(|&root| (root, Polarity::POSITIVE)).collect();
        let mut transducers = TermMap::default();
        for &term in subterms.iter().rev() {
            tick()?;
            let own = polarity[&term];
            for (index, &arg) in terms.args(term).iter().enumerate() {
                polarity.entry(arg).or_default().include(match terms.op(term) {
                    Op::Not => own.flipped(),
                    Op::And | Op::Or => own,
                    Op::Ite if index > 0 => own,
                    _ => Polarity::BOTH,
                });
            }
            if !has_encoding(terms, term)
                && let Some(unary) = terms.as_unary(term)
                && let Some(transducer) = unary.function.transducer(&unary.parameters, &mut terms.regexes)?
            {
                transducers.insert(term, transducer);
            }
        }
        Ok(Formula { assertions, subterms, polarity, transducers })
    }

    /// Whether the term is known only by evaluation.
    pub fn is_opaque(&self, terms: &Terms, term: Term) -> bool {
        !has_encoding(terms, term) && !self.transducers.contains_key(&term)
    }

    /// Whether the values of the variables decide every subterm. The simplifier sees to that.
    pub fn is_interpreted(&self, terms: &Terms) -> bool {
        self.subterms.iter().all(|&term| match terms.op(term) {
            Op::Call(_) | Op::Opaque(_) => false,
            Op::Var(_) => terms.sort(term) != Sort::RegLan,
            Op::Div | Op::Mod => terms.as_int(terms.args(term)[1]).is_some_and(|divisor| !divisor.is_zero()),
            _ => true,
        })
    }
}

fn has_encoding(terms: &Terms, term: Term) -> bool {
    let args = terms.args(term);
    match terms.op(term) {
        Op::Apply(Function::REPLACE | Function::REPLACE_ALL | Function::REVERSE) => true,
        Op::InRe | Op::Apply(Function::REPLACE_RE | Function::REPLACE_RE_ALL) => {
            terms.as_lang(args[1]).is_some()
        }
        Op::Apply(_) => false,
        Op::Eq => terms.sort(args[0]) != Sort::RegLan,
        Op::Mul => terms.as_int(args[0]).is_some(),
        Op::Div | Op::Mod => terms.as_int(args[1]).is_some_and(|divisor| *divisor > IBig::ZERO),
        _ => true,
    }
}
