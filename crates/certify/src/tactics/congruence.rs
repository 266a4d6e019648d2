//! Functions that have no definition, or only an endless one, at least have equal values at equal arguments.

use plait_arith::Int;
use plait_budget::{Ticked, charge};
use plait_check::{Function, Op, Sort, Term};
use plait_rules::table::certificates::{PROVE_CONGRUENCE, PROVE_PRODUCT};
use rustc_hash::FxHashMap;

use super::positions::Layout;
use crate::lemma::{Argument, Axiom, Lemmas};
use crate::store::Store;
use crate::view::View;

#[derive(PartialEq, Eq, Hash)]
enum Value<'l> {
    Truth(Option<bool>),
    Number(Int),
    Word(&'l [i64]),
    /// Only the term itself is known to equal it.
    Term(Term),
}

pub fn identify(store: &mut Store, view: &View, layout: &Layout, lemmas: &mut Lemmas) -> Ticked<()> {
    let value = |store: &Store, term: Term| match store.terms.sort(term) {
        Sort::Bool => Value::Truth(view.truth(term)),
        Sort::Int => Value::Number(view.value(store, term)),
        _ => layout.word(term).map_or(Value::Term(term), Value::Word),
    };
    let mut firsts: FxHashMap<(Op, Vec<Value>), Term> = FxHashMap::default();
    for &guard in view.atoms.iter().chain(&view.integers).chain(&view.strings) {
        let (term, args) = (guard.positive(), store.args(guard));
        if args.is_empty() || !needs_congruence(store, term) {
            continue;
        }
        charge(4 * args.len())?;
        let values = args.iter().map(|&arg| value(store, arg)).collect();
        let first = *firsts.entry((store.terms.op(term).clone(), values)).or_insert(term);
        let sorts = |term| {
            store
                .terms
                .args(term)
                .iter()
                .chain([&term])
                .map(|&part| store.terms.sort(part))
                .collect::<Vec<_>>()
        };
        if value(store, first) != value(store, term) && sorts(first) == sorts(term) {
            equate(store, guard, first, args, lemmas)?;
        }
    }
    multiply(store, view, lemmas)
}

/// While they are few, any two substrings, searches or replacements get their congruence. It may spare an induction on positions.
pub fn pair_up(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    const MOST: usize = 6;
    for function in [Function::Replace, Function::IndexOf, Function::Substr] {
        let all = view.integers.iter().chain(&view.strings).copied();
        let applications: Vec<Term> = all.filter(|&term| store.function(term) == Some(function)).collect();
        for &first in applications.iter().filter(|_| applications.len() <= MOST) {
            for &second in applications.iter().filter(|&&second| first < second) {
                equate(store, second, first, store.args(second), lemmas)?;
            }
        }
    }
    Ok(())
}

/// The term keeps its value if these arguments equal its own.
pub fn equate(
    store: &mut Store,
    guard: Term,
    term: Term,
    args: Vec<Term>,
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    let axiom = Axiom::Congruence(term, args);
    lemmas.require(PROVE_CONGRUENCE, guard, Argument { clause: axiom.clause(store)?, axioms: vec![axiom] });
    Ok(())
}

fn needs_congruence(store: &Store, term: Term) -> bool {
    use Function::*;
    match store.terms.op(term) {
        Op::Symbol(_) | Op::Opaque(_) => true,
        Op::Apply(function) => {
            matches!(function, Div | Mod | ToInt | FromInt | InRe | ReplaceAll | ReplaceRe | ReplaceReAll)
        }
        Op::True | Op::Sum { .. } | Op::Word(_) => false,
    }
}

fn multiply(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    for (product, [left, right]) in view.applications(store, Function::Product) {
        if view.values[&product] != &view.value(store, left) * &view.value(store, right) {
            for [fixed, other] in [[left, right], [right, left]] {
                let value = store.number(view.value(store, fixed).to_big())?;
                lemmas.instance(PROVE_PRODUCT, product, "product", [fixed, other, value]);
            }
        }
    }
    Ok(())
}
