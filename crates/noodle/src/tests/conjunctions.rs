//! Random conjunctions against brute force. A model must satisfy every constraint, and the constraints that a
//! refutation blames must have no short solution by themselves.

use fastrand::Rng;
use plait_arith::{Int, Linear, Var};
use plait_automata::{Char, Re, Regexes, Word};
use plait_budget::with_fuel;
use plait_engine::Statistics;
use plait_term::{Terms, words};
use plait_words::{Basic, Concat, Conjunction, Kind, Procedure, Satisfiability, Token};

use crate::Noodle;
use crate::settings::Settings;

const VARIABLES: usize = 3;
const LETTERS: [Char; 2] = ['0' as Char, '1' as Char];

fn string(rng: &mut Rng, variables: usize) -> Concat {
    let size = rng.usize(1..=5);
    let token = |_| match rng.u8(..5) {
        0 | 1 => Token::Letter(LETTERS[rng.usize(..2)]),
        _ => Token::Var(Var::new(rng.usize(..variables))),
    };
    (0..size).map(token).collect()
}

fn language(rng: &mut Rng, regexes: &mut Regexes, depth: u32) -> Re {
    if depth == 0 {
        let word: Word = (0..rng.usize(1..3)).map(|_| LETTERS[rng.usize(..2)]).collect();
        return regexes.word(&word);
    }
    let [first, second] = [depth - 1, rng.u32(..depth)].map(|depth| language(rng, regexes, depth));
    match rng.u8(..6) {
        0 => regexes.union(first, second),
        1 => regexes.concat(first, second),
        2 => regexes.complement(first),
        3 => regexes.plus(first),
        _ => regexes.star(first),
    }
}

fn sum(rng: &mut Rng) -> Linear {
    let terms: Vec<_> =
        (0..2).map(|_| (Var::new(rng.usize(..VARIABLES)), Int::from(rng.i32(-2..=2)))).collect();
    Linear::from_terms(terms).plus(rng.i32(-3..=3))
}

fn constraint(rng: &mut Rng, regexes: &mut Regexes) -> Basic {
    let [first, second] = [(); 2].map(|()| string(rng, VARIABLES));
    match rng.u8(..14) {
        0..=4 => Basic::Equal(first, second),
        5 => Basic::Differ(first, second),
        6 => Basic::Avoid { haystack: first, needle: second },
        7 => Basic::Member(first, language(rng, regexes, 2)),
        8..=10 => {
            Basic::Member(vec![Token::Var(Var::new(rng.usize(..VARIABLES)))], language(rng, regexes, 1))
        }
        11 => Basic::Arithmetic(sum(rng).at_most(&Linear::default())),
        12 => Basic::Arithmetic(sum(rng).equals(&Linear::default())),
        _ => Basic::Numeral(first, sum(rng)),
    }
}

fn holds(regexes: &mut Regexes, basic: &Basic, values: &[&[Char]]) -> bool {
    let spell = |string: &Concat| -> Word {
        let piece = |token: &Token| match *token {
            Token::Letter(letter) => vec![letter],
            Token::Var(var) => values[var.index()].to_vec(),
        };
        string.iter().flat_map(piece).collect()
    };
    let length = |var: Var| Int::from(values[var.index()].len());
    match basic {
        Basic::Equal(left, right) => spell(left) == spell(right),
        Basic::Differ(left, right) => spell(left) != spell(right),
        Basic::Avoid { haystack, needle } => words::find(&spell(haystack), &spell(needle)).is_none(),
        Basic::Member(string, language) => regexes.matches(*language, &spell(string)).unwrap(),
        Basic::Arithmetic(constraint) => constraint.holds(length),
        Basic::Numeral(string, value) => {
            let value = value.evaluate(length);
            !value.is_negative() && words::to_int(&spell(string)) == value.to_big()
        }
        _ => unreachable!("not generated"),
    }
}

