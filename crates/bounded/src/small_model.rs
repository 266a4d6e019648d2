//! Small-model bounds (Lotz et al., section 6): lengths beyond which a variable has nothing new to offer.
//!
//! Take a group of `n` variables that are compared only with each other, with literals and with regexes, and
//! the deterministic product of all those languages. The truth of every atom about the group depends only on
//! the state that each value leads to, and on which values are equal. So the at most `n` different values
//! can be exchanged for different words among the `n` shortest that lead to the same states, and a model
//! stays a model. The longest such word is the bound. Being a depth, it is as a rule far below the paper's
//! product of state counts.

use dashu_int::UBig;
use plait_automata::{Re, Regexes, minterms};
use plait_budget::{Ticked, charge, tick, with_fuel};
use plait_term::{Op, Term, TermMap, TermSet, Terms};
use rustc_hash::FxHashMap;

use crate::formula::Formula;

#[derive(Default)]
pub struct SmallModels {
    languages: TermMap<Vec<Re>>,
    /// The variables that each one is compared with.
    neighbours: TermMap<Vec<Term>>,
    /// The terms that occur outside regular atoms.
    irregular: TermSet,
    bounds: TermMap<usize>,
}

impl SmallModels {
    pub fn new(terms: &mut Terms, formula: &Formula) -> Ticked<SmallModels> {
        let mut models = SmallModels::default();
        for &term in formula.subterms.iter().rev() {
            tick()?;
            if let Some((variable, language)) = regular_test(terms, term) {
                models.languages.entry(variable).or_default().push(language);
            } else if let Some([left, right]) = terms.matching(term, Op::Eq)
                && terms.is_var(left)
                && terms.is_var(right)
            {
                models.neighbours.entry(left).or_default().push(right);
                models.neighbours.entry(right).or_default().push(left);
            } else if terms.op(term) != Op::Len || models.irregular.contains(&term) {
                models.irregular.extend(terms.args(term));
            }
        }
        Ok(models)
    }

    /// The bound of a string variable, if it has one that `fuel` is enough to find.
    pub fn bound(&mut self, regexes: &mut Regexes, variable: Term, fuel: u64) -> Ticked<Option<usize>> {
        if let Some(&bound) = self.bounds.get(&variable) {
            return Ok(Some(bound));
        }
        let Some(group) = self.group(variable)? else { return Ok(None) };
        let mut languages: Vec<Re> =
            group.iter().filter_map(|member| self.languages.get(member)).flatten().copied().collect();
        languages.sort_unstable();
        languages.dedup();
        let bound = with_fuel(fuel, || depth(regexes, languages, group.len()))?;
        self.bounds.extend(group.into_iter().filter_map(|member| Some((member, bound?))));
        Ok(bound)
    }

    fn group(&self, variable: Term) -> Ticked<Option<TermSet>> {
        let (mut group, mut pending) = (TermSet::default(), vec![variable]);
        while let Some(member) = pending.pop() {
            tick()?;
            if self.irregular.contains(&member) {
                return Ok(None);
            } else if group.insert(member) {
                pending.extend(self.neighbours.get(&member).into_iter().flatten());
            }
        }
        Ok(Some(group))
    }
}

/// The variable and the language, if the atom says that the one is in the other.
fn regular_test(terms: &mut Terms, atom: Term) -> Option<(Term, Re)> {
    let op = terms.op(atom);
    let [left, right] = terms.matching(atom, op).filter(|_| matches!(op, Op::InRe | Op::Eq | Op::Le))?;
    let (subject, constant) =
        if terms.is_constant(left) && op != Op::InRe { (right, left) } else { (left, right) };
    if let Some([variable]) = terms.matching(subject, Op::Len) {
        let length = UBig::try_from(terms.as_int(constant)?.clone()).ok()?;
        let least = if op == Op::Le && subject == left { UBig::ZERO } else { length.clone() };
        let most = (op == Op::Eq || subject == left).then_some(length);
        return terms.is_var(variable).then(|| (variable, terms.regexes.of_length(least, most)));
    }
    let language = terms
        .as_lang(constant)
        .or_else(|| terms.as_word(constant).cloned().map(|word| terms.regexes.word(&word)));
    language.filter(|_| terms.is_var(subject)).map(|language| (subject, language))
}

/// The greatest length among the `count` shortest words that lead to each state of the product.
fn depth(regexes: &mut Regexes, start: Vec<Re>, count: usize) -> Ticked<usize> {
    let classes = minterms(&regexes.classes(&start)?)?;
    let mut words_kept: FxHashMap<Vec<Re>, usize> = [(start.clone(), 1)].into_iter().collect();
    let mut level = vec![(start, 1)];
    let mut length = 0;
    loop {
        let mut next_level = Vec::new();
        for (state, words) in level {
            for class in &classes {
                charge(state.len())?;
                let Some(char) = class.pick() else { continue };
                let next =
                    state.iter().map(|&part| regexes.derivative(part, char)).collect::<Ticked<Vec<_>>>()?;
                let kept = words_kept.entry(next.clone()).or_default();
                let added = (words * class.len()).min(count - *kept);
                *kept += added;
                next_level.extend((added > 0).then_some((next, added)));
            }
        }
        if next_level.is_empty() {
            return Ok(length);
        }
        (level, length) = (next_level, length + 1);
    }
}
