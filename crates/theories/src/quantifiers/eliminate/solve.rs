//! Variables whose values the premises or the sort leave few choices for.

use plait_budget::Ticked;
use plait_rules::table::quantifiers as rule;
use plait_term::{Args, ArrayOp, Op, Sort, Term, Terms};

use crate::folding::specialise;
use crate::quantifiers::clause::Clause;

/// A sort with no more values is expanded, while the binder as a whole has no more than the second number.
const MOST_VALUES: u64 = 8;
const MOST_CASES: u64 = 256;

pub(super) fn equation(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    for &disjunct in &clause.disjuncts {
        let (atom, false) = terms.unsigned(disjunct) else { continue };
        let Some([left, right]) = terms.matching(atom, Op::Eq) else { continue };
        let mut rest = clause.disjuncts_but(&[disjunct]);
        for (side, value) in [(left, right), (right, left)] {
            if clause.position(side).is_some()
                && !clause.mentions(value, side)
                && rule::SOLVE_BOUND_VARIABLE.applies()
            {
                let body = terms.or(&rest);
                return clause.at(terms, body, side, value).map(Some);
            } else if let Op::Construct(constructor) = terms.op(side)
                && clause.uses(side) != 0
                && rule::SOLVE_BOUND_VARIABLE.applies()
            {
                let mut premises = vec![terms.app(Op::Test(constructor), &[value])];
                for (selector, part) in terms.sorts.selectors(constructor).zip(terms.copy_args(side)) {
                    let field = terms.app(Op::Field(selector), &[value]);
                    premises.push(terms.eq(part, field));
                }
                rest.extend(premises.into_iter().map(|premise| terms.not(premise)));
                let body = terms.or(&rest);
                let body = specialise(terms, &[], body, &[])?;
                return Ok(Some(terms.forall(&clause.variables, body, &clause.triggers)));
            }
        }
        for &variable in &clause.variables {
            let Some(isolated) = clause.isolate(terms, atom, variable)? else { continue };
            if isolated.coefficient.is_one() {
                if !rule::SOLVE_BOUND_VARIABLE.applies() {
                    continue;
                }
            } else if clause.uses(atom) == clause.uses(variable) && rule::DIVISIBILITY.applies() {
                let operands = [isolated.value.to_term(terms), terms.int(isolated.coefficient.clone())];
                let remainder = terms.app(Op::Mod, &operands);
                rest.push(terms.ne(remainder, Term::ZERO));
            } else {
                continue;
            }
            let (body, value) = (terms.or(&rest), isolated.threshold(terms, Op::Eq));
            return clause.at(terms, body, variable, value).map(Some);
        }
    }
    Ok(None)
}

pub(super) fn small_sort(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    let count = |&variable: &Term| {
        Some((variable, terms.sorts.count(terms.sort(variable)).filter(|&count| count <= MOST_VALUES)?))
    };
    let small: Vec<(Term, u64)> = clause.variables.iter().filter_map(count).collect();
    let cases = small.iter().fold(1, |cases: u64, &(_, count)| cases.saturating_mul(count));
    let Some(&(variable, count)) =
        small.first().filter(|_| cases <= MOST_CASES && rule::EXPAND_SMALL_SORT.applies())
    else {
        return Ok(None);
    };
    let mut instances = Vec::new();
    for number in 0..count {
        let value = terms.nth_constant(terms.sort(variable), number)?;
        instances.push(clause.at(terms, clause.body, variable, value)?);
    }
    Ok(Some(terms.and(&instances)))
}

/// A variable that is passed whole to a function stays, as the patterns need it.
pub(super) fn fields(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    for &variable in clause.variables.iter().filter(|_| clause.triggers.is_empty()) {
        let sort @ Sort::Datatype(_) = terms.sort(variable) else { continue };
        let is_passed = |&part: &Term| {
            matches!(terms.op(part), Op::Call(_) | Op::Array(ArrayOp::Select))
                && terms.args(part).contains(&variable)
        };
        let tested = |&disjunct: &Term| match terms.unsigned(disjunct) {
            (atom, false) if terms.args(atom) == [variable] => Some(terms.op(atom)),
            _ => None,
        };
        let (constructors, tests): (_, Vec<Op>) =
            (terms.sorts.constructors(sort), clause.disjuncts.iter().filter_map(tested).collect());
        let is_only = constructors.len() == 1;
        let Some(constructor) = { constructors }.find(|&known| is_only || tests.contains(&Op::Test(known)))
        else {
            continue;
        };
        if clause.parts.iter().any(is_passed) || !rule::BIND_FIELDS.applies() {
            continue;
        }
        let sorts: Vec<Sort> = terms.sorts.field_sorts(constructor).collect();
        let fields: Args = sorts.into_iter().map(|sort| terms.variable("field", sort)).collect();
        let record = terms.app(Op::Construct(constructor), &fields);
        let inner = clause.at(terms, clause.body, variable, record)?;
        return Ok(Some(terms.forall(&fields, inner, &[])));
    }
    Ok(None)
}
