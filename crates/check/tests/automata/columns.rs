use std::rc::Rc;

use fastrand::Rng;
use plait_check::Function::*;
use plait_check::columns::counterexample;
use plait_check::languages::Languages;
use plait_check::{Budget, IBig, Refusal, Term, Terms};

use crate::naive::{
    Expression, Matcher, Regex, Word, any_letter, apply, letters, range, repeat, term, value,
};
use crate::naive::{word, words};
use crate::{rounds, strings};

/// What a clause denies.
#[derive(Debug)]
enum Demand {
    Member(usize, Regex),
    /// The sum of the values with these coefficients is at most the bound.
    Values(Vec<i64>, IBig),
    /// The first is longer than the second by at most so much.
    Lengths(usize, usize, i64),
}

impl Demand {
    fn is_met(&self, words: &[&Word]) -> bool {
        match self {
            Demand::Member(index, regex) => Matcher::default().holds(regex, words[*index]),
            Demand::Values(coefficients, bound) => sum(coefficients, words) <= *bound,
            Demand::Lengths(a, b, bound) => words[*a].len() as i64 - words[*b].len() as i64 <= *bound,
        }
    }

    fn literal(&self, terms: &mut Terms, numerals: &[Term]) -> Term {
        match self {
            Demand::Member(index, regex) => {
                let language = term(terms, regex);
                terms.apply(InRe, &[numerals[*index], language]).unwrap()
            }
            Demand::Values(coefficients, bound) => at_most(
                terms,
                ToInt,
                coefficients.iter().copied().zip(numerals.iter().copied()),
                bound.clone(),
            ),
            Demand::Lengths(a, b, bound) => {
                at_most(terms, Length, [(1, numerals[*a]), (-1, numerals[*b])], (*bound).into())
            }
        }
    }
}

fn sum(coefficients: &[i64], words: &[&Word]) -> IBig {
    coefficients.iter().zip(words).map(|(&a, word)| value(word).unwrap() * a).sum()
}

fn at_most(
    terms: &mut Terms,
    measure: plait_check::Function,
    parts: impl IntoIterator<Item = (i64, Term)>,
    bound: IBig,
) -> Term {
    let parts: Vec<_> =
        parts.into_iter().map(|(a, s)| (a.into(), terms.apply(measure, &[s]).unwrap())).collect();
    let side = terms.sum(&parts, -bound).unwrap();
    terms.apply(AtMostZero, &[side]).unwrap()
}

fn guard(terms: &mut Terms, numeral: Term) -> Term {
    at_most(terms, ToInt, [(1, numeral)], IBig::NEG_ONE)
}

/// Solves the demands within `work`, and checks the solution.
fn solve(count: usize, demands: &[Demand], work: u64) -> Option<Vec<Word>> {
    let mut terms = Terms::new(Budget::new(work));
    let numerals = &strings::<7>(&mut terms)[..count];
    let mut clause: Vec<Term> = demands.iter().map(|demand| !demand.literal(&mut terms, numerals)).collect();
    clause.extend(numerals.iter().map(|&numeral| guard(&mut terms, numeral)));
    let found = counterexample(&mut terms, &mut Languages::default(), &clause);
    let found = found.unwrap_or_else(|refusal| panic!("{refusal}: {demands:?}"))?;
    let words: Vec<&Word> = numerals.iter().map(|s| &found.iter().find(|(t, _)| s == t).unwrap().1).collect();
    assert!(words.iter().all(|word| value(word).is_some()), "{words:?}");
    let is_short = words.iter().all(|word| word.len() < 100);
    let mut checkable = demands.iter().filter(|demand| is_short || !matches!(demand, Demand::Member(..)));
    assert!(checkable.all(|demand| demand.is_met(&words)), "{words:?} for {demands:?}");
    Some(words.into_iter().cloned().collect())
}

fn digits(rng: &mut Rng, longest: usize) -> String {
    (0..rng.usize(1..=longest)).map(|_| if rng.u8(..5) == 0 { '0' } else { rng.digit(10) }).collect()
}

fn language(rng: &mut Rng, depth: u32) -> Regex {
    if depth == 0 {
        return match rng.u8(..8) {
            0 => range(&digits(rng, 1), "a"),
            1 => Rc::new(Expression::Residue(rng.i64(2..8), rng.i64(0..2))),
            2 => repeat(&any_letter(), rng.i64(0..4), rng.i64(1..5)),
            _ => word(&digits(rng, 2)),
        };
    }
    let (a, b) = (language(rng, depth - 1), language(rng, depth - 1));
    match rng.u8(..8) {
        0 | 1 => apply(ReConcat, &[&a, &b]),
        2..=4 => apply(ReUnion, &[&a, &b]),
        5 | 6 => apply(ReStar, &[&a]),
        _ => apply(ReComp, &[&a]),
    }
}

fn interval(coefficients: Vec<i64>, least: IBig, most: IBig) -> [Demand; 2] {
    [Demand::Values(coefficients.iter().map(|a| -a).collect(), -least), Demand::Values(coefficients, most)]
}

