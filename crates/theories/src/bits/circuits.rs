//! The circuits of the operators. A row starts with its least significant bit.

use plait_budget::Ticked;
use plait_term::Term;

use super::gates::Gates;

pub(super) type Row = Vec<Term>;

impl Gates<'_> {
    pub fn pairwise(
        &mut self,
        left: &[Term],
        right: &[Term],
        gate: impl Fn(&mut Self, Term, Term) -> Term,
    ) -> Ticked<Row> {
        self.charge(left.len())?;
        Ok(left.iter().zip(right).map(|(&left, &right)| gate(self, left, right)).collect())
    }

    pub fn inverted(&mut self, row: &[Term]) -> Ticked<Row> {
        self.pairwise(row, row, |gates, bit, _| gates.not(bit))
    }

    pub fn choose(&mut self, condition: Term, then: &[Term], otherwise: &[Term]) -> Ticked<Row> {
        self.pairwise(then, otherwise, |gates, then, otherwise| gates.ite(condition, then, otherwise))
    }

    pub fn equal(&mut self, left: &[Term], right: &[Term]) -> Ticked<Term> {
        let agreements = self.pairwise(left, right, Gates::same)?;
        Ok(self.0.and(&agreements))
    }

    pub fn at_most(&mut self, left: &[Term], right: &[Term], is_signed: bool) -> Ticked<Term> {
        self.charge(left.len())?;
        Ok((0..left.len()).fold(Term::TRUE, |below, at| {
            let is_sign = is_signed && at + 1 == left.len();
            let (smaller, larger) = if is_sign { (right[at], left[at]) } else { (left[at], right[at]) };
            let smaller = self.not(smaller);
            self.full_adder([smaller, larger, below]).1
        }))
    }

    /// The sum, and the carry out of it.
    pub fn add(&mut self, left: &[Term], right: &[Term], mut carry: Term) -> Ticked<(Row, Term)> {
        self.charge(left.len())?;
        let mut sum = Row::with_capacity(left.len());
        for (&left, &right) in left.iter().zip(right) {
            let (bit, next) = self.full_adder([left, right, carry]);
            sum.push(bit);
            carry = next;
        }
        Ok((sum, carry))
    }

    /// The difference, and whether it is not negative.
    pub fn subtract(&mut self, left: &[Term], right: &[Term]) -> Ticked<(Row, Term)> {
        let inverted = self.inverted(right)?;
        self.add(left, &inverted, Term::TRUE)
    }

    pub fn negate(&mut self, row: &[Term]) -> Ticked<Row> {
        Ok(self.subtract(&vec![Term::FALSE; row.len()], row)?.0)
    }

    /// It takes an adder for each bit of one factor that may be set, so that is the factor with the fewest.
    pub fn multiply(&mut self, left: &[Term], right: &[Term]) -> Ticked<Row> {
        let adders = |row: &[Term]| row.iter().filter(|&&bit| bit != Term::FALSE).count();
        for (constant, other) in [(left, right), (right, left)] {
            if constant.iter().all(|&bit| self.0.is_constant(bit)) {
                let negated = self.negate(constant)?;
                if adders(&negated) + 1 < adders(constant) {
                    let product = self.multiply(&negated, other)?;
                    return self.negate(&product);
                }
            }
        }
        let (selectors, summand) = if adders(left) <= adders(right) { (left, right) } else { (right, left) };
        let mut product = vec![Term::FALSE; left.len()];
        for (shift, &selector) in selectors.iter().enumerate().filter(|&(_, &bit)| bit != Term::FALSE) {
            let partial: Row =
                summand[..left.len() - shift].iter().map(|&bit| self.and(selector, bit)).collect();
            let (sum, _) = self.add(&product[shift..], &partial, Term::FALSE)?;
            product[shift..].copy_from_slice(&sum);
        }
        Ok(product)
    }

    /// The quotient and the remainder, by long division. A divisor of zero always fits, as SMT-LIB has it.
    pub fn divide(&mut self, dividend: &[Term], divisor: &[Term]) -> Ticked<(Row, Row)> {
        self.charge(divisor.len())?;
        // For each position, whether the divisor has no bit there or above.
        let mut ends_before = vec![Term::TRUE; divisor.len() + 1];
        for at in (0..divisor.len()).rev() {
            let is_clear = self.not(divisor[at]);
            ends_before[at] = self.and(is_clear, ends_before[at + 1]);
        }
        let (mut quotient, mut remainder) = (Row::new(), Row::new());
        for &bit in dividend.iter().rev() {
            remainder.insert(0, bit);
            let (difference, is_natural) = self.subtract(&remainder, &divisor[..remainder.len()])?;
            let fits = self.and(is_natural, ends_before[remainder.len()]);
            remainder = self.choose(fits, &difference, &remainder)?;
            quotient.insert(0, fits);
        }
        Ok((quotient, remainder))
    }

    /// Towards the least significant bit, with `filler` coming in.
    pub fn shift_down(&mut self, row: &[Term], distance: &[Term], filler: Term) -> Ticked<Row> {
        let stages = row.len().next_power_of_two().ilog2() as usize;
        let mut row = row.to_vec();
        for (stage, &is_taken) in distance[..stages].iter().enumerate() {
            let mut moved = row[1 << stage..].to_vec();
            moved.resize(row.len(), filler);
            row = self.choose(is_taken, &moved, &row)?;
        }
        let is_beyond = self.0.or(&distance[stages..]);
        self.choose(is_beyond, &vec![filler; row.len()], &row)
    }

    pub fn shift_up(&mut self, row: &[Term], distance: &[Term]) -> Ticked<Row> {
        let mirrored: Row = row.iter().rev().copied().collect();
        Ok(self.shift_down(&mirrored, distance, Term::FALSE)?.into_iter().rev().collect())
    }
}
