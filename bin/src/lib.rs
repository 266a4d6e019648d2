//! The `plait` command, for the executable and the Python package to start. Internal to Plait.

mod allocator;
mod arguments;
mod bench;
mod certificate_file;
mod peers;
mod report;
mod signals;
mod solve;
mod terminal;
mod units;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use arguments::{Arguments, Subcommand};
use clap::CommandFactory;
use plait_bench::run::warden;

/// Takes over the process, which must have one thread and end afterwards. `program` finds the file that starts it anew.
pub fn main(line: Vec<OsString>, program: impl FnOnce() -> io::Result<PathBuf>) -> ExitCode {
    // Kept from clap, which would offer even a hidden subcommand in completions.
    if line.get(1).is_some_and(|first| first == warden::FLAG) {
        return report::conclude(warden::serve().map(|()| ExitCode::SUCCESS));
    }
    let arguments = Arguments::from_command_line(line);
    match arguments.subcommand {
        None => solve::run(arguments.solve),
        Some(Subcommand::Engines) => print(&plait_smt::describe_engines()),
        Some(Subcommand::Rules) => print(&plait_smt::describe_rules()),
        Some(Subcommand::Bench(arguments)) => report::conclude(arguments.run(program)),
        Some(Subcommand::Report(arguments)) => report::conclude(arguments.run()),
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "plait", &mut script);
            _ = io::stdout().write_all(&script);
            ExitCode::SUCCESS
        }
    }
}

fn print(text: &str) -> ExitCode {
    // Nobody is left to tell if the reader has gone.
    _ = writeln!(io::stdout(), "{text}");
    ExitCode::SUCCESS
}
