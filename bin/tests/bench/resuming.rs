//! Runs made in pieces: interrupted, extended or sharded.

use std::process::{Command, Stdio};

use crate::{Sandbox, counts, finish, wait_until};

/// Two families with mixed outcomes. The mock logs each start, and hangs on the fourth file if `trap` exists.
fn seven_benchmarks() -> Sandbox {
    let sandbox = Sandbox::new();
    let hang = "if [ -e trap ]; then sleep 300 & echo $$ $! > pids; rm trap; wait; fi;";
    for (index, answer) in ["sat", "unknown", "sat", "sat", "unsat", "sat", "sat"].iter().enumerate() {
        let behaviour =
            format!("printf {index} >> log; {} echo {answer}", if index == 3 { hang } else { "" });
        sandbox.benchmark(&format!("{}/{index}", index / 4), "sat", &behaviour);
    }
    sandbox
}

const UNDISTURBED: [&str; 3] = ["3 3 0", "2 2 1", "5 5 1"];

fn resume_after(signal: &str) -> Option<i32> {
    let sandbox = seven_benchmarks();
    sandbox.write("trap", "");
    let mut first = sandbox.bench("--timeout 200s").stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| !sandbox.path("trap").exists());
    assert!(finish(&mut sandbox.bench("--timeout 200s"), 2).contains("another plait bench is writing"));
    finish(Command::new("sh").args(["-c", &format!("kill -{signal} {}", first.id())]), 0);
    let status = first.wait().unwrap();
    sandbox.await_no_survivors();

    sandbox.write("results.jsonl", sandbox.read("results.jsonl") + r#"{"type":"run","bench"#);
    let printed = finish(&mut sandbox.bench("--timeout 200s"), 1);
    assert_eq!(counts(&printed, "a"), UNDISTURBED);
    assert_eq!(sandbox.read("log"), "01233456");
    assert_eq!(sandbox.runs().len(), 7);
    status.code()
}

#[test]
fn an_interrupted_run_resumes() {
    assert_eq!(resume_after("INT"), Some(130));
}

#[test]
fn a_killed_run_resumes() {
    assert_eq!(resume_after("KILL"), None);
}

#[test]
fn three_shards_merge_to_the_table_of_one_run() {
    let sandbox = seven_benchmarks();
    for (shard, status) in [("1/3", 0), ("2/3", 1), ("3/3", 0)] {
        finish(&mut sandbox.bench(&format!("--shard {shard}")), status);
    }
    assert_eq!(sandbox.read("log"), "0361425");
    let merged = finish(
        &mut sandbox.plait("report results-1-of-3.jsonl results-2-of-3.jsonl results-3-of-3.jsonl"),
        1,
    );
    assert_eq!(counts(&merged, "a"), UNDISTURBED);
    assert_eq!(counts(&finish(&mut sandbox.bench("--jobs 3"), 1), "a"), UNDISTURBED);
}

#[test]
fn only_an_edited_benchmark_is_run_again() {
    let sandbox = seven_benchmarks();
    finish(&mut sandbox.bench(""), 1);
    sandbox.benchmark("1/4", "sat", "printf edited >> log; echo sat");
    finish(&mut sandbox.bench(""), 0);
    assert_eq!(sandbox.read("log"), "0123456edited");
}

#[test]
fn other_limits_or_another_command_do_not_resume() {
    let sandbox = seven_benchmarks();
    finish(&mut sandbox.bench(""), 1);
    let before = sandbox.read("results.jsonl");
    assert!(finish(&mut sandbox.bench("--timeout 1s"), 2).contains("cannot resume"));
    assert!(
        finish(&mut sandbox.plait("bench set --no-portfolio --solver a=sh"), 2).contains("cannot resume")
    );
    assert_eq!(sandbox.read("results.jsonl"), before);
}

#[test]
fn a_solver_replaced_in_mid_run_stops_it() {
    let sandbox = Sandbox::new();
    sandbox.benchmark("1", "sat", "touch -t 200001010000 solver; echo sat");
    sandbox.benchmark("2", "sat", "echo sat");
    finish(Command::new("cp").arg("/bin/sh").arg(sandbox.path("solver")), 0);
    let printed =
        finish(sandbox.plait("bench set --no-portfolio").args(["--solver", "a=./solver mock.sh a"]), 2);
    assert!(printed.contains("solver was replaced during the run"));
    assert_eq!(sandbox.runs().len(), 1);
}
