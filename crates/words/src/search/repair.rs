//! Mending a candidate model. Most words satisfy a disequation, so another word is cheaper than a case split.

use plait_arith::Var;
use plait_automata::{CharSet, Re};
use plait_budget::{Ticked, charge, with_fuel};
use plait_rules::table::words::REPAIR_WORD;

use super::{Assignment, Context, System};
use crate::{Basic, explain};

/// The effort spent on finding another word for one variable.
const WORD_FUEL: u64 = 10_000;

/// For each variable whose word may change, the positions of the facts that mention it, in order.
pub(super) struct Repairs(Vec<Vec<usize>>);

impl Repairs {
    /// The word of a code or a numeral must stay, as the arithmetic depends on it.
    pub fn new(system: &System) -> Ticked<Repairs> {
        let mut uses = vec![Vec::new(); system.var_count()];
        for (position, fact) in system.facts() {
            charge(2)?;
            for var in fact.basic.string_variables() {
                if uses[var.index()].last() != Some(&position) {
                    uses[var.index()].push(position);
                }
            }
        }
        for (_, fact) in system.facts() {
            if matches!(fact.basic, Basic::Code(..) | Basic::Numeral(..)) {
                fact.basic.string_variables().for_each(|var| uses[var.index()].clear());
            }
        }
        Ok(Repairs(uses))
    }

    /// Tries to satisfy one fact by changing one word, without breaking the facts before it.
    pub fn mend(
        &self,
        cx: &mut Context,
        system: &System,
        model: &mut Assignment,
        position: usize,
    ) -> Ticked<bool> {
        let mut suspects: Vec<Var> = system.fact(position).basic.string_variables().collect();
        suspects.retain(|&var| model.long_word(var).is_none());
        suspects.sort_unstable();
        suspects.dedup();
        for var in suspects {
            let checked = self.0[var.index()].iter().take_while(|&&other| other <= position);
            let affected: Vec<&Basic> = checked.map(|&other| &system.fact(other).basic).collect();
            if !affected.is_empty() && REPAIR_WORD.is_on() && change_word(cx, system, model, var, &affected)?
            {
                REPAIR_WORD.require()?;
                explain!(system; var, ", for ", system.fact(position).basic);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Gives `var` a word under which all of `facts` hold, if one is easy to find.
fn change_word(
    cx: &mut Context,
    system: &System,
    model: &mut Assignment,
    var: Var,
    facts: &[&Basic],
) -> Ticked<bool> {
    charge(8 * facts.len())?;
    let original = model.word(var).to_vec();
    'wishes: for wish in unusual_words(cx, model, facts) {
        let wish = cx.terms.regexes.inter(wish, system.language(var));
        let found = with_fuel(WORD_FUEL + original.len() as u64, || {
            if system.is_measured(var) {
                cx.word_of_length(wish, original.len())
            } else {
                cx.terms.regexes.witness(wish)
            }
        })?;
        let Some(word) = found.flatten() else { continue };
        model.set_word(var, word);
        for basic in facts.iter().rev() {
            if !model.satisfies(cx.terms, basic)? {
                continue 'wishes;
            }
        }
        return Ok(true);
    }
    model.set_word(var, original);
    Ok(false)
}

/// The words over letters that `facts` do not use under `model`, and the words that none of their variables has.
fn unusual_words(cx: &mut Context, model: &Assignment, facts: &[&Basic]) -> [Re; 2] {
    let regexes = &mut cx.terms.regexes;
    let tokens = facts.iter().flat_map(|basic| basic.strings()).flatten();
    let used: CharSet = tokens.flat_map(|&token| model.letters(token)).collect();
    let unused = regexes.class(used.complement());
    let taken: Vec<Re> = facts
        .iter()
        .flat_map(|basic| basic.string_variables())
        .filter(|&var| model.long_word(var).is_none())
        .map(|var| regexes.word(model.word(var)))
        .collect();
    let taken = regexes.union_all(&taken);
    [regexes.plus(unused), regexes.complement(taken)]
}
