//! Exact regular pre-images: what is regular stays regular.
//!
//! Many string terms are a function of one other string that keeps languages regular: a window with
//! constant or self-relative bounds, a replacement, a concatenation of pieces of one string. These
//! *sources* form a forest over the terms (`source`). A formula on terms of one tree is then a *test*, a
//! membership of one term (`test`), and a test moves towards the root by pre-images. The tests on a term
//! are combined before they move, so each shared term is crossed once.
//!
//! The pass works atom by atom. It first pulls every conjunct that is a test to its root, which refutes the
//! formula or solves the variables that nothing else mentions. In the rest it removes the terms that only
//! tests mention, and keeps those that the engines must see anyway.

mod integer;
mod position;
mod source;
mod test;

use indexmap::IndexMap;
use plait_automata::Re;
use plait_budget::{Ticked, with_fuel};
use plait_term::{Args, Op, Sort, Term, TermMap, TermSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Conjunction;
use crate::rewrite::Rules;
use source::Source;
use test::Test;

/// The work allowed for all pre-images; past it the formula goes to the engines as it is.
const PRE_IMAGE_FUEL: u64 = 4_000_000;
/// The work allowed for one witness, when it would solve a variable and when it could only refute.
const SOLVING_FUEL: u64 = 1_000_000;
const REFUTING_FUEL: u64 = 20_000;

struct Regular<'a> {
    rules: Rules<'a>,
    /// Terms that count as roots whatever their shape.
    kept: TermSet,
    sources: TermMap<Option<Source>>,
    tests: TermMap<Option<Test>>,
    pre_images: FxHashMap<(Term, Re), Re>,
}

/// The conjuncts that are tests, by root.
type Trees = IndexMap<Term, Vec<Term>, FxBuildHasher>;

pub fn pull_back(conjunction: &mut Conjunction) -> Ticked<()> {
    let Conjunction { terms, conjuncts, rewriter, rebuilder } = conjunction;
    let mut regular = Regular::new(rewriter.rules(terms));
    let mut solutions = Vec::new();
    let pulled = with_fuel(PRE_IMAGE_FUEL, || {
        let rest = regular.solve_trees(conjuncts, &mut solutions)?;
        regular.absorb(&rest)
    })?;
    let Some(pulled) = pulled else { return Ok(()) };
    solutions.into_iter().for_each(|(variable, word)| rebuilder.define(variable, word));
    if pulled != *conjuncts {
        conjunction.set_rewritten(pulled)?;
        crate::inline::propagate(conjunction)?;
    }
    Ok(())
}

/// Recursion here follows the depth of terms, so the stack grows on demand.
fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}

