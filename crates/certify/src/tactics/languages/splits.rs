//! Case splits that make languages finer, where carrying them up and down has lost what two strings have in common.

use plait_budget::Ticked;
use plait_check::{Function, Term};
use plait_rules::table::certificates::{PROVE_BY_CASES, PROVE_PERIOD};

use super::conditions::Condition;
use super::graph::Graph;
use super::shapes::Shape;
use crate::lemma::{Lemmas, schema};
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

/// If words of two parts do not join to a word of the whole, asks whether the second is one that may follow the first.
///
/// A language has finitely many such sets of followers, so this ends.
pub fn split(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    if !view.is_regular(store) {
        return Ok(());
    }
    for root in graph.roots().into_iter().rev() {
        for string in graph.members(root) {
            let Shape::Concat([first, rest]) = graph.classes.shape(string) else { continue };
            let demands = graph.demands(string);
            if demands.is_empty() || store.is_word(first) || store.is_word(rest) {
                continue;
            }
            let (Some(head), Some(tail)) =
                (sample(store, view, graph, first)?, sample(store, view, graph, rest)?)
            else {
                continue;
            };
            for language in demands {
                if !store.accepts(language, &[&head[..], &tail].concat())? {
                    let head = store.word(&head)?;
                    let head = store.only(head)?;
                    let followers = store.apply(Function::ReAfter, &[head, language])?;
                    lemmas.split(PROVE_BY_CASES, first, store.member(rest, followers)?);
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

/// Two strings that must differ, but repeat the same short word, differ in length.
pub fn share_period(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    use Function::{Contains, Equal, PrefixOf, SuffixOf};
    if !view.is_regular(store) {
        return Ok(());
    }
    for &atom in view.atoms.iter().filter(|atom| atom.is_negated()) {
        let (Some(Equal | Contains | PrefixOf | SuffixOf), &[left, right]) =
            (store.function(atom), store.terms.args(atom))
        else {
            continue;
        };
        if [left, right].iter().any(|&side| graph.classes.class(side).is_none() || store.is_word(side))
            || view.length(store, left)? != view.length(store, right)?
        {
            continue;
        }
        graph.pull_up_to(store, left, lemmas)?;
        graph.pull_up_to(store, right, lemmas)?;
        let Some(period) = period(store, graph, left)? else { continue };
        let (empty, all) = (store.word(&[])?, store.all_words()?);
        let [start, round] = [store.only(empty)?, store.only(period)?];
        let rounds = store.apply(Function::ReStar, &[round])?;
        let endless = store.sequence(&[start, rounds])?;
        let periodic = store.apply(Function::ReBefore, &[endless, all])?;
        let language = store.signed(periodic, false)?;
        let mut escapes = |side| {
            store.witness(&[graph.languages(side), vec![language]].concat()).map(|word| word.is_some())
        };
        if escapes(left)? || escapes(right)? {
            continue;
        }
        let outside = Condition { language, argument: Default::default() };
        let mut argument = graph.exclude(store, left, vec![outside.clone()])?;
        argument.extend(graph.exclude(store, right, vec![outside])?);
        let lengths = [store.length(left)?, store.length(right)?];
        argument.clause.extend([!store.equal(lengths[0], lengths[1])?, store.equal(left, right)?]);
        argument.axioms.push(schema("same-period", [left, right, empty, period]));
        lemmas.require(PROVE_PERIOD, atom, argument);
    }
    Ok(())
}

/// The shortest period of a word of the string's language that is long enough to show it.
fn period(store: &mut Store, graph: &Graph, string: Term) -> Ticked<Option<Term>> {
    const SHOWN: usize = 24;
    let short = store.of_length(0, SHOWN)?;
    let (mut languages, long) = (graph.languages(string), store.signed(short, false)?);
    languages.push(long);
    let Some(word) = store.witness(&languages)?.filter(|_| languages.len() > 1) else { return Ok(None) };
    let period = (1..word.len()).find(|&period| word[period..] == word[..word.len() - period]);
    store.word(&word[..period.unwrap_or(word.len())]).map(Some)
}