fn canonical() -> Regex {
    apply(ReUnion, &[&word("0"), &apply(ReConcat, &[&range("1", "9"), &apply(ReStar, &[&range("0", "9")])])])
}

#[test]
fn agrees_with_enumeration() {
    let (short, mut refuted) = (&words("0123456789", 2)[1..], 0);
    for seed in 0..rounds(600) {
        let rng = &mut Rng::with_seed(seed);
        let mut demands = Vec::new();
        let candidates = [0, 1].map(|index| {
            let (regex, mut matcher) = (language(rng, 2), Matcher::default());
            demands.push(Demand::Member(index, regex.clone()));
            short.iter().filter(|word| matcher.holds(&regex, word)).collect::<Vec<_>>()
        });
        for _ in 0..rng.u8(1..3) {
            let (coefficients, bound) = (vec![rng.i64(-10..=10), rng.i64(-10..=10)], rng.i64(-120..120));
            match rng.u8(..4) {
                0 => demands.push(Demand::Lengths(rng.usize(..2), rng.usize(..2), rng.i64(-2..2))),
                1 => demands.extend(interval(coefficients, bound.into(), (bound + rng.i64(0..3)).into())),
                _ => demands.push(Demand::Values(coefficients, bound.into())),
            }
        }
        if solve(2, &demands, u64::MAX).is_none() {
            refuted += 1;
            for pair in candidates[0].iter().flat_map(|&a| candidates[1].iter().map(move |&b| [a, b])) {
                assert!(!demands[2..].iter().all(|demand| demand.is_met(&pair)), "{pair:?} for {demands:?}");
            }
        }
    }
    assert!((rounds(150)..rounds(450)).contains(&refuted), "{refuted}");
}

#[test]
fn planted_solutions_are_never_lost() {
    for seed in 0..rounds(600) {
        let rng = &mut Rng::with_seed(seed);
        let (count, longest) = [(4, 2), (3, 4), (2, 6), (2, 25), (1, 25)][rng.usize(..5)];
        let (mut planted, mut demands) = (Vec::new(), Vec::new());
        for index in 0..count {
            let pieces = [digits(rng, longest), digits(rng, 2)];
            let text: String = (0..rng.usize(1..3)).map(|_| &pieces[rng.usize(..2)][..]).collect();
            let regex = apply(ReStar, &[&apply(ReUnion, &[&word(&pieces[0]), &word(&pieces[1])])]);
            let other = match rng.u8(..3) {
                0 => language(rng, 1),
                1 => repeat(&any_letter(), 0, text.len() as i64 - rng.i64(0..2)),
                _ => repeat(&any_letter(), text.len() as i64, text.len() as i64),
            };
            let holds = Matcher::default().holds(&other, &letters(&text));
            demands.extend((index > 0 || longest < 25).then_some(Demand::Member(index, regex)));
            demands.extend(
                rng.bool()
                    .then(|| Demand::Member(index, if holds { other } else { apply(ReComp, &[&other]) })),
            );
            planted.push(letters(&text));
        }
        let planted: Vec<&Word> = planted.iter().collect();
        for _ in 0..rng.u8(1..4) {
            let coefficients: Vec<i64> = (0..count).map(|_| rng.i64(-10..=10)).collect();
            let (exact, a, b) = (sum(&coefficients, &planted), rng.usize(..count), rng.usize(..count));
            match rng.u8(..5) {
                0 => demands.push(Demand::Lengths(a, b, planted[a].len() as i64 - planted[b].len() as i64)),
                1 => demands.push(Demand::Values(coefficients, exact)),
                2 => demands.extend(interval(coefficients, &exact - rng.u8(..30), &exact + rng.u8(..30))),
                _ => demands.extend(interval(coefficients, exact.clone(), exact)),
            }
        }
        assert!(solve(count, &demands, 100_000_000).is_some(), "{planted:?} for {demands:?}");
    }
}

/// A least length that a union hides is part of the automaton, where no cycle is skipped.
#[test]
fn skipping_cycles_changes_no_answer() {
    let mut solved = 0;
    for seed in 0..rounds(300) {
        let rng = &mut Rng::with_seed(seed);
        let mut demands: Vec<_> =
            (0..2).map(|index| Demand::Member(index, apply(ReStar, &[&language(rng, 1)]))).collect();
        let (coefficients, bound) = (vec![rng.i64(1..=5), rng.i64(-5..=1)], rng.i64(-120..120));
        demands.extend(
            interval(coefficients, bound.into(), (bound + rng.i64(0..2)).into())
                .into_iter()
                .filter(|_| rng.bool()),
        );
        demands.extend(rng.bool().then(|| Demand::Lengths(rng.usize(..2), rng.usize(..2), rng.i64(-3..3))));
        let (index, long) = (rng.usize(..2), apply(ReComp, &[&repeat(&any_letter(), 0, rng.i64(5..30))]));
        demands.push(Demand::Member(index, apply(ReUnion, &[&long, &word("a")])));
        let expected = solve(2, &demands, u64::MAX).is_some();
        *demands.last_mut().unwrap() = Demand::Member(index, long);
        assert_eq!(solve(2, &demands, u64::MAX).is_some(), expected, "{demands:?}");
        solved += u64::from(expected);
    }
    assert!((rounds(50)..rounds(250)).contains(&solved), "{solved}");
}

