//! The equations between the arrays of one sort, and their instances.

use indexmap::IndexSet;
use plait_budget::{Ticked, tick};
use plait_rules::table::theories as rule;
use plait_term::{ArrayOp, Op, Sort, Term, TermMap, TermSet, Terms};
use rustc_hash::FxBuildHasher;

use crate::round::Round;

/// An index at which a model fails goes to every equation, which saves a round for each link of a chain, unless that
/// makes more instances than this.
const MOST_EAGER_INSTANCES: usize = 2000;

type Indices = IndexSet<Term, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Family {
    /// The variable for each, and its sides.
    pub equations: Vec<(Term, [Term; 2])>,
    /// Those that are read or written.
    pub indices: Indices,
    written: Indices,
    /// An index, and how many of the written ones it is known to differ from.
    pub unwritten: Option<(Term, usize)>,
    /// For a variable, the other side of an equation that holds in the current model. They form no cycle.
    pub definitions: TermMap<Term>,
}

impl Family {
    pub fn note_written(&mut self, indices: impl IntoIterator<Item = Term>) {
        for index in indices {
            self.indices.insert(index);
            self.written.insert(index);
        }
    }

    /// Lets a variable take its value from an equation, which then holds with no instance at all.
    pub fn choose_definitions(&mut self, round: &mut Round) -> Ticked<()> {
        self.definitions.clear();
        for &(are_equal, [left, right]) in &self.equations {
            if !round.holds(are_equal)? {
                continue;
            }
            for (variable, array) in [(right, left), (left, right)] {
                let terms = &*round.terms();
                if terms.is_var(variable)
                    && !self.definitions.contains_key(&variable)
                    && !self.reaches(terms, array, variable)?
                {
                    self.definitions.insert(variable, array);
                    break;
                }
            }
        }
        Ok(())
    }

    fn reaches(&self, terms: &Terms, array: Term, variable: Term) -> Ticked<bool> {
        let (mut stack, mut seen) = (vec![array], TermSet::default());
        while let Some(next) = stack.pop() {
            tick()?;
            if seen.insert(next) {
                stack.extend(
                    terms
                        .args(next)
                        .iter()
                        .filter(|&&arg| terms.holds_theory(arg))
                        .chain(self.definitions.get(&next)),
                );
            }
        }
        Ok(seen.contains(&variable))
    }

    /// Takes the indices at which a variable is read as something other than what its definition has there.
    pub fn refine(&mut self, round: &mut Round, sort: Sort, mut failing: Indices) -> Ticked<()> {
        let mut asserted = Vec::new();
        let mut is_broken = !failing.is_empty();
        for &(are_equal, sides) in &self.equations {
            if round.holds(are_equal)? {
                asserted.push((are_equal, sides));
                is_broken |= self.find_differences(round, sides, &mut failing)?;
            }
        }
        let is_eager = self.equations.len() * failing.len() <= MOST_EAGER_INSTANCES;
        for &(are_equal, sides) in if is_eager { &self.equations } else { &asserted } {
            failing.iter().try_for_each(|&index| instantiate(round, are_equal, sides, index))?;
        }
        if is_broken && !round.has_progress() {
            self.reach_other_indices(round, sort)?;
        }
        Ok(())
    }

    /// Tells whether the arrays differ at all, and adds the indices in use at which they do.
    fn find_differences(
        &self,
        round: &mut Round,
        [left, right]: [Term; 2],
        found: &mut Indices,
    ) -> Ticked<bool> {
        let (left, right) = (round.constant(left)?, round.constant(right)?);
        for &index in self.indices.iter().filter(|_| left != right) {
            let place = round.constant(index)?;
            if round.terms().array_element(left, place) != round.terms().array_element(right, place) {
                found.insert(index);
            }
        }
        Ok(left != right)
    }

    /// For equations that hold at every index in use, and are broken all the same.
    fn reach_other_indices(&mut self, round: &mut Round, sort: Sort) -> Ticked<()> {
        let index_sort = round.terms().sorts.index(sort);
        let others = match round.terms().sorts.count(index_sort) {
            Some(count) if count <= 2 * self.indices.len() as u64 => (0..count)
                .map(|number| round.terms().nth_constant(index_sort, number))
                .collect::<Ticked<_>>()?,
            _ if round.terms().sorts.is_finite_set(sort) => Vec::new(),
            _ if self.unwritten.is_some_and(|(_, known)| known == self.written.len()) => Vec::new(),
            _ => vec![self.new_unwritten(round, index_sort)?],
        };
        for &(are_equal, sides) in &self.equations {
            others.iter().try_for_each(|&index| instantiate(round, are_equal, sides, index))?;
        }
        Ok(())
    }

    /// A new variable each time, since a later write may mention the last one.
    fn new_unwritten(&mut self, round: &mut Round, sort: Sort) -> Ticked<Term> {
        let terms = round.terms();
        let index = terms.variable("unwritten", sort);
        self.unwritten = Some((index, self.written.len()));
        let apart: Vec<Term> = self.written.iter().map(|&written| terms.ne(index, written)).collect();
        let apart = terms.and(&apart);
        rule::UNWRITTEN_INDEX.require()?;
        // A model may make a declared sort so small that every index is written.
        if round.terms().sorts.has_declared_part(sort) {
            round.guess(&[apart]);
            round.give_up("arrays that can be equal only if a declared sort is small");
        } else {
            round.add_lemma(apart);
        }
        Ok(index)
    }
}

pub(super) fn select(terms: &mut Terms, array: Term, index: Term) -> Term {
    terms.app(Op::Array(ArrayOp::Select), &[array, index])
}

pub(super) fn agree_at(terms: &mut Terms, sides: [Term; 2], index: Term) -> Term {
    let [left, right] = sides.map(|array| select(terms, array, index));
    terms.eq(left, right)
}

fn instantiate(round: &mut Round, are_equal: Term, sides: [Term; 2], index: Term) -> Ticked<()> {
    tick()?;
    let agree = agree_at(round.terms(), sides, index);
    let lemma = round.terms().implies(are_equal, agree);
    rule::ARRAY_AGREEMENT.require()?;
    round.add_lemma(lemma);
    Ok(())
}
