//! Certificates that users may have stored check in every later release. The files in `stored/` never change.

use plait_check::{Budget, check};

#[test]
fn what_the_prover_wrote_in_format_1_is_valid() {
    let script = include_str!("../stored/format-1-checks.smt2");
    let certificates = include_str!("../stored/format-1-checks.proof");
    for rule in ["assume", "and", "rup", "farkas", "schema", "cong", "empty", "columns", "delay"] {
        assert!(certificates.contains(&format!(") {rule}")), "no step uses {rule}");
    }
    let all_but_the_second: Vec<usize> = (0..16).filter(|&number| number != 1).collect();
    assert_eq!(check(script, certificates, Budget::default()), Ok(all_but_the_second));
}

#[test]
fn each_schema_of_format_1_still_says_what_it_said() {
    let script = include_str!("../stored/format-1-schemas.smt2");
    let certificate = include_str!("../stored/format-1-schemas.proof");
    assert_eq!(check(script, certificate, Budget::default()), Ok(vec![0]));
}
