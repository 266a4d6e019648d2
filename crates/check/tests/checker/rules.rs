//! What each rule accepts and refuses, and the shape of a file.

use plait_check::Refusal;

use crate::examples::{EXAMPLES, verdict};
use crate::naive::{Evaluator, Sexp, Value};
use crate::random::{DECLARATIONS, Random, scale};

/// Whether the last of some clauses is accepted. The others must be.
fn accepts(clauses: &[&str]) -> bool {
    let script = format!(
        "{DECLARATIONS} (declare-fun f (String Int) Int) (assert (or p q)) (assert (not p)) (assert (=> q p)) (check-sat)"
    );
    let lines = clauses.iter().zip(1..).map(|(clause, number)| format!("(c {number} {clause})\n"));
    let certificate = format!("(plait-certificate 1 :check 0)\n{}", lines.collect::<String>());
    match verdict(&script, &certificate) {
        Ok(_) => true,
        Err(Refusal::Invalid(why)) if why.ends_with("does not end with the empty clause") => true,
        Err(refusal) => {
            let place =
                format!("certificate, line {}, column 1: clause {}, rule", clauses.len() + 1, clauses.len());
            assert!(matches!(&refusal, Refusal::Invalid(why) if why.starts_with(&place)), "{refusal}");
            false
        }
    }
}

fn expect(earlier: &[&str], accepted: &[&str], refused: &[&str]) {
    for clause in accepted.iter().chain(refused) {
        assert_eq!(accepts(&[earlier, &[clause]].concat()), accepted.contains(clause), "{clause}");
    }
}

#[test]
fn assume() {
    expect(
        &[],
        &["((or q p)) assume", "(q (not p)) assume"],
        &[
            "(p) assume",
            "(p q) assume",
            "() assume",
            "((not p) m) assume",
            "((not p)) assume 1",
            "((not p)) trust",
        ],
    );
}

#[test]
fn and() {
    expect(
        &[],
        &["((not (and p q)) q) and (and p q)", "((and p q) (not p) (not q) (< m n)) and (and q p)"],
        &[
            "((and p q) q) and (and p q)",
            "((not (and p q)) (not q)) and (and p q)",
            "((and p q) (not p)) and (and p q)",
            "((not p) (not q)) and (and p q)",
            "((not (or p q)) (not p)) and (or p q)",
            "((not (= p q)) p) and (= p q)",
            "(p) and p",
        ],
    );
}

#[test]
fn rup() {
    expect(
        &["((or p q)) assume", "((not (or p q)) p q q false) and (and (not p) (not q))", "((not p)) assume"],
        &["(q) rup 1 3 2", "(q) rup 1 2 3", "(p q) rup 1 2", "(q) rup 1 1 2 3"],
        &[
            "() rup 1 3 2",
            "(q) rup 2 1 3",
            "(q) rup 1 2",
            "(q) rup",
            "(q) rup 4",
            "(q) rup 0",
            "(p) rup 1 2",
            "(q) rup p",
        ],
    );
}

#[test]
fn farkas() {
    expect(
        &[],
        &[
            "((<= m 0) (>= m 1)) farkas 1 1",
            "((<= (+ m (* 2 n)) 0) (> m 0) (> n 0)) farkas 1 1 2",
            "((< m n) p (<= n m) false) farkas 3 0 3 1",
            "((< 0 1)) farkas 1",
        ],
        &[
            "((< m 0) (> m 0)) farkas 1 1",
            "((<= m 0) (>= m 1)) farkas 1 2",
            "((<= m 0) (>= m 1)) farkas 0 0",
            "((<= m 0) (>= m 1)) farkas 1 1 1",
            "((<= m 0) (<= m 5)) farkas 1 -1",
            "((<= m 0) (<= m 5)) farkas (- 1) 1",
            "((<= m 0) (>= m 1) p) farkas 1 1 1",
            "((= m 0) (>= m 1)) farkas 1 1",
            "(false) farkas 1",
            "() farkas",
        ],
    );
}

