//! Input that is huge, or would become so, meets a limit.

use plait_check::{Budget, Refusal, check};

const SCRIPT: &str =
    "(declare-const s String) (declare-const n Int) (declare-const p Bool) (assert false) (check-sat)";

/// Lines that define the term `first`, and then `count` times `next`, in which `#` is the previous term.
fn chain(first: &str, next: &str, count: usize) -> String {
    let line = |i| format!("(t {} {})", i + 1, next.replace('#', &format!("@{i}")));
    format!("(t 1 {first}) {}", (1..=count).map(line).collect::<String>())
}

fn verdict(script: &str, lines: &str, work: u64) -> Result<Vec<usize>, Refusal> {
    check(script, &format!("(plait-certificate 1 :check 0) {lines} (c 1 () assume)"), Budget::new(work))
}

fn assert_limit(verdict: Result<Vec<usize>, Refusal>, why: &str) {
    assert!(matches!(&verdict, Err(Refusal::Limit(text)) if text.contains(why)), "{why}: {verdict:?}");
}

fn nested(open: &str, inner: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), ")".repeat(depth))
}

#[test]
fn growth_meets_a_limit_on_size() {
    let long = format!("\"{}\"", "1".repeat(100_000));
    for (lines, why) in [
        (chain(&nested("(not ", "p", 100_001), "", 0), "nested"),
        (chain(&"9".repeat(1_000_000), "", 0), "bits"),
        (chain("(@power 1000000000)", "", 0), "bits"),
        (chain("(@power 1000000000000000000000000)", "", 0), "bits"),
        (chain(&format!("(str.to_int {long})"), "", 0), "bits"),
        (chain("3", "(* # #)", 64), "bits"),
        (chain("(* 3 n)", "(* (@power 9999) #)", 64), "bits"),
        (chain("\"a\"", "(str.++ # #)", 64), "letters"),
        (chain("s", "(str.++ # #)", 64), "letters"),
        (chain(&long, "(str.replace_all # \"1\" #)", 1), "letters"),
        (chain(&format!("(distinct {})", "n ".repeat(100_000)), "", 0), "MiB"),
    ] {
        assert_limit(verdict(SCRIPT, &lines, u64::MAX), why);
    }
    assert_limit(verdict("(push 100000000000000000000000)", "", u64::MAX), "too large");
}

#[test]
fn many_steps_meet_the_limit_on_work() {
    let needle = format!("\"{}b\"", "a".repeat(20_000));
    let haystack = format!("\"{}\"", "a".repeat(40_000));
    assert_limit(
        verdict(SCRIPT, &chain(&format!("(str.contains {haystack} {needle})"), "", 0), 100_000),
        "work",
    );
    assert_limit(verdict(SCRIPT, &chain("s", "(str.++ # s)", 5000), 100_000), "work");
    assert_limit(verdict(SCRIPT, &chain("n", "(+ # (* n #))", 5000), 100_000), "work");
    assert_limit(verdict(SCRIPT, &chain("n", "(div (@power 70000) (@power 30000))", 100), 1_000_000), "work");
    let define = |i| format!("(define-fun f{} ((x Int)) Int (* (f{i} (* 2 x)) (f{i} (+ 1 (* 2 x)))))", i + 1);
    let script =
        format!("(define-fun f0 ((x Int)) Int x) {} {SCRIPT}", (0..60).map(define).collect::<String>());
    assert_limit(verdict(&script, "(t 1 (f60 n))", 100_000), "work");
}

#[test]
fn wide_languages_and_clauses_stay_within_the_limits() {
    let many = |count, item: &str| (0..count).map(|i| item.replace('#', &format!("{i}"))).collect::<String>();
    let (stars, words) = (many(5000, "(re.* (str.to_re \"b#\"))"), many(5000, "(str.to_re \"b#\")"));
    let absurd = "(not (str.in_re s re.none))";
    for lines in [
        format!("(t 1 (not (str.in_re s (re.inter {stars})))) (c 1 ({} {absurd}) empty)", many(5000, "@1 ")),
        format!(
            "(t 1 (re.union {words})) (c 1 ((str.in_re s (re.union {})) {absurd}) empty)",
            many(5000, "(@re.repeat @1 1 1)")
        ),
    ] {
        let certificate = format!("(plait-certificate 1 :check 0) {lines} (c 2 () assume)");
        assert_eq!(check(SCRIPT, &certificate, Budget::new(2_000_000)), Ok(vec![0]));
    }
    // A product of wide states is paid for as it grows, and not in one sum afterwards.
    let (stars, branches) =
        (many(1000, "(re.* (str.to_re \"b#\"))"), many(1000, "(re.++ @1 (re.* (str.to_re \"c#\")))"));
    let product = format!(
        "(plait-certificate 1 :check 0) (t 1 (str.to_re \"a\")) \
         (c 1 ((not (str.in_re s (re.++ @1 (re.inter {stars})))) (not (str.in_re s (re.union {branches})))) empty)"
    );
    let refusal = check(SCRIPT, &product, Budget::default().watched(|units| units < 100_000));
    assert!(matches!(&refusal, Err(Refusal::Invalid(why)) if why.contains("length 1")), "{refusal:?}");
    let bounds = many(5000, "(< (str.to_int (str.at s #)) 0) (< (str.to_int (str.at s #)) 5)");
    assert_limit(verdict(SCRIPT, &format!("(c 1 ({bounds}) columns)"), u64::MAX), "MiB");
    let long = many(200, "(< (str.to_int (str.at s #)) 0) (not (str.in_re (str.at s #) @1))");
    let lines = format!("(t 1 (@re.repeat (re.range \"0\" \"9\") 0 10000)) (c 1 ({long}) columns)");
    assert_limit(verdict(SCRIPT, &lines, 30_000_000), "MiB");
}

#[test]
fn deep_and_shared_terms_are_cheap() {
    let define = |i| format!("(define-fun f{} ((x Int)) Int (* (f{i} x) (f{i} x)))", i + 1);
    let script =
        format!("(define-fun f0 ((x Int)) Int x) {} {SCRIPT}", (0..5000).map(define).collect::<String>());
    for lines in [
        chain("(f5000 n)", "(div # #)", 100),
        chain(&nested("(let ((p (xor p (< n 0)))) ", "p", 20_000), "", 0),
        chain(&nested("(re.* ", "re.none", 90_000), "", 0),
    ] {
        assert_eq!(verdict(&script, &lines, 2_000_000), Ok(vec![0]));
    }
    let unclosed = verdict(SCRIPT, &"(".repeat(1_000_000), 2_000_000);
    assert!(matches!(unclosed, Err(Refusal::Invalid(why)) if why.contains("never closed")));
}
