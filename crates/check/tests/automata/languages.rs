use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;
use plait_check::Function::*;
use plait_check::languages::{Languages, State};
use plait_check::{Budget, Refusal, Terms};

use crate::naive::{
    Expression, Matcher, Regex, Word, all, any_letter, apply, letters, random, range, repeat,
};
use crate::naive::{term, word, words};
use crate::rounds;

struct Automaton {
    terms: Terms,
    languages: Languages,
}

impl Automaton {
    fn new(work: u64) -> Automaton {
        Automaton { terms: Terms::new(Budget::new(work)), languages: Languages::default() }
    }

    fn state(&mut self, regex: &Regex) -> State {
        let term = term(&mut self.terms, regex);
        self.languages.of(&mut self.terms, term).unwrap().unwrap()
    }

    fn witness(&mut self, regex: &Regex) -> Option<Word> {
        let state = self.state(regex);
        self.languages.witness(&mut self.terms.budget, state).unwrap()
    }

    fn accepts(&mut self, regex: &Regex, word: &[u32]) -> bool {
        let state = self.state(regex);
        self.languages.accepts(&mut self.terms.budget, state, word).unwrap()
    }

    fn meet(&mut self, a: &Regex, b: &Regex) -> bool {
        self.witness(&apply(ReInter, &[a, b])).is_some()
    }
}

fn containing(regex: &Regex) -> Regex {
    apply(ReConcat, &[&all(), &apply(ReConcat, &[regex, &all()])])
}

/// One automaton serves many cases, so that what it remembers of one can spoil the next.
fn for_random_cases(usual: u64, mut case: impl FnMut(&mut Rng, &mut Automaton)) {
    for seed in 0..rounds(usual) / 50 {
        let (mut rng, mut automaton) = (Rng::with_seed(seed), Automaton::new(u64::MAX));
        (0..50).for_each(|_| case(&mut rng, &mut automaton));
    }
}

#[test]
fn agrees_with_the_definitions() {
    let (words, mut empty, mut inhabited) = (words("abc", 4), 0, 0);
    for_random_cases(600, |rng, automaton| {
        let (depth, exact) = (rng.u32(1..5), rng.u8(..3) > 0);
        let regex = random(rng, depth, exact);
        let (witness, mut matcher) = (automaton.witness(&regex), Matcher::default());
        let expected: Vec<bool> = words.iter().map(|word| matcher.holds(&regex, word)).collect();
        let plain =
            |word: &Word| -> Word { word.iter().map(|&c| if c < 97 { 99 } else { c.min(99) }).collect() };
        let is_confirmed = witness.as_ref().is_none_or(|word| matcher.holds(&regex, &plain(word)));
        if matcher.gave_up {
            return;
        }
        assert!(is_confirmed || !exact, "{witness:?} in {regex:?}");
        assert!(witness.is_some() || !expected.contains(&true), "{regex:?} is not empty");
        *if witness.is_some() { &mut inhabited } else { &mut empty } += 1;
        let state = automaton.state(&regex);
        for (word, expected) in words.iter().zip(expected) {
            let found = automaton.languages.accepts(&mut automaton.terms.budget, state, word).unwrap();
            assert!(found == expected || found && !exact, "{word:?} in {regex:?}");
        }
    });
    assert!(empty > 30 && inhabited > 300, "{empty} {inhabited}");
}

/// The matcher cannot show that a word is missing from an unbounded quotient or image, but these laws can.
#[test]
fn quotients_images_and_sources_are_adjoint() {
    for_random_cases(2000, |rng, automaton| {
        let [a, b, c, p] = [3, 3, 2, 2].map(|depth| random(rng, depth, false));
        let meets = automaton.meet(&apply(ReConcat, &[&a, &c]), &b);
        assert_eq!(meets, automaton.meet(&apply(ReAfter, &[&a, &b]), &c), "{a:?} {b:?} {c:?}");
        assert_eq!(meets, automaton.meet(&apply(ReBefore, &[&b, &c]), &a), "{a:?} {b:?} {c:?}");
        for (image, source) in [(ReImage, ReSource), (ReImageAll, ReSourceAll)] {
            let forwards = automaton.meet(&apply(image, &[&a, &p, &c]), &b);
            assert_eq!(
                forwards,
                automaton.meet(&apply(source, &[&b, &p, &c]), &a),
                "{a:?} {b:?} {p:?} {c:?}"
            );
        }
    });
}

/// A search that trusts nothing but the edges, in an automaton that has never searched at this level.
fn reaches_a_final_state(regex: &Regex) -> bool {
    let mut automaton = Automaton::new(u64::MAX);
    let mut pending = vec![automaton.state(regex)];
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(state) = pending.pop() {
        if automaton.languages.is_final(state) {
            return true;
        }
        let edges = automaton.languages.edges(&mut automaton.terms.budget, state).unwrap();
        pending.extend(edges.iter().map(|edge| edge.target).filter(|&target| seen.insert(target)));
    }
    false
}

