//! Back-references: the matcher on the cases of ECMA-262, and the regular bounds against the matcher.

use fastrand::Rng;
use plait_ecma::{Bound, Texts};

use crate::{generate, parse, word};

#[test]
fn back_references_follow_the_standard() {
    for (source, flags, subject, expected) in [
        (r"(a*)b\1", "", "aabaa", true),
        (r"(a*)b\1", "", "aaba", false),
        (r"\1(a)", "", "a", true),
        (r"(a\1)", "", "a", true),
        (r"(?:(a)|b)+\1", "", "ab", true),
        (r"(?=(a+))a*b\1", "", "aaba", false),
        (r"ab(?<=\1(b))", "", "ab", false),
        (r"bb(?<=\1(b))", "", "bb", true),
        (r"\k<n>(?<n>.)\k<n>", "i", "aA", true),
        (r"(.)\1", "i", "k\u{212a}", false),
        (r"(.)\1", "iu", "k\u{212a}", true),
        (r"[(]\1", "", "(\u{1}", true),
        (r"\k<n>", "", "k<n>", true),
    ] {
        let found = parse(source, flags).unwrap().match_whole(&word(subject)).unwrap();
        assert_eq!(found.is_some(), expected, "/{source}/{flags} on {subject:?}");
    }
}

#[test]
fn the_bounds_enclose_the_matched_subjects() {
    let mut rng = Rng::with_seed(5);
    let (mut members, mut below, mut exact) = (0, 0, 0);
    for _ in 0..500 {
        let (source, flags) = (generate::referring_pattern(&mut rng), generate::flags(&mut rng));
        let pattern = parse(&source, &flags).unwrap();
        let known = ["", "a", "b", "aa", "ab"].map(word);
        let texts: Texts = pattern.references().iter().map(|&group| (group, known.clone().into())).collect();
        let bounds = [Bound::Lower, Bound::Upper].map(|bound| pattern.bound(bound, &texts).unwrap());
        assert!(bounds.iter().all(|(bound, _)| bound.references().is_empty()));
        exact += usize::from(bounds[1].1);
        for _ in 0..15 {
            let subject = generate::subject(&mut rng);
            let [lower, matches, upper] = [&bounds[0].0, &pattern, &bounds[1].0]
                .map(|pattern| pattern.match_whole(&word(&subject)).unwrap().is_some());
            assert!(lower <= matches && matches <= upper, "/{source}/{flags} on {subject:?}");
            assert!(!bounds[1].1 || upper == matches, "/{source}/{flags} is not exact on {subject:?}");
            members += usize::from(matches);
            below += usize::from(lower);
        }
    }
    assert!(members > 200 && below > members / 2 && exact > 60, "{members} {below} {exact}");
}
