//! Disequations between numerals.
//!
//! Two strings of digits with the same length and the same value are the same, and of two with different lengths the
//! longer is larger unless it begins with a zero. So where the arithmetic knows the values of the variables, a
//! disequation becomes one on numbers. That proves laws such as `from_int(10n) = from_int(n) "0"`, in which no single
//! position can be blamed.

use plait_arith::{Linear, Var};
use plait_automata::Re;
use plait_budget::{Ticked, charge};
use plait_numerals::{NINE, ZERO};
use plait_rules::table::words::DIFFER_NUMERALS;

use super::{Assumption, Case, Context, Reason, Split, System};
use crate::{Basic, Concat, Kind, Token, length, variables};

/// Some letter is no digit after all, or the longer side begins with a zero, or one side has the larger value.
pub(super) fn split(
    cx: &mut Context,
    system: &mut System,
    [left, right]: [&Concat; 2],
    reason: &Reason,
) -> Ticked<Option<Split>> {
    let both = [&left[..], right].concat();
    let Some(doubtful) = doubtful_letters(cx, system, &both)? else { return Ok(None) };
    let digit = cx.terms.regexes.range(ZERO, NINE);
    let other = cx.terms.regexes.difference(Re::ANY_CHAR, digit);
    let member = |var, language| Basic::Member(vec![Token::Var(var)], language);
    let no_digit = |&var: &Var| {
        Case::of([member(var, other), Basic::Differ(left.clone(), right.clone())].map(Assumption::Holds))
    };
    let [larger, smaller] = [(); 2].map(|()| Linear::from(system.new_var(Kind::Integer)));
    let ordered = |(first, second): (&Concat, &Concat)| {
        let facts = [
            Basic::Arithmetic(larger.at_least(&smaller.clone().plus(1))),
            Basic::Numeral(first.clone(), larger.clone()),
            Basic::Numeral(second.clone(), smaller.clone()),
        ];
        Case::of(
            facts.into_iter().chain(doubtful.iter().map(|&var| member(var, digit))).map(Assumption::Holds),
        )
    };
    let zero = cx.terms.regexes.word(&[ZERO]);
    let from_zero = cx.terms.regexes.concat(zero, Re::ALL);
    let padded = |(first, second): (&Concat, &Concat)| {
        let is_longer = Basic::Arithmetic(length(first).at_least(&length(second).plus(1)));
        Case::of([is_longer, Basic::Member(first.clone(), from_zero)].map(Assumption::Holds))
    };
    let orders = [(left, right), (right, left)];
    let cases: Vec<Case> =
        doubtful.iter().map(no_digit).chain(orders.map(padded)).chain(orders.map(ordered)).collect();
    Ok(Some(Split::new(DIFFER_NUMERALS, system.with_languages(reason, &both), cases)))
}

