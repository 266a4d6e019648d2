//! String functions with constant parameters, as edges of the inclusion graph.
//!
//! `t = f(s)` with a free `t` says no more than `s ∈ f⁻¹(L(t))`, and with a free `s` no more than `t ∈ f(L(s))`.
//! A variable of `t` whose length matters is first given a definite length, which makes it free. What remains
//! refines the languages of both sides once, and is then left to the candidate models of the word layer.

use std::sync::Arc;

use plait_arith::{Int, Linear, Var};
use plait_automata::Re;
use plait_budget::Ticked;
use plait_cdcl::words::search::{Branch, Context, Reason, Step, System, either};
use plait_cdcl::words::{Application, Basic, Kind, Parameter, length, variables};
use plait_term::{Function, StringFunction, Value};

use plait_cdcl::words::equations::{Occurrences, Pattern};

/// A proposed length above this is approached from below instead.
const MAX_TRIED_LENGTH: usize = 1 << 12;

fn applications(system: &System) -> Vec<(usize, Application)> {
    let application = |(position, fact): (usize, &plait_cdcl::words::search::Fact)| match &fact.basic {
        Basic::Apply(application) => Some((position, (**application).clone())),
        _ => None,
    };
    system.facts().rev().filter_map(application).collect()
}

/// A function with its constant parameters.
struct Unary(Arc<dyn StringFunction>, Vec<Value>);

impl Unary {
    fn of(cx: &Context, application: &Application) -> Option<Unary> {
        Some(Unary(cx.terms.function(application.function), application.constant_parameters()?))
    }
}

/// Removes the applications whose result is free.
pub fn eliminate(cx: &mut Context, system: &mut System, occurrences: &Occurrences) -> Ticked<bool> {
    let mut changed = false;
    for (position, application) in applications(system) {
        if !occurrences.is_free(system, &application.result) {
            continue;
        }
        let results = system.language_of(&mut cx.terms.regexes, &application.result);
        let subjects = match Unary::of(cx, &application) {
            _ if results == Re::ALL => Some(Re::ALL),
            Some(Unary(function, parameters)) => {
                function.pre_image(results, &parameters, &mut cx.terms.regexes)?
            }
            None => None,
        };
        let Some(subjects) = subjects.filter(|_| !application.result.is_empty()) else { continue };
        let reason = system.take(position).reason;
        system.member(
            application.subject.clone(),
            subjects,
            &system.with_languages(&reason, &application.result),
        );
        let (pattern, eliminated) =
            (Pattern::new(system, &application.result), variables(&application.result).collect::<Vec<_>>());
        system.derive(eliminated, move |terms, model| {
            let result = model.apply(terms, &application)?;
            pattern.spread(&mut terms.regexes, &result, model)
        });
        changed = true;
    }
    Ok(changed)
}

/// Tells the arithmetic what is known of the lengths of the new applications.
pub fn count_lengths(cx: &Context, system: &mut System) {
    for (position, application) in applications(system) {
        if !std::mem::replace(&mut system.fact_mut(position).is_counted, true) {
            relate_lengths(cx, system, &application, &system.fact(position).reason.clone());
        }
    }
}

fn relate_lengths(cx: &Context, system: &mut System, application: &Application, reason: &Reason) {
    let (result, subject) = (length(&application.result), length(&application.subject));
    if cx.terms.function(application.function).keeps_length() {
        system.imply(result.equals(&subject), reason);
    } else if let (Function::REPLACE_ALL, [Parameter::Constant(pattern), Parameter::Constant(replacement)]) =
        (application.function, &application.parameters[..])
    {
        let [removed, inserted] = [pattern, replacement].map(|value| Int::from(value.word().len()));
        let matches = Linear::from(system.new_var(Kind::Integer));
        system.imply(matches.at_least(&Linear::default()), reason);
        system.imply(matches.times(&removed).at_most(&subject), reason);
        system.imply(result.equals(&subject.plus_multiple(&(&inserted - &removed), &matches)), reason);
    }
}

