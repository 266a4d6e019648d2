//! No text is a certificate for a satisfiable script.

#![no_main]

use plait_check::{Budget, check};

const WORK: u64 = 200_000;

const SCRIPT: &str = r#"
    (declare-const s String) (declare-const t String) (declare-const n Int) (declare-const x Real)
    (declare-fun f (String Int) Int)
    (assert (and (str.in_re s (re.+ (str.to_re "1"))) (<= 2 (str.to_int s) 11)))
    (assert (= s t))
    (assert (< n x))
    (check-sat)"#;

libfuzzer_sys::fuzz_target!(|certificate: &str| {
    assert!(check(SCRIPT, certificate, Budget::new(WORK)).is_err());
});
