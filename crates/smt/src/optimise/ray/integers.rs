//! The slopes of integer terms.

use dashu_int::IBig;
use plait_automata::{Char, Re};
use plait_budget::{Ticked, deeper, tick};
use plait_term::{Op, Sort, Term};
use rustc_hash::FxHashMap;

use super::{Letter, Slope, Walk};

const ZERO: Char = '0' as Char;
/// The most digits at the end of a numeral that are kept, so that its gain is a multiple of a power of ten.
const KEPT_DIGITS: usize = 16;

impl Walk<'_> {
    pub(super) fn slope(&mut self, term: Term) -> Ticked<Slope> {
        tick()?;
        if !self.slopes.contains_key(&term) {
            let slope = deeper(|| self.new_slope(term))?;
            self.slopes.insert(term, slope);
        }
        Ok(self.slopes[&term])
    }

    pub(super) fn growth(&mut self, letters: &[Letter]) -> Slope {
        Slope::slow(self.letters.growth(self.terms, letters))
    }

    fn new_slope(&mut self, term: Term) -> Ticked<Slope> {
        let args = self.terms.copy_args(term);
        match self.terms.op(term) {
            Op::Var(_) => Ok(Slope::unknown(self.terms)),
            Op::Ite => self.branch(term).and_then(|branch| self.slope(branch)),
            Op::Add => {
                let slopes = args.iter().map(|&summand| self.slope(summand)).collect::<Ticked<Vec<_>>>()?;
                Ok(Slope::sum(self.terms, &slopes))
            }
            Op::Mul => self.product(args[0], args[1]),
            op @ (Op::Div | Op::Mod) if !self.integer(args[1])?.is_zero() => {
                self.fix(args[1])?;
                let (quotient, divisor) = (Slope::unknown(self.terms), self.integer(args[1])?);
                let (dividend, multiple) = (self.slope(args[0])?, quotient.times(self.terms, &divisor));
                self.require_equal(dividend, multiple);
                Ok(if op == Op::Div { quotient } else { Slope::LEVEL })
            }
            Op::Len => self.spell(args[0]).map(|letters| self.growth(&letters)),
            // No insertion makes a numeral of a string that is not one.
            Op::ToInt if self.integer(term)? < IBig::ZERO => self.spell(args[0]).map(|_| Slope::LEVEL),
            Op::ToInt => self.spell(args[0]).and_then(|digits| self.numeral(&digits)),
            Op::IndexOf => self.index(term),
            Op::Div | Op::Mod | Op::ToCode | Op::Call(_) => self.fix_arguments(term).map(|()| Slope::LEVEL),
            _ => self.fix_variables(term).map(|()| Slope::LEVEL),
        }
    }

    /// A product is linear while one factor stands still.
    fn product(&mut self, left: Term, right: Term) -> Ticked<Slope> {
        let (slopes, values) =
            ([self.slope(left)?, self.slope(right)?], [self.integer(left)?, self.integer(right)?]);
        let either = slopes.map(|slope| slope.is_level(self.terms));
        self.conditions.push(self.terms.or(&either));
        let summands = [slopes[0].times(self.terms, &values[1]), slopes[1].times(self.terms, &values[0])];
        Ok(Slope::sum(self.terms, &summands))
    }

    /// The first match stays the first, since the automaton that looks for it keeps its states up to there.
    fn index(&mut self, term: Term) -> Ticked<Slope> {
        let [haystack, needle, offset] = self.terms.operands(term);
        let (letters, length) = (self.spell(haystack)?, self.spell(needle)?.len());
        let start = usize::try_from(self.integer(offset)?).ok().filter(|&start| start <= letters.len());
        let Some(start) = start.filter(|_| length > 0) else {
            // The result is -1 for an offset out of range, and otherwise the offset of the empty needle.
            let size = self.terms.len(haystack);
            let outside = [self.terms.lt(offset, Term::ZERO), self.terms.lt(size, offset)];
            let outside = self.terms.or(&outside);
            let result = self.terms.ite(outside, Term::MINUS_ONE, offset);
            return self.slope(result);
        };
        let (skipped, offset) = (self.growth(&letters[..start]), self.slope(offset)?);
        self.require_equal(skipped, offset);
        let found = usize::try_from(self.integer(term)?).ok();
        let end = found.map_or(letters.len(), |found| found + length);
        let language = self.fixed_between(needle, [Re::ALL, Re::ALL])?;
        self.letters.read(&mut self.terms.regexes, &letters[start..end], language)?;
        Ok(found.map_or(Slope::LEVEL, |found| {
            self.letters.freeze(&letters[found + 1..end]);
            self.growth(&letters[..=found])
        }))
    }

    /// The slope of the value of these digits.
    ///
    /// Only zeros are inserted before the first other digit, and only digits after it, where they make the value
    /// grow exponentially. The gain must be a multiple of the slope. It is one of `10^n` if the last `n` digits
    /// stay. Modulo a number prime to ten, reading a loop permutes the values, so infinitely many rounds gain nothing.
    pub(super) fn numeral(&mut self, digits: &[Letter]) -> Ticked<Slope> {
        let regexes = &mut self.terms.regexes;
        let [zero, nonzero, digit] =
            [(0, 0), (1, 9), (0, 9)].map(|(low, high)| regexes.range(ZERO + low, ZERO + high));
        let factors = [regexes.star(zero), nonzero, regexes.star(digit)];
        let positive = regexes.concat_all(&factors);
        self.letters.read(regexes, digits, positive)?;
        let zeros = self.letters.word(digits).iter().take_while(|&&digit| digit == ZERO).count();
        let Some(rest) = digits.get(zeros + 1..) else { return Ok(Slope::LEVEL) };
        let frozen = KEPT_DIGITS.min(rest.len() / 2);
        self.letters.freeze(&rest[rest.len() - frozen..]);
        let growth = self.letters.growth(self.terms, rest);
        let terms = &mut *self.terms;
        let fast = terms.variable("fast", Sort::Int);
        // An insertion comes before a digit, so one more stays than is frozen.
        let [twos, fives] = [2, 5].map(|prime| {
            let power = terms.int(IBig::from(prime).pow(frozen + 2));
            let remainder = terms.app(Op::Mod, &[fast, power]);
            terms.ne(remainder, Term::ZERO)
        });
        let rises = [terms.lt(Term::ZERO, fast), twos, fives];
        let (is_still, stays, rises) =
            (terms.eq(growth, Term::ZERO), terms.eq(fast, Term::ZERO), terms.and(&rises));
        self.conditions.push(terms.ite(is_still, stays, rises));
        self.numerals.push((digits[zeros..].to_vec(), fast));
        Ok(Slope { slow: Term::ZERO, fast })
    }

    /// The gains of different numerals have no fixed ratio.
    pub(super) fn let_one_numeral_grow(&mut self) {
        let (mut slopes, mut growing) = (FxHashMap::default(), Vec::new());
        for (digits, fast) in std::mem::take(&mut self.numerals) {
            let classes: Vec<Letter> = digits.into_iter().map(|digit| self.letters.class(digit)).collect();
            match slopes.insert(classes, fast) {
                Some(twin) => self.conditions.push(self.terms.eq(fast, twin)),
                None => {
                    let stays = self.terms.eq(fast, Term::ZERO);
                    growing.push(self.terms.ite(stays, Term::ZERO, Term::ONE));
                }
            }
        }
        let count = self.terms.add(&growing);
        self.conditions.push(self.terms.le(count, Term::ONE));
    }
}
