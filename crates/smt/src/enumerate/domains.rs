//! What the literals of a case say of each variable alone, and which variables they define.
//!
//! It only guides guesses, so it may pass over any literal.

use std::collections::VecDeque;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use fastrand::Rng;
use plait_automata::Re;
use plait_budget::{Ticked, tick};
use plait_simplify::LinearSum;
use plait_term::{Evaluator, Model, Op, Sort, Term, TermMap, TermSet, Terms};

#[derive(Default)]
pub(super) struct Domains {
    truths: TermMap<bool>,
    languages: TermMap<Vec<Re>>,
    /// Of integers and of lengths.
    lows: TermMap<IBig>,
    highs: TermMap<IBig>,
    /// Each after those that it uses.
    definitions: VecDeque<(Term, Term)>,
    defined: TermSet,
    used: TermSet,
}

impl Domains {
    pub fn of(terms: &mut Terms, literals: &[(Term, bool)]) -> Ticked<Domains> {
        let mut domains = Domains::default();
        for &(atom, holds) in literals {
            tick()?;
            if let Some((string, language)) = terms.as_member(atom) {
                let language = if holds { language } else { terms.regexes.complement(language) };
                domains.languages.entry(string).or_default().push(language);
                continue;
            }
            match (terms.op(atom), &terms.copy_args(atom)[..]) {
                (Op::Var(_), _) => _ = domains.truths.insert(atom, holds),
                (Op::Le, &[left, right]) if terms.sort(left) == Sort::Int => {
                    let excess = LinearSum::difference(terms, left, right);
                    domains.bound(&if holds { excess } else { excess.negated().offset(1) });
                }
                (Op::Eq, &[left, right]) if holds && terms.sort(left) == Sort::Int => {
                    domains.equate(terms, &LinearSum::difference(terms, left, right))?;
                }
                (Op::Eq, &[left, right]) if holds => {
                    _ = domains.define(terms, left, right)? || domains.define(terms, right, left)?;
                }
                _ => {}
            }
        }
        Ok(domains)
    }

    pub fn is_defined(&self, variable: Term) -> bool {
        self.defined.contains(&variable)
    }

    pub fn has_language(&self, variable: Term) -> bool {
        self.languages.contains_key(&variable)
    }

    /// Gives the defined variables their values.
    pub fn complete(&self, terms: &mut Terms, model: &mut Model) -> Ticked<()> {
        let mut evaluator = Evaluator::default();
        for &(variable, definition) in &self.definitions {
            if let Ok(value) = evaluator.evaluate(terms, model, definition)? {
                model.set(variable, value);
            }
        }
        Ok(())
    }

    pub fn truth(&self, variable: Term, rng: &mut Rng) -> bool {
        self.truths.get(&variable).copied().unwrap_or_else(|| rng.bool())
    }

    /// A value within the bounds, and within `reach` of a lone bound, or else of zero.
    pub fn integer(&self, variable: Term, reach: u64, rng: &mut Rng) -> IBig {
        match (self.lows.get(&variable), self.highs.get(&variable)) {
            (Some(low), Some(high)) => low + (((high - low + IBig::ONE) * rng.u64(..)) >> u64::BITS as usize),
            (Some(low), None) => low + rng.u64(..=reach),
            (None, Some(high)) => high - rng.u64(..=reach),
            (None, None) => IBig::from(rng.u64(..=reach)) - rng.u64(..=reach),
        }
    }

    pub fn language(&self, terms: &mut Terms, variable: Term) -> Re {
        let length = terms.len(variable);
        let [low, high] = [&self.lows, &self.highs]
            .map(|bounds| bounds.get(&length).map(|bound| UBig::try_from(bound.clone()).unwrap_or_default()));
        let mut languages = self.languages.get(&variable).cloned().unwrap_or_default();
        languages.push(terms.regexes.of_length(low.unwrap_or_default(), high));
        terms.regexes.inter_all(&languages)
    }

    /// The sum is at most zero.
    fn bound(&mut self, sum: &LinearSum) {
        let [(measure, factor)] = &sum.summands[..] else { return };
        if *factor == IBig::ONE {
            let high = self.highs.entry(*measure).or_insert(-&sum.constant);
            *high = high.clone().min(-&sum.constant);
        } else if *factor == IBig::NEG_ONE {
            let low = self.lows.entry(*measure).or_insert(sum.constant.clone());
            *low = low.clone().max(sum.constant.clone());
        }
    }

    /// The sum is zero.
    fn equate(&mut self, terms: &mut Terms, sum: &LinearSum) -> Ticked<()> {
        self.bound(sum);
        self.bound(&sum.negated());
        for (atom, factor) in &sum.summands {
            if terms.is_var(*atom) && factor.unsigned_abs().is_one() {
                let rest = LinearSum::atom(*atom).plus_scaled(&-factor, sum).to_term(terms);
                if self.define(terms, *atom, rest)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Takes a definition that can go first or last in the order.
    fn define(&mut self, terms: &Terms, variable: Term, definition: Term) -> Ticked<bool> {
        if !terms.is_var(variable) || self.is_defined(variable) {
            return Ok(false);
        }
        let inputs = terms.variables(&[definition])?;
        if inputs.contains(&variable) {
            return Ok(false);
        } else if !self.used.contains(&variable) {
            self.definitions.push_back((variable, definition));
        } else if !inputs.iter().any(|&input| self.is_defined(input)) {
            self.definitions.push_front((variable, definition));
        } else {
            return Ok(false);
        }
        self.defined.insert(variable);
        self.used.extend(inputs);
        Ok(true)
    }
}
