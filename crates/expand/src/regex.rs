//! The regex operators of OSTRICH as terms.

use std::sync::Arc;

use plait_ecma::{Flags, Group, Pattern, SyntaxError};
use plait_term::{Deferred, Op, Sort, Term, Terms};

use crate::languages::{Automaton, Caseless, Ecma, Marker, refers_back};
use crate::references::term_of;
use crate::{Built, Misuse, fixed_value, pattern};

fn malformed(argument: usize) -> impl Fn(SyntaxError) -> Misuse {
    move |error| Misuse::Argument(argument, error.to_string())
}

pub fn from_ecma(terms: &mut Terms, args: &[Term]) -> Built {
    let flags =
        Flags::parse(fixed_value(terms, args[1], "a string of flags")?.word()).map_err(malformed(1))?;
    let pattern =
        Pattern::parse(fixed_value(terms, args[0], "a pattern")?.word(), flags).map_err(malformed(0))?;
    Ok(if pattern.references().is_empty() {
        terms.add_pattern(Arc::new(Ecma(pattern)))
    } else {
        term_of(terms, pattern)
    })
}

pub fn from_automaton(terms: &mut Terms, args: &[Term]) -> Built {
    let text = fixed_value(terms, args[0], "an automaton")?;
    let nfa = plait_ecma::parse_automaton(text.word()).map_err(malformed(0))?.build()?;
    Ok(terms.add_pattern(Arc::new(Automaton(nfa))))
}

/// Applies an operator that reads the syntax of its regexes. If they hold a variable, that has to wait for a check.
pub(crate) fn by_syntax(
    terms: &mut Terms,
    deferred: Deferred,
    build: fn(&mut Terms, &[Term]) -> Built,
    args: &[Term],
) -> Built {
    match args.iter().all(|&arg| terms.sort(arg) != Sort::RegLan || terms.is_ground(arg)) {
        true => build(terms, args),
        false => Ok(terms.app(Op::Deferred(deferred), args)),
    }
}

pub fn case_insensitive(terms: &mut Terms, args: &[Term]) -> Built {
    by_syntax(terms, Deferred::CaseInsensitive, closed_under_case, args)
}

pub(crate) fn closed_under_case(terms: &mut Terms, args: &[Term]) -> Built {
    if refers_back(terms, args[0])? {
        let pattern = pattern::of_language(terms, args[0])?.ignoring_case();
        return Ok(term_of(terms, pattern));
    }
    let pattern = match pattern::of_term(terms, args[0]) {
        Err(stopped @ Misuse::Stopped(_)) => return Err(stopped),
        pattern => pattern.ok().map(|pattern| pattern.ignoring_case()),
    };
    // Without look-arounds the two closures agree, and the pattern keeps its loops as counters.
    if let Some(pattern) = pattern.clone().filter(|pattern| !pattern.looks_around()) {
        return Ok(terms.add_pattern(Arc::new(Ecma(pattern))));
    }
    let language = fixed_value(terms, args[0], "a case-insensitive regex")?.language();
    let language = Automaton(plait_ecma::ignoring_case(&terms.regexes.nfa(language)?)?);
    Ok(terms.add_pattern(Arc::new(Caseless { pattern, language })))
}

pub fn lazy(terms: &mut Terms, greedy_loop: Term) -> Term {
    Marker::Lazy.before(terms, greedy_loop)
}

pub fn capture(terms: &mut Terms, args: &[Term]) -> Built {
    Ok(Marker::Capture(group(terms, args[1])?).before(terms, args[0]))
}

pub fn reference(terms: &mut Terms, args: &[Term]) -> Built {
    Ok(Marker::Reference(group(terms, args[0])?).term(terms))
}

pub(crate) fn group(terms: &Terms, index: Term) -> Result<Group, Misuse> {
    let group = terms.as_int(index).and_then(|index| index.try_into().ok());
    group.ok_or_else(|| Misuse::Application("expected the number of a group".into()))
}
