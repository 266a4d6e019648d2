//! The `plait` executable.

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    plait_command::main(env::args_os().collect(), env::current_exe)
}
