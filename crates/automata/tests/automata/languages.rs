use fastrand::Rng;
use plait_automata::{CharSet, Re, Regexes, Word, minterms};

use crate::naive::{Expression, random_word, words};

fn for_random_languages(count: u64, check: impl Fn(&mut Regexes, &Expression, Re, &mut Rng)) {
    let mut pool = Regexes::default();
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let expression = Expression::random(&mut rng, 2 + seed as usize % 3);
        let re = expression.build(&mut pool);
        check(&mut pool, &expression, re, &mut rng);
    }
}

#[test]
fn every_form_of_a_language_has_the_same_words() {
    let words = words(4);
    for_random_languages(1500, |pool, expression, re, _| {
        let forms = [re, pool.minimal(re).unwrap(), pool.compact(re).unwrap()];
        let (nfa, reversed) = (pool.nfa(re).unwrap(), pool.reverse(re).unwrap());
        let alphabet = pool.alphabet(re).unwrap();
        for word in &words {
            let expected = expression.matches(word);
            for form in forms {
                assert_eq!(pool.matches(form, word), Ok(expected), "{expression:?} on {word:?}");
            }
            assert_eq!(nfa.accepts(word), Ok(expected), "{expression:?} on {word:?}");
            let mirrored: Word = word.iter().rev().copied().collect();
            assert_eq!(pool.matches(reversed, &mirrored), Ok(expected), "{expression:?} on {word:?}");
            assert!(!expected || word.iter().all(|&letter| alphabet.contains(letter)));
        }
    });
}

#[test]
fn the_search_agrees_with_canonical_forms() {
    for_random_languages(3000, |pool, expression, re, rng| {
        let other_expression = Expression::random(rng, 3);
        let other = other_expression.build(pool);
        let outside = pool.difference(re, other);
        match pool.witness(outside).unwrap() {
            Some(word) if word.len() > 100 => assert_eq!(pool.matches(outside, &word), Ok(true)),
            Some(word) => assert!(expression.matches(&word) && !other_expression.matches(&word)),
            None => assert_eq!(pool.minimal(outside), Ok(Re::NONE), "{expression:?} {other_expression:?}"),
        }
        let inside = pool.inter(re, other);
        let inside = pool.minimal(inside).unwrap();
        let again = pool.union(inside, outside);
        assert_eq!(pool.minimal(again), pool.minimal(re), "{expression:?} {other_expression:?}");
        assert_eq!(pool.equivalent(again, re), Ok(true));
    });
}

#[test]
fn lengths_are_exact() {
    let words = words(4);
    for_random_languages(1500, |pool, expression, re, rng| {
        let lo = rng.usize(..40);
        let looped = pool.repeat(re, lo.into(), rng.bool().then(|| (lo + rng.usize(..40)).into()));
        let small = pool.nfa(re).unwrap().state_count() < 6;
        for re in [re].into_iter().chain(small.then_some(looped)) {
            let (lengths, unrolled) = (pool.lengths(re).unwrap(), pool.nfa(re).unwrap().lengths().unwrap());
            for length in 0..250usize {
                let expected = unrolled.contains(&length.into());
                assert_eq!(lengths.contains(&length.into()), expected, "{expression:?} at {length}");
                assert!(!expected || lengths.hull().unwrap().contains(&length.into()));
            }
            for length in [rng.usize(..6), rng.usize(..100)] {
                let found = pool.witness_of_length(re, length).unwrap();
                assert_eq!(found.is_some(), lengths.contains(&length.into()), "{expression:?} at {length}");
                assert!(found.is_none_or(|word| word.len() == length && pool.matches(re, &word) == Ok(true)));
            }
        }
        for length in 0..=4 {
            let expected = words.iter().any(|word| word.len() == length && expression.matches(word));
            assert_eq!(pool.lengths(re).unwrap().contains(&length.into()), expected, "{expression:?}");
        }
    });
}

#[test]
fn splits_and_quotients_cut_words_apart() {
    let words = words(2);
    for_random_languages(400, |pool, expression, re, rng| {
        let parts = [random_word(rng, 2), random_word(rng, 2)];
        let either = parts.each_ref().map(|part| pool.word(part));
        let either = pool.union_all(&either);
        let (left, right) =
            (pool.left_quotient(re, either).unwrap(), pool.right_quotient(re, either).unwrap());
        let before_first = pool.right_quotient_word(re, &parts[0]).unwrap();
        let splits = pool.splits(re).unwrap();
        for word in &words {
            let follows = |part: &Word| expression.matches(&[&part[..], word].concat());
            let precedes = |part: &Word| expression.matches(&[&word[..], part].concat());
            assert_eq!(pool.matches(left, word), Ok(parts.iter().any(follows)));
            assert_eq!(pool.matches(right, word), Ok(parts.iter().any(precedes)));
            assert_eq!(pool.matches(before_first, word), Ok(precedes(&parts[0])));
            let fits =
                |&(a, b): &(Re, Re)| pool.matches(a, word).unwrap() && pool.matches(b, &parts[0]).unwrap();
            assert_eq!(splits.iter().any(fits), precedes(&parts[0]));
        }
    });
}

#[test]
fn minterms_tell_apart_exactly_what_the_sets_do() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut random_set = || CharSet::from_ranges((0..3).map(|_| (rng.u32(..12), rng.u32(..12))));
        let sets = [random_set(), random_set().complement(), random_set().intersect(&random_set())];
        let parts = minterms(&sets).unwrap();
        assert_eq!(parts.iter().map(CharSet::len).sum::<usize>(), CharSet::full().len());
        for (a, b) in (0..14).flat_map(|a| (0..14).map(move |b| (a, b))) {
            let together = parts.iter().any(|part| part.contains(a) && part.contains(b));
            assert_eq!(together, sets.iter().all(|set| set.contains(a) == set.contains(b)));
        }
    }
}

#[test]
fn a_word_is_factorised_exactly_if_it_is_in_the_concatenation() {
    for_random_languages(2000, |pool, _, re, rng| {
        let parts = [Expression::random(rng, 2).build(pool), re, Expression::random(rng, 2).build(pool)];
        let (whole, word) = (pool.concat_all(&parts), random_word(rng, 6));
        let factors = pool.factorize(&word, &parts).unwrap();
        assert_eq!(pool.matches(whole, &word), Ok(factors.is_some()));
        if let Some(factors) = factors {
            assert_eq!((factors.len(), factors.concat()), (3, word.clone()));
            assert!(parts.iter().zip(factors).all(|(&part, factor)| pool.matches(part, factor).unwrap()));
        }
    });
}
