//! The recursive calls in a term, and the conditions under which its value depends on each.

use plait_budget::{Ticked, charge};
use plait_simplify::rewrite_any;
use plait_term::{Args, Op, Sort, Term, TermMap, TermSet, Terms};

use crate::folding::{shifted, specialise};

pub(super) fn is_recursive(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Call(function) if terms.recursive(function).is_some())
}

/// The body at the arguments of the call. These are simplified, or they would grow with each unfolding.
pub(super) fn body_at(terms: &mut Terms, call: Term) -> Ticked<Term> {
    let Op::Call(function) = terms.op(call) else { unreachable!("it is a call") };
    let definition = terms.recursive(function).expect("it is recursive").clone();
    let simplified = terms.copy_args(call).into_iter().map(|arg| match terms.sort(arg) {
        Sort::Int => shifted(terms, arg, 0),
        Sort::String if !terms.holds_theory(arg) => rewrite_any(terms, arg),
        _ => Ok(arg),
    });
    let arguments: Args = simplified.collect::<Ticked<_>>()?;
    specialise(terms, &definition.parameters, definition.body, &arguments)
}

/// Each call outside the quantifiers, with its condition. In a connective, an argument with a call depends on those
/// without one, and on the earlier ones.
pub(super) fn calls(terms: &mut Terms, root: Term) -> Ticked<Vec<(Term, Term)>> {
    let is_leaf =
        |term: Term| !terms.holds_theory(term) || matches!(terms.op(term), Op::Forall(_) | Op::Opaque(_));
    let (mut parts, mut holders) = (terms.post_order_except(&[root], is_leaf)?, TermSet::default());
    parts.retain(|&part| {
        (is_recursive(terms, part) || terms.args(part).iter().any(|arg| holders.contains(arg)))
            && holders.insert(part)
    });
    let (mut found, mut ways) = (Vec::new(), TermMap::from_iter([(root, vec![Term::TRUE])]));
    for part in parts.into_iter().rev() {
        let (op, args, condition) = (terms.op(part), terms.copy_args(part), terms.or(&ways[&part]));
        found.extend(is_recursive(terms, part).then_some((part, condition)));
        let is_junction = matches!(op, Op::And | Op::Or);
        let plain = args.iter().filter(|arg| is_junction && !holders.contains(arg));
        let guards: Args = plain.map(|&arg| terms.signed(arg, op == Op::And)).chain([condition]).collect();
        let mut reached = terms.and(&guards);
        charge(args.len())?;
        for (at, &arg) in args.iter().enumerate().filter(|(_, arg)| holders.contains(arg)) {
            let branch = if op == Op::Ite && at > 0 { terms.signed(args[0], at == 1) } else { Term::TRUE };
            ways.entry(arg).or_default().push(terms.and(&[reached, branch]));
            if is_junction {
                let goes_on = terms.signed(arg, op == Op::And);
                reached = terms.and(&[reached, goes_on]);
            }
        }
    }
    Ok(found)
}
