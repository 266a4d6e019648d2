//! The operators of Z3 and cvc5 on strings and integers.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use plait_automata::{Re, Word};
use plait_budget::{Ticked, tick};

use crate::numbers::product;
use crate::{PeerOp, SortId, Terms, Value, words};

impl Terms {
    pub(crate) fn apply_peer(&mut self, op: PeerOp, args: &[Value]) -> Ticked<Value> {
        let position = |found: Option<usize>| Value::Int(found.map_or(IBig::NEG_ONE, IBig::from));
        Ok(match op {
            PeerOp::Power => power(args[0].int(), args[1].int())?.into(),
            PeerOp::LastIndexOf => {
                let [haystack, needle] =
                    [0, 1].map(|at| args[at].word().iter().rev().copied().collect::<Word>());
                position(words::find(&haystack, &needle).map(|after| haystack.len() - needle.len() - after))
            }
            PeerOp::IndexOfRe => {
                position(self.first_match(args[0].word(), args[1].language(), args[2].int())?)
            }
            PeerOp::CharAt => {
                let code = words::to_code(words::substr(args[0].word(), args[1].int(), &IBig::ONE));
                Value::Other(self.element(SortId::CHAR, &code))
            }
            PeerOp::Code => self.part(&args[0], 0),
            PeerOp::Update => updated(args[0].word(), args[1].int(), args[2].word()).into(),
        })
    }

    fn first_match(&mut self, word: &[u32], pattern: Re, offset: &IBig) -> Ticked<Option<usize>> {
        let from_here = self.regexes.concat(pattern, Re::ALL);
        for start in usize::try_from(offset).unwrap_or(usize::MAX)..=word.len() {
            if self.regexes.matches(from_here, &word[start..])? {
                return Ok(Some(start));
            }
        }
        Ok(None)
    }
}

fn updated(word: &[u32], position: &IBig, text: &[u32]) -> Word {
    let mut result = word.to_vec();
    let written = result.iter_mut().skip(usize::try_from(position).unwrap_or(usize::MAX));
    written.zip(text).for_each(|(old, &new)| *old = new);
    result
}

/// By repeated squaring. The exponent is natural, and 0^0 is 1.
fn power(base: &IBig, exponent: &IBig) -> Ticked<IBig> {
    let mut result = IBig::ONE;
    for bit in (0..exponent.bit_len()).rev() {
        tick()?;
        result = product(&result, &result)?;
        if exponent.bit(bit) {
            result = product(&result, base)?;
        }
    }
    Ok(result)
}