#[test]
fn farkas_accepts_only_valid_clauses() {
    let (mut random, mut evaluator, mut accepted) = (Random::new(4), Evaluator::default(), 0);
    for _ in 0..4000 * scale() {
        let literals = [(); 3].map(|()| {
            let sum = random.pick(&["m", "n", "(+ m n)", "(* 2 m)", "(+ m m n)"]);
            format!("({} {sum} {})", random.pick(&["<", "<=", ">", ">="]), random.rng.u8(..3))
        });
        let (literals, [a, b, c]) = (literals.join(" "), [(); 3].map(|()| random.pick(&[0, 1, 1, 1, 2])));
        if accepts(&[&format!("({literals}) farkas {a} {b} {c}")]) {
            accepted += 1;
            let clause = Sexp::parse(&format!("(or {literals})"));
            for (m, n) in (-4..5).flat_map(|m| (-4..5).map(move |n| (m, n))) {
                let model = vec![("m", Value::Int(m)), ("n", Value::Int(n))];
                assert_eq!(evaluator.value(&clause, &model), Some(Value::Bool(true)), "{literals}");
            }
        }
    }
    assert!(accepted > 30, "{accepted}");
}

#[test]
fn schema() {
    expect(
        &[],
        &[
            "(p (>= (str.len s) 0)) schema length s",
            "((=> p q (= p q))) schema iff-both p q",
            "((not p) (not q) (= q p)) schema iff-both p q",
        ],
        &[
            "((> (str.len s) 0)) schema length s",
            "((>= (str.len t) 0)) schema length s",
            "((not p) (= q p)) schema iff-both p q",
            "((< (@prefix s t) 0) (> (@prefix s t) (str.len s)) (> (@prefix s t) (str.len t))) schema prefix-range s t",
            "((>= (str.len s) 0)) schema length s s",
            "((>= m 0)) schema length m",
            "((>= (str.len s) 0)) schema len s",
            "() schema length \"a\"",
            "() schema",
        ],
    );
}

#[test]
fn cong() {
    expect(
        &[],
        &[
            "((not (= s t)) (= (f s m) (f t m))) cong (f s m) t m",
            "((not (= s t)) (not (= m 2)) (= (f s m) (f t 2))) cong (f s m) t 2",
            r#"((not (= s "ab")) (= (str.len s) 2)) cong (str.len s) "ab""#,
            "((not (= s t)) (= (str.< s s) (str.< t s))) cong (not (str.< s s)) t s",
            r#"((not (= m n)) (= (@opaque Other "g" m) (@opaque Other "g" n))) cong (@opaque Other "g" m) n"#,
            "((not (= A re.none)) (= (re.* A) (re.* re.none))) cong (re.* A) re.none",
            r#"((not (= m n)) (= (@opaque Other "g" (@opaque Other "a") m) (@opaque Other "g" (@opaque Other "a") n)))
                cong (@opaque Other "g" (@opaque Other "a") m) (@opaque Other "a") n"#,
        ],
        &[
            "((= (f s m) (f t m))) cong (f s m) t m",
            "((= s t) (= (f s m) (f t m))) cong (f s m) t m",
            "((not (= s t)) (= (f s m) (f t n))) cong (f s m) t n",
            "((not (= s t)) (= (f s m) (f t n))) cong (f s m) t m",
            "((not (= s t)) (xor (str.< s s) (str.< t s))) cong (not (str.< s s)) t s",
            "((not (= s t))) cong (f s m) t",
            "((not (= s t))) cong (f s m) m t",
            "((not (= m n)) (= (+ m 1) (+ n 1))) cong (+ m 1) n",
            r#"((not (= A re.none)) (= (@opaque Other "g" A) (@opaque Other "g" re.none))) cong (@opaque Other "g" A) re.none"#,
            r#"((not (= (@opaque Other "a") (@opaque Other "b")))
                (= (@opaque Other "g" (@opaque Other "a")) (@opaque Other "g" (@opaque Other "b"))))
                cong (@opaque Other "g" (@opaque Other "a")) (@opaque Other "b")"#,
        ],
    );
}

#[test]
fn empty_and_columns() {
    expect(
        &[],
        &[
            "((not (str.in_re s re.none))) empty",
            "((< (str.to_int s) 0) (<= (str.to_int s) 5) (> (str.to_int s) 5)) columns",
        ],
        &[
            "((str.in_re s re.allchar)) empty",
            "((str.in_re s re.allchar) (not (str.in_re t re.allchar))) empty",
            "((< (str.to_int s) 0) (< (str.to_int s) 5) (> (str.to_int s) 5)) columns",
            "() empty",
            "() columns",
        ],
    );
}

