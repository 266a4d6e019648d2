//! The built-in string functions: replacement and reversal.

use plait_automata::Re;
use plait_budget::Ticked;
use plait_term::{Args, Function, Op, Term, words};

use super::sequence::End;
use super::{Rewritten, Rules};

impl Rules<'_> {
    pub(super) fn rewrite_function(&mut self, function: Function, args: &[Term]) -> Rewritten {
        let result = match (function, args) {
            (Function::REPLACE, &[subject, pattern, replacement]) => {
                self.replace(subject, pattern, replacement)?
            }
            (Function::REPLACE_ALL, &[subject, pattern, replacement]) => {
                self.replace_all(subject, pattern, replacement)?
            }
            (Function::REPLACE_RE | Function::REPLACE_RE_ALL, &[subject, pattern, replacement]) => {
                self.replace_regex(function == Function::REPLACE_RE_ALL, subject, pattern, replacement)?
            }
            (Function::REVERSE, &[subject]) => self.reversed(subject)?,
            _ => None,
        };
        if result.is_some() { Ok(result) } else { self.lift_ite(Op::Apply(function), args) }
    }

    fn replace(&mut self, subject: Term, pattern: Term, replacement: Term) -> Rewritten {
        if pattern == replacement {
            return Ok(Some(subject));
        }
        let (mut pattern_parts, mut rest) = (self.parts(pattern), self.parts(subject));
        self.cancel(End::Left, &mut pattern_parts, &mut rest);
        if pattern_parts.is_empty() {
            rest.insert(0, replacement);
            return self.join(&rest).map(Some);
        }
        if let (Some(word), Some(needle)) =
            (self.terms.as_word(subject).cloned(), self.terms.as_word(pattern))
        {
            let Some(found) = words::find(&word, needle).map(|at| at..at + needle.len()) else {
                return Ok(Some(subject));
            };
            let parts =
                [self.terms.word(&word[..found.start]), replacement, self.terms.word(&word[found.end..])];
            return self.join(&parts).map(Some);
        }
        let found = self.contains(subject, pattern)?;
        if found == Term::FALSE {
            return Ok(Some(subject));
        }
        let (whole, part) = (self.length_of(subject)?, self.length_of(pattern)?);
        if self.is_at_most(&whole, &part)? {
            return self.ite(found, replacement, subject).map(Some);
        }
        let Some((head, rest)) = self.split_after_match(subject, pattern)? else { return Ok(None) };
        let head = self.make(Op::Apply(Function::REPLACE), &[head, pattern, replacement])?;
        self.join(&[head, rest]).map(Some)
    }

    fn replace_all(&mut self, subject: Term, pattern: Term, replacement: Term) -> Rewritten {
        if pattern == replacement || pattern == Term::EMPTY || subject == Term::EMPTY {
            return Ok(Some(subject));
        }
        let (Some(word), Some(needle)) =
            (self.terms.as_word(subject).cloned(), self.terms.as_word(pattern).cloned())
        else {
            return Ok((self.contains(subject, pattern)? == Term::FALSE).then_some(subject));
        };
        let (mut parts, mut rest) = (Args::new(), &word[..]);
        while let Some(at) = words::find(rest, &needle) {
            plait_budget::tick()?;
            parts.extend([self.terms.word(&rest[..at]), replacement]);
            rest = &rest[at + needle.len()..];
        }
        parts.push(self.terms.word(rest));
        self.join(&parts).map(Some)
    }

    fn replace_regex(&mut self, all: bool, subject: Term, pattern: Term, replacement: Term) -> Rewritten {
        let language = self.terms.as_lang(pattern);
        let word = match language {
            Some(Re::NONE) => return Ok(Some(subject)),
            Some(re) if !all && self.terms.regexes.nullable(re) => Some(Term::EMPTY),
            Some(re) => self.terms.regexes.as_word(re).map(|word| self.terms.word(&word)),
            None => self.terms.matching(pattern, Op::ToRe).map(|[word]| word),
        };
        let function = if all { Function::REPLACE_ALL } else { Function::REPLACE };
        word.map(|word| self.make(Op::Apply(function), &[subject, word, replacement])).transpose()
    }

    fn reversed(&mut self, string: Term) -> Rewritten {
        let reverse = Op::Apply(Function::REVERSE);
        if let Some([original]) = self.terms.matching(string, reverse) {
            return Ok(Some(original));
        } else if self.terms.op(string) != Op::Concat {
            return Ok(None);
        }
        let parts = self
            .parts(string)
            .iter()
            .rev()
            .map(|&part| self.make(reverse, &[part]))
            .collect::<Ticked<Args>>()?;
        self.join(&parts).map(Some)
    }
}
