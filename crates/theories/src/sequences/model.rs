//! From a model of the strings to the values of the sequences.

use indexmap::IndexSet;
use plait_budget::{Ticked, charge, reserve};
use plait_term::{Op, Sort, Term, TermSet, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Family;
use super::alphabet::Meaning;
use crate::round::Round;
use crate::theory::Valuation;

impl Family {
    /// Notes what each letter of the model stands for. If two elements share one, the first counts.
    pub(super) fn read_letters(&mut self, round: &mut Round) -> Ticked<()> {
        let mut meanings = FxHashMap::default();
        for (element, letter) in self.alphabet.entries() {
            for &letter in round.value(letter)?.word() {
                meanings.entry(letter).or_insert(Meaning::Named(element));
            }
        }
        let named = meanings.len();
        for (_, &string) in self.variables.iter().filter(|(variable, _)| self.strings.contains_key(variable))
        {
            let value = round.value(string)?;
            charge(value.word().len())?;
            for &letter in value.word() {
                let spare = Meaning::Spare(meanings.len() - named);
                meanings.entry(letter).or_insert(spare);
            }
        }
        self.alphabet.meanings = meanings;
        self.alphabet.spares.take();
        Ok(())
    }

    pub(super) fn value(&self, valuation: &mut Valuation, variable: Term) -> Ticked<Term> {
        let string = valuation.value(self.variables[&variable])?;
        let default = valuation.terms.default_constant(valuation.terms.sorts.element(self.sort));
        charge(string.word().len())?;
        reserve(2 * string.word().len() * size_of::<Term>())?;
        let mut elements = vec![default; string.word().len()];
        if self.strings.contains_key(&variable) {
            for (element, letter) in elements.iter_mut().zip(string.word()) {
                *element = match self.alphabet.meanings[letter] {
                    Meaning::Named(named) => valuation.constant(named)?,
                    Meaning::Spare(position) => *self.spares(valuation)?.get(position).unwrap_or(&default),
                };
            }
        } else {
            for (position, read) in self.applied(valuation.ledger, variable).into_iter().rev() {
                let position = usize::try_from(valuation.value(position)?.int()).ok();
                if let Some(element) = position.and_then(|position| elements.get_mut(position)) {
                    *element = valuation.constant(read)?;
                }
            }
        }
        let Sort::Seq(id) = self.sort else { unreachable!("a family is of sequences") };
        Ok(valuation.terms.app(Op::SeqOf(id), &elements))
    }

    /// Elements that differ from each other and from the named ones, as far as the sort has them.
    fn spares(&self, valuation: &mut Valuation) -> Ticked<&[Term]> {
        if let Some(spares) = self.alphabet.spares.get() {
            return Ok(spares);
        }
        let mut taken: TermSet = self.alphabet.constants.keys().copied().collect();
        // Otherwise a named element may be waiting for this very value.
        if !holds_itself(valuation.terms, self.sort)? {
            for &element in self.alphabet.unknowns.keys() {
                taken.insert(valuation.constant(element)?);
            }
        }
        let wanted =
            self.alphabet.meanings.values().filter(|meaning| matches!(meaning, Meaning::Spare(_))).count();
        let (sort, mut spares) = (valuation.terms.sorts.element(self.sort), Vec::new());
        for number in 0..valuation.terms.sorts.count(sort).unwrap_or(u64::MAX) {
            if spares.len() == wanted {
                break;
            }
            spares.extend(
                Some(valuation.terms.nth_constant(sort, number)?).filter(|spare| !taken.contains(spare)),
            );
        }
        Ok(self.alphabet.spares.get_or_init(|| spares))
    }
}

/// Whether an element of such a sequence can hold another such sequence.
fn holds_itself(terms: &Terms, sequences: Sort) -> Ticked<bool> {
    let sorts = &terms.sorts;
    let (mut parts, mut next) = (IndexSet::<Sort, FxBuildHasher>::from_iter([sorts.element(sequences)]), 0);
    while let Some(&part) = parts.get_index(next) {
        charge(1)?;
        parts.extend(sorts.arguments(part));
        parts.extend(sorts.constructors(part).flat_map(|constructor| sorts.field_sorts(constructor)));
        next += 1;
    }
    Ok(parts.contains(&sequences))
}
