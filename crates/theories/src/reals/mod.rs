//! Real arithmetic, mixed with integers.
//!
//! The normal form of a real is a sum of real variables and integer terms. Without a real variable, a comparison goes
//! exactly to the integers. Any other is a Boolean variable. With a model's integers in place, the simplex method decides
//! the comparisons on which that model rests. In a conflict the real variables cancel, which leaves a bound on the
//! integers that the model breaks. There are finitely many such lemmas, so the linear fragment is decided.

mod atoms;
mod definitions;
mod products;
mod relevance;
mod simplex;
mod sum;

use plait_arith::Ratio;
use plait_budget::{Ticked, charge};
use plait_rules::table::reals::REAL_FARKAS;
use plait_term::{Evaluator, Op, RealOp, Term, TermMap, Terms};

use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::{Theory, Valuation};
use atoms::Atoms;
use products::Products;
use simplex::Conflict;
use sum::{Inequality, Solution, Sum};

/// After this many rounds with a conflict among reals alone, the integers take over the bounds.
const MOST_CONFLICT_ROUNDS: usize = 8;
/// In one check.
const MOST_PRODUCT_ROUNDS: usize = 24;

#[derive(Default)]
pub(crate) struct Reals {
    /// Of each normal form that is not a constant.
    sums: TermMap<Sum>,
    atoms: Atoms,
    products: Products,
    /// For the last model.
    solution: Solution,
    conflict_rounds: usize,
    product_rounds: usize,
}

impl Theory for Reals {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        let args = terms.copy_args(term);
        let of = |at: usize| self.sum(terms, args[at]);
        let sum = match terms.op(term) {
            Op::Var(_) => Sum::leaf(term),
            Op::Eq => {
                let difference = of(0).minus(&of(1))?;
                return definitions::equation(terms, [args[0], args[1]], &difference);
            }
            Op::Ite => {
                let branches = [of(1), of(2)];
                return definitions::choice(terms, ledger, term, branches);
            }
            Op::Real(RealOp::Literal) => return Ok(term),
            Op::Real(RealOp::Le) => {
                let difference = of(0).minus(&of(1))?;
                return self.atoms.at_most_zero(terms, ledger, difference);
            }
            Op::Real(RealOp::Floor) => {
                let sum = of(0);
                return definitions::floor(terms, ledger, args[0], &sum);
            }
            Op::Real(RealOp::FromInt) => Sum::leaf(args[0]),
            Op::Real(RealOp::Add) => {
                (0..args.len()).try_fold(Sum::ZERO, |sum, at| sum.plus_multiple(&Ratio::ONE, &of(at)))?
            }
            Op::Real(RealOp::Mul) => match [of(0), of(1)] {
                [factor, other] | [other, factor] if factor.parts.is_empty() => {
                    other.times(&factor.constant)?
                }
                factors => return Ok(self.products.product(terms, ledger, factors)?.to_term(terms)),
            },
            Op::Real(RealOp::Div) => match terms.as_real(args[1]).filter(|divisor| !divisor.is_zero()) {
                Some(divisor) => of(0).times(&Ratio::ONE.divided_by(&divisor)?)?,
                None => return definitions::quotient(terms, ledger, args[0], args[1]),
            },
            op => unreachable!("{op:?} does not belong to the reals"),
        };
        if sum.parts.is_empty() {
            return Ok(terms.real(&sum.constant));
        }
        charge(sum.parts.len())?;
        self.sums.insert(term, sum);
        Ok(term)
    }

    fn inspect(&mut self, round: &mut Round) -> Ticked<()> {
        if self.atoms.meanings.is_empty() {
            return Ok(());
        } else if round.number == 0 {
            self.product_rounds = 0;
        }
        let terms = &*round.terms();
        let roots = self.products.factors().flat_map(|factor| factor.integer_leaves(terms)).collect();
        let relevant = relevance::relevant(round, &self.atoms, roots)?;
        let (mut literals, mut inequalities) = (Vec::new(), Vec::new());
        for (&atom, meaning) in self.atoms.meanings.iter().filter(|(atom, _)| relevant.contains(atom)) {
            let holds = round.holds(atom)?;
            let asserted = if holds { meaning.clone() } else { meaning.negated()? };
            inequalities.push(Inequality { sum: asserted.sum.with_integers(round)?, ..asserted });
            literals.push((round.terms().signed(atom, holds), asserted));
        }
        match simplex::solve(&inequalities)? {
            Ok(solution) => self.solution = solution,
            Err(conflicts) => return self.refute(round, &literals, &conflicts),
        }
        self.products.pin(round, inequalities, &mut self.solution)?;
        self.correct_atoms(round)
    }

    fn value(&self, valuation: &mut Valuation, variable: Term) -> Ticked<Term> {
        Ok(valuation.terms.real(self.solution.get(&variable).unwrap_or(&Ratio::ZERO)))
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        if self.products.refine(round, &self.solution, self.product_rounds < MOST_PRODUCT_ROUNDS)? {
            self.product_rounds += 1;
            round.give_up("nonlinear real arithmetic");
        }
        Ok(())
    }
}

impl Reals {
    fn sum(&self, terms: &Terms, real: Term) -> Sum {
        terms.as_real(real).map_or_else(|| self.sums[&real].clone(), Sum::constant)
    }

    fn refute(
        &mut self,
        round: &mut Round,
        literals: &[(Term, Inequality)],
        conflicts: &[Conflict],
    ) -> Ticked<()> {
        let mut is_among_reals = false;
        for conflict in conflicts {
            let (mut cases, mut cut) = (Vec::new(), Inequality { sum: Sum::ZERO, is_strict: false });
            for (position, factor) in conflict {
                let (literal, asserted) = &literals[*position];
                cases.push(round.terms().not(*literal));
                cut.sum = cut.sum.plus_multiple(factor, &asserted.sum)?;
                cut.is_strict |= asserted.is_strict;
            }
            is_among_reals |= cut.sum.parts.is_empty();
            cases.push(cut.on_integers(round.terms())?);
            let lemma = round.terms().or(&cases);
            REAL_FARKAS.require()?;
            round.add_lemma(lemma);
        }
        self.conflict_rounds += usize::from(is_among_reals);
        if self.conflict_rounds > MOST_CONFLICT_ROUNDS {
            self.atoms.use_common_denominator(round.oracle.terms(), round.ledger)?;
        }
        Ok(())
    }

    /// Gives the comparisons that were not relevant their true values, on which other theories may draw. The integers
    /// of one hold only older ones, so no value is asked for before it is final.
    fn correct_atoms(&self, round: &mut Round) -> Ticked<()> {
        round.evaluator = Evaluator::default();
        for (&atom, meaning) in &self.atoms.meanings {
            let value = meaning.sum.with_integers(round)?.value(&self.solution)?;
            round.model.set(atom, meaning.holds_of(&value));
        }
        Ok(())
    }
}
