//! Languages and images against the matcher.

use fastrand::Rng;
use plait_automata::{Re, Regexes};
use plait_ecma::{Occurrences, Piece, Substitution, ignoring_case};

use crate::{generate, parse, word};

fn language(source: &str, regexes: &mut Regexes) -> Re {
    parse(source, "s").unwrap().language(regexes).unwrap()
}

#[test]
fn languages_hold_exactly_the_matched_subjects() {
    let mut rng = Rng::with_seed(3);
    let mut members = 0;
    for _ in 0..2000 {
        let padding = ["", ".*"].map(|_| if rng.bool() { "[^]*" } else { "" });
        let source = format!("{}(?:{}){}", padding[0], generate::pattern(&mut rng, 2), padding[1]);
        let flags = generate::flags(&mut rng);
        let pattern = parse(&source, &flags).unwrap();
        let mut regexes = Regexes::default();
        let language = pattern.language(&mut regexes).unwrap();
        for _ in 0..15 {
            let subject = generate::subject(&mut rng);
            let expected = pattern.match_whole(&word(&subject)).unwrap().is_some();
            assert_eq!(
                regexes.matches(language, &word(&subject)),
                Ok(expected),
                "/{source}/{flags} on {subject:?}"
            );
            members += usize::from(expected);
        }
    }
    assert!(members > 5000);
}

#[test]
fn images_agree_with_the_function() {
    let mut rng = Rng::with_seed(4);
    let mut checked = 0;
    for _ in 0..800 {
        let (source, flags) = (generate::pattern(&mut rng, 2), generate::flags(&mut rng));
        let pattern = parse(&source, &flags).unwrap();
        let template = generate::template(&mut rng, &pattern);
        let mode = rng.usize(..4);
        let case = format!("/{source}/{flags} with {template:?} in mode {mode}");
        let function = match (mode, rng.choice(pattern.groups())) {
            (0, Some(&group)) => Substitution::extraction(pattern.clone(), group, word("b")),
            (1, _) => Substitution::new(pattern.clone(), template, Occurrences::First),
            _ => Substitution::new(pattern.clone(), template, Occurrences::All),
        };
        let mut regexes = Regexes::default();
        let results = match rng.usize(..4) {
            0 => regexes.word(&function.apply(&word(&generate::subject(&mut rng))).unwrap()),
            kind => language([".*ab.*", "(..)*", "[^b]*b.?"][kind - 1], &mut regexes),
        };
        let Some(subjects) =
            plait_budget::with_fuel(300_000, || function.pre_image(results, &mut regexes)).unwrap()
        else {
            continue;
        };
        let reachable = function.post_image(language(".?(a|.b)*", &mut regexes), &mut regexes).unwrap();
        for _ in 0..15 {
            let subject = word(&generate::subject(&mut rng));
            let result = function.apply(&subject).unwrap();
            assert_eq!(
                regexes.matches(subjects, &subject),
                regexes.matches(results, &result),
                "{case} on {subject:?}"
            );
            if parse(".?(a|.b)*", "s").unwrap().match_whole(&subject).unwrap().is_some() {
                assert_eq!(regexes.matches(reachable, &result), Ok(true), "{case} on {subject:?}");
            }
        }
        checked += 1;
    }
    assert!(checked > 750, "{checked}");
}

#[test]
fn a_template_in_order_has_an_exact_post_image() {
    let capture = |group| Piece::Capture { group, otherwise: Vec::new() };
    let template = vec![capture(1), Piece::Text(word("-")), capture(2)];
    let function = Substitution::new(parse("(a+?)(a*)b", "").unwrap(), template, Occurrences::All);
    let mut regexes = Regexes::default();
    let results = function.post_image(language("(aa+bc)*", &mut regexes), &mut regexes).unwrap();
    let expected = language("(a-a+c)*", &mut regexes);
    assert_eq!(regexes.equivalent(results, expected), Ok(true));
}

#[test]
fn case_closure_applies_to_the_finished_language() {
    let mut regexes = Regexes::default();
    for (source, expected) in
        [("ab{2,}|[x-z]", "[aA][bB]{2,}|[x-zX-Z]"), ("(?!a)[aAb]", "[aAbB]"), ("[^a]", ".")]
    {
        let original = language(source, &mut regexes);
        let closed = ignoring_case(&regexes.nfa(original).unwrap()).unwrap();
        let closed = regexes.from_nfa(closed).unwrap();
        let expected = language(expected, &mut regexes);
        assert_eq!(regexes.equivalent(closed, expected), Ok(true), "{source}");
    }
}

#[test]
fn groups_in_look_arounds_have_exact_pre_images() {
    let mut rng = Rng::with_seed(5);
    let mut checked = 0;
    for _ in 0..120 {
        let [before, inner, after] = [0, 1, 1].map(|depth| generate::pattern(&mut rng, depth));
        let look = ["(?=", "(?<="][rng.usize(..2)];
        let source =
            format!("(?:(?:{before}){look}({inner})(?:{after})).?){}", ["", "+", "*?b"][rng.usize(..3)]);
        let pattern = parse(&source, "").unwrap();
        let mut template = generate::template(&mut rng, &pattern);
        template.truncate(1);
        template.push(Piece::Capture { group: *rng.choice(pattern.groups()).unwrap(), otherwise: word("b") });
        let case = format!("/{source}/ with {template:?}");
        let function =
            Substitution::new(pattern, template, [Occurrences::First, Occurrences::All][rng.usize(..2)]);
        let mut regexes = Regexes::default();
        let results = language([".*ab.*", "(..)*", "[^b]*b.?"][rng.usize(..3)], &mut regexes);
        let Some(subjects) =
            plait_budget::with_fuel(300_000, || function.pre_image(results, &mut regexes)).unwrap()
        else {
            continue;
        };
        for _ in 0..30 {
            let subject = word(&generate::subject(&mut rng));
            let expected = regexes.matches(results, &function.apply(&subject).unwrap());
            assert_eq!(regexes.matches(subjects, &subject), expected, "{case} on {subject:?}");
        }
        checked += 1;
    }
    assert!(checked > 80, "{checked}");
}