/// The single letters that may be digits or not, if all else is digits and each longer variable is in a numeral.
fn doubtful_letters(cx: &mut Context, system: &System, string: &[Token]) -> Ticked<Option<Vec<Var>>> {
    let numerals = system.facts().filter_map(|(_, fact)| match &fact.basic {
        Basic::Numeral(numeral, _) => Some(numeral),
        _ => None,
    });
    let numerals: Vec<&Concat> = numerals.collect();
    charge(string.len() * numerals.len() / 4)?;
    let has_value = |var| numerals.iter().any(|numeral| numeral.contains(&Token::Var(var)));
    let are_digits =
        string.iter().filter_map(|token| token.as_letter()).all(|letter| (ZERO..=NINE).contains(&letter));
    if !are_digits || !variables(string).any(has_value) || !DIFFER_NUMERALS.is_on() {
        return Ok(None);
    }
    let regexes = &mut cx.terms.regexes;
    let digit = regexes.range(ZERO, NINE);
    let (digits, mut doubtful) = (regexes.star(digit), Vec::new());
    for var in variables(string) {
        let (language, is_letter) = (system.language(var), system.fixed_length(regexes, var) == Some(1));
        if !is_letter && !has_value(var) {
            return Ok(None);
        } else if !regexes.includes(digits, language)? {
            if !is_letter || !regexes.intersects(digit, language)? {
                return Ok(None);
            }
            doubtful.push(var);
        }
    }
    Ok(Some(doubtful))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use plait_arith::Int;
    use plait_automata::{Char, Word};
    use plait_engine::Statistics;
    use plait_numerals::value_of;
    use plait_rules::table::words::REPAIR_WORD;
    use plait_rules::{Switches, counted, switched};
    use plait_term::Terms;

    use super::*;
    use crate::search::solve_leaf;
    use crate::{Conjunction, Satisfiability};

    /// Two numerals and a letter, and then their values and its code.
    fn conjunction(terms: &mut Terms, rng: &mut Rng) -> Conjunction {
        let (regexes, var) = (&mut terms.regexes, |index| vec![Token::Var(Var::new(index))]);
        let mut constraints = vec![Basic::Member(var(2), regexes.range(ZERO - 1, ZERO + 1))];
        constraints.push(Basic::Code(var(2), Linear::from(Var::new(5)).plus(ZERO)));
        for index in 0..2 {
            let [first, digit] = [rng.u32(0..2), 0].map(|least| regexes.range(ZERO + least, ZERO + 1));
            let rest = regexes.repeat(digit, rng.u8(..2).into(), Some(2u8.into()));
            constraints.push(Basic::Member(var(index), regexes.concat(first, rest)));
            constraints.push(Basic::Numeral(var(index), Var::new(3 + index).into()));
        }
        let (mut right, mut value) = (var(1), Linear::from(Var::new(4)));
        if rng.bool() {
            right.extend(var(2));
            value = &value.times(&10.into()) + &Var::new(5).into();
        }
        constraints
            .push(Basic::Arithmetic(value.plus([0, 0, 1, -1][rng.usize(..4)]).equals(&Var::new(3).into())));
        let bounded = Linear::from(Var::new(rng.usize(..6)));
        constraints.push(Basic::Arithmetic(bounded.at_least(&Linear::constant(rng.i64(0..4)))));
        constraints.push(Basic::Differ(var(0), right));
        Conjunction {
            kinds: [[Kind::String; 3], [Kind::Integer; 3]].concat(),
            constraints,
            labels: Vec::new(),
        }
    }

    fn holds(terms: &mut Terms, conjunction: &Conjunction, words: [&[Char]; 3]) -> bool {
        let number = |var: Var| match var.index() {
            index @ 0..3 => Int::from(words[index].len()),
            5 => &Int::from(words[2][0]) - &ZERO.into(),
            index => value_of(words[index - 3]),
        };
        let spell =
            |string: &Concat| variables(string).flat_map(|var| words[var.index()]).copied().collect::<Word>();
        conjunction.constraints.iter().all(|basic| match basic {
            Basic::Member(string, language) => terms.regexes.matches(*language, &spell(string)).unwrap(),
            Basic::Arithmetic(constraint) => constraint.holds(number),
            Basic::Differ(left, right) => spell(left) != spell(right),
            _ => true,
        })
    }

    #[test]
    fn disequations_of_numerals_agree_with_brute_force() {
        let spell = |bits: u32| (0..bits.ilog2()).map(|place| ZERO + (bits >> place & 1)).collect();
        let numerals: Vec<Word> = (2..16).map(spell).collect();
        let mut answers_by_rule = [0, 0];
        for seed in 0..300 {
            let terms = &mut Terms::default();
            let conjunction = conjunction(terms, &mut Rng::with_seed(seed));
            let mut pairs =
                numerals.iter().flat_map(|first| numerals.iter().map(move |second| (first, second)));
            let expected = pairs.any(|(first, second)| {
                (ZERO - 1..=ZERO + 1).any(|letter| holds(terms, &conjunction, [first, second, &[letter]]))
            });
            let solve = || solve_leaf(terms, &conjunction, &mut Statistics::default()).unwrap();
            let (answer, counts) = counted(|| switched(Switches::current().without([REPAIR_WORD]), solve));
            match answer {
                Satisfiability::Sat(crate::Valuation { values, .. }) => {
                    assert!(
                        holds(terms, &conjunction, [0, 1, 2].map(|index| values[index].word())),
                        "seed {seed}"
                    );
                }
                answer => assert!(matches!(answer, Satisfiability::Unsat(..)) && !expected, "seed {seed}"),
            }
            answers_by_rule[usize::from(expected)] += usize::from(counts.of(DIFFER_NUMERALS) > 0);
        }
        assert!(answers_by_rule.iter().all(|&count| count > 10), "{answers_by_rule:?}");
    }
}
