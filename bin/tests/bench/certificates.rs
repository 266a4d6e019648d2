//! `--certificates`.

use crate::{Sandbox, finish};

#[test]
fn certificates_are_checked_also_for_runs_that_were_made_without() {
    let sandbox = Sandbox::new();
    let script = "; a: echo sat; echo unsat; echo unsat
        (declare-const n Int) (declare-const b (_ BitVec 8)) (check-sat)
        (check-sat-assuming ((= b (bvadd b #x01)))) (assert (< 0 n 1)) (check-sat)";
    sandbox.write("set/steps.smt2", script);
    sandbox.benchmark("easy", "sat", "echo sat");
    let bench = |flag: &str| {
        finish(sandbox.plait(&format!("bench set {flag}")).args(["--solver", "a=sh mock.sh a"]), 0)
    };
    assert!(!bench("").contains("Certificates"));
    let printed = bench("--certificates");
    assert!(printed.contains("3 of 4 runs are done") && printed.contains("50.0%"), "{printed}");
    let replies = sandbox.runs().pop().unwrap()["replies"].take();
    assert_eq!(
        [0, 1, 2].map(|at| replies[at]["certificate"].as_str()),
        [None, Some("missing"), Some("valid")]
    );
    assert!(bench("--certificates").contains("4 of 4 runs are done"));
}
