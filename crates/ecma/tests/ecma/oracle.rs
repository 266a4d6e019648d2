//! The matcher against `regress`, an independent ECMAScript engine.

use fastrand::Rng;
use plait_ecma::{Occurrences, Piece, Substitution};

use crate::{generate, parse, word};

/// Through the Pike VM, since the default backend of `regress` 0.12 never returns on some nested empty loops.
fn matches(regex: &regress::Regex, subject: &str) -> impl Iterator<Item = regress::Match> {
    regress::backends::find::<regress::backends::PikeVMExecutor>(regex, subject, 0)
}

#[test]
fn matches_and_groups_agree_with_regress() {
    let mut rng = Rng::with_seed(1);
    let mut matched = 0;
    for _ in 0..3000 {
        let (source, flags) = (generate::pattern(&mut rng, 2), generate::flags(&mut rng));
        let ours = parse(&source, &flags).unwrap();
        let theirs = regress::Regex::with_flags(&source, flags.as_str()).unwrap();
        for _ in 0..4 {
            let subject = generate::subject(&mut rng);
            let found = ours.find(&word(&subject), 0).unwrap().map(|found| {
                let groups = ours.groups().iter().map(|&group| found.group(group)).collect::<Vec<_>>();
                (found.span, groups)
            });
            let expected = matches(&theirs, &subject).next().map(|found| (found.range, found.captures));
            assert_eq!(found, expected, "/{source}/{flags} on {subject:?}");
            matched += usize::from(found.is_some());
        }
    }
    assert!(matched > 4000);
}

#[test]
fn replacements_agree_with_regress() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..3000 {
        let source = format!("({})", generate::pattern(&mut rng, 2));
        let subject = generate::subject(&mut rng);
        let template = vec![
            Piece::Text(word("<")),
            Piece::Capture { group: 1, otherwise: word("") },
            Piece::Text(word(">")),
        ];
        let ours = Substitution::new(parse(&source, "").unwrap(), template, Occurrences::All);
        let mut expected = subject.clone();
        for found in
            matches(&regress::Regex::new(&source).unwrap(), &subject).collect::<Vec<_>>().iter().rev()
        {
            expected.insert(found.end(), '>');
            expected.insert(found.start(), '<');
        }
        assert_eq!(ours.apply(&word(&subject)).unwrap(), word(&expected), "/{source}/ on {subject:?}");
    }
}

#[test]
fn ambiguous_loops_take_polynomial_work() {
    let subject = word(&"a".repeat(200));
    for source in ["(a*)*b", "(a|a)+b", "(?:a?){30}a{30}b"] {
        let pattern = parse(source, "").unwrap();
        assert_eq!(
            plait_budget::with_fuel(2_000_000, || pattern.find(&subject, 0)),
            Ok(Some(None)),
            "{source}"
        );
    }
}

#[test]
fn a_long_subject_needs_no_stack() {
    let subject = word(&"ab".repeat(100_000));
    let found = parse("(a|b)*", "").unwrap().match_whole(&subject).unwrap().unwrap();
    assert_eq!(found.group(1), Some(199_999..200_000));
}
