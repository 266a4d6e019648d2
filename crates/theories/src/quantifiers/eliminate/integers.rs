//! An integer that is only compared: the comparisons cut the integers into intervals, on each of which the body has
//! one truth. Each interval has an end, so the ends stand for all.

use plait_budget::Ticked;
use plait_rules::table::quantifiers::TEST_POINTS;
use plait_term::{Term, TermSet, Terms};

use crate::quantifiers::clause::Clause;

/// Each point is a copy of the body, so fewer are allowed while other variables would multiply them.
const MOST_POINTS: usize = 24;
const MOST_POINTS_AMONG_OTHERS: usize = 8;

pub(super) fn test_points(terms: &mut Terms, clause: &Clause) -> Ticked<Option<Term>> {
    let most = if clause.variables.len() == 1 { MOST_POINTS } else { MOST_POINTS_AMONG_OTHERS };
    for &variable in &clause.variables {
        let Some(points) =
            points(terms, clause, variable)?.filter(|points| (1..=most).contains(&points.len()))
        else {
            continue;
        };
        if TEST_POINTS.applies() {
            let instances = points.into_iter().map(|point| clause.at(terms, clause.body, variable, point));
            let instances: Vec<Term> = instances.collect::<Ticked<_>>()?;
            return Ok(Some(terms.and(&instances)));
        }
    }
    Ok(None)
}

/// `None` if the variable occurs outside linear comparisons, or would put another one under a division.
fn points(terms: &mut Terms, clause: &Clause, variable: Term) -> Ticked<Option<Vec<Term>>> {
    let (mut atoms, mut exposed) = (Vec::new(), TermSet::from_iter([variable]));
    for &part in clause.parts.iter().filter(|&&part| clause.mentions(part, variable)) {
        match clause.isolate(terms, part, variable)? {
            Some(isolated) if isolated.coefficient.is_one() || clause.uses(part) == clause.uses(variable) => {
                atoms.push(part);
            }
            _ if terms.args(part).iter().any(|arg| exposed.contains(arg)) => _ = exposed.insert(part),
            _ => {}
        }
    }
    if exposed.contains(&clause.body) {
        return Ok(None);
    }
    let mut points = Vec::new();
    for atom in atoms {
        points.extend(clause.test_points(terms, atom, variable)?);
    }
    points.sort_unstable();
    points.dedup();
    Ok(Some(points))
}
