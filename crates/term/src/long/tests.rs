//! Runs that are short enough to write out, against the operators on written words.

use fastrand::Rng;
use plait_automata::Re;

use super::*;
use crate::Terms;

fn short_word(random: &mut Rng) -> Vec<Char> {
    let alphabet = if random.u8(..8) == 0 { ['0', '1'] } else { ['a', 'b'] };
    (0..random.usize(..4)).map(|_| alphabet[random.usize(..2)].into()).collect()
}

/// With the word itself, which is written without the help of `Runs`.
fn random_runs(random: &mut Rng) -> (Runs, Vec<Char>) {
    let (mut runs, mut word) = (Runs::default(), Vec::new());
    for _ in 0..random.usize(..4) {
        let most = if random.bool() { 3 } else { 50 };
        let (base, count) = (short_word(random), random.usize(..most));
        runs.push(&base, count.into()).unwrap();
        word.extend(base.repeat(count));
    }
    (runs, word)
}

fn random_regex(random: &mut Rng, regexes: &mut Regexes, depth: u8) -> Re {
    if depth == 0 {
        return [regexes.word(&short_word(random)), Re::ANY_CHAR, Re::ALL]
            [random.usize(..5).saturating_sub(2)];
    }
    let shallow = random.u8(..depth);
    let [left, right] = [depth - 1, shallow].map(|depth| random_regex(random, regexes, depth));
    match random.u8(..8) {
        0 => regexes.union(left, right),
        1 => regexes.inter(left, right),
        2 => regexes.complement(left),
        3 => regexes.star(left),
        4 | 5 if regexes.largest_counter(right) == 0 => {
            let least = random.u8(..50);
            regexes.repeat(right, least.into(), random.bool().then(|| (least + random.u8(..9)).into()))
        }
        _ => regexes.concat(left, right),
    }
}

fn assert_agrees(terms: &mut Terms, op: Op, args: &[&(Operand, Value)]) {
    let (operands, values): (Vec<_>, Vec<_>) = args.iter().copied().cloned().unzip();
    let found = apply(op, &operands, &mut terms.regexes).unwrap();
    assert_eq!(found.value().unwrap(), &terms.apply(op, &values).unwrap(), "{op:?} on {operands:?}");
}

fn written(value: Value) -> (Operand, Value) {
    (Operand::Written(value.clone()), value)
}

#[test]
fn operators_agree_with_those_on_written_words() {
    let (mut random, mut terms) = (Rng::with_seed(1), Terms::default());
    for _ in 0..5000 {
        let (first, mut second) = (random_runs(&mut random), random_runs(&mut random));
        if random.bool() {
            // A factor, whose runs are cut at other places.
            let end = if random.bool() { first.1.len() } else { random.usize(..=first.1.len()) };
            let start = if random.bool() { 0 } else { random.usize(..=end) };
            let cut = random.usize(start..=end);
            second = (Runs::of(&first.1[start..cut]).unwrap(), first.1[start..end].to_vec());
            second.0.append(&first.0.slice(&cut.into(), &end.into()).unwrap()).unwrap();
        }
        let [s, t] = &[first, second].map(|(runs, word)| (Operand::Long(runs), word.into()));
        let [i, n] = &[(); 2].map(|()| written(IBig::from(random.i32(-3..60)).into()));
        for op in [Op::Len, Op::ToInt, Op::ToCode, Op::Apply(Function::REVERSE)] {
            assert_agrees(&mut terms, op, &[s]);
        }
        for op in [Op::Eq, Op::StrLt, Op::Concat, Op::PrefixOf, Op::SuffixOf, Op::Contains] {
            assert_agrees(&mut terms, op, &[s, t]);
            assert_agrees(&mut terms, op, &[t, s]);
        }
        assert_agrees(&mut terms, Op::Substr, &[s, i, n]);
        assert_agrees(&mut terms, Op::IndexOf, &[s, t, i]);
        assert_agrees(&mut terms, Op::Apply(Function::REPLACE), &[s, t, s]);
    }
}

#[test]
fn matching_and_witnesses_agree_with_written_words() {
    let (mut random, mut terms, mut witnesses) = (Rng::with_seed(2), Terms::default(), 0);
    for _ in 0..1500 {
        let re = random_regex(&mut random, &mut terms.regexes, 3);
        let (mut words, length) = (vec![random_runs(&mut random).0], UBig::from(random.u8(..)));
        let lengths = plait_budget::with_fuel(20_000, || terms.regexes.lengths(re)).unwrap();
        if lengths.is_some_and(|lengths| lengths.contains(&length)) {
            let word = terms.regexes.long_witness_of_length(re, &length).unwrap();
            assert!(*word.length() == length && terms.regexes.matches(re, &word.written().unwrap()).unwrap());
            words.extend([word.slice(&UBig::ONE, &length).unwrap(), word]);
            witnesses += 1;
        }
        for word in words {
            let value = word.written().unwrap().into();
            assert_agrees(&mut terms, Op::InRe, &[&(Operand::Long(word), value), &written(Value::Lang(re))]);
        }
    }
    assert!(witnesses > 300);
}
