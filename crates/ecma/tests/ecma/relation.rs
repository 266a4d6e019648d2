//! Compiled transducers against a direct search through their clauses.

use std::collections::BTreeSet;

use fastrand::Rng;
use plait_automata::{CharSet, Regexes, Word};
use plait_ecma::relation::{Clause, Head, Runs, as_function, compile};

const STATES: usize = 3;

/// All words over the letters 0 and 1 up to a length.
fn words(longest: u32) -> Vec<Word> {
    let of_length =
        |length| (0..1u32 << length).map(move |bits| (0..length).map(|at| bits >> at & 1).collect());
    (0..=longest).flat_map(of_length).collect()
}

fn head(rng: &mut Rng, consumed: bool) -> Head {
    let letters = [(0, 0), (1, 1), (0, 1), (0, 1)].map(|(low, high)| CharSet::range(low, high));
    Head { letters: rng.choice(letters).unwrap(), may_end: !consumed && rng.usize(..4) > 0, consumed }
}

fn clauses(rng: &mut Rng) -> Vec<Clause> {
    let moves = (0..rng.usize(1..4)).map(|_| {
        let (reads, writes) = (rng.usize(..4) > 0, rng.usize(..3) > 0);
        let shift = (reads && writes && rng.bool()).then(|| rng.i32(-1..=1));
        Clause {
            input: head(rng, reads),
            output: head(rng, writes),
            shift,
            unless: Vec::new(),
            target: Some(rng.usize(..STATES)),
        }
    });
    let mut clauses: Vec<Clause> = moves.collect();
    let end = Head { letters: CharSet::empty(), may_end: true, consumed: false };
    if rng.usize(..3) > 0 {
        clauses.push(Clause {
            input: end.clone(),
            output: end,
            shift: None,
            unless: Vec::new(),
            target: None,
        });
    }
    clauses
}

/// What remains of a track after a clause, if it applies.
fn after<'w>(head: &Head, track: &'w [u32]) -> Option<&'w [u32]> {
    let fits = track.first().map_or(head.may_end, |&letter| head.letters.contains(letter));
    fits.then(|| &track[usize::from(head.consumed)..])
}

fn relates(states: &[Vec<Clause>], input: &[u32], output: &[u32]) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![(0, input, output)]);
    while let Some((state, input, output)) = pending.pop() {
        for clause in &states[state] {
            let Some((x, y)) = after(&clause.input, input).zip(after(&clause.output, output)) else {
                continue;
            };
            if clause.shift.is_none_or(|shift| input[0] as i32 + shift == output[0] as i32) {
                let Some(target) = clause.target else { return true };
                pending.extend(Some((target, x, y)).filter(|&next| seen.insert(next)));
            }
        }
    }
    false
}

#[test]
fn transducers_functions_and_runs_relate_what_the_clauses_do() {
    let mut rng = Rng::with_seed(6);
    let (mut functions, mut related) = (0, 0);
    for case in 0..300 {
        let states: Vec<_> = (0..STATES).map(|_| clauses(&mut rng)).collect();
        let transducer = compile(&states).unwrap();
        let (function, runs) = (as_function(&transducer).unwrap(), Runs::of(&transducer).unwrap());
        functions += usize::from(function.is_some());
        let mut regexes = Regexes::default();
        let valid = regexes.from_nfa(runs.input.domain.clone()).unwrap();
        for input in words(3) {
            let subject = regexes.word(&input);
            let outputs = transducer.post_image(subject, &mut regexes).unwrap();
            let reading = runs.input.total.pre_image(subject, &mut regexes).unwrap();
            let written = runs.output.total.post_image(regexes.inter(valid, reading), &mut regexes).unwrap();
            assert_eq!(regexes.equivalent(outputs, written), Ok(true), "case {case}");
            for output in words(4) {
                let expected = relates(&states, &input, &output);
                related += usize::from(expected);
                assert_eq!(regexes.matches(outputs, &output), Ok(expected), "case {case}");
                if let Some(function) = &function {
                    let result = function.total.apply(&input).unwrap().unwrap();
                    assert_eq!(
                        function.domain.accepts(&input).unwrap() && result == output,
                        expected,
                        "case {case}"
                    );
                }
            }
        }
    }
    assert!((50..250).contains(&functions) && related > 3000, "{functions} functions, {related} pairs");
}
