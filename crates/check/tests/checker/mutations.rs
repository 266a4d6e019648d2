//! Damaged input never makes the checker panic, and proves no satisfiable script.

use plait_check::{Budget, Schemas, check};

use crate::examples::{EXAMPLES, Example};
use crate::random::{Random, scale};

const EXTRA: &str = r#"( ) () " | ; \ é "\u{ "" 0 1 2 3 -1 @0 @1 @2 @9 1.5 #x :named _ ! as let forall par true false
    not and or = distinct ite * div char re.loop re.^ divisible @opaque Other Bool @power @count push pop reset
    reset-assertions define-fun define-funs-rec define-sort declare-datatype declare-datatypes assume rup cong
    farkas empty columns schema 99999999999999999999999"#;

fn tokens(text: &str) -> Vec<String> {
    text.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(String::from).collect()
}

/// The token at `start`, or the whole list that it opens.
fn expression(tokens: &[String], start: usize) -> std::ops::Range<usize> {
    let mut depth = 0;
    let length = tokens[start..].iter().position(|token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth <= 0
    });
    start..length.map_or(tokens.len(), |length| start + length + 1)
}

fn mutate(random: &mut Random, text: &str, pool: &[String]) -> String {
    let mut tokens = tokens(text);
    for _ in 0..random.rng.usize(1..4) {
        let [at, from] = [(); 2].map(|()| random.rng.usize(..tokens.len()));
        let (place, copy) = (expression(&tokens, at), tokens[expression(&tokens, from)].to_vec());
        let new = match random.rng.usize(..6) {
            0 => Vec::new(),
            1 => copy,
            2 => [&tokens[place.clone()], &copy].concat(),
            3 => [&["(".into(), random.pick(pool)], &tokens[place.clone()], &[")".into()]].concat(),
            _ => vec![random.pick(pool)],
        };
        tokens.splice(place, new);
        tokens.push(String::new());
    }
    tokens.join(" ")
}

fn pool() -> Vec<String> {
    let examples = EXAMPLES.iter().flat_map(|example| [example.script, example.certificate]);
    examples.chain([EXTRA; 4]).chain(Schemas::names()).flat_map(tokens).collect()
}

fn is_valid(script: &str, certificate: &str, number: usize) -> bool {
    check(script, certificate, Budget::new(100_000)).is_ok_and(|checks| checks.contains(&number))
}

#[test]
fn no_mutant_proves_a_satisfiable_script() {
    let (mut random, pool) = (Random::new(6), pool());
    for Example { script, certificate, neighbours } in EXAMPLES {
        let last = script.matches("(check-sat").count() - 1;
        for (old, new) in neighbours {
            // The second certificate assumes what the neighbour asserts, so it fails at a later step.
            let script = script.replace(old, new);
            for certificate in [certificate, &certificate.replace(old, new)] {
                assert!(!is_valid(&script, certificate, last), "{script}");
                for _ in 0..400 * scale() {
                    let mutant = mutate(&mut random, certificate, &pool);
                    assert!(!is_valid(&script, &mutant, last), "{script}\n{mutant}");
                }
            }
        }
    }
}

#[test]
fn damaged_scripts_are_read_or_refused() {
    let (mut random, pool, mut valid) = (Random::new(7), pool(), 0);
    let preamble = include_str!("../../../../fuzz/seeds/check_script/commands.smt2");
    for _ in 0..10_000 * scale() {
        let Example { script, certificate, .. } = &EXAMPLES[random.rng.usize(..2)];
        let script = match random.rng.bool() {
            true => mutate(&mut random, script, &pool),
            false => format!("{} (reset) {script}", mutate(&mut random, preamble, &pool)),
        };
        valid += usize::from(is_valid(&script, certificate, 0));
    }
    assert!((500 * scale()..9000 * scale()).contains(&valid), "{valid}");
}

#[test]
fn no_truncated_certificate_is_valid() {
    for Example { script, certificate, .. } in EXAMPLES {
        for end in 0..certificate.len() {
            assert!(check(script, &certificate[..end], Budget::default()).is_err());
        }
    }
}
