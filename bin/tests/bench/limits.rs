//! Runs that overstay, outgrow their memory or fail.

use serde_json::json;

use crate::{Sandbox, finish};

#[test]
#[cfg(target_os = "linux")]
fn an_overstaying_run_is_killed_with_its_children() {
    let sandbox = Sandbox::new();
    let children = "sleep 300 & echo $$ $! > pids; (setsid sleep 300 & echo $! >> pids)";
    sandbox.benchmark("slow", "sat", &format!("{children}; wait"));
    finish(&mut sandbox.bench("--timeout 2s"), 0);
    assert_eq!(sandbox.runs()[0]["end"], "timeout");
    sandbox.await_no_survivors();
}

#[test]
fn children_do_not_outlive_a_finished_run() {
    let sandbox = Sandbox::new();
    sandbox.benchmark("untidy", "sat", "sleep 300 & echo $! > pids; echo sat");
    finish(&mut sandbox.bench(""), 0);
    assert_eq!(sandbox.runs()[0]["end"], "finished");
    sandbox.await_no_survivors();
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_of_children_adds_up() {
    let sandbox = Sandbox::new();
    // Each `dd` holds its buffer while it waits for a reader.
    let hold = "dd if=/dev/zero bs=24M count=1 | sleep 300";
    sandbox.benchmark("greedy", "sat", &format!("{hold} & {hold} & {hold}"));
    sandbox.benchmark("modest", "sat", "dd if=/dev/zero of=/dev/null bs=24M count=1; echo sat");
    finish(&mut sandbox.bench("--memory 64M --timeout 60s"), 0);
    let [greedy, modest] = &sandbox.runs()[..] else { panic!("there are two runs") };
    assert_eq!([&greedy["end"], &modest["end"]], ["memout", "finished"]);
    assert!((24..40).contains(&(modest["memory"].as_u64().unwrap() >> 20)), "{modest}");
    assert!(modest["cpu"].as_f64().unwrap() > 0.0);
}

#[test]
fn failures_are_recorded_with_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.benchmark("1", "sat", "echo oops >&2; kill -KILL $$");
    sandbox.benchmark("2", "sat", r#"echo '(error "no str.rev")'; echo unsat"#);
    sandbox.benchmark("3", "sat", r"printf 'bad \377' >&2; exit 3");
    sandbox.benchmark("4", "sat", "echo sat; exit 10");
    finish(&mut sandbox.bench(""), 0);
    let endings: Vec<_> = sandbox.runs().iter().map(|run| json!([run["end"], run["message"]])).collect();
    let expected = [
        json!(["crash", "signal 9: oops"]),
        json!(["error", "(error \"no str.rev\")"]),
        json!(["error", "no answer, exit status 3: bad \u{fffd}"]),
        json!(["finished", null]),
    ];
    assert_eq!(endings, expected);
}
