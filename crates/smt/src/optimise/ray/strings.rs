//! The letters of string terms. In each model of the family, a term is its letters with their insertions.

use plait_budget::{Ticked, charge, deeper};
use plait_term::{Op, Term};

use super::{Letter, Slope, Walk};

impl Walk<'_> {
    pub(super) fn spell(&mut self, term: Term) -> Ticked<Vec<Letter>> {
        if !self.spellings.contains_key(&term) {
            let letters = deeper(|| self.new_spelling(term))?;
            self.spellings.insert(term, letters);
        }
        charge(1 + self.spellings[&term].len())?;
        Ok(self.spellings[&term].clone())
    }

    fn new_spelling(&mut self, term: Term) -> Ticked<Vec<Letter>> {
        let (args, value) = (self.terms.copy_args(term), self.value(term)?);
        match self.terms.op(term) {
            Op::Var(_) => return self.letters.fresh(value.word()),
            Op::Ite => return self.branch(term).and_then(|branch| self.spell(branch)),
            Op::Concat => {
                return Ok(args.iter().map(|&part| self.spell(part)).collect::<Ticked<Vec<_>>>()?.concat());
            }
            Op::Substr if !value.word().is_empty() => return self.slice(term, value.word().len()),
            Op::FromInt if !value.word().is_empty() => {
                let digits = self.letters.fresh(value.word())?;
                self.letters.freeze(&digits[..1]);
                let (written, number) = (self.numeral(&digits)?, self.slope(args[0])?);
                self.require_equal(written, number);
                return Ok(digits);
            }
            Op::FromInt => self.slope(args[0]).map(|negative| self.require_below(negative, Slope::LEVEL))?,
            Op::Substr => self.keep_empty(term)?,
            Op::FromCode | Op::Apply(_) | Op::Call(_) => self.fix_arguments(term)?,
            _ => self.fix_variables(term)?,
        }
        let letters = self.letters.fresh(value.word())?;
        self.letters.freeze(&letters);
        Ok(letters)
    }

    /// An empty substring keeps one reason for being so.
    fn keep_empty(&mut self, term: Term) -> Ticked<()> {
        let [string, offset, length] = self.terms.operands(term);
        let size = self.terms.len(string);
        let reasons = [
            self.terms.le(length, Term::ZERO),
            self.terms.lt(offset, Term::ZERO),
            self.terms.le(size, offset),
        ];
        let any = self.terms.or(&reasons);
        self.keep(any)
    }

    /// The offset and the length follow the insertions, so the same letters are cut out.
    fn slice(&mut self, term: Term, size: usize) -> Ticked<Vec<Letter>> {
        let [string, offset, length] = self.terms.operands(term);
        let letters = self.spell(string)?;
        let start = usize::try_from(self.integer(offset)?).unwrap_or(0);
        let (before, slice) = (&letters[..start], &letters[start..start + size]);
        let (skipped, offset) = (self.growth(before), self.slope(offset)?);
        self.require_equal(skipped, offset);
        let (taken, length) = (self.growth(slice), self.slope(length)?);
        if start + size == letters.len() {
            self.require_below(taken, length);
        } else {
            self.require_equal(taken, length);
        }
        Ok(slice.to_vec())
    }
}
