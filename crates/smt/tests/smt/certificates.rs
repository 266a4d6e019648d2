//! Certificates, for scripts and for terms that were built by calls.

use std::num::NonZero;

use plait_smt::extend::{Char, Regexes, StringFunction, Ticked, Value, Word};
use plait_smt::{Answer, AnySort, Config, Solver, Sort, check_certificate};

/// Unsatisfiable by a theory that certificates leave opaque.
const BITS: &str = "(declare-const b (_ BitVec 8)) (assert (= b (bvadd b #x01)))";

fn certifying() -> Solver {
    let mut config = Config::default();
    (config.certify, config.jobs) = (true, NonZero::new(1));
    Solver::new(config).unwrap()
}

/// The script of the last check's certificate. The checker accepts the pair, and Plait reads the script.
#[track_caller]
fn certified_script(solver: &mut Solver) -> String {
    let certificate = solver.certificate().unwrap();
    assert_eq!(check_certificate(&certificate.script, &certificate.text).unwrap(), [0]);
    assert_eq!(Solver::default().execute(&certificate.script), "unsat\n", "{}", certificate.script);
    certificate.script
}

#[test]
fn get_proof_holds_for_the_whole_script() {
    for (script, check) in [
        ("(set-option :produce-proofs true) (declare-const n Int) (assert (< n n)) (check-sat)", 0),
        ("(declare-const p Bool) (check-sat) (check-sat-assuming (p (not p)))", 1),
        (
            "(push 2) (declare-const n Bool) (assert n) (check-sat) (pop 1)
             (declare-const n Int) (assert (< 0 n 1)) (check-sat)",
            1,
        ),
        (
            "(declare-const x String) (define-const two Int 2) (define-fun long ((s String)) Bool (> (str.len s) two))
             (assert (! (long x) :named a)) (assert (let ((n (str.len x))) (=> a (< n 1)))) (check-sat)",
            0,
        ),
        ("(declare-const n Bool) (check-sat) (reset) (declare-const n Int) (assert (< 0 n 1)) (check-sat)", 1),
        ("(declare-const n Bool) (reset-assertions) (declare-const n Int) (assert (< 0 n 1)) (check-sat)", 0),
        (
            "(set-option :global-declarations true) (push) (declare-const n Int) (assert (! (> n 0) :named a))
             (assert (< n 0)) (check-sat) (pop) (reset-assertions) (check-sat-assuming (a (< n 1)))",
            1,
        ),
        ("(declare-const n Int) (minimize n) (assert-soft (> n 5)) (assert (< 0 n 1)) (check-sat)", 0),
    ] {
        let mut solver = Solver::default();
        assert!(solver.execute(script).ends_with("unsat\n"), "{script}");
        let proof = solver.execute("(get-proof)");
        assert_eq!(check_certificate(script, &proof).map_err(|error| error.to_string()), Ok(vec![check]), "{script}");
        certified_script(&mut solver);
    }
}

#[test]
fn the_script_holds_only_what_is_in_scope_and_was_not_refused() {
    let mut solver = Solver::default();
    solver.execute(
        "(set-logic ALL) (declare-const n Int) (push) (declare-const m Int) (assert (< m n)) (pop) (assert (< n m))
         (declare-const n Int) (check-sat-assuming (q)) (assert (<  0 n)) (check-sat-assuming ((< n 1)))",
    );
    let expected = "(declare-const n Int)\n(assert (<  0 n))\n(check-sat-assuming ((< n 1)))\n";
    assert_eq!(certified_script(&mut solver), expected);
    assert!(solver.execute("(get-proof)").contains(":check 1)"));
}

#[test]
fn names_from_before_reset_assertions_keep_their_text_until_one_is_declared_anew() {
    let mut solver = Solver::default();
    let declarations = "(declare-const n Int)\n(declare-const m Int)\n(define-const one Int 1)\n";
    solver.execute(&format!("{declarations} (assert (> n 9)) (reset-assertions) (reset-assertions)"));
    let check = "(assert (< 0 n one))\n(check-sat)\n";
    solver.execute(check);
    assert_eq!(certified_script(&mut solver), format!("{declarations}{check}"));
    solver.execute("(reset-assertions) (declare-const m Bool) (assert (< 0 n 1)) (check-sat)");
    let expected = "(declare-const m Bool)\n(declare-fun n () Int)\n(assert (< 0 n 1))\n(check-sat)\n";
    assert_eq!(certified_script(&mut solver), expected);
}

#[test]
fn replies_to_get_proof_can_be_joined_but_not_cut_or_nested() {
    let script = "(assert false) (check-sat) (get-proof) (check-sat) (get-proof)";
    let proofs = Solver::default().execute(script).replace("unsat\n", "");
    assert_eq!(check_certificate(script, &proofs).unwrap(), [0, 1]);
    for damaged in [&proofs[1..], &proofs[..proofs.len() - 2], &format!("({proofs})")] {
        assert!(check_certificate(script, damaged).is_err(), "{damaged}");
    }
}

