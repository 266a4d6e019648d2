//! Linear constraints on numerals in regular languages, with no bound on their digits.
//!
//! The rule `columns` knows only values, languages and differences of lengths. So whatever else a constraint holds
//! becomes one more numeral, and the proposal of arithmetic is described ever more closely until the rule refutes it.

mod descriptions;
mod laws;
mod magnitudes;
mod rows;

use plait_budget::{Ticked, with_fuel};
use plait_check::Term;
use plait_rules::table::certificates::PROVE_BY_COLUMNS;

use super::languages::Graph;
use crate::lemma::{Argument, Axiom, Lemmas};
use crate::store::Store;
use crate::view::View;
use descriptions::{Detail, Premise};
use rows::Row;

pub use laws::apply_laws;

/// The work for one question to the rule that is not the last hope.
const ALLOWANCE: u64 = 200_000;

pub fn refute(store: &mut Store, view: &View, graph: &mut Graph, lemmas: &mut Lemmas) -> Ticked<()> {
    if !view.is_regular {
        return magnitudes::correct(store, view, graph, lemmas).map(drop);
    }
    let Some(rows) = rows::all(store, view, lemmas)? else { return Ok(()) };
    let systems = rows::systems(&rows);
    for detail in Detail::in_turn(view.round) {
        if detail.follows_magnitudes() && magnitudes::correct(store, view, graph, lemmas)? {
            break;
        }
        for system in &systems {
            if try_system(store, view, graph, system, detail, lemmas)? {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn try_system(
    store: &mut Store,
    view: &View,
    graph: &mut Graph,
    rows: &[&Row],
    detail: Detail,
    lemmas: &mut Lemmas,
) -> Ticked<bool> {
    let numerals = rows::numerals(rows);
    let mut premises: Vec<Premise> =
        rows.iter().map(|row| Premise::inequality(row.literal, row.numerals.clone())).collect();
    premises.extend(descriptions::given(store, view, &numerals)?);
    let known = premises.len();
    premises.extend(detail.describe(store, view, &numerals)?);
    if premises.len() == known && detail != Detail::None {
        return Ok(false);
    }
    let mut bases = Vec::new();
    for &numeral in &numerals {
        graph.pull_up_to(store, numeral, lemmas)?;
        bases.push((numeral, descriptions::base(store, graph, numeral)?));
    }
    let allowance = if detail == Detail::Exact { u64::MAX } else { ALLOWANCE * (1 + view.round as u64 / 16) };
    let holds = |store: &mut Store, premises: &[Premise], allowance| {
        let clause = columns_clause(&bases, premises);
        Ok(!premises.is_empty() && with_fuel(allowance, || store.holds_by_columns(&clause))? == Some(true))
    };
    if !holds(store, &premises, allowance)? {
        return Ok(false);
    }
    for position in (0..premises.len()).rev() {
        let premise = premises.remove(position);
        if !holds(store, &premises, ALLOWANCE)? {
            premises.insert(position, premise);
        }
    }
    let mut argument =
        Argument { clause: Vec::new(), axioms: vec![Axiom::Columns(columns_clause(&bases, &premises))] };
    let has_residues = premises.iter().any(|premise| premise.is_residue);
    let guard = premises[0].numerals[0];
    premises
        .iter()
        .rev()
        .chain(needed(&bases, &premises))
        .for_each(|premise| argument.extend(premise.argument.clone()));
    // A remainder means nothing until it is relevant.
    if has_residues {
        lemmas.require(PROVE_BY_COLUMNS, guard, argument)
    } else {
        lemmas.correct(PROVE_BY_COLUMNS, argument)
    }
    Ok(true)
}

/// What is known anyway of the numerals that the premises speak of.
fn needed<'b>(
    bases: &'b [(Term, Vec<Premise>)],
    premises: &'b [Premise],
) -> impl Iterator<Item = &'b Premise> {
    let is_used = |numeral| premises.iter().any(|premise| premise.numerals.contains(numeral));
    bases.iter().filter(move |(numeral, _)| is_used(numeral)).flat_map(|(_, base)| base)
}

fn columns_clause(bases: &[(Term, Vec<Premise>)], premises: &[Premise]) -> Vec<Term> {
    premises.iter().chain(needed(bases, premises)).map(|premise| !premise.literal).collect()
}
