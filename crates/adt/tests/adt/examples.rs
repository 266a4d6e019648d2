//! Formulas with no bound on their lengths.

use crate::decide;

#[track_caller]
fn expect(cases: &[(&str, bool)]) {
    for &(formula, is_satisfiable) in cases {
        assert_eq!(decide(formula, "", 5_000_000), Some(is_satisfiable), "{formula}");
    }
}

#[test]
fn numerals_and_offsets() {
    expect(&[
        ("(= (str.to_int x) 1234) (= (str.len x) 6)", true),
        ("(= (str.to_int x) 1234) (= (str.len x) 3)", false),
        (r#"(= (str.from_int i) (str.++ x "7" x)) (< 1000 i)"#, true),
        ("(<= i 99) (< 2 (str.len (str.from_int i)))", false),
        (r#"(= (str.indexof x "=" 2) 5) (= (str.substr x 0 3) "key")"#, true),
        (r#"(= (str.indexof x "=" 0) 3) (= (str.at x 1) "=")"#, false),
    ]);
}

#[test]
fn sizes_and_congruence_refute_without_unfolding_for_ever() {
    expect(&[
        (r#"(= (str.++ x "a" y) (str.++ y x))"#, false),
        ("(str.contains x y) (< (str.len x) (str.len y))", false),
        (r#"(= x y) (distinct (str.replace_all x "a" "bb") (str.replace_all y "a" "bb"))"#, false),
    ]);
}

#[test]
fn code_points_stay_in_range() {
    expect(&[
        (r#"(str.< "\u{2ffff}" x) (= (str.len x) 1)"#, false),
        (r#"(str.< "\u{2fffe}" x) (= (str.len x) 1)"#, true),
        (r#"(str.< x "\u{0}") (distinct x "")"#, false),
        ("(= (str.len (str.from_code i)) 1) (< 196607 i)", false),
    ]);
}

#[test]
fn derivatives_are_defined_only_as_far_as_they_are_needed() {
    expect(&[
        (
            r#"(str.in_re x (re.union (str.to_re "b") (re.++ re.all (str.to_re "a") ((_ re.^ 40) re.allchar))))"#,
            true,
        ),
        (
            r#"(str.in_re x (re.++ (str.to_re "a") ((_ re.^ 1000000) (re.range "a" "b")))) (str.prefixof "b" x)"#,
            false,
        ),
        (r#"(str.in_re x ((_ re.^ 80) (re.range "a" "b")))"#, true),
    ]);
}
