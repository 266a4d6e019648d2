//! The end of a branch: variables that no equation ties together.
//!
//! The arithmetic proposes lengths, codes and values, and each variable takes a word of its language that fits.
//! The remaining facts, disequations above all, are checked on that candidate model and repaired by changing
//! one word if possible. Only what is still broken is split, by cases that all exclude the candidate.

use plait_arith::{Int, Linear, Var};
use plait_automata::{Progression, Runs, WORD_TOO_LONG, Word};
use plait_budget::Ticked;
use plait_engine::GiveUp;
use plait_rules::table::words::{CHOOSE_WORDS, SPLIT_PROGRESSION, SPLIT_WORD};
use plait_term::words;
use rustc_hash::FxHashMap;

use super::repair::Repairs;
use super::split::outside;
use super::{
    Assignment, Assumption, Case, Cases, Context, Halt, Inference, Inferred, Reason, Split, System, columns,
    conversions, membership, mismatch, proposed_length,
};
use crate::{Application, Basic, Kind, Parameter, Token, Valuation, explain, letters, show, variables};

/// Proposed lengths above this are first pushed down.
const LONG: i64 = 1 << 12;

pub(super) enum Finding {
    Solution(Valuation),
    Open(Inference),
}

pub(super) fn examine(cx: &mut Context, system: &mut System, limit: u32) -> Inferred<Finding> {
    system.check_lengths(cx)?;
    let is_long = |cx: &Context, system: &System, &var: &Var| {
        system.is_measured(var) && cx.numbers.value(var) > LONG.into()
    };
    let long: Vec<Var> = system.open_strings().filter(|var| is_long(cx, system, var)).collect();
    cx.numbers.shrink(&long)?;
    let separated = match conversions::separate(cx, system)? {
        Ok(converted) => Ok(converted),
        Err(Inference::Split(split)) => Err(split),
        Err(derived) => return Ok(Finding::Open(derived)),
    };
    // A length may be long only to match a value, so the numerals are read before such a word is written out.
    let is_costly = long.iter().any(|var| is_long(cx, system, var));
    let early = if is_costly { columns::solve(cx, system, limit)? } else { None };
    let proposal = match (early, separated) {
        (Some(model), _) => Ok(model),
        (None, Ok(converted)) => choose_words(cx, system, &converted)?,
        (None, Err(split)) => Err(split),
    };
    let mut model = match proposal {
        Ok(model) => model,
        Err(split) => match columns::solve(cx, system, limit)? {
            Some(model) => model,
            None => return Ok(Finding::Open(split.into())),
        },
    };
    let repairs = Repairs::new(system)?;
    for position in 0..system.fact_count() {
        if !model.satisfies(cx.terms, &system.fact(position).basic)?
            && !repairs.mend(cx, system, &mut model, position)?
        {
            return split_broken(cx, system, position, &model).map(Finding::Open);
        }
    }
    if system.open_strings().next().is_some() {
        CHOOSE_WORDS.require()?;
        let chosen = |var| match model.long_word(var) {
            Some(word) => show!(system; var, format!(" is a word of {} letters", word.length())),
            None => show!(system; var, " = ", letters(model.word(var))),
        };
        explain!(system; system.open_strings().map(chosen).collect::<Vec<_>>());
    }
    Ok(Finding::Solution(system.extend(cx.terms, model)?))
}

/// Words that fit the proposal of the arithmetic, or else a split that excludes it.
fn choose_words(
    cx: &mut Context,
    system: &mut System,
    converted: &FxHashMap<Var, usize>,
) -> Inferred<Result<Assignment, Split>> {
    let mut model = system.blank_model(cx);
    for var in system.open_strings().collect::<Vec<_>>() {
        if !converted.contains_key(&var)
            && let Some(word) = choose_long_word(cx, system, var)?
        {
            model.set_runs(var, word)?;
            continue;
        }
        let mut chosen = choose_word(cx, system, var)?;
        if let (Ok(_), Some(&position)) = (&chosen, converted.get(&var)) {
            chosen = conversions::choose(cx, system, var, position)?;
        }
        match chosen {
            Ok(word) => model.set_word(var, word),
            Err(split) => return Ok(Err(split)),
        }
    }
    Ok(Ok(model))
}

