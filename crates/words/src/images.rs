//! Taking applications out of a system by the images of regular languages.
//!
//! `t = f(s)` with a free `t` says no more than `s ∈ f⁻¹(L(t))`, and with a free `s` no more than `t ∈ f(L(s))`
//! (Hague et al., "The Power of Regular Constraint Propagation", lemmas 4.4 and 4.5). A variable of `t` whose length
//! matters becomes free once it is given a definite length.

use plait_arith::{Linear, Var};
use plait_automata::Re;
use plait_budget::{Stop, Ticked, charge};
use plait_rules::table::words::{ELIMINATE_RESULT, ELIMINATE_SUBJECT, SPLIT_RESULT_LENGTH};

use crate::equations::{Occurrences, Pattern};
use crate::search::{Assumption, Case, Context, Inferred, Reason, Split, System, proposed_length};
use crate::{Application, Basic, Concat, Token, explain, show, variables};

/// The applications among the facts, with their positions.
pub fn applications(system: &System) -> impl DoubleEndedIterator<Item = (usize, &Application)> {
    system.facts().filter_map(|(position, fact)| match &fact.basic {
        Basic::Apply(application) => Some((position, &**application)),
        _ => None,
    })
}

/// The backward step: removes the applications whose result is free, and tells whether there were any.
pub fn eliminate_results(cx: &mut Context, system: &mut System, occurrences: &Occurrences) -> Ticked<bool> {
    if !ELIMINATE_RESULT.is_on() {
        return Ok(false);
    }
    let results = applications(system).map(|(_, application)| &application.result);
    let mut free: Vec<Concat> =
        results.filter(|result| occurrences.is_free(system, result)).cloned().collect();
    let mut changed = false;
    while let Some(result) = free.pop() {
        charge(1 + system.fact_count() / 16)?;
        let found = applications(system).find(|(_, application)| application.result == result);
        let Some((position, application)) = found.map(|(position, found)| (position, found.clone())) else {
            continue;
        };
        let (function, regexes) = (cx.terms.function(application.function), &mut cx.terms.regexes);
        let results = system.language_of(regexes, &application.result);
        let subjects = match application.constant_parameters() {
            _ if results == Re::ALL => Some(Re::ALL),
            Some(parameters) => function.pre_image(results, &parameters, regexes)?,
            None => None,
        };
        let Some(subjects) = subjects else { continue };
        ELIMINATE_RESULT.require()?;
        explain!(system; application, " becomes ", application.subject, " in ", subjects);
        let reason = drop_result(system, position);
        changed = true;
        match application.subject[..] {
            // The subject may be a result that has just become free, so a whole chain takes one pass.
            [Token::Var(var)] if occurrences.count(var) == 2 && !system.is_measured(var) => {
                system.restrict(&mut cx.terms.regexes, var, subjects, reason);
                free.push(application.subject);
            }
            _ => system.member(application.subject, subjects, &reason),
        }
    }
    Ok(changed)
}

/// Removes an application with a free result, and gives the reason why its value is in the result's language.
/// The caller must constrain the arguments so that it is.
pub fn drop_result(system: &mut System, position: usize) -> Reason {
    let fact = system.take(position);
    let Basic::Apply(application) = fact.basic else { unreachable!("the caller chose an application") };
    let (result, pattern) = (application.result.clone(), Pattern::new(system, &application.result));
    system.derive(variables(&result), move |terms, model| {
        let value = model.apply(terms, &application)?;
        pattern.spread(&mut terms.regexes, &value, model)
    });
    system.with_languages(&fact.reason, &result)
}

/// The forward step: removes the applications whose subject is free and whose image is exact.
pub fn eliminate_subjects(cx: &mut Context, system: &mut System, occurrences: &Occurrences) -> Ticked<bool> {
    if !ELIMINATE_SUBJECT.is_on() {
        return Ok(false);
    }
    // Last first, so that taking one out moves none of the rest.
    let free = applications(system)
        .rev()
        .filter(|(_, application)| occurrences.is_free(system, &application.subject));
    let free: Vec<_> = free.map(|(position, application)| (position, application.clone())).collect();
    let mut changed = false;
    for (position, application) in free {
        let (function, regexes) = (cx.terms.function(application.function), &mut cx.terms.regexes);
        let Some(parameters) = application.constant_parameters() else { continue };
        if !function.has_exact_post_image(&parameters, regexes)? {
            continue;
        }
        let Application { subject, result, .. } = application;
        let subjects = system.language_of(regexes, &subject);
        let results = function.post_image(subjects, &parameters, regexes)?;
        ELIMINATE_SUBJECT.require()?;
        explain!(system; system.fact(position).basic, " becomes ", result, " in ", results);
        let reason = system.take(position).reason;
        system.member(result.clone(), results, &system.with_languages(&reason, &subject));
        let pattern = Pattern::new(system, &subject);
        system.derive(variables(&subject), move |terms, model| {
            let regexes = &mut terms.regexes;
            model.afford(&result)?;
            let value = regexes.word(&model.spell(&result));
            let sources = function.pre_image(value, &parameters, regexes)?.unwrap_or(Re::NONE);
            let sources = regexes.inter(sources, subjects);
            let source = regexes.witness(sources)?.ok_or(Stop::Limit("a function's images do not match"))?;
            pattern.spread(regexes, &source, model)
        });
        changed = true;
    }
    Ok(changed)
}

/// For a result that only lengths keep from being free: one of them is what the arithmetic proposes, or it is not.
pub fn split_result_length(cx: &mut Context, system: &mut System) -> Inferred<Option<Split>> {
    if !SPLIT_RESULT_LENGTH.is_on() {
        return Ok(None);
    }
    let occurrences = Occurrences::of(system)?;
    let candidates =
        applications(system).filter(|(_, application)| occurrences.all_single(&application.result));
    let measured: Vec<(usize, Var)> = candidates
        .flat_map(|(position, application)| variables(&application.result).map(move |var| (position, var)))
        .filter(|&(_, var)| system.is_measured(var))
        .collect();
    let Some(&(position, var)) = measured.first() else { return Ok(None) };
    system.solve_lengths(cx, &measured.iter().map(|&(_, var)| var).collect::<Vec<_>>())?;
    let size = proposed_length(cx, var)?;
    let (length, bound) = (Linear::from(var), Linear::constant(size));
    let cases = vec![
        Case::of([Assumption::FixLength(var, size)]),
        length.at_least(&bound.clone().plus(1)).into(),
        length.at_most(&bound.plus(-1)).into(),
    ];
    let split = Split::new(SPLIT_RESULT_LENGTH, system.deepen(position), cases);
    Ok(Some(split.about(|| show!(system; system.fact(position).basic))))
}
