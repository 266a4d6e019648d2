//! `str.substr`, which includes `str.at`.

use dashu_int::IBig;
use plait_budget::Ticked;
use plait_term::{Op, Term};

use super::{Rewritten, Rules};
use crate::Linear;

impl Rules<'_> {
    pub fn substr(&mut self, string: Term, offset: &Linear, length: &Linear) -> Ticked<Term> {
        let args = [string, offset.to_term(self.terms), length.to_term(self.terms)];
        self.make(Op::Substr, &args)
    }

    pub(super) fn rewrite_substr(&mut self, string: Term, offset_term: Term, length_term: Term) -> Rewritten {
        let (offset, length) = (Linear::of(self.terms, offset_term), Linear::of(self.terms, length_term));
        let whole = self.length_of(string)?;
        let rest = whole.clone().minus(&offset);
        // The result is not empty only if the offset is natural, and the length and the rest positive.
        let empty = string == Term::EMPTY
            || self.is_positive(&offset.negated())?
            || self.is_natural(&length.negated())?
            || self.is_natural(&rest.negated())?
            || self.is_natural(&length.clone().plus(&offset).negated())?
            || self.is_natural(&length.clone().plus(&rest).negated().offset(1))?;
        if empty {
            return Ok(Some(Term::EMPTY));
        }
        let to_the_end = self.is_at_most(&rest, &length)? || self.is_at_most(&whole, &length)?;
        if to_the_end && offset_term == Term::ZERO {
            return Ok(Some(string));
        }
        let result = match self.terms.op(string) {
            Op::Concat => self.substr_of_concat(string, &offset, &length, to_the_end)?,
            Op::Substr => self.substr_of_substr(string, &offset, &length, to_the_end)?,
            _ => self.lift_ite(Op::Substr, &[string, offset_term, length_term])?,
        };
        // One spelling for "to the end" lets equal suffixes be one term.
        if result.is_none() && to_the_end && length != rest && length.as_constant().is_none() {
            let rest = rest.to_term(self.terms);
            return Ok(Some(self.terms.substr(string, offset_term, rest)));
        }
        Ok(result)
    }

    /// Removes the parts and letters that lie wholly before, inside or after the window.
    fn substr_of_concat(
        &mut self,
        string: Term,
        offset: &Linear,
        length: &Linear,
        to_the_end: bool,
    ) -> Rewritten {
        let mut parts = self.parts(string);
        let (first, others) = (parts[0], self.terms.concat(&parts[1..]));
        let first_length = self.length_of(first)?;
        if self.is_at_most(&first_length, offset)? {
            return self.substr(others, &offset.clone().minus(&first_length), length).map(Some);
        }
        let skipped = offset.as_constant().and_then(|offset| usize::try_from(offset).ok());
        if let (Some(word), Some(skipped @ 1..)) = (self.terms.as_word(first).cloned(), skipped) {
            parts[0] = self.terms.word(word.get(skipped..).unwrap_or_default());
            let shorter = self.terms.concat(&parts);
            let offset = Linear::constant(skipped.saturating_sub(word.len()));
            return self.substr(shorter, &offset, length).map(Some);
        }
        if skipped == Some(0) && self.is_at_most(&first_length, length)? {
            let tail = self.substr(others, offset, &length.clone().minus(&first_length))?;
            return self.join(&[first, tail]).map(Some);
        }
        let (last, before) = (parts[parts.len() - 1], self.terms.concat(&parts[..parts.len() - 1]));
        let before_length = self.length_of(before)?;
        if self.is_at_most(&offset.clone().plus(length), &before_length)? {
            return self.substr(before, offset, length).map(Some);
        }
        if to_the_end && self.is_natural(offset)? && self.is_at_most(offset, &before_length)? {
            let head = self.substr(before, offset, &before_length)?;
            return self.join(&[head, last]).map(Some);
        }
        Ok(None)
    }

    /// Merges two windows with constant offsets. Self-relative ones stay apart, where pre-images undo them.
    fn substr_of_substr(
        &mut self,
        string: Term,
        offset: &Linear,
        length: &Linear,
        to_the_end: bool,
    ) -> Rewritten {
        let [source, inner_offset, inner_length] = self.terms.operands(string);
        let (inner_offset, inner_length) =
            (Linear::of(self.terms, inner_offset), Linear::of(self.terms, inner_length));
        let is_fixed = |offset: &Linear| offset.as_constant().is_some_and(|value| *value >= IBig::ZERO);
        if !is_fixed(offset) || !is_fixed(&inner_offset) || inner_length.as_constant().is_none() {
            return Ok(None);
        }
        let available = inner_length.minus(offset);
        let merged_length = if to_the_end || self.is_at_most(&available, length)? {
            &available
        } else if length.as_constant().is_some() {
            length
        } else {
            return Ok(None);
        };
        self.substr(source, &inner_offset.plus(offset), merged_length).map(Some)
    }
}