/// A word for `var`, if it must be a long one and its language has one that fits.
fn choose_long_word(cx: &mut Context, system: &System, var: Var) -> Ticked<Option<Runs>> {
    let (language, regexes) = (system.language(var), &mut cx.terms.regexes);
    if !system.is_measured(var) {
        return match regexes.length_bounds(language).0.into() {
            least if words::is_long(&least) => regexes.long_witness(language)?.ok_or(WORD_TOO_LONG).map(Some),
            _ => Ok(None),
        };
    }
    match cx.numbers.value(var).to_big().try_into() {
        Ok(length) if words::is_long(&length) && regexes.lengths(language)?.contains(&length) => {
            regexes.long_witness_of_length(language, &length).map(Some)
        }
        _ => Ok(None),
    }
}

/// A word of the proposed length, or else a split by the progressions of the lengths that the language has.
fn choose_word(cx: &mut Context, system: &System, var: Var) -> Ticked<Result<Word, Split>> {
    let language = system.language(var);
    if !system.is_measured(var) {
        return Ok(Ok(cx
            .terms
            .regexes
            .witness(language)?
            .expect("propagation found the language inhabited")));
    }
    if let Ok(size) = proposed_length(cx, var)
        && let Some(word) = cx.word_of_length(language, size)?
    {
        return Ok(Ok(word));
    }
    let lengths = cx.terms.regexes.lengths(language)?;
    if cx.numbers.value(var).to_big().try_into().is_ok_and(|size| lengths.contains(&size)) {
        proposed_length(cx, var)?;
    }
    let reason = system.with_languages(&Reason::default(), &[Token::Var(var)]);
    let split = Split::new(SPLIT_PROGRESSION, reason, Progressions(var, lengths.progressions().to_vec()));
    Ok(Err(split.about(|| show!(system; var, " in ", language))))
}

/// One case for each progression that the length of a variable may lie in.
struct Progressions(Var, Vec<Progression>);

impl Cases for Progressions {
    fn count(&self) -> usize {
        self.1.len()
    }

    fn case(&mut self, index: usize, _: &mut Context, system: &mut System) -> Ticked<Case> {
        let Progression { first, step, last } = self.1[index].clone();
        let (length, int) = (Linear::from(self.0), |number: dashu_int::UBig| Int::from(&number.into()));
        let (first, step) = (int(first), int(step));
        let mut case = Case::from(length.at_least(&Linear::constant(first.clone())));
        if let Some(last) = last {
            case.require(length.at_most(&Linear::constant(int(last))));
        }
        if step > Int::ONE {
            let steps = Linear::from(system.new_var(Kind::Integer));
            case.require(length.equals(&steps.times(&step).plus(first)));
        }
        Ok(case)
    }
}

fn split_broken(
    cx: &mut Context,
    system: &mut System,
    position: usize,
    model: &Assignment,
) -> Inferred<Inference> {
    match system.fact(position).basic.clone() {
        Basic::Member(..) => membership::split(cx, system, position),
        Basic::Differ(..) => mismatch::split_differ(cx, system, position).map(Into::into),
        Basic::Avoid { haystack, needle } => {
            model.afford(&haystack).and(model.afford(&needle))?;
            mismatch::split_avoid(cx, system, position, model).map(Into::into)
        }
        Basic::Apply(application) => Ok(pin_argument(cx, system, position, application, model).into()),
        _ => Err(Halt::gap(GiveUp::UnsolvedConstraint, system.fact(position).reason.clone())),
    }
}

/// One open argument of a function has its value under `model`, or it has not.
fn pin_argument(
    cx: &mut Context,
    system: &mut System,
    position: usize,
    mut application: Box<Application>,
    model: &Assignment,
) -> Split {
    let reason = system.deepen(position);
    let strings = application.parameters.iter().filter_map(|parameter| match parameter {
        Parameter::String(string) => Some(string),
        _ => None,
    });
    if let Some(var) = strings.chain([&application.subject]).flat_map(|string| variables(string)).next() {
        return Split::by_word(cx, var, model.word(var), reason);
    }
    let sum = system.fact(position).basic.integers()[0].clone();
    let value = model.evaluate(&sum);
    let open = application.parameters.iter_mut().find(|parameter| matches!(parameter, Parameter::Integer(_)));
    *open.expect("an application to constants is evaluated") = Parameter::Constant(value.to_big().into());
    let others = outside(&sum, (Some(&value - &Int::ONE), Some(&value + &Int::ONE))).map(Case::from);
    let is_value = Basic::Arithmetic(sum.equals(&Linear::constant(value)));
    let as_proposed = Case::of([
        Assumption::Drop(position),
        Assumption::Holds(is_value),
        Assumption::Holds(Basic::Apply(application)),
    ]);
    Split::new(SPLIT_WORD, reason, [as_proposed].into_iter().chain(others).collect::<Vec<_>>())
}
