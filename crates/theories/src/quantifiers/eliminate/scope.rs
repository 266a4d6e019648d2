//! Moving binders through the connectives.

use plait_budget::Ticked;
use plait_rules::table::quantifiers::{MERGE_BINDERS, NARROW_BINDER};
use plait_term::{Op, Term, Terms};

use crate::folding::{copies, specialise};
use crate::quantifiers::clause::{Clause, MOST_VARIABLES, Mask, disjuncts};
use crate::quantifiers::triggers;

/// A universal with patterns stays whole, since they speak of all of it.
pub(super) fn narrow(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    let used = clause.uses(clause.body);
    if used != clause.all() {
        let fits = |&trigger: &Term| clause.uses(trigger) & !used == 0;
        let triggers: Vec<Term> = clause.triggers.iter().copied().filter(fits).collect();
        return Ok(NARROW_BINDER
            .applies()
            .then(|| terms.forall(&clause.variables_in(used), clause.body, &triggers)));
    } else if !clause.triggers.is_empty() {
        return Ok(None);
    }
    let denied = terms.not(clause.body);
    let breaches = disjuncts(terms, denied)?;
    if breaches.len() > 1 && NARROW_BINDER.applies() {
        let cases: Vec<Term> =
            breaches.iter().map(|&breach| terms.exists(&clause.variables, breach, &[])).collect();
        let some = terms.or(&cases);
        return Ok(Some(terms.not(some)));
    }
    let groups = groups(terms, clause);
    if groups.len() == 1 || !NARROW_BINDER.applies() {
        return Ok(None);
    }
    let bind = |(mask, members): (Mask, Vec<Term>)| {
        let body = terms.or(&members);
        terms.forall(&clause.variables_in(mask), body, &[])
    };
    let parts: Vec<Term> = groups.into_iter().map(bind).collect();
    Ok(Some(terms.or(&parts)))
}

/// The disjuncts, in groups that share no variable.
fn groups(terms: &Terms, clause: &Clause) -> Vec<(Mask, Vec<Term>)> {
    let mut groups: Vec<(Mask, Vec<Term>)> = Vec::new();
    for &disjunct in &clause.disjuncts {
        let uses = clause.uses(terms.unsigned(disjunct).0);
        let (mut mask, mut members) = (uses, Vec::new());
        for (other, mut earlier) in groups.extract_if(.., |(other, _)| *other & uses != 0 || *other == uses) {
            mask |= other;
            earlier.append(&mut members);
            members = earlier;
        }
        members.push(disjunct);
        groups.push((mask, members));
    }
    groups
}

/// Only where no pattern could give values to the outer variables alone: instantiating in stages makes fewer instances.
pub(super) fn merge(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    let is_universal = |disjunct: &&Term| matches!(terms.op(**disjunct), Op::Forall(_));
    let Some(&disjunct) = clause.disjuncts.iter().find(is_universal) else { return Ok(None) };
    let inner = terms.as_forall(disjunct).expect("it is a universal");
    if triggers::can_cover(terms, clause)
        || clause.variables.len() + inner.variables.len() > MOST_VARIABLES
        || !MERGE_BINDERS.applies()
    {
        return Ok(None);
    }
    let (renamed, mut rest) = (copies(terms, &inner.variables), clause.disjuncts_but(&[disjunct]));
    rest.push(specialise(terms, &inner.variables, inner.body, &renamed)?);
    let triggers =
        inner.triggers.iter().map(|&trigger| specialise(terms, &inner.variables, trigger, &renamed));
    let triggers: Vec<Term> = triggers.collect::<Ticked<_>>()?;
    let body = terms.or(&rest);
    Ok(Some(terms.forall(&[&clause.variables[..], &renamed].concat(), body, &triggers)))
}
