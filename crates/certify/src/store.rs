//! The checker's terms, schemas and automata, under the thread's budget and with shorthands for building terms.

use std::cell::Cell;
use std::rc::Rc;

use plait_arith::Int;
use plait_budget::{Stop, Ticked, charge};
use plait_check::languages::{Edge, Languages, State};
use plait_check::{Budget, Checked, Function, IBig, Op, Refusal, Schemas, Term, Terms, columns, delay};
use rustc_hash::FxHashMap;

pub const LAST_LETTER: u32 = 0x2FFFF;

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
        self.matching(atom, Function::Equal)
            .filter(|&[side, _]| self.terms.sort(side) == plait_check::Sort::String)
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

    pub fn apply(&mut self, function: Function, args: &[Term]) -> Ticked<Term> {
        ticked(self.terms.apply(function, args))
    }

    pub fn rebuild(&mut self, like: Term, args: &[Term]) -> Ticked<Term> {
        ticked(self.terms.rebuild(like, args))
    }

    pub fn instance(&mut self, schema: &str, args: &[Term]) -> Ticked<Term> {
        ticked(self.schemas.instance(&mut self.terms, schema, args))
    }

    pub fn or(&mut self, literals: &[Term]) -> Ticked<Term> {
        Ok(!self.apply(Function::And, &literals.iter().map(|&literal| !literal).collect::<Vec<_>>())?)
    }

    pub fn equal(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.apply(Function::Equal, &[left, right])
    }

    pub fn sum(&mut self, summands: &[(Int, Term)], constant: &Int) -> Ticked<Term> {
        let summands: Vec<(IBig, Term)> =
            summands.iter().map(|(factor, term)| (factor.to_big(), *term)).collect();
        ticked(self.terms.sum(&summands, constant.to_big()))
    }

    pub fn number(&mut self, value: impl Into<IBig>) -> Ticked<Term> {
        ticked(self.terms.sum(&[], value.into()))
    }

    pub fn add(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.sum(&[(Int::ONE, left), (Int::ONE, right)], &Int::ZERO)
    }

    pub fn subtract(&mut self, left: Term, right: Term) -> Ticked<Term> {
        self.sum(&[(Int::ONE, left), (Int::MINUS_ONE, right)], &Int::ZERO)
    }

    pub fn at_most(&mut self, left: Term, right: Term) -> Ticked<Term> {
        let excess = self.subtract(left, right)?;
        self.apply(Function::AtMostZero, &[excess])
    }

    /// The literal `number ≤ limit`.
    pub fn up_to(&mut self, number: Term, limit: impl Into<IBig>) -> Ticked<Term> {
        let excess = ticked(self.terms.sum(&[(IBig::ONE, number)], -limit.into()))?;
        self.apply(Function::AtMostZero, &[excess])
    }

    pub fn word(&mut self, letters: &[u32]) -> Ticked<Term> {
        ticked(self.terms.word(letters))
    }

    pub fn concat(&mut self, parts: &[Term]) -> Ticked<Term> {
        match *parts {
            [] => self.word(&[]),
            [only] => Ok(only),
            _ => self.apply(Function::Concat, parts),
        }
    }

    pub fn length(&mut self, string: Term) -> Ticked<Term> {
        self.apply(Function::Length, &[string])
    }

    pub fn letter(&mut self, string: Term, index: Term) -> Ticked<Term> {
        self.apply(Function::Char, &[string, index])
    }

    pub fn member(&mut self, string: Term, language: Term) -> Ticked<Term> {
        self.apply(Function::InRe, &[string, language])
    }

    /// The language of one string.
    pub fn only(&mut self, string: Term) -> Ticked<Term> {
        self.apply(Function::ToRe, &[string])
    }

    pub fn all_words(&mut self) -> Ticked<Term> {
        let letter = self.apply(Function::ReAllChar, &[])?;
        self.apply(Function::ReStar, &[letter])
    }

    /// The words of one letter with a code in this range.
    pub fn range(&mut self, first: Term, last: Term) -> Ticked<Term> {
        let ends = [self.apply(Function::FromCode, &[first])?, self.apply(Function::FromCode, &[last])?];
        self.apply(Function::ReRange, &ends)
    }

    /// The concatenation of some languages, at least one.
    pub fn sequence(&mut self, languages: &[Term]) -> Ticked<Term> {
        let (&last, others) = languages.split_last().expect("there is a language");
        others.iter().try_rfold(last, |rest, &first| self.apply(Function::ReConcat, &[first, rest]))
    }

    /// The language, or its complement.
    pub fn signed(&mut self, language: Term, positive: bool) -> Ticked<Term> {
        if positive { Ok(language) } else { self.apply(Function::ReComp, &[language]) }
    }

    /// The words with a length in this range.
    pub fn of_length(&mut self, least: usize, most: usize) -> Ticked<Term> {
        let args = [self.apply(Function::ReAllChar, &[])?, self.number(least)?, self.number(most)?];
        self.apply(Function::ReRepeat, &args)
    }

    pub fn is_ground(&mut self, language: Term) -> Ticked<bool> {
        Ok(ticked(self.languages.of(&mut self.terms, language))?.is_some())
    }

    /// The start of an automaton for the intersection of ground languages.
    pub fn automaton(&mut self, languages: &[Term]) -> Ticked<State> {
        let mut start =
            |&language| Ok(self.languages.of(&mut self.terms, language)?.expect("the language is ground"));
        let starts: Vec<State> = ticked(languages.iter().map(&mut start).collect())?;
        ticked(self.languages.intersection(&mut self.terms.budget, &starts))
    }

    /// A word in all these ground languages.
    pub fn witness(&mut self, languages: &[Term]) -> Ticked<Option<Vec<u32>>> {
        let start = self.automaton(languages)?;
        self.witness_from(start)
    }

    pub fn witness_from(&mut self, state: State) -> Ticked<Option<Vec<u32>>> {
        ticked(self.languages.witness(&mut self.terms.budget, state))
    }

    pub fn accepts(&mut self, language: Term, word: &[u32]) -> Ticked<bool> {
        let start = self.automaton(&[language])?;
        ticked(self.languages.accepts(&mut self.terms.budget, start, word))
    }

    pub fn edges(&mut self, state: State) -> Ticked<Rc<[Edge]>> {
        let edges = ticked(self.languages.edges(&mut self.terms.budget, state))?;
        charge(1 + edges.len())?;
        Ok(edges)
    }

    pub fn is_final(&self, state: State) -> bool {
        self.languages.is_final(state)
    }

    /// Whether the rule `delay` accepts the clause.
    pub fn holds_by_delay(&mut self, clause: &[Term], subject: Term, bound: usize) -> Ticked<bool> {
        let question = (clause.to_vec(), subject, bound);
        if let Some(&holds) = self.delays.get(&question) {
            return Ok(holds);
        }
        let holds = ticked(delay::holds(&mut self.terms, &mut self.languages, clause, subject, bound))?;
        self.delays.insert(question, holds);
        Ok(holds)
    }

    /// Whether the rule `columns` accepts the clause.
    pub fn holds_by_columns(&mut self, clause: &[Term]) -> Ticked<bool> {
        Ok(ticked(columns::counterexample(&mut self.terms, &mut self.languages, clause))?.is_none())
    }
}