#[test]
fn intersections_that_share_states_and_have_long_windows() {
    let mut pool = Vec::new();
    for_random_cases(4000, |rng, automaton| {
        pool.push(random(rng, 3, false));
        let mut pick = || {
            let regex = &pool[pool.len() - 1 - rng.usize(..pool.len().min(8))];
            match rng.u8(..4) {
                0 => apply(ReComp, &[regex]),
                1 => apply(ReStar, &[regex]),
                2 => containing(regex),
                _ => regex.clone(),
            }
        };
        let mut regex = apply(ReInter, &[&pick(), &apply(ReInter, &[&pick(), &pick()])]);
        if rng.bool() {
            let least = rng.i64(0..50);
            regex = apply(ReInter, &[&regex, &repeat(&any_letter(), least, least + rng.i64(0..3))]);
        }
        let expected = reaches_a_final_state(&regex);
        if rng.bool() {
            assert_eq!(automaton.accepts(&apply(ReBefore, &[&all(), &regex]), &[]), expected, "{regex:?}");
        }
        let witness = automaton.witness(&regex);
        assert_eq!(witness.is_some(), expected, "{regex:?}");
        assert!(witness.is_none_or(|word| automaton.accepts(&regex, &word)), "{regex:?}");
    });
}

/// The search for a right quotient decides whole components, often after it has gone round them.
#[test]
fn right_quotients_of_languages_with_many_cycles() {
    let pieces = words("abc", 3);
    for_random_cases(200, |rng, automaton| {
        let mut piece = || Rc::new(Expression::Word(pieces[rng.usize(1..pieces.len())].clone()));
        let choices = (0..3).fold(piece(), |choices, _| apply(ReUnion, &[&piece(), &choices]));
        let whole = apply(ReConcat, &[&apply(ReStar, &[&choices]), &piece()]);
        let tail = apply(ReInter, &[&containing(&piece()), &apply(ReComp, &[&containing(&piece())])]);
        let quotient = apply(ReBefore, &[&whole, &tail]);
        for prefix in &pieces {
            let words = apply(ReConcat, &[&Rc::new(Expression::Word(prefix.clone())), &tail]);
            let expected = reaches_a_final_state(&apply(ReInter, &[&whole, &words]));
            assert_eq!(automaton.accepts(&quotient, prefix), expected, "{prefix:?} in {quotient:?}");
        }
    });
}

#[test]
fn a_planted_word_is_never_lost() {
    for_random_cases(400, |rng, automaton| {
        let planted: Word = (0..rng.usize(..6)).map(|_| rng.u32(97..100)).collect();
        let (mut regex, mut matcher) = (all(), Matcher::default());
        for _ in 0..4 {
            let part = random(rng, 3, true);
            let part = if matcher.holds(&part, &planted) { part } else { apply(ReComp, &[&part]) };
            regex = apply(ReInter, &[&part, &regex]);
        }
        assert!(matcher.gave_up || automaton.witness(&regex).is_some(), "{planted:?} in {regex:?}");
    });
}

#[test]
fn classes_reach_both_ends_of_the_alphabet() {
    const ENDS: [u32; 8] = [0, 1, 2, 3, 0xD800, 0x2FFFD, 0x2FFFE, 0x2FFFF];
    for_random_cases(500, |rng, automaton| {
        let mut regex = any_letter();
        for _ in 0..4 {
            let [first, last] = [(); 2].map(|()| vec![ENDS[rng.usize(..8)]]);
            regex = apply(
                [ReUnion, ReInter][rng.usize(..2)],
                &[&regex, &Rc::new(Expression::Range(first, last))],
            );
            regex = if rng.bool() { apply(ReComp, &[&regex]) } else { regex };
        }
        for letter in ENDS {
            assert_eq!(automaton.accepts(&regex, &[letter]), Matcher::default().holds(&regex, &[letter]));
        }
    });
}

#[test]
fn residues() {
    let mut automaton = Automaton::new(u64::MAX);
    for (modulus, wanted) in (-1..13).flat_map(|modulus| (-1..14).map(move |wanted| (modulus, wanted))) {
        let regex = Rc::new(Expression::Residue(modulus, wanted));
        for word in words("/0379:", 3) {
            assert_eq!(automaton.accepts(&regex, &word), Matcher::default().holds(&regex, &word));
        }
    }
}

#[test]
fn witnesses_are_printable() {
    let other = apply(ReInter, &[&any_letter(), &apply(ReComp, &[&word("\n")])]);
    assert_eq!(Automaton::new(1000).witness(&repeat(&other, 3, 9)), Some(letters("aaa")));
}

