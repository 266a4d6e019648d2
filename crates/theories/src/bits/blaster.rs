//! Bit-vectors as rows of Boolean terms.
//!
//! A multiplier or a divider has a quadratic number of gates, and many formulas are decided without it. So a wide one
//! starts as a row of free bits, and gets its circuit when a model has given those the wrong value.

use dashu_int::ops::BitTest;
use plait_budget::Ticked;
use plait_rules::table::bits::{BITS_AS_CIRCUITS, BITS_LATE_CIRCUIT};
use plait_term::{BitsOp, Op, Sort, Term, TermMap, Terms};

use super::circuits::Row;
use super::gates::Gates;
use super::slices::lowest_bit;
use crate::ledger::Ledger;
use crate::round::Round;

/// A multiplier or a divider of up to so many cells is made at once.
const MOST_EAGER_CELLS: usize = 400;
/// Each round starts the SAT solver afresh, so after this many all circuits come at once.
const LAZY_ROUNDS: usize = 2;

#[derive(Default)]
pub(super) struct Blaster {
    rows: TermMap<Row>,
    /// The variables and conversions that have got free bits, and may still have to be tied to a number.
    inputs: Vec<Term>,
    /// The terms whose circuits are missing.
    late: Vec<Term>,
    late_rounds: usize,
}

impl Blaster {
    pub fn known_row(&self, vector: Term) -> Option<&Row> {
        self.rows.get(&vector)
    }

    pub fn take_inputs(&mut self) -> Vec<Term> {
        std::mem::take(&mut self.inputs)
    }

    pub fn comparison(&mut self, terms: &mut Terms, ledger: &mut Ledger, atom: Term) -> Ticked<Term> {
        let [left, right] = terms.operands(atom);
        let (left, right) = (self.row(terms, ledger, left)?, self.row(terms, ledger, right)?);
        match terms.op(atom) {
            Op::Bits(order) => Gates(terms).at_most(&left, &right, order == BitsOp::Sle),
            _ => Gates(terms).equal(&left, &right),
        }
    }

    pub fn row(&mut self, terms: &mut Terms, ledger: &mut Ledger, vector: Term) -> Ticked<Row> {
        BITS_AS_CIRCUITS.require()?;
        ledger.has_circuits = true;
        let is_done = |part| !matches!(terms.sort(part), Sort::BitVec(_)) || self.rows.contains_key(&part);
        for part in terms.post_order_except(&[vector], is_done)? {
            let width = terms.width(part) as usize;
            Gates(terms).charge(width)?;
            let row = if let Some(value) = terms.as_bits(part) {
                (0..width).map(|at| Term::from_bool(value.bit(at))).collect()
            } else if terms.is_var(part) || terms.op(part) == Op::Bits(BitsOp::FromInt) {
                self.inputs.push(part);
                free_bits(terms, width)
            } else if self.is_costly(terms, part) && BITS_LATE_CIRCUIT.is_on() {
                self.late.push(part);
                let row = free_bits(terms, width);
                ledger.assume(self.bounds(terms, part, &row)?);
                row
            } else {
                self.circuit(terms, part)?
            };
            self.rows.insert(part, row);
        }
        Ok(self.rows[&vector].clone())
    }

    pub fn add_late_circuits(&mut self, round: &mut Round) -> Ticked<()> {
        let mut wrong = Vec::new();
        for vector in std::mem::take(&mut self.late) {
            if self.is_right(round, vector)? { &mut self.late } else { &mut wrong }.push(vector);
        }
        self.late_rounds += usize::from(!wrong.is_empty());
        if self.late_rounds > LAZY_ROUNDS && !wrong.is_empty() {
            wrong.append(&mut self.late);
        }
        for vector in wrong {
            let circuit = self.circuit(round.terms(), vector)?;
            let definition = Gates(round.terms()).equal(&self.rows[&vector], &circuit)?;
            BITS_LATE_CIRCUIT.require()?;
            round.add_lemma(definition);
        }
        Ok(())
    }

