//! `plait bench` from the outside, with a mock solver.
//!
//! The mock is a shell script that runs what the benchmark tells it to: a comment `; NAME: COMMAND` gives the
//! behaviour of the contestant NAME on that file.

mod answers;
mod archives;
mod certificates;
mod limits;
mod reading;
mod resuming;

use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::Duration;

use serde_json::Value;

struct Sandbox(tempfile::TempDir);

impl Sandbox {
    fn new() -> Sandbox {
        let sandbox = Sandbox(tempfile::tempdir().unwrap());
        sandbox.write("mock.sh", r#"eval "$(sed -n "s/^[^;]*; $1: //p" "$2")""#);
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Adds `set/NAME.smt2`, with one check, on which the mock `a` runs `behaviour`.
    fn benchmark(&self, name: &str, status: &str, behaviour: &str) {
        let script = format!("; a: {behaviour}\n(set-info :status {status})\n(check-sat)\n");
        self.write(&format!("set/{name}.smt2"), script);
    }

    fn plait(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_plait"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// Runs the mock `a` alone on `set`.
    fn bench(&self, options: &str) -> Command {
        let mut command = self.plait(&format!("bench set --no-portfolio {options}"));
        command.args(["--solver", "a=sh mock.sh a"]);
        command
    }

    fn runs(&self) -> Vec<Value> {
        let results = self.read("results.jsonl");
        let records = results.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        records.filter(|record| record["type"] == "run").collect()
    }

    /// Waits until no process is left of those whose ids the mock wrote to the file `pids`.
    fn await_no_survivors(&self) {
        let is_alive =
            |id| Command::new("sh").args(["-c", "kill -0 $0", id]).output().unwrap().status.success();
        let ids = self.read("pids");
        wait_until(|| !ids.split_whitespace().any(is_alive));
    }
}

#[test]
fn completions_know_the_subcommands_and_their_options() {
    let script = finish(&mut Sandbox::new().plait("completions bash"), 0);
    assert!(
        script.contains("--each-engine") && script.contains("--baseline") && script.contains("--certify")
    );
}

/// Runs the command, checks its exit status, and returns all that it printed.
#[track_caller]
fn finish(command: &mut Command, status: i32) -> String {
    let Output { status: actual, stdout, stderr } = command.output().unwrap();
    let printed = String::from_utf8([stdout, stderr].concat()).unwrap();
    assert_eq!(actual.code(), Some(status), "{printed}");
    printed
}

/// Solved, unique and wrong of a contestant, in each table of scores.
fn counts(report: &str, contestant: &str) -> Vec<String> {
    let lines = report.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let scores = lines.filter(|words| words.len() == 5 && words[0] == contestant);
    scores.map(|words| words[1..4].join(" ")).collect()
}

/// The deadline only keeps a failing test from hanging.
#[track_caller]
fn wait_until(condition: impl Fn() -> bool) {
    for _ in 0..3000 {
        if condition() {
            return;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    panic!("the condition never came true");
}

/// A Zstandard frame of one uncompressed block.
fn zstd_frame(bytes: &[u8]) -> Vec<u8> {
    let length = bytes.len() as u32;
    [&[0x28, 0xb5, 0x2f, 0xfd, 0xa0], &length.to_le_bytes()[..], &(length << 3 | 1).to_le_bytes()[..3], bytes]
        .concat()
}