fn has_short_solution(regexes: &mut Regexes, constraints: &[&Basic]) -> bool {
    let spell = |bits: u32| (0..bits.ilog2()).map(|place| LETTERS[(bits >> place & 1) as usize]).collect();
    let short: Vec<Word> = (1..16).map(spell).collect();
    (0..short.len().pow(VARIABLES as u32)).any(|index| {
        let values: Vec<&[Char]> = (0..VARIABLES as u32)
            .map(|place| &short[index / short.len().pow(place) % short.len()][..])
            .collect();
        constraints.iter().all(|basic| holds(regexes, basic, &values))
    })
}

/// Solves and checks a conjunction, and tells whether it was decided.
fn check(settings: Settings, terms: &mut Terms, conjunction: &Conjunction, fuel: u64) -> bool {
    let solve = || Noodle(settings).solve(terms, conjunction, &mut Statistics::default());
    match plait_rules::switched(settings.switches(), || with_fuel(fuel, solve)).unwrap() {
        Some(Satisfiability::Sat(found)) => {
            let values: Vec<&[Char]> = found.values.iter().map(|value| value.word()).collect();
            let satisfied =
                conjunction.constraints.iter().all(|basic| holds(&mut terms.regexes, basic, &values));
            assert!(satisfied, "{conjunction:?} fails under {values:?}");
            true
        }
        Some(Satisfiability::Unsat(_, core)) => {
            let blamed: Vec<&Basic> =
                core.iter().map(|&position| &conjunction.constraints[position]).collect();
            assert!(!has_short_solution(&mut terms.regexes, &blamed), "{conjunction:?} blames {core:?}");
            true
        }
        _ => false,
    }
}

/// One method for cyclic equations, so that the first does not hide the others.
fn one_method(rng: &mut Rng) -> Settings {
    let method = rng.u8(..3);
    let [unary, powers, cuts, counting] = [(); 4].map(|()| rng.bool());
    Settings {
        follows_paper: method == 2 && rng.bool(),
        nielsen: method == 0,
        graph: method == 1,
        stabilize: method == 2,
        unary,
        powers,
        cuts,
        counting,
    }
}

#[test]
fn models_and_cores_agree_with_brute_force() {
    const COUNT: usize = 2_000;
    let is_decided = |&seed: &usize| {
        let (mut rng, mut terms) = (Rng::with_seed(seed as u64), Terms::default());
        let constraints = (0..rng.usize(1..5)).map(|_| constraint(&mut rng, &mut terms.regexes)).collect();
        let conjunction =
            Conjunction { kinds: vec![Kind::String; VARIABLES], constraints, labels: Vec::new() };
        check(one_method(&mut rng), &mut terms, &conjunction, 30_000)
    };
    let decided = (0..COUNT).filter(is_decided).count();
    assert!(decided > COUNT * 9 / 10, "only {decided} were decided");
}

/// Each equation has new variables on one side, so the system is chain-free and needs no method for cycles.
#[test]
fn chain_free_systems_are_always_decided() {
    let engine = Settings {
        follows_paper: false,
        nielsen: false,
        graph: false,
        stabilize: false,
        unary: false,
        powers: false,
        cuts: true,
        counting: true,
    };
    for seed in 0..500 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::default());
        let mut constraints = vec![Basic::Arithmetic(sum(&mut rng).at_most(&Linear::default()))];
        for index in 0..VARIABLES {
            let variable = Token::Var(Var::new(index));
            constraints.push(Basic::Member(vec![variable], language(&mut rng, &mut terms.regexes, 2)));
            if index > 0 {
                let mut side = string(&mut rng, 1);
                side.retain(|token| token.as_letter().is_some());
                side.insert(rng.usize(..=side.len()), variable);
                constraints.push(Basic::Equal(string(&mut rng, index), side));
            }
        }
        let conjunction =
            Conjunction { kinds: vec![Kind::String; VARIABLES], constraints, labels: Vec::new() };
        assert!(check(engine, &mut terms, &conjunction, 2_000_000), "{conjunction:?}");
    }
}