    fn is_right(&self, round: &mut Round, vector: Term) -> Ticked<bool> {
        let constant = round.value(vector)?.other();
        let value = round.terms().as_bits(constant).expect("terms are well sorted").clone();
        for (at, &bit) in self.rows[&vector].iter().enumerate() {
            if round.holds(bit)? != value.bit(at) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What holds of a quotient or a remainder, and takes only a linear number of gates to say.
    fn bounds(&self, terms: &mut Terms, vector: Term, result: &[Term]) -> Ticked<Term> {
        let Op::Bits(op @ (BitsOp::Udiv | BitsOp::Urem)) = terms.op(vector) else { return Ok(Term::TRUE) };
        let [dividend, divisor] = terms.operands(vector).map(|operand| &self.rows[&operand]);
        let mut gates = Gates(terms);
        let mut is_bounded = gates.at_most(result, dividend, false)?;
        let by_zero = if op == BitsOp::Udiv {
            gates.0.and(result)
        } else {
            let is_too_large = gates.at_most(divisor, result, false)?;
            is_bounded = gates.ite(is_too_large, Term::FALSE, is_bounded);
            gates.equal(result, dividend)?
        };
        let has_divisor = gates.0.or(divisor);
        Ok(gates.ite(has_divisor, is_bounded, by_zero))
    }

    fn is_costly(&self, terms: &Terms, vector: Term) -> bool {
        let open_bits = |arg: &Term| self.rows[arg].iter().filter(|&&bit| !terms.is_constant(bit)).count();
        let cells = match terms.op(vector) {
            Op::Bits(BitsOp::Mul) => terms.args(vector).iter().map(open_bits).product(),
            Op::Bits(BitsOp::Udiv | BitsOp::Urem) => open_bits(&terms.args(vector)[0]).pow(2),
            _ => 0,
        };
        cells > MOST_EAGER_CELLS
    }

    /// Of a term whose operands have their rows.
    fn circuit(&self, terms: &mut Terms, vector: Term) -> Ticked<Row> {
        use BitsOp::*;
        let (op, args, width) = (terms.op(vector), terms.copy_args(vector), terms.width(vector) as usize);
        let of = |at: usize| &self.rows[&args[at]][..];
        let Op::Bits(op) = op else { return Gates(terms).choose(args[0], of(1), of(2)) };
        let sign = of(0)[of(0).len() - 1];
        let mut gates = Gates(terms);
        Ok(match op {
            Concat => [of(1), of(0)].concat(),
            Extract => of(0)[lowest_bit(gates.0, vector) as usize..][..width].to_vec(),
            SignExtend => of(0).iter().copied().chain(std::iter::repeat(sign)).take(width).collect(),
            Not => gates.inverted(of(0))?,
            Neg => gates.negate(of(0))?,
            And => gates.pairwise(of(0), of(1), Gates::and)?,
            Or => gates.pairwise(of(0), of(1), Gates::or)?,
            Xor => gates.pairwise(of(0), of(1), Gates::xor)?,
            Add => match gates.0.matching(args[1], Op::Bits(Neg)) {
                Some([subtrahend]) => gates.subtract(of(0), &self.rows[&subtrahend])?.0,
                None => gates.add(of(0), of(1), Term::FALSE)?.0,
            },
            Mul => gates.multiply(of(0), of(1))?,
            Udiv => gates.divide(of(0), of(1))?.0,
            Urem => gates.divide(of(0), of(1))?.1,
            Shl => gates.shift_up(of(0), of(1))?,
            Lshr => gates.shift_down(of(0), of(1), Term::FALSE)?,
            Ashr => gates.shift_down(of(0), of(1), sign)?,
            FromInt | ToInt | Ule | Sle => unreachable!("{op:?} does not make a row of others"),
        })
    }
}

fn free_bits(terms: &mut Terms, width: usize) -> Row {
    (0..width).map(|_| terms.variable("bit", Sort::Bool)).collect()
}
