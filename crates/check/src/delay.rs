//! The rule `delay`: two chains of replacements run side by side on one word.
//!
//! The graph of their joint runs is built first, without regard to what they write, so that wrong guesses are gone
//! before they can multiply the delays. If the chains are equal, each node that is left has just one delay.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::invalid;
use crate::languages::{END, Languages, START, State, Transducer, check_room};
use crate::terms::LAST_LETTER;
use crate::{Budget, Checked, Function, Term, Terms};

/// For each node, the nodes that a letter leads to, and what the two chains write on the way.
type Graph = Vec<Vec<(usize, [Rc<[u32]>; 2])>>;
/// The nodes before the mark `START`, and after the mark `END`.
const FIRST: usize = 0;
const LAST: usize = 1;

/// Whether the rule accepts `clause`. A clause that has not the rule's shape is invalid.
pub fn holds(
    terms: &mut Terms,
    languages: &mut Languages,
    clause: &[Term],
    subject: Term,
    bound: usize,
) -> Checked<bool> {
    let (mut equalities, mut memberships, mut used) = (Vec::new(), Vec::new(), Vec::new());
    for &literal in BTreeSet::from_iter(clause) {
        if let (Some(Function::Equal), &[left, right]) = (terms.function(literal), terms.args(literal))
            && let Some(left) = Transducer::of(terms, languages, left, subject)?
            && let Some(right) = Transducer::of(terms, languages, right, subject)?
        {
            equalities.push((!literal.is_negated(), [left, right]));
            equalities.truncate(2);
            used.push(literal);
        } else if terms.args(literal).first() == Some(&subject)
            && let Some((_, language)) = languages.falsifiers(terms, literal)?
        {
            memberships.push(language);
            used.push(literal);
        }
    }
    let [(must_agree, chains)] = &mut equalities[..] else {
        return invalid("the clause does not hold exactly one equality of two chains over the term");
    };
    let letters = representatives(terms, used, if *must_agree { 2 } else { 1 })?;
    let language = languages.intersection(&mut terms.budget, &memberships)?;
    let graph = joint_runs(&mut terms.budget, languages, language, chains, &letters)?;
    compare(&mut terms.budget, &graph, *must_agree, bound)
}

/// The letters that `pending` mention, and the first `count` of each interval between them.
///
/// Letters of one interval are in no literal, and exchanging one for another changes no membership and no run, but
/// only the copy of that letter. Equal values stay equal if each interval becomes one letter. Values that differ in
/// two letters of one interval still do if one of those becomes its first letter, and all others its second.
fn representatives(terms: &mut Terms, mut pending: Vec<Term>, count: u32) -> Checked<BTreeSet<u32>> {
    let (mut letters, mut seen) = (BTreeSet::from_iter(0..count), FxHashSet::default());
    let digits = Vec::from_iter((b'0'..=b'9').map(u32::from));
    while let Some(term) = pending.pop() {
        let unwritten = if terms.function(term) == Some(Function::ReResidue) { &digits[..] } else { &[] };
        let word = terms.as_word(term).map_or(unwritten, |word| word);
        letters.extend(word.iter().flat_map(|&letter| letter..=LAST_LETTER.min(letter + count)));
        pending.extend(terms.args(term).iter().filter(|&&arg| seen.insert(arg)));
        terms.budget.charge(1 + word.len() + terms.args(term).len())?;
    }
    Ok(letters)
}

/// The runs of both chains on the words of `language`, with only the edges from which `LAST` can be reached.
fn joint_runs(
    budget: &mut Budget,
    languages: &mut Languages,
    language: State,
    [left, right]: &mut [Transducer; 2],
    letters: &BTreeSet<u32>,
) -> Checked<Graph> {
    let (mut graph, mut sources): (Graph, _) = (vec![vec![]; 2], vec![vec![]; 2]);
    let (mut pending, mut nodes, mut bytes) = (vec![(FIRST, (language, 0, 0))], FxHashMap::default(), 0);
    while let Some((node, (state, l, r))) = pending.pop() {
        let mut steps = vec![(START, state)];
        if node != FIRST {
            steps = Vec::from_iter(languages.is_final(state).then_some((END, state)));
            for edge in languages.edges(budget, state)?.iter() {
                let known = steps.len();
                steps.extend(letters.range(edge.first..=edge.last).map(|&letter| (letter, edge.target)));
                budget.charge(1 + steps.len() - known)?;
                check_room(size_of_val(&*steps))?;
            }
        }
        for (letter, state) in steps {
            let moves =
                [left.moves(budget, languages, l, letter)?, right.moves(budget, languages, r, letter)?];
            for ((l, a), (r, b)) in moves[0].iter().flat_map(|l| moves[1].iter().map(move |r| (l, r))) {
                let target =
                    if letter == END { LAST } else { *nodes.entry((state, *l, *r)).or_insert(graph.len()) };
                if target == graph.len() {
                    pending.push((target, (state, *l, *r)));
                    graph.push(Vec::new());
                    sources.push(Vec::new());
                }
                graph[node].push((target, [a.clone(), b.clone()]));
                sources[target].push(node);
                bytes += 64;
                check_room(bytes + 128 * graph.len() + left.bytes + right.bytes)?;
                budget.charge(2)?;
            }
        }
    }
    let (mut is_live, mut pending) = (vec![false; graph.len()], vec![LAST]);
    while let Some(node) = pending.pop() {
        is_live[node] = true;
        pending.append(&mut sources[node]);
    }
    graph.iter_mut().for_each(|edges| edges.retain(|&(target, _)| is_live[target]));
    Ok(graph)
}

/// Whether the chains agree on all runs, or else on none, and neither gets more than `bound` ahead before that is
/// clear. Both write `END` last, so values of different lengths clash as well.
fn compare(budget: &mut Budget, graph: &Graph, must_agree: bool, bound: usize) -> Checked<bool> {
    let (mut pending, mut seen, mut bytes) = (vec![(FIRST, [vec![], vec![]])], FxHashSet::default(), 0);
    while let Some((node, ahead)) = pending.pop() {
        for (target, written) in &graph[node] {
            let [a, b] = [0, 1].map(|side| [&ahead[side][..], &written[side]].concat());
            budget.charge(3 + (a.len() + b.len()) / 16)?;
            let (common, delay) = (a.len().min(b.len()), a.len().abs_diff(b.len()));
            let agree = a[..common] == b[..common];
            if (agree != must_agree && (must_agree || *target == LAST)) || (agree && delay > bound) {
                return Ok(false);
            }
            let next = (*target, [a[common..].to_vec(), b[common..].to_vec()]);
            if agree && seen.insert(next.clone()) {
                bytes += 160 + 8 * delay;
                check_room(bytes)?;
                pending.push(next);
            }
        }
    }
    Ok(true)
}
