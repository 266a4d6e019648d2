//! The prover against the checker, and against brute force where that decides.

use fastrand::Rng;
use plait_budget::with_fuel;
use plait_certify::{Missing, certify, confirm};

const DECLARATIONS: &str = "(declare-const x String) (declare-const y String) (declare-const z String)
    (declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const R RegLan)
    (declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun name (U) String)";

/// The certificate, which the checker has accepted.
fn prove(formulas: &str) -> Result<String, Missing> {
    let script = format!("{DECLARATIONS} (assert (and {formulas})) (check-sat)");
    let certificate = with_fuel(50_000_000, || certify(&script)).unwrap().expect(formulas)?;
    assert_eq!(confirm(&script, &certificate), Ok(Ok(())), "{formulas}\n{certificate}");
    Ok(certificate)
}

#[test]
fn each_kind_of_reasoning_has_a_certificate() {
    for formulas in [
        r#"(= (mod i 4) 3) (= (div i 2) (* 2 j))"#,
        r#"(< (abs i) (ite (< j 0) j 0))"#,
        r#"(str.< x y) (str.<= y z) (str.< z x)"#,
        r#"(<= 0 i 255) (distinct (str.to_code (str.from_code i)) i)"#,
        r#"(str.suffixof y x) (str.prefixof "ab" y) (not (str.contains x "b"))"#,
        r#"(distinct (str.replace (str.++ "A" x) x "") "A")"#,
        r#"(distinct (str.replace x (str.replace "B" y y) x) (str.replace x "B" x))"#,
        r#"(= (str.++ x "ab" y) (str.++ y "a" x z "a")) (= z "")"#,
        r#"(= (str.++ x "b") (str.++ "b" x)) (str.contains x "a")"#,
        r#"(str.in_re x (re.+ (str.to_re "by"))) (< (str.indexof x "y" 0) 0)"#,
        r#"(str.contains (str.replace_re_all x (re.+ (re.range "a" "z")) "-") "q")"#,
        r#"(str.in_re x (re.+ (str.to_re "a"))) (str.prefixof "a" (str.replace_re x (re.+ re.allchar) "b"))"#,
        r#"(= (str.len y) 2) (< (str.len x) (str.len (str.replace_all x y "c")))"#,
        r#"(= R (re.* (str.to_re "aa"))) (= (re.++ R R) (re.* (str.to_re "a")))"#,
        r#"(distinct (re.+ (re.opt (str.to_re "a"))) (re.* (str.to_re "a")))"#,
        r#"(str.in_re x (re.++ (str.to_re y) (str.to_re y))) (= (str.len x) 3)"#,
        r#"(str.in_re x (re.+ (str.to_re "42"))) (= (mod (str.to_int x) 21) 5)"#,
        r#"(str.suffixof "7" (str.from_int (* 2 i)))"#,
        r#"(< 0 i) (distinct (str.from_int (* 10 i)) (str.++ (str.from_int i) "0"))"#,
        r#"(= a b) (distinct (name a) (name b))"#,
    ] {
        assert_eq!(prove(formulas).err(), None, "{formulas}");
    }
}

#[test]
fn a_failure_says_what_was_missing() {
    assert_eq!(prove(r#"(= x "a")"#), Err(Missing::Lemma));
    assert_eq!(prove(r#"(< (str.len (str.rev x)) (str.len x))"#), Err(Missing::Meaning("str.rev".into())));
    assert!(matches!(certify("(assert false"), Ok(Err(Missing::Script(_)))));
}

#[test]
fn the_checker_has_the_last_word() {
    let certificate = prove("(< i j i)").unwrap();
    let other = format!("{DECLARATIONS} (assert (and (< i j k))) (check-sat)");
    assert!(matches!(confirm(&other, &certificate), Ok(Err(Missing::Acceptance(_)))));
}

/// Enough conflicts for restarts, for bounds that the simplex propagates, and for a turn to end midway.
#[test]
fn a_long_search_is_replayed() {
    let pigeons: Vec<String> = (0..7).map(|pigeon| format!("(pigeon {pigeon})")).collect();
    let holes: String = pigeons.iter().map(|pigeon| format!("(assert (<= i {pigeon} (+ i 5)))")).collect();
    let script = format!(
        "(declare-const i Int) (declare-fun pigeon (Int) Int) {holes} (assert (distinct {})) (check-sat)",
        pigeons.join(" ")
    );
    let certificate = certify(&script).unwrap().unwrap();
    assert!(certificate.matches(" rup ").count() > 200);
    assert_eq!(confirm(&script, &certificate), Ok(Ok(())));
}

#[test]
fn clauses_over_bounded_integers_have_a_certificate_just_if_brute_force_finds_no_solution() {
    let mut rng = Rng::with_seed(1);
    let numeral = |value: i64| if value < 0 { format!("(- {})", -value) } else { value.to_string() };
    let mut counts = [0, 0];
    for _ in 0..300 {
        let row = |rng: &mut Rng| (rng.bool(), [(); 4].map(|()| rng.i64(-6..=6)));
        let clauses: Vec<Vec<_>> =
            (0..rng.usize(2..6)).map(|_| (0..rng.usize(1..3)).map(|_| row(&mut rng)).collect()).collect();
        let is_solution = |point: i64| {
            let holds = |&(is_equation, [a, b, c, d]): &(bool, [i64; 4])| {
                let sum = a * (point % 7 - 3) + b * (point / 7 % 7 - 3) + c * (point / 49 - 3);
                sum == d || !is_equation && sum < d
            };
            clauses.iter().all(|clause| clause.iter().any(holds))
        };
        let atom = |&(is_equation, numbers): &(bool, [i64; 4])| {
            let ([a, b, c, d], relation) = (numbers.map(numeral), if is_equation { "=" } else { "<=" });
            format!("({relation} (+ (* {a} i) (* {b} j) (* {c} k)) {d})")
        };
        let clause = |rows: &Vec<_>| format!("(or {})", rows.iter().map(atom).collect::<String>());
        let formulas = format!(
            "(<= (- 3) i 3) (<= (- 3) j 3) (<= (- 3) k 3) {}",
            clauses.iter().map(clause).collect::<String>()
        );
        let is_satisfiable = (0..343).any(is_solution);
        assert_eq!(prove(&formulas).is_err(), is_satisfiable, "{formulas}");
        counts[usize::from(is_satisfiable)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}
