//! The `plait` command.

mod allocator;
mod arguments;
mod signals;
mod solve;
mod terminal;
mod units;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Arguments, Subcommand};

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    match arguments.subcommand {
        None => solve::run(arguments.solve),
        Some(Subcommand::Engines) => {
            // Nobody is left to tell if the reader has gone.
            _ = writeln!(io::stdout(), "{}", plait_smt::describe_engines());
            ExitCode::SUCCESS
        }
    }
}
