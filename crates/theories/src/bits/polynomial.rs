//! Sums and products as polynomials modulo 2^width.
//!
//! Terms with one polynomial become one term. That settles what the laws of a ring settle, such as distributivity,
//! which no SAT solver gets through on multipliers.

use std::collections::BTreeMap;

use dashu_int::IBig;
use plait_arith::big;
use plait_budget::{Ticked, charge};
use plait_rules::table::bits::BITS_POLYNOMIAL;
use plait_term::BitsOp::{Add, Mul, Neg, Not, Udiv, Urem};
use plait_term::{Op, Term, TermMap, Terms};
use rustc_hash::FxHashMap;

/// A term with a larger polynomial counts as a variable.
const MOST_MONOMIALS: usize = 24;
const HIGHEST_DEGREE: usize = 8;

/// For each product of terms, which are sorted, a coefficient that is not zero.
type Polynomial = BTreeMap<Vec<Term>, IBig>;

#[derive(Default)]
pub(super) struct Polynomials {
    of_term: TermMap<Polynomial>,
    first_with: FxHashMap<Polynomial, Term>,
}

impl Polynomials {
    pub fn rewrite(&mut self, terms: &mut Terms, term: Term) -> Ticked<Option<Term>> {
        let op = terms.op(term);
        if !matches!(op, Op::Eq | Op::Bits(Add | Mul | Neg | Not | Urem)) || !BITS_POLYNOMIAL.is_on() {
            return Ok(None);
        }
        let width = terms.width(terms.args(term)[0]);
        let operands: Vec<Polynomial> = terms.args(term).iter().map(|&arg| self.of(terms, arg)).collect();
        charge(
            operands.iter().map(|operand| operand.len() + 1).product::<usize>() * (1 + width as usize / 512),
        )?;
        let polynomial = if op == Op::Bits(Urem) {
            let quotient = terms.app(Op::Bits(Udiv), &terms.copy_args(term));
            let multiple = combine(Op::Bits(Mul), &[self.of(terms, quotient), operands[1].clone()], width);
            combine(Op::Eq, &[multiple, operands[0].clone()], width)
        } else {
            combine(op, &operands, width)
        };
        let constant = (polynomial.keys().all(Vec::is_empty)).then(|| polynomial.values().sum::<IBig>());
        let simpler = match (op, constant) {
            (Op::Eq, difference) => difference.map(|difference| Term::from_bool(difference.is_zero())),
            (_, Some(value)) => Some(terms.bits(value, width)),
            (Op::Bits(Add), None) if polynomial.len() < operands[0].len() + operands[1].len() => {
                affine_term(terms, &polynomial).or_else(|| self.representative(term, polynomial))
            }
            (_, None) => self.representative(term, polynomial),
        };
        Ok(simpler.filter(|_| BITS_POLYNOMIAL.applies()))
    }

    fn of(&self, terms: &Terms, vector: Term) -> Polynomial {
        match (terms.as_bits(vector), self.of_term.get(&vector)) {
            (Some(value), _) if value.is_zero() => Polynomial::new(),
            (Some(value), _) => [(Vec::new(), value.clone())].into(),
            (None, Some(polynomial)) => polynomial.clone(),
            (None, None) => [(vec![vector], IBig::ONE)].into(),
        }
    }

    /// Another term with this polynomial, if there is one.
    fn representative(&mut self, term: Term, polynomial: Polynomial) -> Option<Term> {
        if let Some((product, coefficient)) = polynomial.first_key_value()
            && (polynomial.len(), product.len(), coefficient.is_one()) == (1, 1, true)
        {
            return Some(product[0]);
        } else if polynomial.len() > MOST_MONOMIALS
            || polynomial.keys().any(|product| product.len() > HIGHEST_DEGREE)
        {
            return None;
        }
        let first = *self.first_with.entry(polynomial.clone()).or_insert(term);
        self.of_term.insert(first, polynomial);
        (first != term).then_some(first)
    }
}

/// The short way to write `a * x + b`, such as a counter that has been stepped many times.
fn affine_term(terms: &mut Terms, polynomial: &Polynomial) -> Option<Term> {
    let offset = polynomial.get(&Vec::new());
    let (product, factor) = polynomial.last_key_value()?;
    let (&[vector], 1) = (&product[..], polynomial.len() - usize::from(offset.is_some())) else {
        return None;
    };
    let [factor, offset] = [Some(factor), offset]
        .map(|value| terms.bits(value.cloned().unwrap_or_default(), terms.width(vector)));
    let multiple = terms.app(Op::Bits(Mul), &[factor, vector]);
    Some(terms.app(Op::Bits(Add), &[multiple, offset]))
}

/// For an equation, its second side minus its first.
fn combine(op: Op, operands: &[Polynomial], width: u32) -> Polynomial {
    let mut sum = Polynomial::new();
    let mut add = |product: Vec<Term>, coefficient: IBig| *sum.entry(product).or_default() += coefficient;
    if op == Op::Bits(Mul) {
        for (left, left_coefficient) in &operands[0] {
            for (right, right_coefficient) in &operands[1] {
                let mut product = [&left[..], right].concat();
                product.sort_unstable();
                add(product, big::product(left_coefficient, right_coefficient));
            }
        }
    } else {
        for (position, operand) in operands.iter().enumerate() {
            let sign = if op == Op::Bits(Add) || position == 1 { 1 } else { -1 };
            operand.iter().for_each(|(product, coefficient)| add(product.clone(), coefficient * sign));
        }
    }
    if op == Op::Bits(Not) {
        add(Vec::new(), IBig::NEG_ONE);
    }
    let ones = (IBig::ONE << width as usize) - IBig::ONE;
    sum.values_mut().for_each(|coefficient| *coefficient &= &ones);
    sum.retain(|_, coefficient| !coefficient.is_zero());
    sum
}
