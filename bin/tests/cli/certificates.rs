//! `--certify`, `--certificate` and `get-proof`, with the real `plait-check`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::run;

const STEPS: &str = r#"(declare-const x String) (check-sat)
    (push) (assert (< (str.len x) 0)) (check-sat) (pop)
    (define-fun short ((s String)) Bool (let ((n (str.len s))) (< n 2))) (assert (short x))
    (check-sat-assuming ((> (str.len x) 5)))"#;
/// Unsatisfiable by a theory that certificates leave opaque.
const BITS: &str = "(declare-const b (_ BitVec 8)) (assert (= b (bvadd b #x01))) (check-sat)";

fn is_accepted(script: &str, certificates: &Path) -> bool {
    let path = certificates.with_file_name("original.smt2");
    fs::write(&path, script).unwrap();
    Command::new(env!("CARGO_BIN_EXE_plait-check"))
        .arg(path)
        .arg(certificates)
        .output()
        .unwrap()
        .status
        .success()
}

#[test]
fn the_checker_accepts_the_file_for_the_original_script_only() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("proof");
    let outcome = run(&["--certificate", path.to_str().unwrap()], STEPS);
    assert_eq!(outcome, (0, "sat\nunsat\nunsat\n".into(), String::new()));
    let checks = plait_smt::check_certificate(STEPS, &fs::read_to_string(&path).unwrap());
    assert_eq!(checks.unwrap(), [1, 2]);
    assert!(is_accepted(STEPS, &path));
    assert!(!is_accepted(&STEPS.replace("(< n 2)", "(< n 9)"), &path));
}

#[test]
fn the_checker_accepts_the_reply_to_get_proof() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("proof");
    let script = format!("{STEPS} (get-proof)");
    let (_, replies, _) = run(&["--produce-proofs"], &script);
    fs::write(&path, replies.strip_prefix("sat\nunsat\nunsat\n").unwrap()).unwrap();
    assert!(is_accepted(&script, &path));
}

#[test]
fn without_a_certificate_the_answer_stands_and_the_file_is_empty() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("proof");
    fs::write(&path, "stale").unwrap();
    let (status, replies, diagnostics) = run(&["--certificate", path.to_str().unwrap()], BITS);
    assert_eq!((status, &*replies), (0, "unsat\n"));
    assert!(diagnostics.starts_with("warning: no certificate for line 1: "), "{diagnostics}");
    assert_eq!(fs::read_to_string(path).unwrap(), "");
}

#[test]
fn certify_lets_only_a_proven_unsat_through() {
    let (_, replies, diagnostics) = run(&["--certify", "--stats"], STEPS);
    assert_eq!(replies, "sat\nunsat\nunsat\n");
    assert_eq!(diagnostics.matches("\n  certificate: proving ").count(), 2, "{diagnostics}");
    let (_, replies, _) = run(&["--certify"], &format!("{BITS} (get-info :reason-unknown)"));
    assert!(replies.starts_with("unknown\n(:reason-unknown \"uncertified: "), "{replies}");
}

#[test]
fn a_path_that_cannot_or_must_not_be_written_is_refused() {
    let directory = tempfile::tempdir().unwrap();
    let [script, astray] = ["a.smt2", "absent/proof"].map(|name| directory.path().join(name));
    fs::write(&script, STEPS).unwrap();
    let (script, astray) = (script.to_str().unwrap(), astray.to_str().unwrap());
    for (arguments, hint) in [
        (&["--certificate", astray, script][..], "cannot write"),
        (&["--certificate", script, script], "not overwriting"),
        (&["--certificate", script], "not overwriting"),
    ] {
        let (status, replies, diagnostics) = run(arguments, "");
        assert_eq!((status, &*replies), (2, ""));
        assert!(diagnostics.contains(hint), "{diagnostics}");
    }
    assert_eq!(fs::read_to_string(script).unwrap(), STEPS);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_the_answers_still_come() {
    let (status, replies, diagnostics) = run(&["--certificate", "/dev/full"], STEPS);
    assert_eq!((status, &*replies), (1, "sat\nunsat\nunsat\n"));
    assert!(diagnostics.starts_with("error: cannot write /dev/full"), "{diagnostics}");
}
