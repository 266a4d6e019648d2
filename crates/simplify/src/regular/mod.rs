//! Exact regular pre-images: what is regular stays regular.
//!
//! Many string terms are a function of one other string that keeps languages regular: a window with
//! constant or self-relative bounds, a replacement, a concatenation of pieces of one string. These
//! dependencies form a forest over the terms (`dependency`). A formula on terms of one tree is then a
//! membership of one term (`membership`), which moves towards the root by pre-images. The memberships of a term
//! are combined before they move, so each shared term is crossed once.
//!
//! The pass works atom by atom. It first pulls every conjunct that is a membership to its root, which may refute
//! the formula or remove variables (`solve`, `compared`). In the rest it removes the terms that only memberships mention, and
//! keeps those that the engines must see anyway (`absorb`).

mod absorb;
mod checksum;
mod compared;
mod dependency;
mod integer;
pub mod loops;
mod membership;
mod position;
mod solve;

#[cfg(test)]
mod tests;

use indexmap::IndexMap;
use plait_automata::Re;
use plait_budget::{Ticked, with_fuel};
use plait_rules::table::passes as rule;
use plait_rules::{Refutation, detail, log};
use plait_term::{Term, TermMap, TermSet, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::conjunction::Conjunction;
use crate::inline;
use crate::rebuild::Rebuilder;
use crate::rewrite::{Builder, Rewriter};
use checksum::Checksums;
use dependency::Dependency;
use membership::Membership;

/// The work allowed for all pre-images; past it the formula goes to the engines as it is.
const PRE_IMAGE_FUEL: u64 = 4_000_000;
/// Each merger or removal of variables may make more of the formula regular.
const MAX_ROUNDS: usize = 4;
/// The log spells out this many conjuncts.
const MAX_LISTED_CONJUNCTS: usize = 4;

struct PreImages<'a> {
    builder: Builder<'a>,
    /// Terms that count as roots whatever their shape.
    kept: TermSet,
    dependencies: TermMap<Option<Dependency>>,
    memberships: TermMap<Option<Membership>>,
    pre_images: FxHashMap<(Term, Re), Re>,
    checksums: Checksums,
}

/// The conjuncts that are memberships, by root.
type Trees = IndexMap<Term, Vec<Term>, FxBuildHasher>;

/// The conjuncts after one round.
struct Round {
    conjuncts: Vec<Term>,
    changed_variables: bool,
}

pub fn pull_back(conjunction: &mut Conjunction) -> Ticked<()> {
    if !rule::REGULAR_PRE_IMAGES.is_on() {
        return Ok(());
    }
    for _ in 0..MAX_ROUNDS {
        let Conjunction { terms, conjuncts, rewriter, rebuilder, .. } = conjunction;
        let may_have_chains = rewriter.met_open_offset();
        let mut regular = PreImages::new(rewriter.builder(terms));
        if may_have_chains {
            regular.keep_long_chains(conjuncts)?;
        }
        let (mut steps, start) = (Rebuilder::default(), log::mark());
        match with_fuel(PRE_IMAGE_FUEL, || regular.round(conjuncts, &mut steps))? {
            Some(Err(refutation)) => conjunction.refute(refutation),
            Some(Ok(round)) if round.conjuncts != *conjuncts => {
                rule::REGULAR_PRE_IMAGES.require()?;
                log::describe(|| {
                    let listed = round.conjuncts.iter().flat_map(|&conjunct| detail![", ", conjunct]).skip(1);
                    match round.conjuncts.len() {
                        1..=MAX_LISTED_CONJUNCTS => {
                            detail!["what remains is "].into_iter().chain(listed).collect()
                        }
                        count => detail![format!("{count} assertions remain")],
                    }
                });
                rebuilder.append(steps);
                conjunction.set(&round.conjuncts)?;
                inline::propagate(conjunction)?;
                if round.changed_variables {
                    continue;
                }
            }
            _ => log::abandon(start, log::mark()),
        }
        break;
    }
    Ok(())
}

/// What the conjuncts that are memberships of `variable` itself allow it to be.
pub fn asserted_language(conjunction: &mut Conjunction, variable: Term) -> Ticked<Re> {
    let Conjunction { terms, conjuncts, rewriter, .. } = conjunction;
    let (mut regular, mut languages) = (PreImages::new(rewriter.builder(terms)), Vec::new());
    for &conjunct in conjuncts.iter() {
        if regular.builder.terms.variables(&[conjunct])? == [variable] {
            let membership =
                regular.membership(conjunct)?.filter(|membership| membership.subject == variable);
            languages.extend(membership.map(|membership| membership.language));
        }
    }
    Ok(regular.builder.terms.regexes.inter_all(&languages))
}

/// The values of a string variable that satisfy a formula of the core language, if it is seen to be regular.
pub fn as_language(terms: &mut Terms, formula: Term, variable: Term) -> Ticked<Option<Re>> {
    let mut rewriter = Rewriter::default();
    let formula = rewriter.rewrite(terms, formula)?;
    if let Some(holds) = terms.as_bool(formula) {
        return Ok(Some(if holds { Re::ALL } else { Re::NONE }));
    } else if !rule::REGULAR_PRE_IMAGES.is_on() || terms.variables(&[formula])? != [variable] {
        return Ok(None);
    }
    let mut regular = PreImages::new(rewriter.builder(terms));
    let Some(membership) = regular.membership(formula)? else { return Ok(None) };
    if regular.common_ancestor(&[membership.subject, variable])? != Some(variable) {
        return Ok(None);
    }
    regular.gather(&[membership], variable).map(Some)
}

impl<'a> PreImages<'a> {
    fn new(builder: Builder<'a>) -> PreImages<'a> {
        let (kept, dependencies, memberships, pre_images, checksums) = Default::default();
        PreImages { builder, kept, dependencies, memberships, pre_images, checksums }
    }

    fn round(&mut self, conjuncts: &[Term], steps: &mut Rebuilder) -> Ticked<Result<Round, Refutation>> {
        let start = log::mark();
        self.checksums.assume(self.builder.terms, conjuncts);
        let mut outcome = self.solve_trees(conjuncts, steps)?;
        if let Ok(round) = &mut outcome
            && !round.changed_variables
        {
            match self.solve_compared(&round.conjuncts, steps)? {
                Err(refutation) => return Ok(Err(refutation)),
                Ok(Some(conjuncts)) => return Ok(Ok(Round { conjuncts, changed_variables: true })),
                Ok(None) => {}
            }
            let unused_since = if round.conjuncts.len() == conjuncts.len() { start } else { log::mark() };
            round.conjuncts = self.absorb(&round.conjuncts, unused_since)?;
        }
        Ok(outcome)
    }
}
