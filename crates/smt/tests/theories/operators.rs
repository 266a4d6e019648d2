use crate::brute_force::Problem;
use crate::replies;

#[test]
fn the_peers_operators_agree_with_brute_force() {
    let strings: &[&str] = &[r#""""#, r#""a""#, r#""A""#, r#""ab""#, r#""Ba""#, r#""aab""#];
    Problem {
        prelude: r#"(define-const R RegLan (re.union (str.to_re "a") (re.++ (re.+ (str.to_re "B")) re.allchar)))"#,
        variables: &[("s", "String", strings), ("t", "String", strings), ("i", "Int", &["(- 1)", "0", "1", "2"])],
        grammar: &[
            ('B', &["(= $S $S)", "(= $I $I)", "(< $I $I)", r#"(seq.prefixof "a" $S)"#]),
            ('S', &["s", "t", r#""aB""#, "(str.to_lower $T)", "(str.to_upper $T)", "(str.update $T $J $T)"]),
            ('T', &["s", "t", r#""a""#, r#"(seq.++ "B" t)"#]),
            ('I', &["i", "0", "1", "(seq.len $S)", "(seq.last_indexof $T $T)", "(str.indexof_re $T R $J)"]),
            ('J', &["i", "0", "1"]),
        ],
        is_exhaustive: false,
    }
    .check(150);
}

/// The values are those of Z3 5.5 or cvc5 1.4, whichever has the operator.
#[test]
fn edge_cases_are_the_peers() {
    for (term, value) in [
        (r#"(str.to_lower "A\u{c4}[")"#, r#""a\u{c4}[""#),
        (r#"(seq.update "abc" 1 "xyz")"#, r#""axy""#),
        (r#"(str.update "abc" (- 1) "xyz")"#, r#""abc""#),
        (r#"(str.indexof_re "abc" (str.to_re "") 4)"#, "(- 1)"),
        (r#"(seq.last_indexof "abc" "")"#, "3"),
        (r#"(seq.last_indexof "aaa" "aa")"#, "1"),
        (r#"(seq.nth "abc" 1)"#, "(_ Char 98)"),
        ("(seq.unit (_ Char #x41))", r#""A""#),
        ("(as seq.empty String)", r#""""#),
        ("(str.from_ubv #xff)", r#""255""#),
        ("(str.from_sbv #xff)", r#""-1""#),
        ("((_ pbeq -1 2 -3) true true)", "true"),
        ("((_ at-most 1) true true)", "false"),
        ("(iff true false false)", "false"),
        ("(rem 7 (- 2))", "(- 1)"),
        ("(rem (- 7) 2)", "1"),
        ("(div_total 7 0)", "0"),
        ("(mod_total 7 0)", "7"),
        ("(^ 0 0)", "1"),
        ("(** 2 (- 1))", "0"),
        ("(** (- 1) (- 3))", "(- 1)"),
        ("(int.pow2 (- 1))", "0"),
        ("(+ true 1)", "2"),
        ("(ite true true 2)", "1"),
    ] {
        assert_eq!(replies(&format!("(check-sat) (eval {term})")), format!("sat {value}"), "{term}");
    }
}

#[test]
fn a_read_outside_a_string_is_right_in_both_dialects() {
    let answer =
        |formula| replies(&format!(r#"(define-const s String "ab") (assert {formula}) (check-sat)"#));
    assert_eq!(answer("(> (char.to_int (seq.nth s 5)) 196607)"), "unsat");
    assert_eq!(answer("(> (seq.nth s 5) 196607)"), "unknown");
    assert_eq!(answer("(= (seq.nth s 5) 7)"), "sat");
    assert_eq!(answer("(> (seq.nth s 1) 98)"), "unsat");
}

#[test]
fn wrong_indices_are_errors() {
    for term in ["((_ pbeq 5 2) true true)", "(at-most true true)", "(char.is_digit (_ Char 196608))"] {
        assert!(replies(&format!("(assert {term})")).starts_with("(error"), "{term}");
    }
}
