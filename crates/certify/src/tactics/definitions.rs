//! The schemas that every term of an operator gets. None of them leads to an endless series of terms.

use plait_budget::Ticked;
use plait_check::{Function, Sort, Term};
use plait_rules::table::certificates::PROVE_DEFINITION;

use crate::lemma::Lemmas;
use crate::store::Store;

/// `term` has no sign.
pub fn define(store: &mut Store, term: Term, lemmas: &mut Lemmas) -> Ticked<()> {
    use Function::*;
    let Some(function) = store.function(term) else { return Ok(()) };
    let args = store.args(term);
    let mut add = |guard: Term, schemas: &[&'static str], args: &[Term]| {
        schemas.iter().for_each(|schema| lemmas.instance(PROVE_DEFINITION, guard, schema, args));
    };
    let mut equivalence = |schema| [term, !term].into_iter().for_each(|guard| add(guard, &[schema], &args));
    match function {
        PrefixOf => equivalence("prefixof"),
        SuffixOf => equivalence("suffixof"),
        Contains => equivalence("contains"),
        Less => {
            equivalence("less");
            add(!term, &["prefix-longest"], &args);
        }
        Equal => match store.terms.sort(args[0]) {
            Sort::String => add(term, &["equal-length"], &args),
            Sort::RegLan => add(!term, &["language-differs"], &args),
            Sort::Bool | Sort::Int | Sort::Other => {}
        },
        Ite => {
            let schemas: &[_] = match store.terms.sort(term) {
                Sort::Int => &["ite-int"],
                Sort::String => &["ite-string"],
                Sort::Bool | Sort::RegLan | Sort::Other => &[],
            };
            add(term, schemas, &args);
            add(term, schemas, &[!args[0], args[2], args[1]]);
        }
        Div | Mod => add(term, &["division", "remainder"], &args),
        Substr => add(term, &["substr-whole", "substr-outside", "substr-clipped"], &args),
        IndexOf => add(term, &["indexof-range", "indexof-found", "indexof-empty"], &args),
        Replace => add(term, &["replace-found", "replace-absent"], &args),
        ReplaceAll if store.is_word(args[1]) && store.is_word(args[2]) => {
            add(term, &["replace-all-length"], &args)
        }
        ReplaceAll => add(term, &["replace-all-shorter", "replace-all-longer", "replace-all-same"], &args),
        Replaced => add(term, &["replaced-range"], &args),
        ToCode => add(term, &["to-code"], &args),
        FromCode => add(term, &["from-code"], &args),
        ToInt => add(term, &["to-int-range", "to-int-empty"], &args),
        FromInt => add(term, &["from-int-negative", "from-int-value"], &args),
        Char => add(term, &["char-range"], &args),
        Count => add(term, &["count-range"], &args),
        Prefix => add(term, &["prefix-range"], &args),
        Suffix => add(term, &["suffix-range"], &args),
        Match => add(term, &["match-some", "match-found"], &args),
        _ => {}
    }
    Ok(())
}
