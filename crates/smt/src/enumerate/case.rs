//! A random way through the Boolean structure of some formulas.

use fastrand::Rng;
use plait_budget::{Ticked, tick};
use plait_simplify::Rewriter;
use plait_term::{Evaluator, Model, Op, Sort, Term, Terms, Value};
use rustc_hash::FxHashSet;

/// The formulas hold if the literals do, but those may contradict each other.
#[derive(Default)]
pub(super) struct Case {
    /// Rewritten, if they are in the core language.
    pub literals: Vec<(Term, bool)>,
    /// The formula that was taken at each disjunction.
    pub choices: Vec<Term>,
}

impl Case {
    /// With a model, takes only the ways that are true in it.
    pub fn draw(
        terms: &mut Terms,
        rewriter: &mut Rewriter,
        formulas: &[Term],
        model: Option<&Model>,
        rng: &mut Rng,
    ) -> Ticked<Case> {
        let (mut case, mut visited, mut evaluator) =
            (Case::default(), FxHashSet::default(), Evaluator::default());
        let mut pending: Vec<(Term, bool)> = formulas.iter().rev().map(|&formula| (formula, true)).collect();
        while let Some((formula, holds)) = pending.pop() {
            tick()?;
            let formula =
                if terms.holds_theory(formula) { formula } else { rewriter.rewrite(terms, formula)? };
            if !visited.insert((formula, holds)) {
                continue;
            }
            let args = terms.copy_args(formula);
            // Each way is a formula to choose, and another that then follows.
            let mut ways: Vec<[(Term, bool); 2]> = match terms.op(formula) {
                Op::Not => {
                    pending.push((args[0], !holds));
                    continue;
                }
                op @ (Op::And | Op::Or) if holds == (op == Op::And) => {
                    pending.extend(args.iter().rev().map(|&arg| (arg, holds)));
                    continue;
                }
                Op::And | Op::Or => args.iter().map(|&arg| [(arg, holds); 2]).collect(),
                Op::Ite => vec![[(args[0], true), (args[1], holds)], [(args[0], false), (args[2], holds)]],
                Op::Eq if terms.sort(args[0]) == Sort::Bool => {
                    [true, false].map(|left| [(args[0], left), (args[1], left == holds)]).into()
                }
                _ => {
                    case.literals.push((formula, holds));
                    continue;
                }
            };
            rng.shuffle(&mut ways);
            for way @ [(chosen, sign), _] in ways {
                let value = model.map(|model| evaluator.evaluate(terms, model, chosen)).transpose()?;
                if value.is_none_or(|value| value == Ok(Value::Bool(sign))) {
                    case.choices.push(terms.signed(chosen, sign));
                    pending.extend(way);
                    break;
                }
            }
        }
        Ok(case)
    }
}
