//! Congruence for functions of languages, which can be equal without looking so. The engines cannot compare two that
//! hold variables, so a lemma speaks of those variables' values.

use plait_budget::Ticked;
use plait_rules::table::theories::CONGRUENCE;
use plait_term::{Op, Sort, Term, Terms};

use super::congruence::Application;
use crate::round::Round;

/// Each lemma rules out one point only.
const MOST_ROUNDS: usize = 50;

pub(super) fn has_language(terms: &Terms, args: &[Term]) -> bool {
    args.iter().any(|&arg| terms.sort(arg) == Sort::RegLan)
}

pub(super) fn refine(round: &mut Round) -> Ticked<()> {
    let (terms, graphs) = (&*round.oracle.terms(), round.ledger.applications.graphs());
    let graphs =
        graphs.filter(|(_, graph)| graph.keys().next().is_some_and(|args| has_language(terms, args)));
    let graphs: Vec<Vec<Application>> =
        graphs.map(|(_, graph)| graph.clone().into_iter().collect()).collect();
    for graph in graphs {
        // Such a function has no table in a model.
        round.give_up("an uninterpreted function over RegLan");
        let is_patient = round.number < MOST_ROUNDS;
        for (index, later) in graph.iter().enumerate().filter(|_| is_patient) {
            graph[..index].iter().try_for_each(|earlier| compare(round, earlier, later))?;
        }
    }
    Ok(())
}

fn compare(
    round: &mut Round,
    (left, left_result): &Application,
    (right, right_result): &Application,
) -> Ticked<()> {
    if round.value(*left_result)? == round.value(*right_result)? {
        return Ok(());
    }
    let mut premises = Vec::new();
    for (&left, &right) in left.iter().zip(right) {
        let values = [round.value(left)?, round.value(right)?];
        if !round.terms().apply(Op::Eq, &values)?.bool() {
            return Ok(());
        } else if round.terms().sort(left) != Sort::RegLan {
            premises.push(round.terms().eq(left, right));
        } else if left != right {
            for variable in round.terms().variables(&[left, right])? {
                let value = round.constant(variable)?;
                premises.push(round.terms().eq(variable, value));
            }
        }
    }
    let terms = round.terms();
    let (premise, conclusion) = (terms.and(&premises), terms.eq(*left_result, *right_result));
    let lemma = terms.implies(premise, conclusion);
    CONGRUENCE.require()?;
    round.add_lemma(lemma);
    Ok(())
}
