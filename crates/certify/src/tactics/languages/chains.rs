//! Two chains of replacements over one string, which the rule `delay` shows to agree always or never.

use plait_budget::{Ticked, charge};
use plait_check::{Function, Term};
use plait_rules::table::certificates::PROVE_BY_DELAY;

use super::graph::Graph;
use super::shapes::Shape;
use crate::lemma::{Argument, Axiom, Lemmas, schema};
use crate::store::Store;
use crate::view::View;

/// How far one chain may write ahead of the other.
const DELAYS: [usize; 2] = [4, 16];
/// The most strings that are compared with each other in the hope that two are equal.
const MOST_COMPARED: usize = 8;

/// A string that is computed from another by literals alone, and the position of that one among its arguments.
#[derive(Clone, Copy)]
struct Link {
    result: Term,
    input: usize,
}

/// A string, a link that equals it, one that equals the input of that, and so on.
struct Chain {
    top: Term,
    links: Vec<Link>,
    /// The class of the string, and of each input.
    classes: Vec<usize>,
}

pub fn compare_chains(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    if !view.is_regular {
        return Ok(());
    }
    for class in 0..graph.classes.lists.len() {
        let links = links(store, graph, graph.classes.lists[class][0]);
        for (number, &link) in links.iter().enumerate().take(MOST_COMPARED) {
            let first = Chain::new(store, graph, link.result, Some(link))?;
            let mut others =
                vec![Chain { top: link.result, links: Vec::new(), classes: first.classes[..1].to_vec() }];
            for &other in &links[..number] {
                others.push(Chain::new(store, graph, other.result, Some(other))?);
            }
            for second in others {
                if let Some(mut argument) = compare(store, graph, [&first, &second], false)? {
                    graph.classes.connect(store, first.top, second.top, &mut argument)?;
                    lemmas.correct(PROVE_BY_DELAY, argument);
                }
            }
        }
    }
    let mut chains: Vec<Chain> = Vec::new();
    for string in observed(store, view, graph) {
        let first = Chain::new(store, graph, string, None)?;
        for second in chains.iter().filter(|second| second.classes[0] != first.classes[0]) {
            if let Some(mut argument) = compare(store, graph, [&first, second], true)? {
                argument.clause.push(store.equal(first.top, second.top)?);
                lemmas.require(PROVE_BY_DELAY, string, argument);
            }
        }
        chains.extend((chains.len() < MOST_COMPARED).then_some(first));
    }
    Ok(())
}

/// The strings whose letters something other than a link looks at.
fn observed(store: &Store, view: &View, graph: &Graph) -> Vec<Term> {
    let sides = view.equalities(store, false).into_iter().flat_map(|(_, sides)| sides);
    let subjects = view
        .strings
        .iter()
        .filter_map(|&string| store.matching(string, Function::Substr))
        .map(|[subject, _, _]| subject);
    let mut strings: Vec<Term> = sides
        .chain(subjects)
        .filter(|&string| !store.is_word(string) && graph.classes.class(string).is_some())
        .collect();
    strings.sort_unstable();
    strings.dedup();
    strings
}

/// The links that equal a string.
fn links(store: &Store, graph: &Graph, string: Term) -> Vec<Link> {
    let link = |result: Term| {
        let args = store.terms.args(result);
        let mut unknown = (0..args.len()).filter(|&position| !store.is_word(args[position]));
        let input = match graph.classes.shape(result) {
            Shape::Replace([_, replacement], _) if store.is_word(replacement) => 0,
            Shape::Concat(_) => unknown.next().filter(|_| unknown.next().is_none())?,
            _ => return None,
        };
        graph.classes.class(args[input]).map(|_| Link { result, input })
    };
    graph.members(string).into_iter().filter_map(link).collect()
}

impl Chain {
    fn new(store: &Store, graph: &Graph, top: Term, first: Option<Link>) -> Ticked<Chain> {
        let class = |string| graph.classes.class(string).expect("the string is in the graph");
        let mut chain = Chain { top, links: Vec::new(), classes: vec![class(top)] };
        let mut next = first.or_else(|| links(store, graph, top).first().copied());
        while let Some(link) = next {
            charge(4 + chain.classes.len() / 8)?;
            let input = store.terms.args(link.result)[link.input];
            next = links(store, graph, input)
                .first()
                .copied()
                .filter(|_| !chain.classes.contains(&class(input)));
            chain.links.push(link);
            chain.classes.push(class(input));
        }
        Ok(chain)
    }

    /// The first links as one term over the subject, and why it equals the top.
    fn spell(
        &self,
        store: &mut Store,
        graph: &Graph,
        count: usize,
        subject: Term,
        argument: &mut Argument,
    ) -> Ticked<Term> {
        let (mut below, mut spelt) = (subject, subject);
        let join = |store: &mut Store, string, [below, spelt]: [Term; 2], argument: &mut Argument| {
            argument.axioms.push(schema("equal-transitive", [string, below, spelt]));
            graph.classes.connect(store, string, below, argument)
        };
        for link in self.links[..count].iter().rev() {
            let mut args = store.args(link.result);
            join(store, args[link.input], [below, spelt], argument)?;
            args[link.input] = spelt;
            (below, spelt) = (link.result, store.rebuild(link.result, &args)?);
            argument.axioms.push(Axiom::Congruence(link.result, args));
        }
        join(store, self.top, [below, spelt], argument).map(|()| spelt)
    }
}

/// Why the tops of the chains are equal, or else different, if the rule finds that they must be.
fn compare(
    store: &mut Store,
    graph: &mut Graph,
    chains: [&Chain; 2],
    are_equal: bool,
) -> Ticked<Option<Argument>> {
    let depth = |chain: &Chain, class| chain.classes.iter().rposition(|other| other == class);
    let common = chains[0]
        .classes
        .iter()
        .rev()
        .find_map(|class| Some((*class, [depth(chains[0], class)?, depth(chains[1], class)?])));
    let Some((class, depths)) = common else { return Ok(None) };
    let replaces =
        |chain: &Chain| chain.links.iter().any(|link| store.function(link.result) != Some(Function::Concat));
    let subject = graph.classes.lists[class][0];
    if depths == [0, 0] || store.is_word(subject) || !chains.into_iter().any(replaces) {
        return Ok(None);
    }
    let (mut argument, mut clause) = graph.stated(store, subject)?;
    let left = chains[0].spell(store, graph, depths[0], subject, &mut argument)?;
    let right = chains[1].spell(store, graph, depths[1], subject, &mut argument)?;
    let (tops, equality) = (chains.map(|chain| chain.top), store.equal(left, right)?);
    let bridges = if are_equal {
        [[tops[0], left, right], [tops[0], right, tops[1]]]
    } else {
        [[left, tops[0], tops[1]], [left, tops[1], right]]
    };
    argument.axioms.extend(bridges.map(|args| schema("equal-transitive", args)));
    if left == right {
        return Ok(are_equal.then_some(argument));
    }
    clause.push(if are_equal { equality } else { !equality });
    for delay in DELAYS {
        if store.holds_by_delay(&clause, subject, delay)? {
            argument.axioms.push(Axiom::Delay(clause, [subject, store.number(delay)?]));
            return Ok(Some(argument));
        }
    }
    Ok(None)
}