#[test]
fn long_bounds_on_lengths() {
    let member = |index, regex: &Regex| Demand::Member(index, regex.clone());
    let (ones, twos) = (apply(ReStar, &[&word("1")]), apply(ReStar, &[&word("22")]));
    let demands = |least, most| {
        let window = repeat(&any_letter(), least, most);
        let mut demands = vec![member(0, &ones), member(1, &twos), member(0, &window), member(1, &window)];
        demands.extend(interval(vec![2, -1], IBig::ZERO, IBig::ZERO));
        demands
    };
    assert_eq!(solve(2, &demands(0, 3000), 2_000).unwrap(), [letters("11"), letters("22")]);
    assert_eq!(
        solve(2, &demands(2999, 3000), 300_000).unwrap(),
        ["1", "2"].map(|digit| letters(&digit.repeat(3000)))
    );
    assert_eq!(solve(2, &demands(2999, 2999), 300_000), None);
    let mut unbounded = demands(0, 0).split_off(4);
    unbounded.extend([
        member(0, &ones),
        member(1, &twos),
        member(1, &apply(ReComp, &[&repeat(&any_letter(), 0, 3000)])),
    ]);
    assert!(solve(2, &unbounded, 3_000).is_some_and(|words| words[1].len() > 3000));
}

#[test]
fn seven_numerals_take_little_work() {
    let block = |a, b, c| {
        let middle = apply(ReConcat, &[&word(b), &apply(ReStar, &[&word(b)])]);
        apply(ReStar, &[&apply(ReConcat, &[&word(a), &apply(ReConcat, &[&middle, &word(c)])])])
    };
    let languages =
        [block("776", "85", "18"), block("3", "41", "96"), block("52", "7", "04"), block("9", "60", "2")];
    let mut demands: Vec<Demand> = languages
        .into_iter()
        .chain([(); 3].map(|()| canonical()))
        .enumerate()
        .map(|(i, r)| Demand::Member(i, r))
        .collect();
    demands.extend(interval(vec![3, -7, 0, 0, 1, 0, 0], 5.into(), 5.into()));
    demands.extend(interval(vec![0, 2, -9, 4, 0, -1, 0], 8.into(), 8.into()));
    demands.push(Demand::Values(vec![-1, 0, 5, -10, 0, 0, 1], 3.into()));
    assert!(solve(7, &demands, 10_000_000).is_some());
}

#[test]
fn the_shape_of_the_clause() {
    let (mut terms, mut languages) = (Terms::new(Budget::default()), Languages::default());
    let terms = &mut terms;
    let [x, y, z] = strings(terms);
    let [twelve, letter] = ["12", "a"].map(|text| terms.word(&letters(text)).unwrap());
    let [xy, xz] = [[x, y], [x, twelve]].map(|parts| terms.apply(Concat, &parts).unwrap());
    let [gx, gy, gxy, gxz] = [x, y, xy, xz].map(|numeral| guard(terms, numeral));
    let [digit, open] = [term(terms, &range("0", "9")), terms.apply(ToRe, &[z]).unwrap()];
    let [x_digit, xy_digit, xz_digit, twelve_digit, letter_digit, x_open] =
        [(x, digit), (xy, digit), (xz, digit), (twelve, digit), (letter, digit), (x, open)]
            .map(|(subject, language)| terms.apply(InRe, &[subject, language]).unwrap());
    let small = at_most(terms, ToInt, [(1, x)], 9.into());
    let [x_short, y_short, xy_short, sum_short] =
        [[(1, x), (-1, y)], [(1, y), (-1, x)], [(1, xy), (-1, xz)], [(1, x), (1, y)]]
            .map(|parts| at_most(terms, Length, parts, IBig::ZERO));
    let mut accepts =
        |clause: &[Term]| counterexample(terms, &mut languages, clause).map(|found| found.is_none());

    for clause in [
        &[gx, !x_digit, small][..],
        &[gx, gy, !x_digit, y_short, x_short, Term::FALSE],
        &[gxy, gxz, !xy_digit, xy_short],
        &[!twelve_digit],
        &[Term::TRUE],
    ] {
        assert_eq!(accepts(clause), Ok(true), "{clause:?}");
    }
    for clause in [&[][..], &[gx], &[gx, x_digit, !small], &[gxy, gxz, !xz_digit, xy_short], &[twelve_digit]]
    {
        assert_eq!(accepts(clause), Ok(false), "{clause:?}");
    }
    for clause in [
        &[!x_digit, small][..],
        &[!gx, !x_digit, small],
        &[gx, x_short],
        &[gx, gy, !sum_short],
        &[gx, !x_open],
        &[letter_digit],
    ] {
        assert!(matches!(accepts(clause), Err(Refusal::Invalid(_))), "{clause:?}");
    }
}