/// The next step on an application, once there is no equation left.
pub fn split(cx: &mut Context, system: &mut System) -> Step<Option<Branch>> {
    let occurrences = Occurrences::of(system)?;
    let mut unary: Vec<_> = applications(system)
        .into_iter()
        .filter_map(|(position, application)| Some((Unary::of(cx, &application)?, position, application)))
        .collect();
    if let Some(index) =
        unary.iter().position(|(_, _, application)| occurrences.is_free(system, &application.subject))
    {
        let (function, position, application) = unary.swap_remove(index);
        if let Some(branch) = forward(cx, system, function, position, application)? {
            return Ok(Some(branch));
        }
    }
    if let Some((function, position, application)) =
        unary.iter().find(|(_, position, _)| !system.fact(*position).is_stable)
    {
        return Ok(Some(refine(cx, system, function, *position, application)?));
    }
    for (_, position, application) in unary {
        if occurrences.all_single(&application.result)
            && let Some(var) = variables(&application.result).find(|&var| system.is_measured(var))
        {
            let reason = system.deepen(position);
            let reason = system.with_languages(&reason, &application.result);
            return Ok(Some(choose_length(cx, system, var, reason)?));
        }
    }
    Ok(None)
}

/// Removes an application whose subject is free, if a transducer makes its image exact.
fn forward(
    cx: &mut Context,
    system: &mut System,
    Unary(function, parameters): Unary,
    position: usize,
    application: Application,
) -> Ticked<Option<Branch>> {
    let regexes = &mut cx.terms.regexes;
    let Some(transducer) = function.transducer(&parameters, regexes)? else { return Ok(None) };
    let Application { subject, result, .. } = application;
    let subjects = system.language_of(regexes, &subject);
    let results = transducer.post_image(subjects, regexes)?;
    let reason = system.take(position).reason;
    Ok(Some(Branch::new(system.with_languages(&reason, &subject)).or(move |_, system, reason| {
        system.member(result.clone(), results, reason);
        let pattern = Pattern::new(system, &subject);
        system.derive(variables(&subject), move |terms, model| {
            let regexes = &mut terms.regexes;
            let value = regexes.word(&model.spell(&result));
            let sources = transducer.pre_image(value, regexes)?;
            let sources = regexes.inter(sources, subjects);
            let source = regexes.witness(sources)?.expect("the result was constrained to the image");
            pattern.spread(regexes, &source, model)
        });
        Ok(())
    })))
}

/// Passes the languages through the function in both directions.
fn refine(
    cx: &mut Context,
    system: &mut System,
    Unary(function, parameters): &Unary,
    position: usize,
    application: &Application,
) -> Ticked<Branch> {
    let (regexes, Application { subject, result, .. }) = (&mut cx.terms.regexes, application.clone());
    system.fact_mut(position).is_stable = true;
    let reason = &system.fact(position).reason;
    let (subjects, results) = (system.language_of(regexes, &subject), system.language_of(regexes, &result));
    let sources = if results == Re::ALL { None } else { function.pre_image(results, parameters, regexes)? };
    let images = function.post_image(subjects, parameters, regexes)?;
    let (backward, forward) =
        (system.with_languages(reason, &result), system.with_languages(reason, &subject));
    Ok(Branch::new(Reason::default()).or(move |_, system, _| {
        system.member(subject, sources.unwrap_or(Re::ALL), &backward);
        system.member(result, images, &forward);
        Ok(())
    }))
}

/// Tries one length that the language has, near the arithmetic's proposal or, every other time, well above it.
fn choose_length(cx: &mut Context, system: &System, var: Var, reason: Reason) -> Ticked<Branch> {
    let proposed =
        cx.numbers.value(var).to_usize().unwrap_or_default().min(MAX_TRIED_LENGTH << reason.depth().min(12));
    let wanted = if reason.depth().is_multiple_of(2) { 2 * proposed + 1 } else { proposed };
    let lengths = cx.terms.regexes.lengths(system.language(var))?;
    let size = (wanted..2 * wanted + MAX_TRIED_LENGTH)
        .find(|&size| lengths.contains(&size.into()))
        .unwrap_or(proposed);
    let (length, bound) = (Linear::from(var), Linear::constant(size));
    let mut branch =
        either([length.at_least(&bound.clone().plus(1)), length.at_most(&bound.plus(-1))], reason);
    branch.cases.insert(
        0,
        Box::new(move |cx, system, reason| {
            system.fix_length(cx, var, size, reason);
            Ok(())
        }),
    );
    Ok(branch)
}
