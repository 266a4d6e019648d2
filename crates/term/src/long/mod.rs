//! The standard's operators on strings that are too long to write out.
//!
//! Such a string is never a [`Value`]: it stands beside the values of a model or an evaluator, as [`Runs`], and
//! asking for its value is a limit. So is an operator that has no case here.

mod search;
#[cfg(test)]
mod tests;

use dashu_int::{IBig, UBig};
use plait_automata::{Char, Regexes, Runs};
use plait_budget::{Stop, Ticked};

pub use search::{contains, find};

use crate::{Function, Op, Value, words};

pub(crate) const NOT_WRITTEN: Stop = Stop::Limit("a string of the model is too long to write out");

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Written(Value),
    Long(Runs),
}

impl Operand {
    /// Writes the word out if that is within the limit.
    pub fn of(word: Runs) -> Ticked<Operand> {
        Ok(if words::is_long(word.length()) {
            Operand::Long(word)
        } else {
            Operand::Written(word.written()?.into())
        })
    }

    fn runs(&self) -> Ticked<Runs> {
        match self {
            Operand::Written(value) => Runs::of(value.word()),
            Operand::Long(word) => Ok(word.clone()),
        }
    }

    fn value(&self) -> Ticked<&Value> {
        if let Operand::Written(value) = self { Ok(value) } else { Err(NOT_WRITTEN) }
    }
}

/// The value of an operator. An `ite` has only its condition and the branch that is taken.
pub(crate) fn apply(op: Op, args: &[Operand], regexes: &mut Regexes) -> Ticked<Operand> {
    let word = |index: usize| args[index].runs();
    let natural = |index: usize| args[index].value().map(|value| UBig::try_from(value.int().clone()).ok());
    let value: Value = match op {
        Op::Ite => return Ok(args[1].clone()),
        Op::Concat => {
            let mut joined = Runs::default();
            args.iter().try_for_each(|part| joined.append(&part.runs()?))?;
            return Operand::of(joined);
        }
        Op::Substr => {
            let (Some(start), Some(size)) = (natural(1)?, natural(2)?) else {
                return Operand::of(Runs::default());
            };
            return Operand::of(word(0)?.slice(&start, &(&start + size))?);
        }
        Op::Apply(Function::REVERSE) => return Operand::of(word(0)?.reversed()?),
        Op::Apply(Function::REPLACE) => return Operand::of(replace(word(0)?, &word(1)?, &word(2)?)?),
        Op::Eq => word(0)?.compare(&word(1)?)?.is_eq().into(),
        Op::StrLt => word(0)?.compare(&word(1)?)?.is_lt().into(),
        Op::Len => IBig::from(word(0)?.length().clone()).into(),
        Op::PrefixOf => word(1)?.occurs_at(&UBig::ZERO, &word(0)?)?.into(),
        Op::SuffixOf => word(1)?.reversed()?.occurs_at(&UBig::ZERO, &word(0)?.reversed()?)?.into(),
        Op::Contains => contains(&word(0)?, &word(1)?)?.into(),
        Op::IndexOf => index_of(&word(0)?, &word(1)?, natural(2)?)?.map_or(IBig::NEG_ONE, IBig::from).into(),
        Op::ToCode => words::to_code(&word(0)?.slice(&UBig::ZERO, &2u8.into())?.written()?).into(),
        Op::ToInt => to_int(&word(0)?)?.into(),
        Op::InRe if args.len() == 2 => regexes.matches_runs(args[1].value()?.language(), &word(0)?)?.into(),
        _ => return Err(NOT_WRITTEN),
    };
    Ok(Operand::Written(value))
}

fn index_of(word: &Runs, needle: &Runs, offset: Option<UBig>) -> Ticked<Option<UBig>> {
    let Some(offset) = offset.filter(|offset| offset <= word.length()) else { return Ok(None) };
    Ok(find(&word.slice(&offset, word.length())?, needle)?.map(|position| position + offset))
}

fn replace(word: Runs, needle: &Runs, replacement: &Runs) -> Ticked<Runs> {
    let Some(position) = find(&word, needle)? else { return Ok(word) };
    let mut result = word.slice(&UBig::ZERO, &position)?;
    result.append(replacement)?;
    result.append(&word.slice(&(position + needle.length()), word.length())?)?;
    Ok(result)
}

/// Only a numeral that is long through its leading zeros has a value that can be held.
fn to_int(word: &Runs) -> Ticked<IBig> {
    const ZERO: Char = '0' as Char;
    const MAX_DIGITS: usize = 1 << 12;
    if word.letters().any(|letter| !(ZERO..ZERO + 10).contains(&letter)) {
        return Ok(IBig::NEG_ONE);
    }
    let cut = word.length().clone().max(MAX_DIGITS.into()) - MAX_DIGITS;
    if word.slice(&UBig::ZERO, &cut)?.letters().any(|letter| letter != ZERO) {
        return Err(NOT_WRITTEN);
    }
    Ok(words::to_int(&word.slice(&cut, word.length())?.written()?))
}
