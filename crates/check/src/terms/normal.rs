//! The normal form of an application whose arguments are in normal form.

use dashu_int::IBig;

use super::store::{Op, Term, Terms, check_letters};
use crate::budget::{Checked, invalid};
use crate::function::Function::{self, *};
use crate::function::Sort;

impl Terms {
    /// Whether `function` takes arguments of this number and these sorts.
    pub(crate) fn fits(&self, function: Function, args: &[Term]) -> bool {
        let (parameters, result) = function.signature();
        let sorts = || args.iter().map(|&arg| self.sort(arg));
        match (function, args) {
            (Equal, &[a, b]) => self.sort(a) == self.sort(b),
            (Ite, &[condition, a, b]) => self.sort(condition) == Sort::Bool && self.sort(a) == self.sort(b),
            (And | Concat, _) | (Product | ReConcat | ReUnion | ReInter, [_, ..]) => {
                sorts().all(|sort| sort == result)
            }
            _ => sorts().eq(parameters.iter().copied()),
        }
    }

    /// The normal form of `function` applied to `args`. An associative function takes any number of them.
    pub fn apply(&mut self, function: Function, args: &[Term]) -> Checked<Term> {
        if !self.fits(function, args) {
            return invalid(format!("`{}` does not take these arguments", function.name()));
        }
        match (function, args) {
            (And, _) => self.and(args),
            (Equal, &[a, b]) => self.equal(a, b),
            (Ite, &[condition, a, b]) => self.ite(condition, a, b),
            (AtMostZero, &[e]) => self.at_most_zero(e),
            (Product, [first, rest @ ..]) => rest.iter().try_fold(*first, |a, &b| self.product(a, b)),
            (Concat, _) => self.concat(args),
            (Length | Count, &[s, ..]) if self.function(s) == Some(Concat) => {
                self.sum_over_parts(function, args)
            }
            (ReConcat | ReUnion | ReInter, [rest @ .., last]) => {
                rest.iter().try_rfold(*last, |b, &a| self.plain(function, &[a, b]))
            }
            (ReComp, &[a]) if self.function(a) == Some(ReComp) => Ok(self.args(a)[0]),
            (InRe, &[s, a]) if self.function(a) == Some(ReComp) => {
                Ok(!self.plain(InRe, &[s, self.args(a)[0]])?)
            }
            _ => match self.fold(function, args)? {
                Some(value) => Ok(value),
                None => self.plain(function, args),
            },
        }
    }

    /// The term `like`, sign included, with other arguments of the same sorts.
    pub fn rebuild(&mut self, like: Term, args: &[Term]) -> Checked<Term> {
        if !self.args(like).iter().map(|&a| self.sort(a)).eq(args.iter().map(|&b| self.sort(b))) {
            return invalid("the new arguments differ from the old in number or sort");
        }
        let positive = match self.op(like).clone() {
            Op::True => Term::TRUE,
            Op::Apply(function) => self.apply(function, args)?,
            Op::Sum { coefficients, constant } => {
                let parts: Vec<_> = coefficients.iter().cloned().zip(args.iter().copied()).collect();
                self.sum(&parts, constant)?
            }
            op => self.intern(op, self.sort(like), args)?,
        };
        Ok(positive.negated_if(like.is_negated()))
    }

    fn plain(&mut self, function: Function, args: &[Term]) -> Checked<Term> {
        self.intern(Op::Apply(function), function.signature().1, args)
    }

    fn and(&mut self, args: &[Term]) -> Checked<Term> {
        self.budget.charge(1 + args.len() / 2)?;
        let mut set = args.to_vec();
        set.retain(|&arg| arg != Term::TRUE);
        set.sort_unstable();
        set.dedup();
        match set[..] {
            [] => Ok(Term::TRUE),
            [only] => Ok(only),
            [Term::FALSE, ..] => Ok(Term::FALSE),
            _ if set.windows(2).any(|pair| pair[0] == !pair[1]) => Ok(Term::FALSE),
            _ => self.plain(And, &set),
        }
    }

    fn equal(&mut self, a: Term, b: Term) -> Checked<Term> {
        if self.sort(a) == Sort::Int {
            let bounds = [self.at_most(a, b)?, self.at_most(b, a)?];
            return self.and(&bounds);
        }
        let (low, high) = (a.min(b).positive(), a.max(b).positive());
        let unsigned = if low == high {
            Term::TRUE
        } else if low == Term::TRUE {
            high
        } else if self.as_word(low).is_some() && self.as_word(high).is_some() {
            Term::FALSE
        } else {
            self.plain(Equal, &[low, high])?
        };
        Ok(unsigned.negated_if(a.is_negated() != b.is_negated()))
    }

    fn ite(&mut self, condition: Term, a: Term, b: Term) -> Checked<Term> {
        let (a, b) = if condition.is_negated() { (b, a) } else { (a, b) };
        if condition.positive() == Term::TRUE || a == b {
            return Ok(a);
        }
        self.intern(Op::Apply(Ite), self.sort(a), &[condition.positive(), a, b])
    }

    fn concat(&mut self, args: &[Term]) -> Checked<Term> {
        let mut flat = Vec::with_capacity(args.len());
        for arg in args {
            let parts = if self.function(*arg) == Some(Concat) { self.args(*arg) } else { &[*arg] };
            check_letters(flat.len() + parts.len())?;
            flat.extend_from_slice(parts);
        }
        self.budget.charge(1 + flat.len() / 4)?;
        let mut parts = Vec::with_capacity(flat.len());
        let mut rest = &flat[..];
        while let [first, ..] = rest {
            let run = rest.iter().take_while(|&&part| self.as_word(part).is_some()).count().max(1);
            let part = if run == 1 { *first } else { self.join(&rest[..run])? };
            if self.as_word(part).is_none_or(|word| !word.is_empty()) {
                parts.push(part);
            }
            rest = &rest[run..];
        }
        match parts[..] {
            [] => self.word(&[]),
            [only] => Ok(only),
            _ => self.plain(Concat, &parts),
        }
    }

    fn join(&mut self, literals: &[Term]) -> Checked<Term> {
        let mut letters = Vec::new();
        for word in literals.iter().filter_map(|&literal| self.as_word(literal)) {
            check_letters(letters.len() + word.len())?;
            letters.extend_from_slice(word);
        }
        self.word(&letters)
    }

    fn sum_over_parts(&mut self, function: Function, args: &[Term]) -> Checked<Term> {
        let mut parts = self.args(args[0]).to_vec();
        self.budget.charge(parts.len())?;
        parts.sort_unstable();
        let (mut args, mut summands) = (args.to_vec(), Vec::new());
        for copies in parts.chunk_by(Term::eq) {
            args[0] = copies[0];
            summands.push((copies.len().into(), self.apply(function, &args)?));
        }
        self.sum(&summands, IBig::ZERO)
    }
}
