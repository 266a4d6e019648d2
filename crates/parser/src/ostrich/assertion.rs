//! What the extensions need of an assertion as a whole.
//!
//! - An assertion `(= r regex)` for a RegLan constant tells later capture functions what `r` looks like.
//! - `str.extract` is partial in OSTRICH, so an assertion that uses it also says that the subject matches.
//! - A transducer that is not a function is solved through its runs wherever it must hold.

use std::sync::Arc;

use plait_budget::Ticked;
use plait_term::{Args, Op, Sort, Term, TermMap, Terms};

use super::capture::{Capturing, EXTRACT};
use super::regex::{BACK_REFERENCE, Ecma, Marker, REFERENCE};
use super::relation::Related;
use crate::environment::opaque;
use crate::{Environment, Misuse};

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Asserted,
    /// For one check only.
    Assumed,
}

#[derive(Default)]
pub(crate) struct Extensions {
    pub parse_transducers: bool,
    pub(super) has_transducers: bool,
    /// The RegLan constants that an assertion in scope equates with a ground regex.
    pub regex_definitions: Vec<[Term; 2]>,
}

impl Extensions {
    /// The term with each defined RegLan constant replaced by its definition.
    pub fn spelt_out(&self, terms: &mut Terms, term: Term) -> Ticked<Term> {
        if self.regex_definitions.is_empty() || terms.is_ground(term) || terms.sort(term) != Sort::RegLan {
            return Ok(term);
        }
        let mut images = self.regex_definitions.iter().rev().map(|&[name, regex]| (name, regex)).collect();
        terms.substitute(term, &mut images)
    }

    /// Tells whether the assertion is a definition.
    fn note_definition(&mut self, terms: &mut Terms, assertion: Term) -> Ticked<bool> {
        let sides = terms.matching(assertion, Op::Eq).filter(|&[left, _]| terms.sort(left) == Sort::RegLan);
        for [name, regex] in sides.into_iter().flat_map(|[left, right]| [[left, right], [right, left]]) {
            if terms.is_var(name) {
                let regex = self.spelt_out(terms, regex)?;
                if terms.is_ground(regex) {
                    self.regex_definitions.push([name, regex]);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

impl Environment {
    /// What is really asserted or assumed when a script gives this formula.
    pub fn complete(&mut self, terms: &mut Terms, formula: Term, standing: Standing) -> Result<Term, Misuse> {
        match self.try_to_complete(terms, formula, standing) {
            // An assertion that ran into a limit must not be dropped.
            Err(Misuse::Unsupported(limit)) => Ok(opaque(terms, &limit, Sort::Bool, &[])),
            result => result,
        }
    }

    fn try_to_complete(
        &mut self,
        terms: &mut Terms,
        mut formula: Term,
        standing: Standing,
    ) -> Result<Term, Misuse> {
        if standing == Standing::Asserted && self.extensions.note_definition(terms, formula)? {
            return Ok(formula);
        }
        if self.has_met(REFERENCE) {
            self.refuse_references(terms, formula)?;
        }
        if self.has_met(EXTRACT) {
            formula = with_domains(terms, formula)?;
        }
        Ok(if self.extensions.has_transducers { with_runs(terms, formula)? } else { formula })
    }

    /// Templates have become part of their functions, so any reference that remains is in a pattern.
    fn refuse_references(&self, terms: &mut Terms, formula: Term) -> Result<(), Misuse> {
        let mut roots = terms.variables(&[formula])?;
        for root in &mut roots {
            *root = self.extensions.spelt_out(terms, *root)?;
        }
        roots.push(formula);
        match terms
            .post_order(&roots)?
            .into_iter()
            .any(|term| matches!(terms.extension(term), Some(Marker::Reference(_))))
        {
            true => Err(Misuse::Application(BACK_REFERENCE.into())),
            false => Ok(()),
        }
    }
}

fn with_domains(terms: &mut Terms, formula: Term) -> Ticked<Term> {
    let mut conjuncts = vec![formula];
    for term in terms.post_order(&[formula])? {
        if let Some(Capturing { domain: Some(pattern), .. }) = terms.extension(term) {
            let domain = terms.add_pattern(Arc::new(Ecma(pattern.clone())));
            conjuncts.push(terms.app(Op::InRe, &[terms.args(term)[0], domain]));
        }
    }
    Ok(terms.and(&conjuncts))
}

/// Gives each formula two forms. The strong one implies it, and the weak one is implied by it, and for suitable
/// runs both are equivalent to it. The result is the strong form of the whole.
fn with_runs(terms: &mut Terms, formula: Term) -> Ticked<Term> {
    let mut forms = TermMap::<[Term; 2]>::default();
    for term in terms.post_order(&[formula])? {
        let (op, args) = (terms.op(term), terms.copy_args(term));
        let pair = if let Some((related, sides)) = Related::of_atom(terms, term) {
            let (strong, turned) = (related.by_run(terms, sides), related.by_output(terms, sides));
            [strong, terms.or(&[term, turned])]
        } else if terms.sort(term) == Sort::Bool && args.iter().any(|arg| forms.contains_key(arg)) {
            [0, 1].map(|form| {
                let like = |arg: Term| forms.get(&arg).map_or(arg, |pair| pair[form]);
                let unlike = |arg: Term| forms.get(&arg).map_or(arg, |pair| pair[1 - form]);
                match (op, &args[..]) {
                    (Op::Not, &[inner]) => terms.not(unlike(inner)),
                    (Op::And | Op::Or, _) => terms.app(op, &args.iter().copied().map(like).collect::<Args>()),
                    (Op::Eq, &[test, other]) => {
                        let denied = terms.not(unlike(other));
                        by_cases(terms, [like(test), unlike(test)], like(other), denied)
                    }
                    (Op::Ite, &[test, then, otherwise]) => {
                        by_cases(terms, [like(test), unlike(test)], like(then), like(otherwise))
                    }
                    _ => term,
                }
            })
        } else {
            continue;
        };
        forms.insert(term, pair);
    }
    Ok(forms.get(&formula).map_or(formula, |pair| pair[0]))
}

/// A conditional whose test has one form where it holds and another where it fails.
fn by_cases(terms: &mut Terms, [holding, failing]: [Term; 2], then: Term, otherwise: Term) -> Term {
    let fails = terms.not(failing);
    let cases = [terms.and(&[holding, then]), terms.and(&[fails, otherwise])];
    terms.or(&cases)
}
