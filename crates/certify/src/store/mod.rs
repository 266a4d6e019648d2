//! The checker's terms, schemas and automata, under the thread's budget.

mod automata;
mod build;

use std::cell::Cell;
use std::rc::Rc;

use plait_arith::Int;
use plait_budget::{Stop, Ticked, charge};
use plait_check::languages::Languages;
use plait_check::{Budget, Checked, Function, Op, Refusal, Schemas, Sort, Term, Terms};
use rustc_hash::FxHashMap;

pub const LAST_LETTER: u32 = 0x2FFFF;
pub const ANY_LETTER: [u32; 2] = [0, LAST_LETTER];

thread_local! {
    /// Why the thread's budget last interrupted the checker's library.
    static INTERRUPTION: Cell<Option<Stop>> = const { Cell::new(None) };
}

/// A budget of the checker that also charges the thread's. Without an amount it has the checker's own limit.
pub fn watched_budget(work: Option<u64>) -> Budget {
    let watch = |work| charge(work as usize).inspect_err(|&stop| INTERRUPTION.set(Some(stop))).is_ok();
    work.map_or_else(Budget::default, Budget::new).watched(watch)
}

pub fn interruption() -> Option<Stop> {
    INTERRUPTION.take()
}

fn ticked<T>(result: Checked<T>) -> Ticked<T> {
    result.map_err(|refusal| match refusal {
        Refusal::Limit(_) => interruption().unwrap_or(Stop::Limit("a term is too large for a certificate")),
        Refusal::Invalid(why) => panic!("the prover made a step that is ill-formed: {why}"),
    })
}

pub struct Store {
    pub terms: Terms,
    schemas: Schemas,
    languages: Languages,
    /// The answers of the rule `delay`, by clause, subject and bound.
    delays: FxHashMap<(Vec<Term>, Term, usize), bool>,
}

impl Store {
    pub fn new(terms: Terms) -> Store {
        Store {
            terms,
            schemas: Schemas::default(),
            languages: Languages::default(),
            delays: FxHashMap::default(),
        }
    }

    pub fn function(&self, term: Term) -> Option<Function> {
        self.terms.function(term)
    }

    pub fn args(&self, term: Term) -> Vec<Term> {
        self.terms.args(term).to_vec()
    }

    /// The arguments, if the term applies this function. Its sign is ignored.
    pub fn matching<const N: usize>(&self, term: Term, function: Function) -> Option<[Term; N]> {
        (self.function(term) == Some(function)).then(|| self.terms.args(term).try_into().ok())?
    }

    /// The sides of an equality between strings, whatever its sign.
    pub fn sides(&self, atom: Term) -> Option<[Term; 2]> {
        self.matching(atom, Function::Equal).filter(|&[side, _]| self.terms.sort(side) == Sort::String)
    }

    pub fn as_word(&self, term: Term) -> Option<Rc<[u32]>> {
        self.terms.as_word(term).cloned()
    }

    pub fn is_word(&self, term: Term) -> bool {
        self.terms.as_word(term).is_some()
    }

    /// The parts of a concatenation, or else the term alone.
    pub fn parts(&self, string: Term) -> Vec<Term> {
        if self.function(string) == Some(Function::Concat) { self.args(string) } else { vec![string] }
    }

    /// The summands of an integer term with their coefficients, and its constant.
    pub fn summands(&self, number: Term) -> (Vec<(Int, Term)>, Int) {
        match self.terms.op(number) {
            Op::Sum { coefficients, constant } => {
                let summands =
                    coefficients.iter().map(Int::from).zip(self.terms.args(number).iter().copied());
                (summands.collect(), constant.into())
            }
            _ => (vec![(Int::ONE, number)], Int::ZERO),
        }
    }

    /// For an arithmetic literal, the summands and the constant of a sum that it makes at most zero.
    pub fn inequality(&self, literal: Term) -> Option<(Vec<(Int, Term)>, Int)> {
        let [sum] = self.matching(literal, Function::AtMostZero)?;
        let (summands, constant) = self.summands(sum);
        if !literal.is_negated() {
            return Some((summands, constant));
        }
        Some((summands.into_iter().map(|(factor, term)| (-&factor, term)).collect(), &Int::ONE - &constant))
    }

    /// The literals of a disjunction, or else the formula alone.
    pub fn disjuncts(&self, formula: Term) -> Vec<Term> {
        match self.function(formula) {
            Some(Function::And) if formula.is_negated() => {
                self.terms.args(formula).iter().map(|&arg| !arg).collect()
            }
            _ => vec![formula],
        }
    }
}