#[test]
fn there_is_none_unless_the_last_check_was_unsat() {
    let refusal = "(error \"1:1: there is no certificate: the last check did not answer unsat\")\n";
    for script in ["", "(check-sat)", "(push) (assert false) (check-sat) (pop)"] {
        let mut solver = Solver::default();
        solver.execute(script);
        assert_eq!(solver.execute("(get-proof)"), refusal);
        assert!(solver.certificate().is_err());
    }
}

#[test]
fn text_and_calls_mix() -> Result<(), plait_smt::Error> {
    let mut solver = certifying();
    let x = solver.declare("x", Sort::String)?;
    solver.declare_sort("Key")?;
    solver.declare_function("size", &[AnySort::named("Key")], &Sort::Int.into())?;
    solver.execute("(declare-const k Key) (assert (= (str.len x) (size k)))");
    let odd = solver.declare("a|b", Sort::Int)?;
    let (length, size) = (solver.apply("str.len", &[&x])?, solver.parse("(size k)")?);
    let below = solver.apply("<", &[&length, &odd])?;
    solver.assert(&below)?;
    let above = solver.apply("<", &[&odd, &size])?;
    assert_eq!(solver.check_assuming(&[&above])?, Answer::Unsat);
    assert!(certified_script(&mut solver).contains("(assert (= (str.len x) (size k)))"));
    Ok(())
}

#[test]
fn a_popped_variable_stays_apart_from_its_namesake() -> Result<(), plait_smt::Error> {
    let mut solver = Solver::default();
    solver.push();
    let old = solver.declare("n", Sort::Int)?;
    solver.pop()?;
    let new = solver.declare("n", Sort::Int)?;
    let less = solver.apply("<", &[&old, &new])?;
    let never = solver.parse("(< 0 n 1)")?;
    assert_eq!(solver.check_assuming(&[&less, &never])?, Answer::Unsat);
    let script = certified_script(&mut solver);
    let without_never: Vec<&str> = script.lines().filter(|line| !line.contains("(and ")).collect();
    assert_eq!(Solver::default().execute(&without_never.concat()), "sat\n", "{script}");
    Ok(())
}

struct Twice;

impl StringFunction for Twice {
    fn name(&self) -> &str {
        "twice"
    }

    fn evaluate(&self, subject: &[Char], _: &[Value], _: &mut Regexes) -> Ticked<Word> {
        Ok(subject.repeat(2))
    }
}

#[test]
fn of_a_registered_function_a_certificate_knows_nothing() -> Result<(), plait_smt::Error> {
    let mut solver = certifying();
    solver.register(Twice)?;
    solver.execute("(declare-const x String) (assert (< (str.len (twice x)) 2))");
    let [long, wrong] =
        ["(> (str.len (twice x)) 2)", r#"(= (twice "a") "a")"#].map(|text| solver.parse(text));
    assert_eq!(solver.check_assuming(&[&long?])?, Answer::Unsat);
    assert!(certified_script(&mut solver).starts_with("(declare-fun twice (String) String)\n"));
    assert!(
        matches!(solver.check_assuming(&[&wrong?])?, Answer::Unknown(why) if why.starts_with("uncertified: "))
    );
    Ok(())
}

#[test]
fn a_missing_certificate_is_an_error_and_under_certify_unknown() {
    let mut solver = Solver::default();
    solver.execute(BITS);
    assert_eq!(solver.check(), Answer::Unsat);
    let error = solver.certificate().unwrap_err().to_string();
    let missing = error.strip_prefix("there is no certificate: ").unwrap();
    solver.set_certify(true);
    assert_eq!(solver.check(), Answer::Unknown(format!("uncertified: {missing}")));
}

#[test]
fn proving_is_within_the_limits_of_the_check() {
    let links =
        (1..400).map(|link| format!("(declare-const n{link} Int) (assert (< n{} n{link}))", link - 1));
    let script = format!("(declare-const n0 Int) {} (assert (< n399 n0))", links.collect::<String>());
    let check = |certify, work| {
        let mut solver = certifying();
        solver.set_certify(certify);
        solver.set_resource_limit(Some(work));
        solver.execute(&script);
        (solver.check(), solver.statistics().work())
    };
    let ((_, solving), (answer, all)) = (check(false, u64::MAX), check(true, u64::MAX));
    assert_eq!(answer, Answer::Unsat);
    assert_eq!(check(true, solving.midpoint(all)).0, Answer::Unknown("uncertified: resourceout".into()));
}

#[test]
fn cores_and_further_models_need_no_certificate() {
    let mut solver = certifying();
    let script = "(declare-const b (_ BitVec 8)) (declare-const n Int) (assert (= (bvadd b #x01) #x03))
        (assert (= n 1)) (minimize b) (check-sat)";
    assert_eq!(solver.execute(script), "sat\n");
    assert_eq!(
        (solver.why_not_best().map(String::from), solver.next_model().unwrap()),
        (None, Answer::Unsat)
    );
    assert_eq!(
        solver.execute("(check-sat-assuming ((> n 0) (> n 1))) (get-unsat-core)"),
        "unsat\n((> n 1))\n"
    );
}
