//! What the tactics see of the search at a final check.

use plait_arith::Int;
use plait_budget::Ticked;
use plait_check::{Function, Term};
use rustc_hash::FxHashMap;

use crate::store::Store;

/// The terms that the current case rests on, and the values that arithmetic proposes.
#[derive(Default)]
pub struct View {
    /// True literals, other than connectives and inequalities.
    pub atoms: Vec<Term>,
    pub inequalities: Vec<Term>,
    /// Integer terms, other than sums.
    pub integers: Vec<Term>,
    pub strings: Vec<Term>,
    /// For each of `integers`, and 1 or 0 for each formula without a sign that has a value.
    pub values: FxHashMap<Term, Int>,
    /// How many final checks there have been.
    pub round: usize,
    /// Whether atoms are to be read as memberships where they can be.
    pub is_regular: bool,
}

impl View {
    /// A summand that the case does not rest on counts as zero.
    pub fn value(&self, store: &Store, number: Term) -> Int {
        let (summands, mut total) = store.summands(number);
        for (factor, term) in summands {
            total += &(&factor * self.values.get(&term).unwrap_or(&Int::ZERO));
        }
        total
    }

    /// The value, cut off at the ends of a range in which sums cannot overflow.
    pub fn small(&self, store: &Store, number: Term) -> i64 {
        const FAR: i64 = 1 << 40;
        self.value(store, number).clamp(Int::from(-FAR), Int::from(FAR)).to_i64().expect("it is in range")
    }

    pub fn length(&self, store: &mut Store, string: Term) -> Ticked<usize> {
        let length = store.length(string)?;
        Ok(self.small(store, length).max(0) as usize)
    }

    pub fn truth(&self, literal: Term) -> Option<bool> {
        self.values.get(&literal.positive()).map(|value| value.is_one() != literal.is_negated())
    }

    /// Whether anything needs automata. Otherwise the positions of letters say all that a language would.
    pub fn has_languages(&self, store: &Store) -> bool {
        use Function::{InRe, ReplaceAll, ReplaceRe, ReplaceReAll};
        let mut functions = self.atoms.iter().chain(&self.strings).filter_map(|&term| store.function(term));
        functions.any(|function| matches!(function, InRe | ReplaceAll | ReplaceRe | ReplaceReAll))
    }

    /// The relevant applications of an integer function, with their arguments.
    pub fn applications<const N: usize>(&self, store: &Store, function: Function) -> Vec<(Term, [Term; N])> {
        self.integers.iter().filter_map(|&term| Some((term, store.matching(term, function)?))).collect()
    }

    /// The equalities between strings that have this value, with their sides.
    pub fn equalities(&self, store: &Store, holds: bool) -> Vec<(Term, [Term; 2])> {
        let signed = self.atoms.iter().filter(|atom| atom.is_negated() != holds);
        signed.filter_map(|&atom| Some((atom, store.sides(atom)?))).collect()
    }
}
