//! The comparisons with real variables. Each is a Boolean variable for an upper bound on a sum.

use std::collections::BTreeMap;

use plait_arith::Ratio;
use plait_budget::Ticked;
use plait_rules::table::reals::{REAL_BOUND, REAL_BOUND_ORDER, REAL_COMMON_DENOMINATOR, REALS_AS_INTEGERS};
use plait_term::{Sort, Term, TermMap, Terms};
use rustc_hash::FxHashMap;

use super::sum::{Inequality, Sum};
use crate::ledger::Ledger;

/// The variables of the bounds on one sum, by the limit and whether it is included: strongest first.
type Ladder = BTreeMap<(Ratio, bool), Term>;

#[derive(Default)]
pub(super) struct Atoms {
    /// By variable, so oldest first.
    pub meanings: BTreeMap<Term, Inequality>,
    ladders: FxHashMap<BTreeMap<Term, Ratio>, Ladder>,
    fractions: Option<Fractions>,
}

/// Finitely many rationals have a common denominator, and a bound on their sum is linear in it and their numerators. So
/// the search on integers can find the conflicts among bounds by itself, without a round for each. It takes an integer
/// leaf for any rational, so what rests on integrality is still left to the rounds.
struct Fractions {
    denominator: Sum,
    numerators: TermMap<Term>,
}

impl Atoms {
    /// A formula of the core language for `sum <= 0`.
    pub fn at_most_zero(&mut self, terms: &mut Terms, ledger: &mut Ledger, sum: Sum) -> Ticked<Term> {
        if sum.is_discrete(terms) {
            REALS_AS_INTEGERS.require()?;
            return Inequality { sum, is_strict: false }.on_integers(terms);
        }
        REAL_BOUND.require()?;
        let (lead, sum) = sum.monic()?;
        let is_upper = lead > Ratio::ZERO;
        let (ladder, rung) =
            (self.ladders.entry(sum.parts.clone()).or_default(), (sum.constant.negated(), is_upper));
        if let Some(&known) = ladder.get(&rung) {
            return Ok(terms.signed(known, is_upper));
        }
        let atom = terms.variable("bound", Sort::Bool);
        let stronger = ladder.range(..&rung).next_back().map(|(_, &stronger)| (stronger, atom));
        let weaker = ladder.range(&rung..).next().map(|(_, &weaker)| (atom, weaker));
        for (premise, conclusion) in stronger.into_iter().chain(weaker).filter(|_| REAL_BOUND_ORDER.applies())
        {
            ledger.assume(terms.implies(premise, conclusion));
        }
        ladder.insert(rung, atom);
        let meaning = Inequality { sum, is_strict: !is_upper };
        if let Some(fractions) = &mut self.fractions {
            fractions.define(terms, ledger, atom, &meaning)?;
        }
        self.meanings.insert(atom, meaning);
        Ok(terms.signed(atom, is_upper))
    }

    /// From now on, each bound is also one on numerators.
    pub fn use_common_denominator(&mut self, terms: &mut Terms, ledger: &mut Ledger) -> Ticked<()> {
        if self.fractions.is_some() || !REAL_COMMON_DENOMINATOR.applies() {
            return Ok(());
        }
        // With this unit, bounds on differences have integer solutions without any search, strict ones too.
        let sums = self.meanings.values().map(|meaning| &meaning.sum);
        let unit = Ratio::whole(Sum::common_denominator(sums)? * self.meanings.len());
        let multiple = terms.variable("denominator", Sort::Int);
        ledger.assume(terms.le(Term::ONE, multiple));
        let denominator = Sum::leaf(multiple).times(&unit)?;
        let fractions = self.fractions.insert(Fractions { denominator, numerators: TermMap::default() });
        self.meanings.iter().try_for_each(|(&atom, meaning)| fractions.define(terms, ledger, atom, meaning))
    }
}

impl Fractions {
    fn define(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        atom: Term,
        meaning: &Inequality,
    ) -> Ticked<()> {
        let mut sum = self.denominator.times(&meaning.sum.constant)?;
        for (&leaf, coefficient) in &meaning.sum.parts {
            let numerator =
                self.numerators.entry(leaf).or_insert_with(|| terms.variable("numerator", Sort::Int));
            sum.parts.insert(*numerator, coefficient.clone());
        }
        let bound = Inequality { sum, is_strict: meaning.is_strict }.on_integers(terms)?;
        ledger.assume(terms.eq(atom, bound));
        Ok(())
    }
}
