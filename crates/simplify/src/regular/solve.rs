//! What the conjuncts that are memberships settle by themselves.
//!
//! A concatenation of literals and variables, each with no other occurrence outside its own memberships, can be
//! any word of the concatenation of their languages. That is why one new variable can replace it.

use plait_automata::{Re, WORD_TOO_LONG};
use plait_budget::{Ticked, with_fuel};
use plait_rules::table::passes as rule;
use plait_rules::{Refutation, detail, log};
use plait_term::{Op, Sort, Term, TermMap, TermSet};

use super::{PreImages, Round, Trees, loops};
use crate::rebuild::Rebuilder;

/// The work allowed for one witness, when it would solve a variable and when it could only refute.
const SOLVING_FUEL: u64 = 1_000_000;
const REFUTING_FUEL: u64 = 20_000;
/// Cutting the new variable's value apart is quadratic in the parts.
const MAX_MERGED_PARTS: usize = 64;

impl PreImages<'_> {
    pub(super) fn solve_trees(
        &mut self,
        conjuncts: &[Term],
        steps: &mut Rebuilder,
    ) -> Ticked<Result<Round, Refutation>> {
        let (mut trees, mut others) = (Trees::default(), Vec::new());
        for &conjunct in conjuncts {
            let root =
                self.membership(conjunct)?.map(|membership| self.root(membership.subject)).transpose()?;
            if let Some(root) = root {
                trees.entry(root).or_default().push(conjunct);
            }
            others.extend(root.is_none_or(|root| !self.builder.terms.is_var(root)).then_some(conjunct));
        }
        let subterms = self.builder.terms.post_order(&others)?;
        let mut uses = TermMap::<usize>::default();
        for &arg in subterms.iter().flat_map(|&term| self.builder.terms.args(term)) {
            *uses.entry(arg).or_default() += 1;
        }
        let (mut languages, mut gone) = (TermMap::default(), TermSet::default());
        for (&root, formulas) in &trees {
            let memberships =
                formulas.iter().filter_map(|formula| self.memberships[formula]).collect::<Vec<_>>();
            let language = self.gather(&memberships, root)?;
            let alone = self.builder.terms.is_var(root) && !uses.contains_key(&root);
            let regexes = &mut self.builder.terms.regexes;
            match with_fuel(if alone { SOLVING_FUEL } else { REFUTING_FUEL }, || {
                loops::is_empty(regexes, language)
            })? {
                Some(true) if rule::NO_COMMON_WORD.is_on() => {
                    let refutation = rule::NO_COMMON_WORD.must_refute()?;
                    log::describe(|| {
                        let listed = formulas.iter().flat_map(|&formula| detail![", ", formula]).skip(1);
                        detail!["no value of ", root, " satisfies "].into_iter().chain(listed).collect()
                    });
                    return Ok(Err(refutation));
                }
                Some(false) if alone && rule::FREE_VARIABLE.applies() => {
                    self.choose_word(root, language, steps)?;
                    gone.extend(formulas);
                }
                _ => drop(languages.insert(root, language)),
            }
        }
        let (mut images, mut rest) = (TermMap::default(), Vec::new());
        for concat in subterms {
            let Some(parts) = self.free_parts(concat, &uses, &languages) else { continue };
            gone.extend(parts.iter().filter_map(|(part, _)| trees.get(part)).flatten());
            let terms = &mut *self.builder.terms;
            let language = terms.regexes.concat_all(&parts.iter().map(|&(_, re)| re).collect::<Vec<_>>());
            let whole = terms.variable("merged", Sort::String);
            rest.push(terms.member(whole, language));
            rule::MERGE_VARIABLES.require()?;
            log::describe(|| detail![concat, " becomes ", whole, " in ", language]);
            images.insert(concat, whole);
            steps.define_parts(whole, parts);
        }
        let merged = !images.is_empty();
        for &conjunct in conjuncts.iter().filter(|conjunct| !gone.contains(conjunct)) {
            rest.push(if merged { self.builder.terms.substitute(conjunct, &mut images)? } else { conjunct });
        }
        Ok(Ok(Round { conjuncts: rest, changed_variables: merged }))
    }

    fn choose_word(&mut self, variable: Term, language: Re, steps: &mut Rebuilder) -> Ticked<()> {
        let terms = &mut *self.builder.terms;
        match terms.regexes.witness(language) {
            Err(WORD_TOO_LONG) => {
                log::describe(|| detail![variable, " is a long word from ", language]);
                steps.define_long(variable, terms.regexes.long_witness(language)?.unwrap_or_default());
            }
            word => {
                let word = terms.word(&word?.unwrap_or_default());
                log::describe(|| detail![variable, " is ", word, ", from ", language]);
                steps.define(variable, word);
            }
        }
        Ok(())
    }

    /// The parts with their languages, if the term is a concatenation of literals and variables used once.
    fn free_parts(
        &mut self,
        term: Term,
        uses: &TermMap<usize>,
        languages: &TermMap<Re>,
    ) -> Option<Vec<(Term, Re)>> {
        let terms = &mut *self.builder.terms;
        let is_free = |&part: &Term| terms.is_constant(part) || terms.is_var(part) && uses[&part] == 1;
        let parts = terms.args(term);
        if terms.op(term) != Op::Concat
            || parts.len() > MAX_MERGED_PARTS
            || !parts.iter().all(is_free)
            || !rule::MERGE_VARIABLES.is_on()
        {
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
