//! Escapes, classes and flags, and the errors of the parser.

use crate::{parse, word};

#[test]
fn patterns_mean_what_the_standard_says() {
    let cases = [
        (r"\cg\cG\x07", "", "\x07\x07\x07", true),
        (r"\c1[\c1]", "", "\\c1\x11", true),
        (r"\74\076\400\8\0", "", "<> 08\0", true),
        (r"(a)\2", "", "a\x02", true),
        (r"\k<a>\xZ\u12", "", "k<a>xZu12", true),
        (r"\u{3}", "", "uuu", true),
        (r"\u{61}\ud83d\ude00", "u", "a😀", true),
        (r"\u{10FFFF}|[a-\u{10FFFF}]", "u", "b", true),
        (r"a{,2}]}", "", "a{,2}]}", true),
        (r"[\w-x]+[\b][a-][]?", "", "a-\x08-", true),
        (r"[0-9-_]", "", "A", false),
        (r"\s+", "", "\u{1680}\u{2005}\u{3000}\u{FEFF}", true),
        (r".", "", "\u{2028}", false),
        (r".", "s", "\u{2028}", true),
        (r"a$\n^b", "m", "a\nb", true),
        (r"a$\n^b", "", "a\nb", false),
        (r"(?<year>\d{4})(?=x)*", "", "2020", true),
        (r"\p{Lu}\p{Letter}\P{L}\p{Script=Greek}\p{gc=Nd}\p{ASCII}\p{Zl}", "u", "Éж1λ٣~\u{2028}", true),
        (r"\P{Ll}", "u", "", false),
        (r"\p{L}", "", "p{L}", true),
        (r"[^a]", "i", "A", false),
        (r"σ+", "i", "σςΣ", true),
        (r"k|s|\w", "i", "\u{212A}", false),
        (r"k\w", "iu", "\u{212A}\u{17F}", true),
        (r"\W", "iu", "s", false),
        (r"ß", "i", "\u{1E9E}", false),
        (r"ß", "iu", "\u{1E9E}", true),
    ];
    for (source, flags, subject, expected) in cases {
        let found = parse(source, flags).unwrap().match_whole(&word(subject)).unwrap();
        assert_eq!(found.is_some(), expected, "/{source}/{flags} on {subject:?}");
    }
}

#[test]
fn errors_say_what_and_where() {
    let cases = [
        (r"(a)\2", "u", "a back-reference to a group that does not exist at character 4"),
        (r"\k<m>(?<n>a)", "", "a back-reference to a group that does not exist at character 1"),
        (r"(?<n>a)(?<n>b)", "", "two groups are named 'n' at character 12"),
        (r"a**", "", "nothing to repeat at character 3"),
        (r"(?<=a)+", "", "nothing to repeat at character 7"),
        (r"a{2,1}", "", "the bounds of a quantifier are out of order at character 7"),
        (r"(a", "", "expected ')' at character 3"),
        (r"a)", "", "unmatched ')' at character 2"),
        (r"[a", "", "expected ']' at character 3"),
        (r"[b-a]", "", "the ends of a range are out of order at character 5"),
        (r"a\", "", "the pattern ends in a backslash at character 3"),
        (r"\-", "u", r"the escape '\-' is invalid under flag u at character 2"),
        (r"\p{Nope}", "u", "unknown Unicode property 'Nope' at character 8"),
        (r"a", "y", "unsupported flag 'y' at character 1"),
    ];
    for (source, flags, expected) in cases {
        assert_eq!(parse(source, flags).unwrap_err().to_string(), expected, "/{source}/{flags}");
    }
    assert!(parse(&"(".repeat(100_000), "").unwrap_err().message.contains("nested parentheses"));
}
