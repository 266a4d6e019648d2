//! Random formulas that a random model satisfies must never be refuted.

use dashu_int::IBig;
use fastrand::Rng;
use plait_term::{Evaluator, Model, Op, Sort, Terms, words};

use crate::{decide, parse};

/// Templates by result; `S`, `I`, `B` and `R` stand for a string, an integer, a formula and a regex.
fn templates(sort: char, is_leaf: bool) -> &'static [&'static str] {
    match (sort, is_leaf) {
        ('S', true) => {
            &["x", "y", "x", "y", "w", "\"\"", "\"a\"", "\"1\"", "\"ab\"", "\"aab1a\"", "\"abab\""]
        }
        ('S', false) => &[
            "(str.++ S S)",
            "(str.++ S S S)",
            "(str.substr S I I)",
            "(str.at S I)",
            "(str.replace S S S)",
            "(str.replace_all S S S)",
            "(str.replace_re S R S)",
            "(str.replace_re_all S R S)",
            "(str.from_int I)",
            "(ite B S S)",
        ],
        ('I', true) => &["i", "j", "0", "1", "2", "(- 1)"],
        ('I', false) => {
            &["(str.len S)", "(str.indexof S S I)", "(str.to_int S)", "(str.to_code S)", "(- I I)"]
        }
        ('R', true) => {
            &["(str.to_re \"a\")", "(str.to_re \"ab\")", "(re.range \"0\" \"a\")", "re.allchar", "re.all"]
        }
        ('R', false) => &[
            "(re.++ R R)",
            "(re.++ R R R)",
            "(re.union R R)",
            "(re.* R)",
            "(re.comp R)",
            "((_ re.loop 2 3) R)",
            "(str.to_re S)",
        ],
        _ => &[
            "(= S S)",
            "(= S S)",
            "(str.contains S S)",
            "(str.prefixof S S)",
            "(str.suffixof S S)",
            "(str.< S S)",
            "(str.in_re S R)",
            "(= I I)",
        ],
    }
}

fn generate(rng: &mut Rng, sort: char, depth: u32) -> String {
    let options = templates(sort, depth == 0 || rng.u8(..3) == 0);
    let template = options[rng.usize(..options.len())];
    let fill = |symbol: char| match symbol {
        'S' | 'I' | 'B' | 'R' => generate(rng, symbol, depth.saturating_sub(1)),
        _ => symbol.to_string(),
    };
    template.chars().map(fill).collect()
}

/// The atom or its negation, whichever holds for the values that `seed` gives the variables.
fn plant(atom: &str, seed: u64) -> String {
    let mut terms = Terms::default();
    let formula = parse(&mut terms, atom);
    let mut model = Model::default();
    for variable in terms.variables(&formula).unwrap() {
        let Op::Var(symbol) = terms.op(variable) else { continue };
        let mut rng = Rng::with_seed(seed << 8 | u64::from(terms.declaration(symbol).name.as_bytes()[0]));
        if terms.sort(variable) == Sort::Int {
            model.set(variable, IBig::from(rng.i32(-1..5)));
        } else {
            let word: String = (0..rng.usize(..6)).map(|_| ['a', 'a', 'b', '1'][rng.usize(..4)]).collect();
            model.set(variable, words::from_str(&word));
        }
    }
    let holds = Evaluator::first_unsatisfied(&mut terms, &model, &formula).unwrap().is_none();
    if holds { atom.to_string() } else { format!("(not {atom})") }
}

#[test]
fn planted_formulas_are_solved() {
    const FORMULAS: u64 = 400;
    let solved = (0..FORMULAS).filter(|&seed| {
        let mut rng = Rng::with_seed(seed);
        let formula: String = (0..6).map(|_| plant(&generate(&mut rng, 'B', 3), seed)).collect();
        let answer = decide(&formula, ["", "eager=0"][seed as usize % 2], 200_000);
        assert_ne!(answer, Some(false), "{formula}");
        answer.is_some()
    });
    assert!(solved.count() as u64 > FORMULAS * 9 / 10);
}
