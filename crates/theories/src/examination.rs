//! What becomes of one model of the core formulas: it is completed and accepted, or answered with lemmas.

use plait_budget::Ticked;
use plait_engine::Decision;
use plait_term::{Model, Term, TermSet, Terms, Undefined, Value};

use crate::functions::fill_tables;
use crate::registry;
use crate::round::Round;
use crate::theory::{Theory, Valuation};

pub(crate) enum Outcome {
    Decided(Decision),
    /// There are new lemmas, or these guesses.
    Refined(Vec<Term>),
}

/// `reduced_goals` are the positions of the goals that the oracle has not seen as they are.
pub(crate) fn examine(
    theories: &mut [Box<dyn Theory>],
    mut round: Round,
    reduced_goals: &[usize],
) -> Ticked<Outcome> {
    let judge = Judge { reduced_goals, core_model: round.model.clone() };
    theories.iter_mut().try_for_each(|theory| theory.inspect(&mut round))?;
    if round.has_progress() {
        return Ok(Outcome::Refined(round.guesses));
    }
    complete(theories, &mut round)?;
    fill_tables(&mut round)?;
    if judge.first_failure(&mut round)?.is_none() {
        return Ok(Outcome::Decided(Decision::Sat(round.model)));
    }
    theories.iter_mut().try_for_each(|theory| theory.refine(&mut round))?;
    // A theory may have mended the model, or shown the truth of a quantifier in it.
    Ok(match judge.first_failure(&mut round)? {
        None => Outcome::Decided(Decision::Sat(round.model)),
        Some(_) if round.has_progress() => Outcome::Refined(round.guesses),
        Some(undefined) => {
            let construct =
                round.obstacle.take().or(undefined.map(|undefined| undefined.construct(round.terms())));
            Outcome::Decided(Decision::incomplete(
                construct.as_deref().unwrap_or("a combination of theories"),
            ))
        }
    })
}

/// Gives a value to every variable of a sort that is not core.
fn complete(theories: &[Box<dyn Theory>], round: &mut Round) -> Ticked<()> {
    let owner = |terms: &Terms, variable: Term| {
        &*theories[registry::owner(terms, variable).expect("its sort is not core") as usize]
    };
    let Round { oracle, ledger, model, evaluator, .. } = round;
    let (terms, ready, pending) = (oracle.terms(), TermSet::default(), TermSet::default());
    let mut valuation =
        Valuation { terms, ledger, model, evaluator, owner: &owner, ready, pending, has_cycle: false };
    for &term in ledger.forms.keys() {
        if valuation.terms.is_var(term) && valuation.terms.holds_theory(term) {
            let value = valuation.value(term)?;
            valuation.model.set(term, value);
        }
    }
    round.has_cycle = valuation.has_cycle;
    Ok(())
}

/// Holds a model against the goals.
struct Judge<'a> {
    reduced_goals: &'a [usize],
    /// The oracle has evaluated all other goals in it.
    core_model: Model,
}

impl Judge<'_> {
    /// If the model does not make every goal true: what leaves the first such goal without a value, if anything does.
    fn first_failure(&self, round: &mut Round) -> Ticked<Option<Option<Undefined>>> {
        if !round.can_accept {
            return Ok(Some(None));
        }
        let others = if self.is_extended_by(round) { &[] } else { round.goals };
        for goal in self.reduced_goals.iter().map(|&position| &round.goals[position]).chain(others) {
            match round.evaluator.evaluate(round.oracle.terms(), &round.model, *goal)? {
                Ok(Value::Bool(true)) => {}
                value => return Ok(Some(value.err())),
            }
        }
        Ok(None)
    }

    /// Whether the theories have left every variable of a core sort as it was.
    fn is_extended_by(&self, round: &mut Round) -> bool {
        let (terms, model, core) = (&*round.oracle.terms(), &round.model, &self.core_model);
        let is_core = |&(variable, _): &(Term, &Value)| terms.sort(variable).is_core();
        !(model.has_long_words() || core.has_long_words())
            && model.iter().filter(is_core).count() == core.iter().filter(is_core).count()
            && core.iter().filter(is_core).all(|(variable, value)| model.get(variable) == Some(value))
    }
}
