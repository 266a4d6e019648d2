//! The least and the greatest value of an integer term, where its syntax shows both. They spare most wrap-arounds.

use dashu_int::IBig;
use plait_arith::big;
use plait_automata::MAX_CHAR;
use plait_budget::Ticked;
use plait_term::{Op, Sort, Term, TermMap, Terms};

pub(super) type Range = [IBig; 2];

#[derive(Default)]
pub(super) struct Ranges(TermMap<Option<Range>>);

impl Ranges {
    /// Records a range that holds in every model.
    pub fn note(&mut self, number: Term, range: Range) {
        self.0.insert(number, Some(range));
    }

    pub fn of(&mut self, terms: &Terms, number: Term) -> Ticked<Option<Range>> {
        let is_done = |part| terms.sort(part) != Sort::Int || self.0.contains_key(&part);
        for part in terms.post_order_except(&[number], is_done)? {
            self.0.insert(part, self.combine(terms, part));
        }
        Ok(self.0[&number].clone())
    }

    fn combine(&self, terms: &Terms, number: Term) -> Option<Range> {
        let of = |part: Term| self.0[&part].clone();
        let positive = |part: Term| terms.as_int(part).filter(|&value| *value > IBig::ZERO);
        Some(match (terms.op(number), terms.args(number)) {
            (Op::ToCode, _) => [IBig::NEG_ONE, MAX_CHAR.into()],
            (Op::Mod, &[_, divisor]) => [IBig::ZERO, positive(divisor)? - 1],
            (Op::Div, &[dividend, divisor]) => {
                let divisor = positive(divisor)?;
                of(dividend)?.map(|end| big::quotient(&end, divisor))
            }
            (Op::Mul, &[factor, other]) => {
                let factor = terms.as_int(factor)?;
                let mut ends = of(other)?.map(|end| big::product(factor, &end));
                ends.sort();
                ends
            }
            (Op::Add, summands) => summands.iter().try_fold(Range::default(), |[low, high], &summand| {
                of(summand).map(|[least, most]| [low + least, high + most])
            })?,
            (Op::Ite, &[_, then, otherwise]) => {
                let ([low, high], [least, most]) = (of(then)?, of(otherwise)?);
                [low.min(least), high.max(most)]
            }
            _ => [terms.as_int(number)?.clone(), terms.as_int(number)?.clone()],
        })
    }

    /// The number from `base` to `base + modulus - 1` that is congruent to this one.
    pub fn wrap(&mut self, terms: &mut Terms, number: Term, base: &IBig, modulus: &IBig) -> Ticked<Term> {
        let laps =
            self.of(terms, number)?.map(|range| range.map(|end| big::quotient(&(end - base), modulus)));
        let back = |terms: &mut Terms, laps: &IBig| offset(terms, number, -big::product(laps, modulus));
        let wrapped = match laps {
            Some([first, last]) if first == last => return Ok(back(terms, &first)),
            Some([first, last]) if &first + IBig::ONE == last => {
                let threshold = terms.int(base + big::product(&last, modulus));
                let (is_past, then, otherwise) =
                    (terms.le(threshold, number), back(terms, &last), back(terms, &first));
                terms.ite(is_past, then, otherwise)
            }
            _ => {
                let operands = [offset(terms, number, -base), terms.int(modulus.clone())];
                let remainder = terms.app(Op::Mod, &operands);
                offset(terms, remainder, base.clone())
            }
        };
        self.note(wrapped, [base.clone(), base + modulus - 1]);
        Ok(wrapped)
    }
}

fn offset(terms: &mut Terms, number: Term, amount: IBig) -> Term {
    match terms.as_int(number) {
        Some(value) => terms.int(value + amount),
        None => {
            let amount = terms.int(amount);
            terms.add(&[number, amount])
        }
    }
}