#[test]
fn large_bounds_cost_little() {
    let mut automaton = Automaton::new(5_000);
    let long = apply(ReComp, &[&repeat(&any_letter(), 0, 16_000)]);
    assert!(!automaton.meet(&long, &repeat(&range("a", "z"), 1, 9_000)));
    let pairs = apply(ReStar, &[&word("ab")]);
    assert!(!automaton.meet(&long, &apply(ReInter, &[&pairs, &containing(&word("aa"))])));
    assert!(automaton.meet(&repeat(&any_letter(), 3, i64::MAX), &pairs));
    automaton.terms.budget = Budget::new(2_000_000);
    assert_eq!(automaton.witness(&apply(ReInter, &[&long, &pairs])).unwrap().len(), 16_002);
}

#[test]
fn a_right_quotient_takes_linear_work() {
    let long = word(&format!("{}c", "ab".repeat(2_000)));
    let prefixes = apply(ReBefore, &[&long, &containing(&word("bc"))]);
    assert!(!Automaton::new(1_000_000).meet(&prefixes, &containing(&word("c"))));
}

#[test]
fn a_chain_of_sanitisers() {
    let mut automaton = Automaton::new(20_000_000);
    let (mut page, mut attack) = (all(), containing(&word("<script")));
    let steps: Vec<_> = (0..50)
        .map(|step| {
            let (pattern, substitute) =
                [("<", "&lt;"), ("\"", "&quot;"), ("..", ""), ("\r\n", "\n")][step % 4];
            (word(&format!("the line number {step} of a page. ").repeat(4)), word(pattern), word(substitute))
        })
        .collect();
    for (text, pattern, substitute) in &steps {
        page = apply(ReConcat, &[text, &apply(ReImageAll, &[&page, pattern, substitute])]);
    }
    assert!(!automaton.meet(&page, &attack));
    assert!(automaton.meet(&page, &containing(&word("&lt;script"))));
    for (text, pattern, substitute) in steps.iter().rev() {
        attack = apply(ReSourceAll, &[&apply(ReAfter, &[text, &attack]), pattern, substitute]);
    }
    assert_eq!(automaton.witness(&attack), None);
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let Automaton { mut terms, mut languages } = Automaton::new(u64::MAX);
    let [a, b] = ["a", "b"].map(|letter| term(&mut terms, &word(letter)));
    let mut language = a;
    for level in 0..30_000 {
        language = match level % 3 {
            0 => terms.apply(ReImageAll, &[language, b, a]),
            1 => terms.apply(ReInter, &[a, language]),
            _ => terms.apply(ReSource, &[language, b, b]),
        }
        .unwrap();
    }
    terms.budget = Budget::new(30_000_000);
    let witness = languages
        .of(&mut terms, language)
        .and_then(|state| languages.witness(&mut terms.budget, state.unwrap()));
    assert_eq!(witness, Ok(Some(letters("a"))));
}

#[test]
fn interruptions_leave_nothing_half_done() {
    thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });
    let mut interruptions = 0;
    for_random_cases(500, |rng, automaton| {
        let regex = apply(ReInter, &[&random(rng, 4, false), &containing(&random(rng, 3, false))]);
        automaton.terms.budget = Budget::default();
        let language = term(&mut automaton.terms, &regex);
        let witness = (0..).find_map(|patience| {
            CALLS.set(patience);
            automaton.terms.budget =
                Budget::default().watched(|_| CALLS.replace(CALLS.get().saturating_sub(1)) > 0);
            let Automaton { terms, languages } = automaton;
            let found = languages
                .of(terms, language)
                .and_then(|state| languages.witness(&mut terms.budget, state.unwrap()));
            interruptions += usize::from(matches!(found, Err(Refusal::Limit(_))));
            found.ok()
        });
        assert_eq!(witness.unwrap().is_some(), reaches_a_final_state(&regex), "{regex:?}");
    });
    assert!(interruptions > 100);
}

#[test]
fn the_rule_needs_one_subject_and_ground_languages() {
    let Automaton { mut terms, mut languages } = Automaton::new(u64::MAX);
    let [x, y] = crate::strings(&mut terms);
    let [a, b, any] = [word("a"), word("b"), range("a", "b")].map(|regex| term(&mut terms, &regex));
    let open = terms.apply(ToRe, &[y]).unwrap();
    let open = terms.apply(ReInter, &[a, open]).unwrap();
    let [xa, xb, xany, xopen, yb] =
        [(x, a), (x, b), (x, any), (x, open), (y, b)].map(|(s, r)| terms.apply(InRe, &[s, r]).unwrap());
    for clause in [&[!xa, !xb][..], &[!xa, xany], &[xa, xb, !xany], &[!xa, yb, !xb, xopen]] {
        assert_eq!(languages.check_empty(&mut terms, clause), Ok(()));
    }
    for clause in [&[][..], &[!xa], &[xa, xb], &[xa, !xany], &[!xa, !yb], &[!xopen], &[!xopen, !xa]] {
        assert!(matches!(languages.check_empty(&mut terms, clause), Err(Refusal::Invalid(_))), "{clause:?}");
    }
}