impl<'a> Regular<'a> {
    fn new(rules: Rules<'a>) -> Regular<'a> {
        let (kept, sources, tests, pre_images) = Default::default();
        Regular { rules, kept, sources, tests, pre_images }
    }

    /// The conjuncts that remain, with values for the variables whose conjuncts do not.
    fn solve_trees(&mut self, conjuncts: &[Term], solutions: &mut Vec<(Term, Term)>) -> Ticked<Vec<Term>> {
        let (mut trees, mut others) = (Trees::default(), Vec::new());
        for &conjunct in conjuncts {
            match self.test(conjunct)? {
                Some(test) => trees.entry(self.root(test.subject)?).or_default().push(conjunct),
                None => others.push(conjunct),
            }
        }
        others.extend(trees.keys().filter(|&&root| !self.rules.terms.is_var(root)));
        let shared: TermSet = self.rules.terms.variables(&others)?.into_iter().collect();
        let mut solved = TermSet::default();
        for (root, formulas) in trees {
            let tests = formulas.iter().filter_map(|formula| self.tests[formula]).collect::<Vec<_>>();
            let language = self.gather(&tests, root)?;
            let alone = self.rules.terms.is_var(root) && !shared.contains(&root);
            let regexes = &mut self.rules.terms.regexes;
            match with_fuel(if alone { SOLVING_FUEL } else { REFUTING_FUEL }, || regexes.is_empty(language))?
            {
                Some(true) => return Ok(vec![Term::FALSE]),
                Some(false) if alone => {
                    let word = regexes.witness(language)?.unwrap_or_default();
                    solutions.push((root, self.rules.terms.word(&word)));
                    solved.extend(formulas);
                }
                _ => {}
            }
        }
        Ok(conjuncts.iter().copied().filter(|conjunct| !solved.contains(conjunct)).collect())
    }

    /// Equivalent conjuncts, in which the tests have moved down to the terms that other atoms mention.
    fn absorb(&mut self, conjuncts: &[Term]) -> Ticked<Vec<Term>> {
        let skeleton = self.skeleton(conjuncts)?;
        let mut visible = Vec::new();
        for &formula in &skeleton {
            match self.test(formula)? {
                Some(test) => {
                    visible.extend(Some(self.root(test.subject)?).filter(|&r| !self.rules.terms.is_var(r)))
                }
                None if !self.is_connective(formula) => visible.push(formula),
                None => {}
            }
        }
        self.kept = self.rules.terms.post_order(&visible)?.into_iter().collect();
        if !self.kept.is_empty() {
            self.sources.clear();
            self.tests.clear();
            self.pre_images.clear();
        }
        let mut images = TermMap::default();
        let all = self.absorb_junction(Op::And, conjuncts, &mut images)?;
        Ok(if all == self.rules.terms.and(conjuncts) { conjuncts.to_vec() } else { vec![all] })
    }

    /// The formulas that are reached through connectives only.
    fn skeleton(&self, conjuncts: &[Term]) -> Ticked<Vec<Term>> {
        let (mut formulas, mut seen) = (conjuncts.to_vec(), conjuncts.iter().copied().collect::<TermSet>());
        let mut next = 0;
        while let Some(&formula) = formulas.get(next) {
            plait_budget::tick()?;
            if self.is_connective(formula) {
                formulas.extend(self.rules.terms.args(formula).iter().filter(|&&arg| seen.insert(arg)));
            }
            next += 1;
        }
        Ok(formulas)
    }

    fn is_connective(&self, formula: Term) -> bool {
        self.rules.terms.args(formula).last().is_some_and(|&arg| self.rules.terms.sort(arg) == Sort::Bool)
    }

    fn absorb_formula(&mut self, formula: Term, images: &mut TermMap<Term>) -> Ticked<Term> {
        if let Some(&image) = images.get(&formula) {
            return Ok(image);
        }
        let (op, args) = (self.rules.terms.op(formula), self.rules.terms.copy_args(formula));
        let image = match self.movable(formula)? {
            Some((root, test)) if op != Op::Not => {
                let language = self.gather(&[test], root)?;
                self.rules.member(root, language)?
            }
            _ if matches!(op, Op::And | Op::Or) => deeper(|| self.absorb_junction(op, &args, images))?,
            _ if self.is_connective(formula) => {
                let args = deeper(|| {
                    args.iter().map(|&arg| self.absorb_formula(arg, images)).collect::<Ticked<Args>>()
                })?;
                self.rules.make(op, &args)?
            }
            _ => formula,
        };
        images.insert(formula, image);
        Ok(image)
    }

    /// Siblings that test one tree become one membership.
    fn absorb_junction(&mut self, op: Op, args: &[Term], images: &mut TermMap<Term>) -> Ticked<Term> {
        let (mut trees, mut results) = (Trees::default(), Vec::new());
        for &arg in args {
            match self.movable(arg)? {
                Some((root, _)) => trees.entry(root).or_default().push(arg),
                None => results.push(self.absorb_formula(arg, images)?),
            }
        }
        for (root, formulas) in trees {
            let joined = self.rules.make(op, &formulas)?;
            results.push(match (&formulas[..], self.test(joined)?) {
                ([_, _, ..], Some(test)) => {
                    let language = self.gather(&[test], root)?;
                    self.rules.member(root, language)?
                }
                _ => self.absorb_formula(joined, images)?,
            });
        }
        self.rules.make(op, &results)
    }

    /// The root and the test of a formula, unless it is best left as it is: on a term that stays.
    fn movable(&mut self, formula: Term) -> Ticked<Option<(Term, Test)>> {
        let Some(test) = self.test(formula)? else { return Ok(None) };
        let root = self.root(test.subject)?;
        Ok((test.removes_terms || test.subject != root || !self.kept.contains(&root)).then_some((root, test)))
    }
}

#[cfg(test)]
mod tests {
    use plait_term::{Evaluator, Model};

    use super::*;
    use crate::Rewriter;
    use crate::tests::Generator;

    #[test]
    fn a_pre_image_holds_exactly_the_words_that_satisfy_the_formula() {
        let mut pulled = 0;
        for seed in 0..4000 {
            let mut generator = Generator::new(seed, 1, 0);
            let (formula, variable) = (generator.formula(2 + seed as u32 % 2), generator.strings[0]);
            let words: Vec<_> = (0..40).map(|_| generator.word(6)).collect();
            let (terms, mut rewriter) = (&mut generator.terms, Rewriter::default());
            let rewritten = rewriter.rewrite(terms, formula).unwrap();
            let mut regular = Regular::new(rewriter.rules(terms));
            let language = with_fuel(200_000, || match regular.test(rewritten)? {
                Some(test) if regular.root(test.subject)? == variable => {
                    regular.gather(&[test], variable).map(Some)
                }
                _ => Ok(None),
            });
            let Some(language) = language.unwrap().flatten() else { continue };
            pulled += 1;
            for word in words {
                let mut model = Model::default();
                model.set(variable, word.clone());
                let expected = Evaluator::default().value(terms, &model, formula).unwrap().bool();
                assert_eq!(
                    terms.regexes.matches(language, &word).unwrap(),
                    expected,
                    "seed {seed}, on {word:?}"
                );
            }
        }
        assert!(pulled > 800, "only {pulled} formulas were tests");
    }
}
