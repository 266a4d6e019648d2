//! `str.contains`, `str.indexof`, prefixes and suffixes. A constant needle makes a membership.

use plait_automata::Re;
use plait_budget::{Ticked, charge};
use plait_term::{Op, Term, words};

use super::sequence::End;
use super::{Rewritten, Rules};
use crate::Linear;

/// The factors of a longer literal are left to the engines.
const MAX_LISTED_HAYSTACK: usize = 256;

impl Rules<'_> {
    pub(super) fn contains(&mut self, string: Term, needle: Term) -> Ticked<Term> {
        self.make(Op::Contains, &[string, needle])
    }

    pub(super) fn rewrite_contains(&mut self, string: Term, needle: Term) -> Rewritten {
        if self.surely_contains(string, needle)? {
            return Ok(Some(Term::TRUE));
        }
        if let Some(forced) = self.equal_if_no_longer(string, needle)? {
            return Ok(Some(forced));
        }
        if let Some(word) = self.terms.as_word(needle).cloned() {
            let word = self.terms.regexes.word(&word);
            let language = self.terms.regexes.concat_all(&[Re::ALL, word, Re::ALL]);
            return self.member(string, language).map(Some);
        }
        match self.terms.as_word(string).cloned() {
            Some(word) if !self.literals_fit(&self.parts(needle), &word) => Ok(Some(Term::FALSE)),
            Some(word) if word.len() <= MAX_LISTED_HAYSTACK => {
                let suffixes = self.prefix_languages(&word);
                let factors = self.terms.regexes.union_all(&suffixes);
                self.member(needle, factors).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// For each suffix of the word, longest last, the language of its prefixes.
    fn prefix_languages(&mut self, word: &[u32]) -> Vec<Re> {
        let regexes = &mut self.terms.regexes;
        let mut languages = vec![Re::EPSILON];
        for &letter in word.iter().rev() {
            let letter = regexes.word(&[letter]);
            let longer = regexes.concat(letter, languages[languages.len() - 1]);
            languages.push(regexes.union(Re::EPSILON, longer));
        }
        languages
    }

    /// A string that is no longer than its factor is that factor.
    fn equal_if_no_longer(&mut self, string: Term, factor: Term) -> Rewritten {
        let (whole, part) = (self.length_of(string)?, self.length_of(factor)?);
        if self.is_at_most(&whole, &part)? { self.eq(string, factor).map(Some) } else { Ok(None) }
    }

    /// Whether the needle occurs in the string by their syntax.
    pub(super) fn surely_contains(&mut self, string: Term, mut needle: Term) -> Ticked<bool> {
        let haystack = self.parts(string);
        loop {
            let run = self.parts(needle);
            charge(haystack.len() * run.len().min(4))?;
            if run.is_empty() || haystack.windows(run.len()).any(|window| self.covers(window, &run)) {
                return Ok(true);
            }
            match self.terms.matching(needle, Op::Substr) {
                Some([source, _, _]) => needle = source,
                None => return Ok(false),
            }
        }
    }

    /// Whether the parts are those of the run, but for longer literals at the two ends.
    fn covers(&self, window: &[Term], run: &[Term]) -> bool {
        let last = run.len() - 1;
        window.iter().zip(run).enumerate().all(|(index, (&have, &want))| {
            match (self.terms.as_word(have), self.terms.as_word(want)) {
                _ if have == want => true,
                (Some(have), Some(want)) if last == 0 => words::find(have, want).is_some(),
                (Some(have), Some(want)) if index == 0 => have.ends_with(want),
                (Some(have), Some(want)) if index == last => have.starts_with(want),
                _ => false,
            }
        })
    }

    pub(super) fn rewrite_affix(&mut self, op: Op, affix: Term, string: Term) -> Rewritten {
        let end = if op == Op::PrefixOf { End::Left } else { End::Right };
        let (mut affix_parts, mut parts) = (self.parts(affix), self.parts(string));
        if self.cancel(end, &mut affix_parts, &mut parts) {
            return Ok(Some(Term::FALSE));
        }
        let (affix, string) = (self.terms.concat(&affix_parts), self.terms.concat(&parts));
        let is_window =
            self.terms.matching(affix, Op::Substr).is_some_and(|[s, i, _]| (s, i) == (string, Term::ZERO));
        if affix == Term::EMPTY || end == End::Left && is_window {
            return Ok(Some(Term::TRUE));
        }
        if let Some(forced) = self.equal_if_no_longer(string, affix)? {
            return Ok(Some(forced));
        }
        Ok(Some(match (self.terms.as_word(affix).cloned(), self.terms.as_word(string).cloned()) {
            (Some(word), _) => {
                let word = self.terms.regexes.word(&word);
                let factors = if end == End::Left { [word, Re::ALL] } else { [Re::ALL, word] };
                let language = self.terms.regexes.concat_all(&factors);
                self.member(string, language)?
            }
            (_, Some(word)) if word.len() <= MAX_LISTED_HAYSTACK => {
                let language = if end == End::Left {
                    self.prefix_languages(&word)[word.len()]
                } else {
                    let regexes = &mut self.terms.regexes;
                    let suffixes: Vec<Re> =
                        (0..=word.len()).map(|start| regexes.word(&word[start..])).collect();
                    regexes.union_all(&suffixes)
                };
                self.member(affix, language)?
            }
            _ => self.terms.app(op, &[affix, string]),
        }))
    }

    pub(super) fn rewrite_index_of(&mut self, string: Term, needle: Term, offset_term: Term) -> Rewritten {
        let offset = Linear::of(self.terms, offset_term);
        let slack = self.length_of(string)?.minus(&self.length_of(needle)?).minus(&offset);
        if self.is_positive(&offset.negated())? || self.is_positive(&slack.negated())? {
            return Ok(Some(Term::MINUS_ONE));
        }
        if needle == Term::EMPTY || needle == string {
            let bounds = [self.at_most_zero(&offset.negated())?, self.at_most_zero(&slack.negated())?];
            let fits = self.and(&bounds)?;
            return self.ite(fits, offset_term, Term::MINUS_ONE).map(Some);
        }
        if self.contains(string, needle)? == Term::FALSE {
            return Ok(Some(Term::MINUS_ONE));
        }
        if offset_term != Term::ZERO || self.terms.op(string) != Op::Concat {
            return Ok(None);
        }
        if self.make(Op::PrefixOf, &[needle, string])? == Term::TRUE {
            return Ok(Some(Term::ZERO));
        }
        match self.split_after_match(string, needle)? {
            Some((head, _)) => self.make(Op::IndexOf, &[head, needle, Term::ZERO]).map(Some),
            None => Ok(None),
        }
    }

    /// Splits a concatenation into a proper head that surely holds the needle, and the rest.
    pub(super) fn split_after_match(&mut self, string: Term, needle: Term) -> Ticked<Option<(Term, Term)>> {
        let (parts, run) = (self.parts(string), self.parts(needle));
        if run.is_empty() {
            return Ok(None);
        }
        charge(parts.len())?;
        let end =
            parts.windows(run.len()).position(|window| self.covers(window, &run)).map(|at| at + run.len());
        let halves = end.filter(|&end| end < parts.len()).map(|end| parts.split_at(end));
        Ok(halves.map(|(head, rest)| (self.terms.concat(head), self.terms.concat(rest))))
    }
}
