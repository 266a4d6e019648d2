//! The terms on which the truth of the core formulas in a model rests. Any other variable may take another value.

use plait_budget::{Ticked, tick};
use plait_term::{Op, Term, TermSet};

use super::atoms::Atoms;
use crate::round::Round;

/// The values of the roots count too, and those of the integers in each bound that does.
pub(super) fn relevant(round: &mut Round, atoms: &Atoms, roots: Vec<Term>) -> Ticked<TermSet> {
    let (mut relevant, mut pending) = (TermSet::default(), [round.formulas, &roots].concat());
    // One operand settles each of these. They wait, since it may become relevant anyway.
    let mut choices: Vec<(Term, bool)> = Vec::new();
    loop {
        while let Some(term) = pending.pop() {
            tick()?;
            if !relevant.insert(term) {
                continue;
            }
            let (op, args) = (round.terms().op(term), round.terms().copy_args(term));
            match op {
                Op::And | Op::Or if round.holds(term)? == (op == Op::Or) => {
                    choices.push((term, op == Op::Or))
                }
                Op::Ite => pending.extend([args[0], args[if round.holds(args[0])? { 1 } else { 2 }]]),
                _ => pending.extend(args),
            }
            if let Some(meaning) = atoms.meanings.get(&term) {
                pending.extend(meaning.sum.integer_leaves(round.terms()));
            }
        }
        let Some((junction, value)) = choices.pop() else { return Ok(relevant) };
        let mut settling = Vec::new();
        for operand in round.terms().copy_args(junction) {
            if round.holds(operand)? == value {
                settling.push(operand);
            }
        }
        let terms = round.terms();
        pending.extend(
            settling.into_iter().min_by_key(|&operand| !relevant.contains(&terms.unsigned(operand).0)),
        );
    }
}
