//! Random formulas with every operator, over so few values that enumeration gives the answer.

use fastrand::Rng;
use plait_term::{Evaluator, Model, Sort, Terms, Value, words};

use crate::{decide, parse};

const WORDS: [&str; 7] = ["", "a", "1", "aa", "a1", "1a", "11"];
const INTEGERS: [i32; 5] = [-1, 0, 1, 2, 3];
const DOMAINS: &str = r#"(<= (- 1) i 3)
    (str.in_re x ((_ re.loop 0 2) (re.union (str.to_re "a") (str.to_re "1"))))
    (str.in_re y ((_ re.loop 0 2) (re.union (str.to_re "a") (str.to_re "1"))))"#;

/// Templates by result; `S`, `I`, `B` and `R` stand for a string, an integer, a formula and a regex.
#[rustfmt::skip]
fn templates(sort: char, is_leaf: bool) -> &'static [&'static str] {
    match (sort, is_leaf) {
        ('S', true) => &["x", "y", "x", "y", "\"\"", "\"a\"", "\"1\"", "\"a1\"", "\"1aa\""],
        ('S', false) => &[
            "(str.++ S S)", "(str.++ S S S)", "(str.substr S I I)", "(str.at S I)", "(str.reverse S)", "(ite B S S)",
            "(str.replace S S S)", "(str.replace_all S S S)", "(str.replace_re S R S)", "(str.replace_re_all S R S)",
            "(str.replace_re_longest S R S)", "(str.replace_re_longest_all S R S)",
            "(str.from_int I)", "(str.from_int (+ I 10))", "(str.from_code (+ I 48))",
        ],
        ('I', true) => &["i", "i", "0", "1", "2", "(- 1)"],
        ('I', false) => &["(str.len S)", "(str.indexof S S I)", "(str.to_int S)", "(- (str.to_code S) 48)"],
        ('R', true) => &[
            "(str.to_re \"a\")", "(str.to_re x)", "(str.to_re y)", "(re.+ (re.range \"0\" \"a\"))", "re.allchar",
            "(re.* (str.to_re \"a\"))",
        ],
        ('R', false) => &[
            "(re.++ R R)", "(re.union R R)", "(re.inter R R)", "(re.comp R)", "(re.* R)", "((_ re.loop 2 3) R)",
            "(re.range S S)", "(ite B R R)",
        ],
        _ => &[
            "(= S S)", "(= S S)", "(str.contains S S)", "(str.prefixof S S)", "(str.suffixof S S)", "(str.< S S)",
            "(str.in_re S R)", "(str.in_re S R)", "(= I I)", "(= I I)",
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

fn has_model(formula: &str) -> bool {
    let mut terms = Terms::default();
    let assertions = parse(&mut terms, formula);
    let variables = terms.variables(&assertions).unwrap();
    let words = WORDS.map(|word| Value::from(words::from_str(word)));
    let integers = INTEGERS.map(|integer| Value::Int(integer.into()));
    (0..words.len().pow(2) * integers.len()).any(|mut number| {
        let mut model = Model::default();
        for &variable in &variables {
            let domain: &[Value] = if terms.sort(variable) == Sort::Int { &integers } else { &words };
            model.set(variable, domain[number % domain.len()].clone());
            number /= domain.len();
        }
        Evaluator::first_unsatisfied(&mut terms, &model, &assertions).unwrap().is_none()
    })
}

#[test]
fn answers_agree_with_enumeration() {
    const FORMULAS: u64 = 200;
    let mut decided = [0, 0];
    for seed in 0..FORMULAS {
        let mut rng = Rng::with_seed(seed);
        let mut literal = |_| match (generate(&mut rng, 'B', 2), rng.u8(..3)) {
            (atom, 0) => format!("(not {atom})"),
            (atom, _) => atom,
        };
        let formula = DOMAINS.to_owned() + &(0..2).map(&mut literal).collect::<String>();
        let answer = decide(&formula, if seed % 4 == 0 { "preset=paper" } else { "" }, 300_000);
        if let Some(answer) = answer {
            assert_eq!(answer, has_model(&formula), "{formula}");
            decided[usize::from(answer)] += 1;
        }
    }
    let [refuted, satisfied] = decided;
    assert!(refuted.min(satisfied) > FORMULAS / 4 && refuted + satisfied > FORMULAS * 8 / 10, "{decided:?}");
}
