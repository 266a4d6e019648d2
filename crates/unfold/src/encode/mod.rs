//! From string terms to windows, and from their predicates and measures to literals and sums.

mod arrays;
mod derivatives;
mod envelopes;
mod functions;
mod matching;
mod numerals;
mod open_regexes;
mod ranks;
mod regular;

use plait_arith::Linear;
use plait_budget::{Stop, Ticked, charge};
use plait_cdcl::Lit;
use plait_rules::table::unfold::*;
use plait_rules::{Rule, detail, log};
use plait_term::{Function, Op, Sort, Term};

use crate::store::{Unfolder, Window};

/// The work of translating one string operator, in ticks.
const OPERATOR_COST: usize = 40;

impl Unfolder<'_> {
    pub fn assert_all(&mut self, assertions: &[Term]) -> Ticked<()> {
        self.note_asserted_languages(assertions);
        let subterms = self.terms.post_order(assertions)?;
        for &term in &subterms {
            if let Some(rule) = self.rule_for(term) {
                rule.require()?;
                log::describe(|| detail![term]);
            }
            match self.terms.sort(term) {
                Sort::String => {
                    let window = self.translate_string(term)?;
                    if matches!(self.terms.op(term), Op::Var(_) | Op::FromInt | Op::Apply(_)) {
                        self.store.progress.free_lengths.push(window.length.clone());
                    }
                    self.store.windows.insert(term, window);
                }
                // The solver itself translates the terms that do not look at a string.
                _ if self
                    .terms
                    .args(term)
                    .first()
                    .is_none_or(|&arg| self.terms.sort(arg) != Sort::String) =>
                {
                    continue;
                }
                Sort::Bool => {
                    let lit = self.translate_predicate(term)?;
                    self.solver.bind_literal(term, lit);
                }
                Sort::Int => {
                    let linear = self.translate_measure(term)?;
                    self.solver.bind_integer(term, linear);
                }
                Sort::RegLan => {}
                other => unreachable!("{other:?} is not of the core language"),
            }
            charge(OPERATOR_COST)?;
        }
        self.rank_compared_strings(&subterms)?;
        assertions.iter().try_for_each(|&assertion| self.solver.assert(self.terms, assertion))
    }

    /// The rule that translates a string operator.
    fn rule_for(&self, term: Term) -> Option<Rule> {
        let on_strings =
            || self.terms.args(term).last().is_some_and(|&arg| self.terms.sort(arg) == Sort::String);
        Some(match self.terms.op(term) {
            Op::Substr => WINDOW_SUBSTR,
            Op::Concat => WINDOW_CONCAT,
            Op::Ite if on_strings() => WINDOW_ITE,
            Op::Eq | Op::PrefixOf | Op::SuffixOf if on_strings() => WINDOW_EQUATION,
            Op::IndexOf | Op::Contains | Op::Apply(Function::REPLACE) => WINDOW_FIRST_MATCH,
            Op::StrLt => WINDOW_ORDER,
            Op::ToInt => WINDOW_TO_INT,
            Op::FromInt => WINDOW_FROM_INT,
            Op::ToCode | Op::FromCode => WINDOW_CODE,
            Op::InRe => WINDOW_MEMBERSHIP,
            // The result of any other function is at first just an unknown.
            _ => return None,
        })
    }

    fn string_arg(&self, term: Term, position: usize) -> Window {
        self.store.windows[&self.terms.args(term)[position]].clone()
    }

    fn integer_arg(&mut self, term: Term, position: usize) -> Ticked<Linear> {
        self.solver.integer(self.terms, self.terms.args(term)[position])
    }

    fn translate_string(&mut self, term: Term) -> Ticked<Window> {
        if let Some(word) = self.terms.as_word(term).cloned() {
            return Ok(self.constant(&word));
        }
        Ok(match self.terms.op(term) {
            Op::Var(_) => {
                self.store.variables.push(term);
                self.unknown_string()
            }
            Op::Concat => {
                let parts: Vec<Window> =
                    self.terms.args(term).iter().map(|arg| self.store.windows[arg].clone()).collect();
                self.concat(&parts)?
            }
            Op::Ite => {
                let condition = self.solver.literal(self.terms, self.terms.args(term)[0])?;
                self.choice(condition, &[self.string_arg(term, 1)], &[self.string_arg(term, 2)])?
            }
            Op::Substr => {
                let (offset, count) = (self.integer_arg(term, 1)?, self.integer_arg(term, 2)?);
                self.substring(&self.string_arg(term, 0), &offset, &count)
            }
            Op::FromInt => {
                let number = self.integer_arg(term, 0)?;
                self.decimal(&number)
            }
            Op::FromCode => {
                let code = self.integer_arg(term, 0)?;
                self.letter(&code)
            }
            Op::Apply(Function::REPLACE) => {
                let [subject, pattern, replacement] =
                    [0, 1, 2].map(|position| self.string_arg(term, position));
                self.replace(&subject, &pattern, &replacement)?
            }
            Op::Apply(function) => self.translate_application(function, term)?,
            _ => return Err(Stop::Limit("a string term outside the language")),
        })
    }

    fn translate_measure(&mut self, term: Term) -> Ticked<Linear> {
        let subject = self.string_arg(term, 0);
        Ok(match self.terms.op(term) {
            Op::Len => subject.length,
            Op::IndexOf => {
                let offset = self.integer_arg(term, 2)?;
                self.index_of(&subject, &self.string_arg(term, 1), &offset)
            }
            Op::ToInt => self.number(&subject),
            Op::ToCode => self.code(&subject),
            _ => return Err(Stop::Limit("an integer term outside the language")),
        })
    }

    fn translate_predicate(&mut self, term: Term) -> Ticked<Lit> {
        let left = self.string_arg(term, 0);
        if let Some([_, regex]) = self.terms.matching(term, Op::InRe) {
            return self.enveloped_member(&left, regex);
        }
        let right = self.string_arg(term, 1);
        Ok(match self.terms.op(term) {
            Op::Eq => self.equal(&left, &right),
            Op::Contains => self.contains(&left, &right),
            Op::PrefixOf => self.occurs_at(&right, &left, &Linear::default()),
            Op::SuffixOf => self.is_suffix(&left, &right),
            Op::StrLt => self.precedes(&left, &right),
            _ => return Err(Stop::Limit("a predicate outside the language")),
        })
    }
}
