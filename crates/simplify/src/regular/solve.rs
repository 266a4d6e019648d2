//! What the conjuncts that are tests settle by themselves.
//!
//! A tree whose tests have no common word refutes the formula. A variable that only its own tests mention
//! takes any word that they allow. And a concatenation of literals and such variables, each with no other
//! occurrence, can be any word of the concatenation of their languages, so one new variable replaces it.

use plait_automata::Re;
use plait_budget::{Ticked, with_fuel};
use plait_term::{Op, Sort, Term, TermMap, TermSet};

use super::{Regular, Trees};
use crate::Rebuilder;

/// The work allowed for one witness, when it would solve a variable and when it could only refute.
const SOLVING_FUEL: u64 = 1_000_000;
const REFUTING_FUEL: u64 = 20_000;
/// Cutting the new variable's value apart is quadratic in the parts.
const MAX_MERGED_PARTS: usize = 64;

impl Regular<'_> {
    /// The conjuncts that remain, and whether any variables were merged in them.
    pub(super) fn solve_trees(
        &mut self,
        conjuncts: &[Term],
        steps: &mut Rebuilder,
    ) -> Ticked<(Vec<Term>, bool)> {
        let (mut trees, mut others) = (Trees::default(), Vec::new());
        for &conjunct in conjuncts {
            let root = self.test(conjunct)?.map(|test| self.root(test.subject)).transpose()?;
            if let Some(root) = root {
                trees.entry(root).or_default().push(conjunct);
            }
            others.extend(root.is_none_or(|root| !self.rules.terms.is_var(root)).then_some(conjunct));
        }
        let subterms = self.rules.terms.post_order(&others)?;
        let mut uses = TermMap::<usize>::default();
        for &arg in subterms.iter().flat_map(|&term| self.rules.terms.args(term)) {
            *uses.entry(arg).or_default() += 1;
        }
        let (mut languages, mut gone) = (TermMap::default(), TermSet::default());
        for (&root, formulas) in &trees {
            let tests = formulas.iter().filter_map(|formula| self.tests[formula]).collect::<Vec<_>>();
            let language = self.gather(&tests, root)?;
            let alone = !uses.contains_key(&root);
            let regexes = &mut self.rules.terms.regexes;
            match with_fuel(if alone { SOLVING_FUEL } else { REFUTING_FUEL }, || regexes.is_empty(language))?
            {
                Some(true) => return Ok((vec![Term::FALSE], false)),
                Some(false) if alone => {
                    let word = regexes.witness(language)?.unwrap_or_default();
                    steps.define(root, self.rules.terms.word(&word));
                    gone.extend(formulas);
                }
                _ => drop(languages.insert(root, language)),
            }
        }
        let (mut images, mut rest) = (TermMap::default(), Vec::new());
        for concat in subterms {
            let Some(parts) = self.free_parts(concat, &uses, &languages) else { continue };
            gone.extend(parts.iter().filter_map(|(part, _)| trees.get(part)).flatten());
            let terms = &mut *self.rules.terms;
            let language = terms.regexes.concat_all(&parts.iter().map(|&(_, re)| re).collect::<Vec<_>>());
            let whole = terms.variable("merged", Sort::String);
            rest.push(terms.member(whole, language));
            images.insert(concat, whole);
            steps.define_parts(whole, parts);
        }
        let merged = !images.is_empty();
        for &conjunct in conjuncts.iter().filter(|conjunct| !gone.contains(conjunct)) {
            rest.push(if merged { self.rules.terms.substitute(conjunct, &mut images)? } else { conjunct });
        }
        Ok((rest, merged))
    }

    /// The parts with their languages, if the term is a concatenation of literals and variables used once.
    fn free_parts(
        &mut self,
        term: Term,
        uses: &TermMap<usize>,
        languages: &TermMap<Re>,
    ) -> Option<Vec<(Term, Re)>> {
        let terms = &mut *self.rules.terms;
        let is_free = |&part: &Term| terms.is_constant(part) || terms.is_var(part) && uses[&part] == 1;
        let parts = terms.args(term);
        if terms.op(term) != Op::Concat || parts.len() > MAX_MERGED_PARTS || !parts.iter().all(is_free) {
            return None;
        }
        let parts = terms.copy_args(term);
        let with_language = |part: Term| match terms.as_word(part).cloned() {
            Some(word) => (part, terms.regexes.word(&word)),
            None => (part, languages.get(&part).copied().unwrap_or(Re::ALL)),
        };
        Some(parts.into_iter().map(with_language).collect())
    }
}
