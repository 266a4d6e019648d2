//! The model-labelled problems in `tests/cases`. Each gives its answer as `:status`, and the reason in a comment.

use std::fs;
use std::num::NonZero;
use std::time::Duration;

use plait_budget::with_fuel;
use plait_smt::{Config, ENGINES, Solver};

/// The name, the text and the answer of each case.
fn cases() -> Vec<(String, String, String)> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let case = |file: fs::DirEntry| {
        let script = fs::read_to_string(file.path()).unwrap();
        let status = script.split_once(":status ").unwrap().1.split_once(')').unwrap().0.to_owned();
        (file.file_name().into_string().unwrap(), script, status)
    };
    files.map(Result::unwrap).map(case).collect()
}

#[test]
fn the_portfolio_decides_every_case() {
    let mut config = Config::default();
    config.jobs = NonZero::new(1);
    // Only so that a failure is not a hang.
    config.timeout = Some(Duration::from_secs(120));
    for (name, script, status) in cases() {
        let mut solver = Solver::new(config.clone()).unwrap();
        assert_eq!(solver.execute(&script).trim(), status, "{name}");
        assert!(solver.statistics().bugs().is_empty(), "{name}: {:?}", solver.statistics().bugs());
    }
}

#[test]
fn no_engine_alone_is_wrong() {
    for engine in ENGINES {
        let mut config = Config::default();
        config.engines = vec![engine.name.into()];
        config.minimal_preprocessing = true;
        let mut decided = 0;
        for (name, script, status) in cases() {
            let mut solver = Solver::new(config.clone()).unwrap();
            let reply = with_fuel(300_000, || Ok(solver.execute(&script))).unwrap().unwrap();
            assert!([&status, "unknown"].contains(&reply.trim()), "{} on {name}: {reply}", engine.name);
            assert!(solver.statistics().bugs().is_empty(), "{name}: {:?}", solver.statistics().bugs());
            decided += usize::from(reply.trim() == status);
        }
        assert!(decided >= 5, "{} decided only {decided} cases", engine.name);
    }
}
