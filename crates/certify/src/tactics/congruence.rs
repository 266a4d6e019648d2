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
    /// For another sort: the term, or an older one that a true equality has beside it.
    Term(Term),
}

pub fn identify(store: &mut Store, view: &View, layout: &Layout, lemmas: &mut Lemmas) -> Ticked<()> {
    let equalities = view.atoms.iter().filter(|atom| !atom.is_negated());
    let sides = equalities.filter_map(|&atom| store.matching(atom, Function::Equal));
    let older: FxHashMap<Term, Term> = sides.map(|[a, b]: [Term; 2]| (a.max(b), a.min(b))).collect();
    let value = |store: &Store, term: Term| match (store.terms.sort(term), layout.word(term)) {
        (Sort::Bool, _) => Value::Truth(view.truth(term)),
        (Sort::Int, _) => Value::Number(view.value(store, term)),
        (_, Some(word)) => Value::Word(word),
        (_, None) => Value::Term(older.get(&term).copied().unwrap_or(term)),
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
        if value(store, first) != value(store, term) && may_equate(store, first, term) {
            equate(store, guard, first, args, lemmas)?;
        }
    }
    multiply(store, view, lemmas)
}

/// Whether the rule `cong` leads from one application of an operator to another.
fn may_equate(store: &Store, first: Term, second: Term) -> bool {
    let terms = &store.terms;
    let is_opaque = matches!(terms.op(first), Op::Opaque(_));
    let may_change = |(&old, &new): (&Term, &Term)| {
        let may_be_pattern = matches!(terms.sort(old), Sort::RegLan | Sort::Other);
        old == new || terms.sort(old) == terms.sort(new) && !(is_opaque && may_be_pattern)
    };
    terms.sort(first) == terms.sort(second)
        && terms.args(first).iter().zip(terms.args(second)).all(may_change)
}

/// While they are few, any two substrings, searches or replacements get their congruence.
///
/// It may spare an induction on positions.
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
