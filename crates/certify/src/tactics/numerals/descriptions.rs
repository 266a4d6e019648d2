//! What the rule `columns` is told of the proposal of arithmetic, in more and more detail.

use plait_arith::Int;
use plait_budget::Ticked;
use plait_check::{Function, Term};

use crate::lemma::Argument;
use crate::store::Store;
use crate::tactics::languages::{Condition, Graph};
use crate::view::View;

/// A true literal of a shape that the rule takes, and what it follows from.
pub struct Premise {
    pub literal: Term,
    pub numerals: Vec<Term>,
    pub argument: Argument,
    pub is_residue: bool,
}

impl Premise {
    pub fn inequality(literal: Term, numerals: Vec<Term>) -> Premise {
        Premise {
            literal,
            numerals,
            argument: Argument { clause: vec![!literal], axioms: Vec::new() },
            is_residue: false,
        }
    }

    fn membership(
        store: &mut Store,
        numeral: Term,
        condition: Condition,
        is_residue: bool,
    ) -> Ticked<Premise> {
        let literal = store.member(numeral, condition.language)?;
        Ok(Premise { literal, numerals: vec![numeral], argument: condition.argument, is_residue })
    }
}

/// That the string is a numeral, and in its language.
pub fn base(store: &mut Store, graph: &mut Graph, numeral: Term) -> Ticked<Vec<Premise>> {
    let value = store.apply(Function::ToInt, &[numeral])?;
    let mut premises = vec![Premise::inequality(!store.up_to(value, -1)?, vec![numeral])];
    if let Some(fact) = graph.fact_about(store, numeral)? {
        let condition =
            Condition { language: graph.facts.language(fact), argument: graph.facts.argument(&[fact])? };
        premises.push(Premise::membership(store, numeral, condition, false)?);
    }
    Ok(premises)
}

/// The remainders of values that the case speaks of.
pub fn given(store: &mut Store, view: &View, numerals: &[Term]) -> Ticked<Vec<Premise>> {
    let mut premises = Vec::new();
    for (remainder, [value, modulus]) in view.applications(store, Function::Mod) {
        if let Some([numeral]) = store.matching(value, Function::ToInt)
            && numerals.contains(&numeral)
            && store.terms.as_int(modulus).is_some_and(|modulus| Int::from(modulus).is_positive())
        {
            let rest = store.number(view.values[&remainder].to_big())?;
            let condition = Condition::value_residue(store, numeral, modulus, rest)?;
            premises.push(Premise::membership(store, numeral, condition, true)?);
        }
    }
    Ok(premises)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    None,
    /// The differences of lengths, as far as this, and which values of `str.from_int` are positive.
    Differences(i64),
    /// Small differences, and the residues of lengths and of the values of `str.from_int`.
    Residues(usize),
    /// The lengths, and the values of `str.from_int`.
    Exact,
}

impl Detail {
    /// An exact description refutes only one proposal, so the others get finer as the rounds go by.
    pub fn in_turn(round: usize) -> impl Iterator<Item = Detail> {
        const MODULI: [usize; 10] = [2, 3, 4, 5, 6, 7, 9, 10, 12, 18];
        const FIRST_RESIDUES: usize = 24;
        let moduli = MODULI.into_iter().filter(move |_| round >= FIRST_RESIDUES);
        let differences = [Detail::None, Detail::Differences(1), Detail::Differences(4 + round as i64 / 32)];
        differences.into_iter().chain(moduli.map(Detail::Residues)).chain([Detail::Exact])
    }

    /// Whether it is of use only once each value has the proposed number of digits.
    pub fn follows_magnitudes(self) -> bool {
        matches!(self, Detail::Residues(_) | Detail::Exact)
    }

    /// Those that should be dropped first come last.
    pub fn describe(self, store: &mut Store, view: &View, numerals: &[Term]) -> Ticked<Vec<Premise>> {
        let mut premises = match self {
            Detail::None => Vec::new(),
            Detail::Differences(limit) => differences(store, view, numerals, limit)?,
            Detail::Residues(_) | Detail::Exact => differences(store, view, numerals, 4)?,
        };
        for &numeral in numerals {
            let (length, value) = (view.length(store, numeral)?, store.apply(Function::ToInt, &[numeral])?);
            let proposed =
                (store.function(numeral) == Some(Function::FromInt)).then(|| view.value(store, value));
            let mut conditions = Vec::new();
            match (self, proposed) {
                (Detail::Residues(modulus), None) => {
                    conditions.push(Condition::length_residue(store, numeral, modulus, length % modulus)?)
                }
                (Detail::Residues(modulus), Some(proposed)) => {
                    let rest = store.number(proposed.rem_euclid(&Int::from(modulus as i64)).to_big())?;
                    let modulus = store.number(modulus)?;
                    conditions.push(Condition::value_residue(store, numeral, modulus, rest)?);
                }
                (Detail::Differences(_), Some(proposed)) if proposed.is_positive() => {
                    premises.push(Premise::inequality(!store.up_to(value, 0)?, vec![numeral]));
                }
                (Detail::Exact, None) => {
                    conditions.push(Condition::length(store, numeral, length.max(1) - 1, false)?);
                    conditions.push(Condition::length(store, numeral, length, true)?);
                }
                (Detail::Exact, Some(proposed)) => {
                    let bounds =
                        [!store.up_to(value, proposed.to_big() - 1)?, store.up_to(value, proposed.to_big())?];
                    premises.extend(bounds.map(|bound| Premise::inequality(bound, vec![numeral])));
                }
                _ => {}
            }
            for condition in conditions {
                premises.push(Premise::membership(store, numeral, condition, self != Detail::Exact)?);
            }
        }
        Ok(premises)
    }
}

fn differences(store: &mut Store, view: &View, numerals: &[Term], limit: i64) -> Ticked<Vec<Premise>> {
    let mut premises = Vec::new();
    for (number, &first) in numerals.iter().enumerate() {
        for &second in &numerals[..number] {
            let lengths = [store.length(first)?, store.length(second)?];
            let difference = store.subtract(lengths[0], lengths[1])?;
            if store.summands(difference).0.len() != 2
                || [first, second].iter().any(|&numeral| store.parts(numeral).len() > 1)
            {
                continue;
            }
            let proposed = view.small(store, difference);
            let mut bounds = Vec::new();
            bounds.extend(
                (proposed <= limit).then(|| store.up_to(difference, proposed.max(-limit - 1))).transpose()?,
            );
            bounds.extend(
                (proposed >= -limit)
                    .then(|| store.up_to(difference, proposed.min(limit + 1) - 1).map(|bound| !bound))
                    .transpose()?,
            );
            premises.extend(bounds.into_iter().map(|bound| Premise::inequality(bound, vec![first, second])));
        }
    }
    Ok(premises)
}
