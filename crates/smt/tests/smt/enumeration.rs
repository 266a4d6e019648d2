//! Many models of one check.

use std::collections::BTreeSet;

use fastrand::Rng;
use plait_smt::Answer;

use crate::small::{self, keep_least, text};

#[test]
fn every_model_comes_once_and_then_no_more() {
    for seed in 0..45 {
        let (mut rng, shortest) = (Rng::with_seed(seed), seed % 3 == 0);
        let mut solver = small::solver(shortest);
        let mut points = small::pose(&mut solver, &mut rng);
        if seed % 2 == 0 {
            let objective = small::integer(&mut rng);
            solver.execute(&format!("(minimize {})", objective.text));
            keep_least(&mut points, &*objective.at);
        }
        let (mut answer, mut found) = (solver.check(), Vec::new());
        while answer == Answer::Sat {
            found.push(small::point(&mut solver));
            answer = solver.next_model().unwrap();
        }
        assert!(!shortest || found.is_sorted_by_key(|point| point.x.len() + point.y.len()), "{seed}");
        found.sort();
        points.sort();
        assert_eq!((answer, found), (Answer::Unsat, points), "{seed}");
    }
}

/// The values of `x` in so many models, and the work that they took.
fn words(script: &str, count: usize) -> (Vec<String>, u64) {
    let mut solver = small::solver(false);
    assert_eq!(solver.execute(&format!("(declare-const x String) {script} (check-sat)")), "sat\n");
    let next = |_| {
        let word = text(&mut solver, "x");
        assert_eq!(solver.next_model().unwrap(), Answer::Sat);
        word
    };
    ((0..count).map(next).collect(), solver.statistics().work())
}

const MAIL: &str =
    r#"(assert (str.in_re x (re.from_ecma2020 '[a-z0-9]+(\.[a-z0-9]+)*@[a-z]+\.(com|org|co\.uk)')))"#;

#[test]
fn the_words_of_a_regex_are_cheap_and_spread_over_its_alternatives() {
    let (mails, work) = words(MAIL, 1000);
    assert_eq!(mails.iter().collect::<BTreeSet<_>>().len(), 1000);
    for ending in [".com", ".org", ".co.uk"] {
        assert!(mails.iter().filter(|mail| mail.ends_with(ending)).count() > 150, "{ending}");
    }
    assert!(mails.iter().map(String::len).collect::<BTreeSet<_>>().len() > 15);
    assert!(work < 2_000_000, "{work}");
}

#[test]
fn the_seed_alone_chooses_the_models() {
    assert_eq!(words(MAIL, 20), words(MAIL, 20));
    assert_ne!(words(MAIL, 20).0, words(&format!("(set-option :random-seed 1) {MAIL}"), 20).0);
}

#[test]
fn models_are_spread_over_disjuncts_that_guessing_cannot_meet() {
    let script = r#"(declare-const y String)
        (assert (or (= x "root") (str.prefixof "user" x) (and (= (str.++ x "=") (str.++ y "@" y "=")) (> (str.len y) 2))))"#;
    let (words, _) = words(script, 60);
    assert!(words.iter().any(|word| word == "root"));
    assert!(words.iter().filter(|word| word.starts_with("user")).count() > 10, "{words:?}");
    assert!(words.iter().filter(|word| word[word.len() / 2..].starts_with('@')).count() > 10, "{words:?}");
}
