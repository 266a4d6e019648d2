//! The languages of each class of equal strings: those that atoms give, and those carried through functions.

mod propagate;

use plait_budget::{Ticked, with_fuel};
use plait_check::{Function, Term};

use super::classes::Classes;
use super::conditions::Condition;
use super::facts::{Fact, Facts};
use super::memberships;
use super::shapes::Shape;
use crate::lemma::Argument;
use crate::store::Store;
use crate::view::View;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Atom,
    /// The parts of the fact's own string.
    Parts,
    /// A string that it is a part of.
    Whole,
}

#[derive(Clone, Default)]
struct Class {
    constraints: Vec<(Fact, Source)>,
    is_entered: bool,
}

pub struct Graph {
    pub facts: Facts,
    pub classes: Classes,
    pub is_refuted: bool,
    states: Vec<Class>,
    /// Parts come before wholes, as far as cycles allow.
    order: Vec<usize>,
    /// How many classes from the end of the order have passed their languages on to their parts.
    pushed_down: usize,
}

impl Graph {
    pub fn new(store: &mut Store, view: &View) -> Ticked<Graph> {
        let mut facts = Facts::default();
        let given = memberships::all(store, view, &mut facts)?;
        let mut strings: Vec<Term> = given.iter().map(|&fact| facts.string(fact)).collect();
        strings.extend(
            view.strings
                .iter()
                .filter(|&&string| view.is_regular || store.function(string) == Some(Function::FromInt)),
        );
        let classes = Classes::new(store, view, strings)?;
        let states = vec![Class::default(); classes.lists.len()];
        let mut graph =
            Graph { facts, classes, is_refuted: false, states, order: Vec::new(), pushed_down: 0 };
        given.into_iter().for_each(|fact| graph.constrain(fact, Source::Atom));
        Ok(graph)
    }

    fn class(&self, string: Term) -> usize {
        self.classes.class(string).expect("the string is in the graph")
    }

    fn constrain(&mut self, fact: Fact, source: Source) {
        let class = self.class(self.facts.string(fact));
        self.states[class].constraints.push((fact, source));
    }

    /// The classes that have been looked at, each as its root.
    pub fn roots(&self) -> Vec<Term> {
        self.order.iter().map(|&class| self.classes.lists[class][0]).collect()
    }

    /// The strings that equal this one, the root first.
    pub fn members(&self, string: Term) -> Vec<Term> {
        self.classes.class(string).map_or(vec![string], |class| self.classes.lists[class].clone())
    }

    /// The languages that a string is in other than by its own parts.
    pub fn demands(&self, string: Term) -> Vec<Term> {
        let others = self
            .constraints(string)
            .iter()
            .filter(|&&(fact, source)| source != Source::Parts || self.facts.string(fact) != string);
        others.map(|&(fact, _)| self.facts.language(fact)).collect()
    }

    fn constraints(&self, string: Term) -> &[(Fact, Source)] {
        self.classes.class(string).map_or(&[], |class| &self.states[class].constraints)
    }

    /// The literal of a class. Once it has been checked, it says all that the other constraints do.
    fn literal(&self, store: &Store, class: usize) -> Option<Fact> {
        let is_literal = |&&(fact, source): &&(Fact, Source)| {
            source == Source::Parts && store.is_word(self.facts.string(fact))
        };
        self.states[class].constraints.iter().find(is_literal).map(|&(fact, _)| fact)
    }

    /// All that is known of a string, if anything is.
    pub fn fact_about(&mut self, store: &mut Store, string: Term) -> Ticked<Option<Fact>> {
        self.meet(store, string, |_, _| true)
    }

    /// What is known of a string other than from its own parts.
    fn demand(&mut self, store: &mut Store, string: Term) -> Ticked<Option<Fact>> {
        self.meet(store, string, |about, source| source != Source::Parts || about != string)
    }

    fn meet(
        &mut self,
        store: &mut Store,
        string: Term,
        counts: impl Fn(Term, Source) -> bool,
    ) -> Ticked<Option<Fact>> {
        let Some(class) = self.classes.class(string) else { return Ok(None) };
        let chosen = self.states[class]
            .constraints
            .iter()
            .filter(|&&(fact, source)| counts(self.facts.string(fact), source));
        let chosen = self
            .literal(store, class)
            .map_or_else(|| chosen.map(|&(fact, _)| fact).collect(), |literal| vec![literal]);
        let carried = self.carried(store, &chosen, string)?;
        self.facts.meet(store, &carried)
    }

    fn carried(&mut self, store: &mut Store, facts: &[Fact], to: Term) -> Ticked<Vec<Fact>> {
        facts.iter().map(|&fact| self.classes.carry(store, &mut self.facts, fact, to)).collect()
    }

    /// Drops the facts without which the rest still have no word in common with the further languages.
    fn shrink(&self, store: &mut Store, core: &mut Vec<Fact>, further: &[Term]) -> Ticked<()> {
        /// A smaller core is not worth a long search.
        const ALLOWANCE: u64 = 20_000;
        for position in (0..core.len()).rev() {
            let fact = core.remove(position);
            let languages = [&self.facts.languages(core), further].concat();
            if core.is_empty() || with_fuel(ALLOWANCE, || store.witness(&languages))? != Some(None) {
                core.insert(position, fact);
            }
        }
        Ok(())
    }

    /// Whether no word of a string's languages meets all these conditions.
    pub fn excludes(&self, store: &mut Store, string: Term, conditions: &[Condition]) -> Ticked<bool> {
        let mut languages = self.languages(string);
        languages.extend(conditions.iter().map(|condition| condition.language));
        Ok(store.witness(&languages)?.is_none())
    }

    /// Why a string cannot meet all these conditions, from as few of its constraints as will do.
    pub fn exclude(
        &mut self,
        store: &mut Store,
        string: Term,
        conditions: Vec<Condition>,
    ) -> Ticked<Argument> {
        let languages: Vec<Term> = conditions.iter().map(|condition| condition.language).collect();
        let mut core: Vec<Fact> = self.constraints(string).iter().map(|&(fact, _)| fact).collect();
        self.shrink(store, &mut core, &languages)?;
        let core = self.carried(store, &core, string)?;
        let mut argument = self.facts.clash(store, &core, &languages)?;
        conditions.into_iter().for_each(|condition| argument.extend(condition.argument));
        Ok(argument)
    }

    /// The negations of the memberships that atoms give a string, and why those hold.
    pub fn stated(&mut self, store: &mut Store, string: Term) -> Ticked<(Argument, Vec<Term>)> {
        let given = self.constraints(string).iter().filter(|&&(_, source)| source == Source::Atom);
        let given = self.carried(store, &given.map(|&(fact, _)| fact).collect::<Vec<_>>(), string)?;
        let denials = given.iter().map(|&fact| Ok(!store.member(string, self.facts.language(fact))?));
        Ok((self.facts.argument(&given)?, denials.collect::<Ticked<_>>()?))
    }

    /// The languages that a string is known to be in.
    pub fn languages(&self, string: Term) -> Vec<Term> {
        self.constraints(string).iter().map(|&(fact, _)| self.facts.language(fact)).collect()
    }

    /// The roots whose languages say more than the equations and the positions of letters do.
    pub fn constrained(&self, store: &Store) -> Vec<Term> {
        let says_more = |&(fact, source): &(Fact, Source)| {
            source == Source::Atom
                || source == Source::Whole
                || matches!(self.classes.shape(self.facts.string(fact)), Shape::Replace(..))
        };
        self.roots()
            .into_iter()
            .filter(|&root| !store.is_word(root) && self.constraints(root).iter().any(says_more))
            .collect()
    }
}
