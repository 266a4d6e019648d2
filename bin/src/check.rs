//! The `plait-check` executable. It uses no crate of Plait's but the checker.

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    plait_check::command::run(env::args_os().skip(1)).into()
}
