//! A recursive predicate for each derivative of a regex (Brzozowski 1964), and for each state of a transducer.
//!
//! There can be exponentially many, so they are defined in batches, breadth first. One that has no definition yet is
//! uninterpreted, which over-approximates it.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use plait_automata::{Move, Output, Re, State, Transducer};
use plait_budget::{Ticked, charge};
use plait_rules::table::adt::{DEFINE_BY_DERIVATIVES, DEFINE_BY_TRANSDUCER};
use plait_term::{Lambda, Op, Sort, Symbol, Term, Terms};
use rustc_hash::FxBuildHasher;

use crate::lists::{Lists, between};

/// A batch defines up to twice as many predicates as have been named, and this many more.
const FIRST_BATCH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning {
    /// The list is in the language.
    Language(Re),
    /// From this state, the transducer with this number can read one list, write the other and accept.
    Run(usize, State),
}

pub(crate) struct States {
    lists: Lists,
    transducers: Vec<Arc<Transducer>>,
    predicates: IndexMap<Meaning, Symbol, FxBuildHasher>,
    /// How many of the predicates, from the first, have a definition.
    defined: usize,
}

impl States {
    pub fn new(lists: Lists) -> States {
        States { lists, transducers: Vec::new(), predicates: IndexMap::default(), defined: 0 }
    }

    /// The predicate that a list is in the language.
    pub fn language(&mut self, terms: &mut Terms, re: Re) -> Symbol {
        self.predicate(terms, Meaning::Language(re))
    }

    /// The predicate that the transducer takes one list to another.
    pub fn transduction(&mut self, terms: &mut Terms, transducer: Arc<Transducer>) -> Symbol {
        self.transducers.push(transducer);
        self.predicate(terms, Meaning::Run(self.transducers.len() - 1, 0))
    }

    /// Defines the next batch. Tells whether there was anything left to define.
    pub fn define_more(&mut self, terms: &mut Terms) -> Ticked<bool> {
        let (start, end) = (self.defined, 2 * self.predicates.len() + FIRST_BATCH);
        let [input, output] = ["x", "y"].map(|name| terms.variable(name, self.lists.sort));
        while let Some((&meaning, &predicate)) = self.predicates.get_index(self.defined)
            && self.defined < end
        {
            let definition = match meaning {
                Meaning::Language(re) => {
                    Lambda { parameters: vec![input], body: self.derive(terms, re, input)? }
                }
                Meaning::Run(number, state) => Lambda {
                    parameters: vec![input, output],
                    body: self.step(terms, number, state, [input, output])?,
                },
            };
            terms.define_recursive(predicate, definition);
            self.defined += 1;
        }
        Ok(self.defined > start)
    }

    fn predicate(&mut self, terms: &mut Terms, meaning: Meaning) -> Symbol {
        let name = format!("state{}", self.predicates.len());
        *self.predicates.entry(meaning).or_insert_with(|| terms.declare(&name, Sort::Bool))
    }

    fn call(&mut self, terms: &mut Terms, meaning: Meaning, args: &[Term]) -> Term {
        if meaning == Meaning::Language(Re::ALL) {
            return Term::TRUE;
        }
        let predicate = self.predicate(terms, meaning);
        terms.app(Op::Call(predicate), args)
    }

    fn derive(&mut self, terms: &mut Terms, re: Re, list: Term) -> Ticked<Term> {
        DEFINE_BY_DERIVATIVES.require()?;
        let [has_head, head, tail] = self.lists.open(terms, list);
        let mut labels = IndexMap::<Re, Vec<Term>, FxBuildHasher>::default();
        for edge in terms.regexes.transitions(re)?.iter() {
            charge(8)?;
            labels.entry(edge.to).or_default().push(between(terms, head, edge.lo, edge.hi));
        }
        let mut cases = Vec::new();
        for (derivative, ranges) in labels {
            let case = [terms.or(&ranges), self.call(terms, Meaning::Language(derivative), &[tail])];
            cases.push(terms.and(&case));
        }
        let (goes_on, ends) = (terms.or(&cases), Term::from_bool(terms.regexes.nullable(re)));
        Ok(terms.ite(has_head, goes_on, ends))
    }

    /// Moves that neither read nor write are followed here, so that every call is on shorter lists.
    fn step(
        &mut self,
        terms: &mut Terms,
        number: usize,
        start: State,
        [input, output]: [Term; 2],
    ) -> Ticked<Term> {
        DEFINE_BY_TRANSDUCER.require()?;
        let transducer = self.transducers[number].clone();
        let [has_head, head, tail] = self.lists.open(terms, input);
        let mut reached = IndexSet::<State, FxBuildHasher>::from_iter([start]);
        let (mut cases, mut next) = (Vec::new(), 0);
        while let Some(&state) = reached.get_index(next) {
            let exits = transducer.exits(state);
            for ending in &exits.endings {
                let ending = self.lists.constant(terms, ending)?;
                let case = [terms.not(has_head), terms.eq(output, ending)];
                cases.push(terms.and(&case));
            }
            for edge in &exits.reading {
                let label = between(terms, head, edge.lo, edge.hi);
                let rest = self.write(terms, number, &edge.to, [head, tail, output])?;
                cases.push(terms.and(&[has_head, label, rest]));
            }
            for step in &exits.silent {
                match step.output.is_empty() {
                    true => _ = reached.insert(step.state),
                    false => cases.push(self.write(terms, number, step, [head, input, output])?),
                }
            }
            charge(1 + exits.silent.len())?;
            next += 1;
        }
        Ok(terms.or(&cases))
    }

    /// The output starts with what the move writes on reading `letter`, and the run goes on.
    fn write(
        &mut self,
        terms: &mut Terms,
        number: usize,
        step: &Move,
        [letter, input, mut output]: [Term; 3],
    ) -> Ticked<Term> {
        charge(8 * (1 + step.output.len()))?;
        let mut conjuncts = Vec::new();
        for &item in &step.output {
            let [has_head, head, tail] = self.lists.open(terms, output);
            let is_written = match item {
                Output::Letter(code) => between(terms, head, code, code),
                Output::Range(low, high) => between(terms, head, low, high),
                Output::Shift(offset) => {
                    let offset = terms.int(offset);
                    let shifted = terms.add(&[letter, offset]);
                    terms.eq(head, shifted)
                }
            };
            conjuncts.extend([has_head, is_written]);
            output = tail;
        }
        conjuncts.push(self.call(terms, Meaning::Run(number, step.state), &[input, output]));
        Ok(terms.and(&conjuncts))
    }
}
