//! Terms of the datatype of lists.

use plait_automata::{Char, Word};
use plait_budget::{Ticked, charge, tick};
use plait_term::{Constructor, Op, Selector, Sort, Term, Terms};

#[derive(Clone, Copy)]
pub(crate) struct Lists {
    pub sort: Sort,
    nil: Constructor,
    cons: Constructor,
    head: Selector,
    tail: Selector,
}

impl Lists {
    pub fn new(terms: &Terms, sort: Sort) -> Lists {
        let constructors: Vec<_> = terms.sorts.constructors(sort).collect();
        let fields: Vec<_> = terms.sorts.selectors(constructors[1]).collect();
        Lists { sort, nil: constructors[0], cons: constructors[1], head: fields[0], tail: fields[1] }
    }

    pub fn is_empty(self, terms: &mut Terms, list: Term) -> Term {
        terms.app(Op::Test(self.nil), &[list])
    }

    /// The formula that the list has a head and a tail, and those.
    pub fn open(self, terms: &mut Terms, list: Term) -> [Term; 3] {
        let is_empty = self.is_empty(terms, list);
        let [head, tail] = [self.head, self.tail].map(|field| terms.app(Op::Field(field), &[list]));
        [terms.not(is_empty), head, tail]
    }

    pub fn constant(self, terms: &mut Terms, word: &[Char]) -> Ticked<Term> {
        charge(2 * word.len())?;
        let nil = terms.app(Op::Construct(self.nil), &[]);
        Ok(word.iter().rev().fold(nil, |tail, &letter| {
            let head = terms.int(letter);
            terms.app(Op::Construct(self.cons), &[head, tail])
        }))
    }

    /// The inverse of [`Lists::constant`].
    pub fn word(self, terms: &Terms, mut constant: Term) -> Ticked<Word> {
        let mut word = Word::new();
        while let Some([head, tail]) = terms.matching(constant, Op::Construct(self.cons)) {
            tick()?;
            word.push(terms.as_int(head).and_then(|code| code.try_into().ok()).expect("`is-string` holds"));
            constant = tail;
        }
        Ok(word)
    }
}

pub(crate) fn between(terms: &mut Terms, code: Term, low: Char, high: Char) -> Term {
    let (low, high) = (terms.int(low), terms.int(high));
    let sides = [terms.le(low, code), terms.le(code, high)];
    terms.and(&sides)
}
