//! The `plait` command, driven as people and programs drive it.

mod best;
mod certificates;
mod clients;
mod flags;
#[cfg(unix)]
mod pipes;

use std::io::Write;
use std::process::{Child, Command, Stdio};

const PLAIT: &str = env!("CARGO_BIN_EXE_plait");
/// Declarations and assertions that keep every engine busy.
const HOPELESS: &str = include_str!("../../../crates/smt/tests/smt/pigeonhole.smt2");

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(PLAIT);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], script: &str) -> (i32, String, String) {
    let mut child = start(arguments);
    // It may have refused its arguments and gone.
    _ = child.stdin.take().unwrap().write_all(script.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}
