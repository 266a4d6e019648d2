//! Strings whose languages make them prefixes of one endless repetition.

use plait_budget::Ticked;
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_PERIOD;

use super::conditions::Condition;
use super::graph::Graph;
use crate::lemma::{Lemmas, schema};
use crate::store::Store;
use crate::view::View;

/// Two strings that must differ, but repeat the same short word, differ in length.
pub fn share_period(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    use Function::{Contains, Equal, PrefixOf, SuffixOf};
    if !view.is_regular {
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
        let outside = vec![Condition { language, argument: Default::default() }];
        if !graph.excludes(store, left, &outside)? || !graph.excludes(store, right, &outside)? {
            continue;
        }
        let mut argument = graph.exclude(store, left, outside.clone())?;
        argument.extend(graph.exclude(store, right, outside)?);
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
