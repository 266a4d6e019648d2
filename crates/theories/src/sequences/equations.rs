//! Equations between sequences.
//!
//! Most are equations between strings. One with a reversal, or a write to a single position, is first treated as it
//! would be between arrays, which leaves the work to arithmetic, and is spelt only if that does not settle it.

use plait_budget::{Ticked, tick};
use plait_rules::table::sequences as rule;
use plait_term::{Op, SeqOp, Sort, Term, Terms};

use super::Family;
use crate::ledger::Ledger;
use crate::round::Round;

#[derive(Clone, Copy)]
pub(super) struct Equation {
    atom: Term,
    sides: [Term; 2],
    is_spelt: bool,
    /// Whether there is a position at which the sides differ if the atom is false.
    has_witness: bool,
    /// At how many of the family's positions the sides are known to agree if it is true.
    agreements: usize,
}

impl Family {
    pub(super) fn equation(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        sides: [Term; 2],
    ) -> Ticked<Term> {
        if let Some(at) = sides.iter().position(|side| self.lengths[side] == Term::ZERO) {
            rule::SEQUENCE_LENGTH.require()?;
            return Ok(terms.eq(self.lengths[&sides[1 - at]], Term::ZERO));
        }
        let is_spelt = !(sides.into_iter().any(|side| self.moves_elements(terms, side))
            && rule::SEQUENCE_AGREEMENT.applies());
        let atom = if is_spelt {
            self.spelt_equation(terms, ledger, sides)?
        } else {
            terms.variable("equal", Sort::Bool)
        };
        self.equations.push(Equation { atom, sides, is_spelt, has_witness: false, agreements: 0 });
        if !is_spelt {
            let as_long = terms.eq(self.lengths[&sides[0]], self.lengths[&sides[1]]);
            ledger.assume(terms.implies(atom, as_long));
            self.add_witness(terms, ledger, self.equations.len() - 1)?;
        }
        Ok(atom)
    }

    fn moves_elements(&self, terms: &Terms, sequence: Term) -> bool {
        match terms.matching(sequence, Op::Seq(SeqOp::Update)) {
            Some([_, _, text]) => self.lengths[&text] == Term::ONE,
            None => terms.op(sequence) == Op::Seq(SeqOp::Reverse),
        }
    }

    fn spelt_equation(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        [left, right]: [Term; 2],
    ) -> Ticked<Term> {
        self.alphabet.reserve_witnesses()?;
        let (left, right) = (self.spell(terms, ledger, left)?, self.spell(terms, ledger, right)?);
        Ok(terms.eq(left, right))
    }

    /// That the sides have the same element at a position, unless it is outside the first.
    fn agree_at(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        sides: [Term; 2],
        position: Term,
    ) -> Ticked<Term> {
        let left = self.element(terms, ledger, sides[0], position)?;
        let right = self.element(terms, ledger, sides[1], position)?;
        let (is_inside, agree) =
            (terms.is_position(position, self.lengths[&sides[0]]), terms.eq(left, right));
        Ok(terms.implies(is_inside, agree))
    }

    fn add_witness(&mut self, terms: &mut Terms, ledger: &mut Ledger, index: usize) -> Ticked<()> {
        let Equation { atom, sides, has_witness, .. } = self.equations[index];
        if has_witness || !rule::SEQUENCE_DIFFERENCE.applies() {
            return Ok(());
        }
        self.equations[index].has_witness = true;
        let witness = terms.variable("difference", Sort::Int);
        self.differences.push((sides, witness));
        let alike = [
            terms.eq(self.lengths[&sides[0]], self.lengths[&sides[1]]),
            self.agree_at(terms, ledger, sides, witness)?,
        ];
        let alike = terms.and(&alike);
        ledger.assume(terms.implies(alike, atom));
        Ok(())
    }

    pub(super) fn refine_equations(&mut self, round: &mut Round, has_quantifiers: bool) -> Ticked<()> {
        let (mut truths, mut broken) = (Vec::new(), Vec::new());
        for (index, &Equation { atom, sides: [left, right], is_spelt, .. }) in
            self.equations.iter().enumerate()
        {
            truths.push(round.holds(atom)?);
            if !is_spelt && truths[index] != (round.value(left)? == round.value(right)?) {
                broken.push(index);
            }
        }
        let Round { oracle, ledger, .. } = round;
        let terms = oracle.terms();
        // Instances of quantifiers and of other equations need a name for the place at which two sequences differ.
        if !broken.is_empty() || has_quantifiers {
            for index in (0..truths.len()).filter(|&index| !truths[index]) {
                self.add_witness(terms, ledger, index)?;
            }
        }
        if broken.is_empty() {
            return Ok(());
        }
        for index in (0..truths.len()).filter(|&index| truths[index]) {
            self.add_agreements(terms, ledger, index)?;
        }
        if !round.has_progress() {
            for index in broken {
                let Equation { atom, sides, .. } = self.equations[index];
                self.equations[index].is_spelt = true;
                let spelt = self.spelt_equation(round.oracle.terms(), round.ledger, sides)?;
                let lemma = round.terms().eq(atom, spelt);
                round.add_lemma(lemma);
            }
        }
        Ok(())
    }

    fn add_agreements(&mut self, terms: &mut Terms, ledger: &mut Ledger, index: usize) -> Ticked<()> {
        let Equation { atom, sides, is_spelt, agreements, .. } = self.equations[index];
        if is_spelt {
            return Ok(());
        }
        for at in agreements..self.positions.len() {
            tick()?;
            let agree = self.agree_at(terms, ledger, sides, self.positions[at])?;
            rule::SEQUENCE_AGREEMENT.require()?;
            ledger.assume(terms.implies(atom, agree));
        }
        self.equations[index].agreements = self.positions.len();
        Ok(())
    }
}
