//! Case splits that make languages finer, where carrying them up and down has lost what two strings have in common.

use std::rc::Rc;

use plait_budget::{Ticked, charge, deeper};
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_BY_CASES;
use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::shapes::Shape;
use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;

/// A word of the string's language, of the proposed length if it has one.
fn sample(store: &mut Store, view: &View, graph: &Graph, string: Term) -> Ticked<Option<Vec<u32>>> {
    const LONGEST: usize = 1 << 12;
    let length = view.length(store, string)?;
    let mut languages = graph.languages(string);
    languages.push(if length <= LONGEST { store.of_length(length, length)? } else { store.all_words()? });
    store.witness(&languages)
}

/// A word for each string, the same wherever it is used: a sample, or else the words of its parts joined.
#[derive(Default)]
struct Samples(FxHashMap<Term, Option<Rc<[u32]>>>);

impl Samples {
    fn of(
        &mut self,
        store: &mut Store,
        view: &View,
        graph: &Graph,
        string: Term,
    ) -> Ticked<Option<Rc<[u32]>>> {
        let members = graph.members(string);
        if let Some(known) = self.0.get(&members[0]) {
            return Ok(known.clone());
        }
        let own = store.as_word(members[0]).map_or_else(
            || sample(store, view, graph, members[0]).map(|word| word.map(Rc::from)),
            |word| Ok(Some(word)),
        )?;
        // On a cycle, the string's own sample stands in for it.
        self.0.insert(members[0], own.clone());
        let joined = members
            .iter()
            .find_map(|&member| graph.classes.shape(member).halves())
            .filter(|_| !store.is_word(members[0]));
        let Some(halves) = joined else { return Ok(own) };
        let word = deeper(|| self.joined(store, view, graph, halves))?
            .map(|[head, tail]| Rc::from([head, tail].concat()));
        self.0.insert(members[0], word.clone());
        Ok(word)
    }

    fn joined(
        &mut self,
        store: &mut Store,
        view: &View,
        graph: &Graph,
        halves: [Term; 2],
    ) -> Ticked<Option<[Rc<[u32]>; 2]>> {
        let words = self.of(store, view, graph, halves[0])?.zip(self.of(store, view, graph, halves[1])?);
        charge(words.as_ref().map_or(0, |(head, tail)| head.len() + tail.len()))?;
        Ok(words.map(<[_; 2]>::from))
    }
}

/// If words of two parts do not join to a word of the whole, asks whether the second is one that may follow the first.
///
/// A language has finitely many such sets of followers, so without equations this ends.
pub fn split(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    if !view.is_regular {
        return Ok(());
    }
    let mut samples = Samples::default();
    for string in graph.roots().into_iter().rev().flat_map(|root| graph.members(root)) {
        let (Some([first, rest]), demands) = (graph.classes.shape(string).halves(), graph.demands(string))
        else {
            continue;
        };
        if demands.is_empty() || store.is_word(first) || store.is_word(rest) {
            continue;
        }
        let Some([head, tail]) = samples.joined(store, view, graph, [first, rest])? else { continue };
        for language in demands {
            if !store.accepts(language, &[&head[..], &tail].concat())? {
                let head = store.word(&head)?;
                let head = store.only(head)?;
                let followers = store.apply(Function::ReAfter, &[head, language])?;
                let atom = store.member(rest, followers)?;
                if view.truth(atom).is_none() {
                    lemmas.split(PROVE_BY_CASES, first, atom);
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// Asks for one more first letter, and one more last letter, of a string that several replacements read.
pub fn split_subjects(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    let mut subjects: Vec<Term> = graph
        .roots()
        .into_iter()
        .flat_map(|root| graph.members(root))
        .filter_map(|string| {
            let Shape::Replace([subject, _], _) = graph.classes.shape(string) else { return None };
            graph.members(subject).first().copied()
        })
        .collect();
    subjects.sort_unstable();
    for shared in subjects.chunk_by(Term::eq).filter(|uses| uses.len() > 1) {
        let subject = shared[0];
        let Some(word) = sample(store, view, graph, subject)?.filter(|_| !store.is_word(subject)) else {
            continue;
        };
        let all = store.all_words()?;
        for is_prefix in [true, false] {
            for count in 1..=word.len() {
                let end = store.word(if is_prefix { &word[..count] } else { &word[word.len() - count..] })?;
                let end = store.only(end)?;
                let language = store.sequence(&if is_prefix { [end, all] } else { [all, end] })?;
                let atom = store.member(subject, language)?;
                if view.truth(atom).is_none() {
                    lemmas.split(PROVE_BY_CASES, subject, atom);
                    break;
                }
            }
        }
    }
    Ok(())
}
