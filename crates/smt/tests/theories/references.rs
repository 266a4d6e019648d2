use crate::brute_force::Problem;
use crate::replies;

#[test]
fn back_references_agree_with_the_matcher() {
    let word = |length: u32, bits: u32| {
        (0..length).map(|at| ['a', 'b'][(bits >> at & 1) as usize]).collect::<String>()
    };
    let words: Vec<String> = (0..=4)
        .flat_map(|length| (0..1 << length).map(move |bits| format!("\"{}\"", word(length, bits))))
        .collect();
    Problem {
        prelude: "(define-fun small ((s String)) Bool (str.in_re s (re.from_ecma2020 '[ab]{0,4}')))",
        variables: &[("s", "String", &words.iter().map(String::as_str).collect::<Vec<_>>())],
        grammar: &[
            (
                'B',
                &[
                    "(and (small s) (= $T (str.in_re s (re.from_ecma2020 '$P'))))",
                    "(and (small s) (< $N (str.len s)))",
                ],
            ),
            (
                'P',
                &[
                    r"(.+)\1",
                    r"$X($X)$Q$X\1$Q",
                    r"($X)(?!\1)$X$X",
                    r"(?:($X)\1)+",
                    r"(?=($X))$X\1",
                    r"($X)($X)\2\1",
                    r"$X($X)$X(?<=\1)",
                ],
            ),
            ('X', &["", "a", "b", ".", ".*", "a+", "b?", "(?:a|bb)", r"(?:\b)"]),
            ('Q', &["", "", "?", "+", "{2}"]),
            ('T', &["true", "false"]),
            ('N', &["0", "2", "3"]),
        ],
        is_exhaustive: true,
    }
    .check(100);
}

fn answer(regex: &str, condition: &str) -> String {
    replies(&format!(
        "(declare-const s String) (assert (str.in_re s {regex})) (assert {condition}) (check-sat)"
    ))
}

#[test]
fn common_patterns_are_decided() {
    for (pattern, condition, expected) in [
        (r"<(\w+)>[^<]*</\1>", r#"(and (str.prefixof "<a>" s) (str.suffixof "</b>" s))"#, "unsat"),
        (r".*\b(?<word>\w+) \k<word>\b.*", r#"(str.prefixof "the cat" s)"#, "sat"),
        (r"(?!.*(.)\1)(?=.*\d)(?=.*[A-Z]).{8,}", "true", "sat"),
        (r"(?!.*(.).*\1)[a-c]{4}", "true", "unsat"),
        (r"(.)\1+", r#"(and (str.prefixof "x" s) (str.contains s "y"))"#, "unsat"),
        (r"(aa+)\1+", "(= (str.len s) 13)", "unsat"),
    ] {
        assert_eq!(answer(&format!("(re.from_ecma2020 '{pattern}')"), condition), expected, "{pattern}");
    }
}

#[test]
fn a_back_reference_may_be_inside_any_regex_operator() {
    let square = "(re.++ ((_ re.capture 1) (re.+ re.allchar)) (_ re.reference 1))";
    let pair = r"(re.from_ecma2020 '(.)\1')";
    for (regex, word, expected) in [
        (square.into(), "abab", "sat"),
        (format!("(re.inter {square} (re.comp {pair}))"), "abab", "sat"),
        (format!("(re.inter {square} (re.comp {pair}))"), "aa", "unsat"),
        (format!("(re.++ {pair} {pair})"), "aabb", "sat"),
        (format!("(re.* {pair})"), "aaba", "unsat"),
        (format!("(re.case_insensitive {square})"), "abAB", "sat"),
        (format!("(re.++ re.all (re.inter {pair} re.all))"), "aa", "unknown"),
    ] {
        assert_eq!(answer(&regex, &format!("(= s \"{word}\")")), expected, "{regex} on {word}");
    }
}

const DOUBLED: &str = "(re.++ ((_ re.capture 1) re.allchar) (_ re.reference 1))";

#[test]
fn a_constant_with_a_reference_is_given_no_wrong_language() {
    let definition = format!("(declare-const r RegLan) (declare-const s String) (assert (= r {DOUBLED}))");
    let recursive = r#"(define-fun-rec f ((x String)) Bool (str.in_re x r)) (assert (f "aa"))"#;
    for uses in [recursive, "(assert (str.in_re s r))"] {
        assert_eq!(crate::replies(&format!("{definition}{uses}(check-sat)")), "unknown", "{uses}");
    }
    assert_eq!(crate::replies(&format!(r#"{definition}(assert (str.in_re "ab" r))(check-sat)"#)), "unsat");
}

#[test]
fn a_membership_with_a_reference_has_its_value_in_a_model() {
    let script =
        format!(r#"(check-sat) (eval (str.in_re "aa" {DOUBLED})) (eval (str.in_re "ab" {DOUBLED}))"#);
    assert_eq!(crate::replies(&script), "sat true false");
}
