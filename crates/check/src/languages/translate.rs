//! From terms to states.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::Languages;
use super::replace::Matches;
use super::state::{Node, Span, State, UNBOUNDED};
use crate::budget::limit;
use crate::{Checked, Function, Sort, Term, Terms};

impl Languages {
    /// The state of `language`, or `None` unless it is ground.
    pub fn of(&mut self, terms: &mut Terms, language: Term) -> Checked<Option<State>> {
        if let Some(&known) = self.translations.get(&language) {
            return Ok(known);
        }
        let state = self.deeper(|this| this.translate(terms, language))?;
        self.translations.insert(language, state);
        Ok(state)
    }

    fn translate(&mut self, terms: &mut Terms, language: Term) -> Checked<Option<State>> {
        let Some(function) = terms.function(language) else { return Ok(None) };
        let (mut parts, mut words, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
        for operand in operands(terms, language, function)? {
            if let Some(word) = terms.as_word(operand) {
                words.push(word.clone());
            } else if let Some(number) = terms.as_int(operand) {
                numbers.push(number.clone());
            } else if terms.sort(operand) == Sort::RegLan
                && let Some(part) = self.of(terms, operand)?
            {
                parts.push(part);
            } else {
                return Ok(None);
            }
        }
        let budget = &mut terms.budget;
        let state = match (function, &parts[..], &words[..], &numbers[..]) {
            (Function::ReNone, ..) => State::NONE,
            (Function::ReAllChar, ..) => State::LETTER,
            (Function::ToRe, _, [word], _) => {
                self.words.push(word.clone());
                self.word(self.words.len() - 1, 0)
            }
            (Function::ReRange, _, [first, last], _) => match (&first[..], &last[..]) {
                (&[first], &[last]) if first <= last => self.class(vec![(first, last)]),
                _ => State::NONE,
            },
            (Function::ReConcat, ..) => {
                parts.iter().rfold(State::EPSILON, |tail, &head| self.concat(head, tail))
            }
            (Function::ReUnion, ..) => self.any_of(&parts),
            (Function::ReInter, ..) => {
                let common = self.all_of(&parts);
                if self.lengths(common) == Span::new(1, 1) {
                    let edges = self.edges(budget, common)?;
                    let letters = edges.iter().filter(|edge| self.is_final(edge.target));
                    self.class(letters.map(|edge| (edge.first, edge.last)).collect())
                } else {
                    common
                }
            }
            (Function::ReComp, &[inner], ..) => self.not(inner),
            (Function::ReStar, &[body], ..) => self.repeat(body, Span::ANY),
            (Function::ReRepeat, &[body], _, [least, most]) => match least.max(&IBig::ZERO) {
                least if least > most => State::NONE,
                least => self.repeat(body, Span::new(small(least)?, small(most)?)),
            },
            (Function::ReResidue, _, _, [modulus, wanted]) if (&IBig::ZERO..modulus).contains(&wanted) => {
                let digits =
                    self.intern(Node::Residue { modulus: small(modulus)?, wanted: small(wanted)?, read: 0 });
                let some = self.window(Span::POSITIVE);
                self.all_of(&[digits, some])
            }
            (Function::ReResidue, ..) => State::NONE,
            (Function::ReAfter, &[head, whole], ..) => self.after(budget, head, whole)?,
            (Function::ReBefore, &[whole, tail], ..) => self.before(budget, whole, tail)?,
            (Function::ReImage, &[a, p, c], ..) => self.image(budget, [a, p, c], Matches::First)?,
            (Function::ReImageAll, &[a, p, c], ..) => self.image(budget, [a, p, c], Matches::All)?,
            (Function::ReSource, &[b, p, c], ..) => self.source(budget, [b, p, c], Matches::First)?,
            (Function::ReSourceAll, &[b, p, c], ..) => self.source(budget, [b, p, c], Matches::All)?,
            _ => return Ok(None),
        };
        self.charge(budget, 4).map(|()| Some(state))
    }
}

/// The arguments of `term`, with the nests flattened that would otherwise take quadratic time.
fn operands(terms: &mut Terms, term: Term, function: Function) -> Checked<Vec<Term>> {
    let mut operands = Vec::new();
    match function {
        Function::ReUnion | Function::ReInter => {
            let (mut pending, mut seen) = (vec![term], FxHashSet::default());
            while let Some(next) = pending.pop() {
                if terms.function(next) != Some(function) {
                    operands.push(next);
                } else if seen.insert(next) {
                    pending.extend(terms.args(next));
                }
            }
        }
        Function::ReConcat => {
            let mut rest = term;
            while let (Some(Function::ReConcat), &[head, tail]) = (terms.function(rest), terms.args(rest)) {
                operands.push(tail);
                rest = head;
            }
            operands.push(rest);
            operands.reverse();
        }
        _ => operands.extend(terms.args(term)),
    }
    terms.budget.charge(operands.len()).map(|()| operands)
}

fn small(number: &IBig) -> Checked<u64> {
    let number = u64::try_from(number).ok().filter(|&number| number != UNBOUNDED);
    number.map_or_else(|| limit("a count or modulus in a language is 2^64 - 1 or more"), Ok)
}