#[test]
fn delay() {
    let undone = r#"(= s (str.replace_all (str.replace_all s "<" "&lt;") "&lt;" "<"))"#;
    let plain = r#"(not (str.in_re s (re.* (re.diff re.allchar (str.to_re "&")))))"#;
    let apart = r#"(distinct (str.++ "ab" s) (str.++ s "bb"))"#;
    expect(
        &[],
        &[
            &format!("({undone} {plain}) delay s 0"),
            &format!("({undone} {undone} {plain} p (= s t) (str.in_re s A) (str.in_re t re.all)) delay s 0"),
            r#"((distinct (str.++ "ab" s) (str.++ s "bb")) (str.in_re s (re.++ (str.to_re "a") re.all)) (= s "")) delay s 2"#,
            r#"((= (str.++ "aa" s) (str.++ s "aa")) (not (str.in_re s (re.* (str.to_re "a"))))) delay s 2"#,
            r#"((distinct (str.at s 0) (str.++ (str.at s 0) "a"))) delay (str.at s 0) 0"#,
        ],
        &[
            &format!("({undone}) delay s 9"),
            &format!("({undone} {}) delay s 9", plain.replace(" s ", " t ")),
            &format!("({undone} {plain}) delay t 9"),
            &format!("({undone} {plain}) delay m 9"),
            &format!("({undone} {plain}) delay s"),
            &format!("({undone} {plain}) delay s -1"),
            &format!("({undone} {plain} {apart}) delay s 9"),
            &format!("({plain}) delay s 9"),
            r#"((= (str.++ "aa" s) (str.++ s "aa")) (not (str.in_re s (re.* (str.to_re "a"))))) delay s 1"#,
            r#"((distinct s (str.++ s t "a"))) delay s 9"#,
            r#"((= s (str.replace_all s t ""))) delay s 9"#,
            r#"((= s (str.replace_all s "a" t))) delay s 9"#,
            r#"((= s (str.replace_re s A ""))) delay s 9"#,
        ],
    );
}

#[test]
fn a_file_has_the_specified_shape() {
    let (script, certificate) = (EXAMPLES[0].script, EXAMPLES[0].certificate);
    for (old, new, why) in [
        (certificate, "; nothing", "there is no certificate"),
        (
            "(plait-certificate 1 :check 0)",
            "",
            "line 2, column 13: `(plait-certificate 1 :check N)` is expected",
        ),
        ("1 :check", "2 :check", "only version 1"),
        (":check 0", ":check 1", "the script has no check 1"),
        ("(t 2", "(t 3", "line 3, column 13: the number 2 is expected"),
        ("(c 2", "(c 1", "the number 2 is expected"),
        ("(t 1 (str.in_re x", "(t 1 (str.in_re y", "term 1: `y` is unknown"),
        ("(c 1 (@1)", "(c 1 (@3)", "clause 1, rule `assume`: `@3` is unknown"),
        ("(c 4 () rup 1 2 3)", "", "does not end with the empty clause"),
        ("1 2 3)", "1 2 3) (c 5 (@1) assume)", "does not end with the empty clause"),
        ("(c 4", "(plait-certificate 1 :check 1) (c 4", "does not end with the empty clause"),
        ("1 2 3)", "1 2 3", "line 7, column 13: this `(` is never closed"),
        ("1 2 3)", "1 2 3))", "line 7, column 31: ')' is not expected"),
        ("(c 1", "(assert false) (c 1", "or a header is expected"),
    ] {
        let refusal = verdict(script, &certificate.replace(old, new));
        assert!(matches!(&refusal, Err(Refusal::Invalid(text)) if text.contains(why)), "{why}: {refusal:?}");
    }
}

#[test]
fn certificates_in_one_file_share_nothing() {
    let script = "(declare-const p Bool) (push) (assert (and p (not p))) (check-sat) (pop) (check-sat) \
        (check-sat-assuming (false))";
    let first = "(plait-certificate 1 :check 0) (t 1 (! p :named q)) (c 1 () assume)";
    let then = |check: usize, rest: &str| {
        verdict(script, &format!("{first} (plait-certificate 1 :check {check}) {rest}"))
    };
    assert_eq!(then(2, "(c 1 () assume)"), Ok(vec![0, 2]));
    for (check, rest) in [
        (0, "(c 1 () assume)"),
        (1, "(c 1 () assume)"),
        (1, "(c 1 () rup 1)"),
        (1, ""),
        (2, "(c 1 (@1) assume) (c 2 () assume)"),
        (2, "(c 1 (q) assume) (c 2 () assume)"),
    ] {
        assert!(matches!(then(check, rest), Err(Refusal::Invalid(_))), "{check} {rest}");
    }
}
