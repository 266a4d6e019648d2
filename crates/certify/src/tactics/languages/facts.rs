//! Memberships in ground languages that hold in the current case, each with the reason why.

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};

use crate::lemma::{Argument, Axiom, schema};
use crate::store::Store;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fact(usize);

struct Entry {
    string: Term,
    language: Term,
    premises: Vec<Fact>,
    /// The false literals and the axioms that lead from the premises to the membership.
    step: Argument,
}

#[derive(Default)]
pub struct Facts(Vec<Entry>);

impl Facts {
    pub fn add(&mut self, string: Term, language: Term, premises: Vec<Fact>, step: Argument) -> Fact {
        self.0.push(Entry { string, language, premises, step });
        Fact(self.0.len() - 1)
    }

    pub fn derive(&mut self, string: Term, language: Term, premises: Vec<Fact>, axioms: Vec<Axiom>) -> Fact {
        self.add(string, language, premises, Argument { clause: Vec::new(), axioms })
    }

    pub fn language(&self, fact: Fact) -> Term {
        self.0[fact.0].language
    }

    pub fn languages(&self, facts: &[Fact]) -> Vec<Term> {
        facts.iter().map(|&fact| self.language(fact)).collect()
    }

    pub fn string(&self, fact: Fact) -> Term {
        self.0[fact.0].string
    }

    /// The fact, or else that the string is some word.
    pub fn or_anything(&mut self, store: &mut Store, fact: Option<Fact>, string: Term) -> Ticked<Fact> {
        if let Some(fact) = fact {
            return Ok(fact);
        }
        let all = store.all_words()?;
        Ok(self.derive(string, all, Vec::new(), vec![Axiom::Empty(vec![store.member(string, all)?])]))
    }

    /// The same language for a string that equals the fact's.
    pub fn moved(&mut self, store: &mut Store, fact: Fact, to: Term) -> Ticked<Fact> {
        let (from, language) = (self.string(fact), self.language(fact));
        let step = Argument {
            clause: vec![!store.equal(from, to)?],
            axioms: vec![schema("in-equal", [from, to, language])],
        };
        Ok(self.add(to, language, vec![fact], step))
    }

    /// The intersection of facts about one string, if there are any.
    pub fn meet(&mut self, store: &mut Store, facts: &[Fact]) -> Ticked<Option<Fact>> {
        let Some((&first, others)) = facts.split_first() else { return Ok(None) };
        let meet = |first, &second: &Fact| {
            let (string, [a, b]) = (self.string(first), [first, second].map(|fact| self.language(fact)));
            let both = store.apply(Function::ReInter, &[a, b])?;
            Ok(self.derive(string, both, vec![first, second], vec![schema("open-inter", [string, a, b])]))
        };
        others.iter().try_fold(first, meet).map(Some)
    }

    /// All that the facts rest on.
    pub fn argument(&self, facts: &[Fact]) -> Ticked<Argument> {
        let (mut argument, mut seen, mut open) =
            (Argument::default(), rustc_hash::FxHashSet::default(), facts.to_vec());
        while let Some(Fact(number)) = open.pop() {
            charge(4)?;
            if seen.insert(number) {
                argument.extend(self.0[number].step.clone());
                open.extend(&self.0[number].premises);
            }
        }
        Ok(argument)
    }

    /// Why the string of these facts is not in all these further languages.
    pub fn clash(&self, store: &mut Store, facts: &[Fact], further: &[Term]) -> Ticked<Argument> {
        let (string, mut argument) = (self.string(facts[0]), self.argument(facts)?);
        let languages = self.languages(facts).into_iter().chain(further.iter().copied());
        let clause = languages.map(|language| Ok(!store.member(string, language)?));
        argument.axioms.push(Axiom::Empty(clause.collect::<Ticked<_>>()?));
        Ok(argument)
    }
}
