//! Sequences of any element sort.
//!
//! Lengths and reads go through the operators, down to variables, which are read like arrays. Only a sequence that is
//! compared or searched is spelt: it becomes a string whose letters stand for its elements.

mod alphabet;
mod equations;
mod model;
mod places;
mod reading;
mod spelling;

use indexmap::{IndexMap, IndexSet};
use plait_budget::Ticked;
use plait_rules::table::sequences as rule;
use plait_term::{Args, Op, SeqOp, Sort, Symbol, Term, TermMap, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::alphabet::Alphabet;
use self::equations::Equation;
use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::{Theory, Valuation};

#[derive(Default)]
pub(crate) struct Sequences {
    families: IndexMap<Sort, Family, FxBuildHasher>,
}

/// What is known of the sequences of one sort. Every term of that sort is a normal form once its arguments are.
struct Family {
    sort: Sort,
    alphabet: Alphabet,
    lengths: TermMap<Term>,
    /// The string of each variable. Until that is spelt, only its length means anything.
    variables: IndexMap<Term, Term, FxBuildHasher>,
    /// The string of each sequence that has been spelt.
    strings: TermMap<Term>,
    /// For each sequence that reads do not look into, the function from positions to its elements.
    readers: TermMap<Symbol>,
    reads: FxHashMap<(Term, Term), Term>,
    /// Those that a formula reads or writes.
    positions: IndexSet<Term, FxBuildHasher>,
    equations: Vec<Equation>,
    /// The sides of an equation, and a position at which they differ if they do.
    differences: Vec<([Term; 2], Term)>,
    /// The arguments of each `seq.contains`.
    searches: Vec<[Term; 2]>,
}

impl Theory for Sequences {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        let (op, args) = (terms.op(term), terms.copy_args(term));
        let sort = terms.sort(if matches!(op, Op::Eq | Op::Seq(_)) { args[0] } else { term });
        let family = self.families.entry(sort).or_insert_with(|| Family::new(terms, sort));
        match op {
            Op::Eq => family.equation(terms, ledger, [args[0], args[1]]),
            Op::Seq(SeqOp::Len) => rule::SEQUENCE_LENGTH.require().map(|()| family.lengths[&args[0]]),
            Op::Seq(SeqOp::Nth) => family.nth(terms, ledger, args[0], args[1]),
            Op::Seq(search) if terms.sort(term) != sort => {
                let strings =
                    args.iter().map(|&arg| family.spell(terms, ledger, arg)).collect::<Ticked<Args>>()?;
                family.alphabet.reserve_witnesses()?;
                family.searches.extend(terms.matching::<2>(term, Op::Seq(SeqOp::Contains)));
                Ok(terms.app(search.on_strings(), &strings))
            }
            _ => family.measure(terms, ledger, term).map(|()| term),
        }
    }

    fn inspect(&mut self, round: &mut Round) -> Ticked<()> {
        self.families.values_mut().try_for_each(|family| family.read_letters(round))
    }

    fn value(&self, valuation: &mut Valuation, variable: Term) -> Ticked<Term> {
        self.families[&valuation.terms.sort(variable)].value(valuation, variable)
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        for family in self.families.values_mut() {
            family.alphabet.refine(round)?;
            let has_quantifiers = !round.evaluator.open_quantifiers(round.oracle.terms()).is_empty();
            family.refine_equations(round, has_quantifiers)?;
            if has_quantifiers {
                family.name_places(round)?;
            }
        }
        Ok(())
    }
}

impl Family {
    fn new(terms: &Terms, sort: Sort) -> Family {
        let (lengths, variables, strings, readers, reads, positions, equations) = Default::default();
        let (differences, searches) = Default::default();
        let alphabet = Alphabet::new(terms, sort);
        Family {
            sort,
            alphabet,
            lengths,
            variables,
            strings,
            readers,
            reads,
            positions,
            equations,
            differences,
            searches,
        }
    }
}
