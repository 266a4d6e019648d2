//! Patterns, captures, automata, characters and uninterpreted functions.

use crate::{check, check_errors, replies};

#[test]
fn ground_terms_have_their_values() {
    let cases = [
        (
            r#"(str.replace_cg "ab" (re.from_ecma2020 '((a)b)') (re.++ (_ re.reference 2) (_ re.reference 1)))"#,
            "aab",
        ),
        (r#"(str.replace_cg_all "aab" (re.from_ecma2020 'a*') (str.to_re "-"))"#, "--b-"),
        (r#"(str.replace_cg "ab" (re.from_ecma2020 '(?:(a)|b)*') (_ re.reference 1))"#, ""),
        (
            r#"(str.replace_cg "xaay" (re.+ (str.to_re "a")) (re.++ (_ re.reference 0) (str.to_re "$1")))"#,
            "xaa$1y",
        ),
        (r#"(str.replace_cg "aaa" (re.+? (str.to_re "a")) re.eps)"#, "aa"),
        (r#"(str.replace_cg "aaa" ((_ re.loop? 2 3) (str.to_re "a")) re.eps)"#, "a"),
        (r#"(str.replace_cg "ab" (re.++ (str.to_re "a") (re.opt? re.allchar)) re.eps)"#, "b"),
        (r#"(str.replace_cg "ab" (re.union (str.to_re "a") (str.to_re "ab")) re.eps)"#, "b"),
        (r#"(str.replace_cg_all "aaa" (re.++ re.begin-anchor (str.to_re "a")) re.eps)"#, "aa"),
        (r#"(str.replace_cg_all "aba" (re.++ (str.to_re "a") re.end-anchor) re.eps)"#, "ab"),
        (r#"(str.replace_cg_all "aAb" (re.case_insensitive (str.to_re "a")) re.eps)"#, "b"),
        (r#"(str.replace_cg_all "aAb" (re.diff re.allchar (str.to_re "a")) re.eps)"#, "a"),
        (r#"((_ str.extract 1) "aab" (re.++ ((_ re.capture 1) (re.*? re.allchar)) (str.to_re "ab")))"#, "a"),
        (r#"((_ str.extract 1) "b" (re.from_ecma2020 '(a)|b'))"#, r"\u{0}"),
        (r#"(str.replace_re_longest "baab" (re.+ (str.to_re "a")) "-")"#, "b-b"),
        (r#"(str.replace_re_longest "aab" (re.* (str.to_re "a")) "-")"#, "-b"),
        (r#"(str.replace_re_longest_all "aabab" (re.* (str.to_re "a")) "-")"#, "-b-b"),
        (
            r#"(str.++ (str.at_right "abc" 0) (str.at_right "abc" 3) (str.trim "abcd" 1 2) (str.trim "a" 1 1))"#,
            "cb",
        ),
        (r#"(str.cons (str.head "ab") (str.cons (str.char "ab" 1) (str.tail "cd")))"#, "abd"),
        (r#"(str.++ str.empty (str.from_char (char.from-int (+ 196609 (char.code (_ char 97))))))"#, "b"),
        (
            r#"(str.++ (int.to_str (str.head_code "a")) (str.from_code (bv2nat #x73)) (str.reverse "ab"))"#,
            "97sba",
        ),
        (r"'\u{41}'", r"\u{5c}u{41}"),
    ];
    for (term, value) in cases {
        let script = format!(r#"(assert (= {term} "{value}")) (check-sat)"#);
        assert_eq!(replies(&script), "sat", "{term}");
    }
}

#[test]
fn memberships_are_decided() {
    check(
        "",
        &[
            (r#"(and (str.in_re x (re.from_ecma2020 '(?:(?<!a)b|a)*')) (str.contains x "ab"))"#, "unsat"),
            (r#"(and (str.in_re x (re.from_ecma2020 '.*(?<=a(?!.*c).)b.*')) (str.suffixof "c" x))"#, "unsat"),
            (
                r#"(and (str.in_re x (re.from_ecma2020 '(?=.*\d)(?!.*\s)\w{500,}')) (str.prefixof "a" x))"#,
                "sat",
            ),
            (r#"(and (str.in_re x (re.from.str "^\d+\b.*$")) (str.prefixof "1a" x))"#, "unsat"),
            (r#"(and (str.in_re x (re.case_insensitive (re.comp (str.to_re "a")))) (= x "a"))"#, "sat"),
            (r#"(str.in_re "b" (re.++ (re.charrange (_ char 97) (_ char 99)) re.begin-anchor))"#, "sat"),
            (
                r#"(str.in_re "aa" (re.* (re.from_automaton "automaton m { init p; p -> q [97, 97]; accepting q; };")))"#,
                "sat",
            ),
        ],
    );
}

#[test]
fn captures_are_solved_for_an_unknown_subject() {
    let definitions = r#"
        (define-fun swapped () String (str.replace_cg_all x (re.from_ecma2020 '(\w+)=(\d+)')
            (re.++ (_ re.reference 2) (str.to_re "=") (_ re.reference 1))))
        (define-fun doubled () String (str.replace_cg x (re.from_ecma2020 '^(.*)$')
            (re.++ (_ re.reference 1) (_ re.reference 1))))"#;
    check(
        definitions,
        &[
            (r#"(= swapped "12=key, 3=b")"#, "sat"),
            (r#"(and (str.in_re x (re.from_ecma2020 '[a-z]+=\d+')) (str.prefixof "a" swapped))"#, "unsat"),
            (r#"(= doubled "abab")"#, "sat"),
            (r#"(= doubled "abba")"#, "unsat"),
            (r#"(not (= "" ((_ str.extract 2) x (re.from_ecma2020 '(a*)(a*)b?'))))"#, "unsat"),
            (r#"(not (= "" ((_ str.extract 2) x (re.from_ecma2020 '(a*?)(a*)b?'))))"#, "sat"),
            (
                r#"(and (= y ((_ str.extract 1) x (re.from_ecma2020 '(a+).*'))) (str.prefixof "b" x))"#,
                "unsat",
            ),
            (
                r#"(str.contains (str.replace_cg_all x (re.from_ecma2020 '<(?!b>)') (str.to_re "&lt;")) "<i")"#,
                "unsat",
            ),
        ],
    );
}

#[test]
fn a_regex_constant_keeps_the_syntax_of_its_definition_while_that_is_asserted() {
    let script = r#"(set-option :global-declarations true) (declare-const r RegLan)
        (push) (assert (= r (re.+? (str.to_re "a")))) (assert (= (str.replace_cg "aa" r re.eps) "a")) (check-sat) (pop)
        (assert (= r (re.+ (str.to_re "a")))) (assert (= (str.replace_cg "aa" r re.eps) "a")) (check-sat)"#;
    assert_eq!(replies(script), "sat unsat");
}

#[test]
fn uninterpreted_functions_are_functions() {
    let definitions =
        "(declare-fun f (String) String) (declare-fun g (String Int) Int) (declare-fun p (Int) Bool)";
    check(
        definitions,
        &[
            (r#"(and (= x (str.++ y "")) (distinct (f x) (f y)))"#, "unsat"),
            (r#"(and (= (f (f x)) x) (distinct (f x) x) (str.prefixof "a" (f x)))"#, "sat"),
            (
                r#"(and (= (g x (str.len x)) 1) (= (g "ab" 2) 2) (str.in_re x (re.from_ecma2020 'ab')))"#,
                "unsat",
            ),
            (r#"(and (p (str.len x)) (not (p (str.len (f x)))) (= (str.len (f x)) 0))"#, "sat"),
        ],
    );
}

#[test]
fn an_existential_linear_equation_is_divisibility() {
    check(
        "",
        &[
            ("(and (exists ((k Int)) (= (+ n 1) (* (- 3) k))) (< 2 n 5))", "unsat"),
            ("(and (not (exists ((k Int)) (= n (+ k k)))) (< 2 n 5))", "sat"),
            ("(and (not (exists ((k Int)) (= n (* k k)))) (= n 4))", "unsat"),
        ],
    );
}

#[test]
fn misuse_is_an_error() {
    check_errors(&[
        (r#"(assert (str.in_re x (re.from_ecma2020_flags '(a)\2' "u")))"#, "does not exist at character 4"),
        ("(assert (str.in_re x (re.++ ((_ re.capture 1) re.all) (_ re.reference 2))))", "back-reference"),
        ("(assert (= x (str.replace_cg y (_ re.reference 1) re.eps)))", "back-reference"),
        ("(assert (= x (str.replace_cg y re.all (_ re.reference 1))))", "no group 1"),
        ("(assert (= x (str.replace_cg y re.all re.all)))", "a template is"),
        ("(assert (= x (str.replace_cg y (re.comp re.eps) re.eps)))", "no priorities"),
        (
            "(assert (= x ((_ str.extract 1) y ((_ re.capture 1) ((_ re.capture 1) re.all)))))",
            "more than one group 1",
        ),
        (r#"(assert (str.in_re x (re.from_automaton "automaton m {}")))"#, "expected 'init'"),
    ]);
}

#[test]
fn the_example_benchmarks_have_their_answers() {
    assert_eq!(replies(include_str!("../../../../benchmarks/html-escaping.smt2")), "unsat");
    assert!(replies(include_str!("../../../../benchmarks/script-filter.smt2")).starts_with("sat"));
}
