//! The built-in string functions: replacement and reversal.

use plait_automata::Re;
use plait_budget::Ticked;
use plait_rules::table::rewrites as rule;
use plait_term::{Args, Function, Op, Term, words};

use super::builder::{Builder, Rewritten};
use super::sequence::End;

impl Builder<'_> {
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
            (Function::TO_LOWER | Function::TO_UPPER, &[subject]) => self.convert_case(function, subject)?,
            _ => None,
        };
        if result.is_some() { Ok(result) } else { self.lift_ite(Op::Apply(function), args) }
    }

    fn replace(&mut self, subject: Term, pattern: Term, replacement: Term) -> Rewritten {
        if pattern == replacement && rule::REPLACE_SAME.applies() {
            return Ok(Some(subject));
        }
        let (mut pattern_parts, mut rest) = (self.parts(pattern), self.parts(subject));
        self.cancel(End::Left, &mut pattern_parts, &mut rest);
        if pattern_parts.is_empty() && rule::REPLACE_PREFIX.applies() {
            rest.insert(0, replacement);
            return self.join(&rest).map(Some);
        }
        if let (Some(word), Some(needle)) =
            (self.terms.as_word(subject).cloned(), self.terms.as_word(pattern))
            && rule::REPLACE_IN_LITERAL.applies()
        {
            let Some(found) = words::find(&word, needle).map(|at| at..at + needle.len()) else {
                return Ok(Some(subject));
            };
            let parts =
                [self.terms.word(&word[..found.start]), replacement, self.terms.word(&word[found.end..])];
            return self.join(&parts).map(Some);
        }
        if self.is_absent(subject, pattern)? && rule::REPLACE_ABSENT.applies() {
            return Ok(Some(subject));
        }
        if self.is_no_longer(subject, pattern)? && rule::REPLACE_NO_LONGER.applies() {
            let found = self.contains(subject, pattern)?;
            return self.ite(found, replacement, subject).map(Some);
        }
        let halves = self.split_after_match(subject, pattern)?;
        let Some((head, rest)) = halves.filter(|_| rule::REPLACE_HEAD.applies()) else { return Ok(None) };
        let head = self.make(Op::Apply(Function::REPLACE), &[head, pattern, replacement])?;
        self.join(&[head, rest]).map(Some)
    }

    fn replace_all(&mut self, subject: Term, pattern: Term, replacement: Term) -> Rewritten {
        if pattern == replacement && rule::REPLACE_SAME.applies() {
            return Ok(Some(subject));
        }
        if pattern == Term::EMPTY {
            return Ok(rule::REPLACE_ALL_EMPTY_PATTERN.applies().then_some(subject));
        }
        if subject == Term::EMPTY && rule::REPLACE_ALL_IN_EMPTY.applies() {
            return Ok(Some(subject));
        }
        if let (Some(word), Some(needle)) =
            (self.terms.as_word(subject).cloned(), self.terms.as_word(pattern).cloned())
            && rule::REPLACE_IN_LITERAL.applies()
        {
            let (mut parts, mut rest) = (Args::new(), &word[..]);
            while let Some(at) = words::find(rest, &needle) {
                plait_budget::tick()?;
                parts.extend([self.terms.word(&rest[..at]), replacement]);
                rest = &rest[at + needle.len()..];
            }
            parts.push(self.terms.word(rest));
            return self.join(&parts).map(Some);
        }
        let (mut pattern_parts, mut rest) = (self.parts(pattern), self.parts(subject));
        self.cancel(End::Left, &mut pattern_parts, &mut rest);
        if pattern_parts.is_empty() && !self.terms.is_constant(pattern) && rule::REPLACE_ALL_PREFIX.applies()
        {
            let (is_idle, rest) = (self.eq(pattern, Term::EMPTY)?, self.join(&rest)?);
            let replaced = self.make(Op::Apply(Function::REPLACE_ALL), &[rest, pattern, replacement])?;
            let replaced = self.join(&[replacement, replaced])?;
            return self.ite(is_idle, rest, replaced).map(Some);
        }
        Ok((self.is_absent(subject, pattern)? && rule::REPLACE_ABSENT.applies()).then_some(subject))
    }

    fn replace_regex(&mut self, all: bool, subject: Term, pattern: Term, replacement: Term) -> Rewritten {
        let word = match self.terms.as_lang(pattern) {
            Some(Re::NONE) if rule::REPLACE_RE_NONE.applies() => return Ok(Some(subject)),
            Some(re) if !all && self.terms.regexes.nullable(re) && rule::REPLACE_RE_NULLABLE.applies() => {
                return self.join(&[replacement, subject]).map(Some);
            }
            Some(_) => self.only_word(pattern).filter(|_| rule::REPLACE_RE_WORD.applies()),
            None => self.only_word(pattern).filter(|_| rule::OPEN_REPLACE.applies()),
        };
        let function = if all { Function::REPLACE_ALL } else { Function::REPLACE };
        word.map(|word| self.make(Op::Apply(function), &[subject, word, replacement])).transpose()
    }

    fn reversed(&mut self, string: Term) -> Rewritten {
        let reverse = Op::Apply(Function::REVERSE);
        if let Some([original]) = self.terms.matching(string, reverse)
            && rule::REVERSE_TWICE.applies()
        {
            return Ok(Some(original));
        } else if self.terms.op(string) != Op::Concat || !rule::REVERSE_CONCAT.applies() {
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
