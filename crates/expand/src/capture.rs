//! `str.replace_cg`, `str.replace_cg_all` and `str.extract`, each with its pattern and template as one function.

use std::sync::Arc;

use plait_automata::{Char, Re, Regexes, Transducer, Word};
use plait_budget::Ticked;
use plait_ecma::{Group, Occurrences, Pattern, Piece, Substitution};
use plait_term::{Deferred, Op, StringFunction, Term, Terms, Value, words};

use crate::languages::Ecma;
use crate::regex::{self, by_syntax};
use crate::{Built, Misuse, pattern};

pub const REPLACE: &str = "str.replace_cg";
pub const REPLACE_ALL: &str = "str.replace_cg_all";
pub const EXTRACT: &str = "str.extract";

/// What OSTRICH extracts from a group that took no part in the match.
const UNDEFINED: Char = 0;

#[derive(PartialEq)]
struct Capturing {
    name: &'static str,
    substitution: Substitution,
}

impl Capturing {
    /// Equal functions are registered once, so that their applications are shared.
    fn apply_to(self, terms: &mut Terms, subject: Term) -> Term {
        let known =
            terms.functions_of_type::<Capturing>().find(|(_, known)| **known == self).map(|(id, _)| id);
        let function = known.unwrap_or_else(|| terms.register(Arc::new(self)));
        terms.app(Op::Apply(function), &[subject])
    }
}

impl StringFunction for Capturing {
    fn name(&self) -> &str {
        self.name
    }

    fn evaluate(&self, subject: &[Char], _: &[Value], _: &mut Regexes) -> Ticked<Word> {
        let result = self.substitution.apply(subject)?;
        words::check_length(result.len())?;
        Ok(result)
    }

    fn transducer(&self, _: &[Value], _: &mut Regexes) -> Ticked<Option<Arc<Transducer>>> {
        if self.substitution.has_images() { self.substitution.transducer() } else { Ok(None) }
    }

    fn pre_image(&self, results: Re, _: &[Value], regexes: &mut Regexes) -> Ticked<Option<Re>> {
        self.substitution.has_images().then(|| self.substitution.pre_image(results, regexes)).transpose()
    }

    fn post_image(&self, subjects: Re, _: &[Value], regexes: &mut Regexes) -> Ticked<Re> {
        if self.substitution.has_images() {
            self.substitution.post_image(subjects, regexes)
        } else {
            Ok(Re::ALL)
        }
    }
}

pub fn replace(terms: &mut Terms, args: &[Term]) -> Built {
    by_syntax(terms, Deferred::ReplaceCaptures, replace_first, args)
}

pub fn replace_all(terms: &mut Terms, args: &[Term]) -> Built {
    by_syntax(terms, Deferred::ReplaceAllCaptures, replace_each, args)
}

pub fn extract(terms: &mut Terms, args: &[Term]) -> Built {
    by_syntax(terms, Deferred::Extract, extract_group, args)
}

pub(crate) fn replace_first(terms: &mut Terms, args: &[Term]) -> Built {
    replacement(terms, args, REPLACE, Occurrences::First)
}

pub(crate) fn replace_each(terms: &mut Terms, args: &[Term]) -> Built {
    replacement(terms, args, REPLACE_ALL, Occurrences::All)
}

fn replacement(terms: &mut Terms, args: &[Term], name: &'static str, occurrences: Occurrences) -> Built {
    let template = pattern::template(terms, args[2])?;
    let used = template
        .iter()
        .filter_map(|piece| if let Piece::Capture { group, .. } = piece { Some(*group) } else { None });
    let pattern = with_groups(terms, args[1], used.collect())?;
    let substitution = Substitution::new(pattern, template, occurrences);
    Ok(Capturing { name, substitution }.apply_to(terms, args[0]))
}

/// The extraction is partial, as in OSTRICH: the subject must match.
pub(crate) fn extract_group(terms: &mut Terms, args: &[Term]) -> Built {
    let group = regex::group(terms, args[2])?;
    let pattern = with_groups(terms, args[1], vec![group])?;
    let substitution = Substitution::extraction(pattern.clone(), group, vec![UNDEFINED]);
    let value = Capturing { name: EXTRACT, substitution }.apply_to(terms, args[0]);
    let domain = terms.add_pattern(Arc::new(Ecma(pattern)));
    let matches = terms.app(Op::InRe, &[args[0], domain]);
    Ok(terms.app(Op::Deferred(Deferred::Partial), &[value, matches]))
}

/// The pattern of a regex that must have each of the `used` groups. Unless it has a group 0, that is the match.
fn with_groups(terms: &mut Terms, regex: Term, used: Vec<Group>) -> Result<Pattern, Misuse> {
    let mut pattern = pattern::of_term(terms, regex)?;
    if used.contains(&0) && !pattern.groups().contains(&0) {
        pattern = pattern.capture(0);
    }
    for group in used {
        match pattern.groups().iter().filter(|&&own| own == group).count() {
            0 => return Err(Misuse::Argument(1, format!("the pattern has no group {group}"))),
            1 => {}
            _ => return Err(Misuse::Argument(1, format!("the pattern has more than one group {group}"))),
        }
    }
    Ok(pattern)
}
