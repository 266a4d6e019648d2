//! Running a script.

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use plait_smt::{Config, Solver};

use crate::arguments::{Preprocess, Schedule, Solve};
use crate::certificate_file::CertificateFile;
use crate::terminal::Terminal;
use crate::{allocator, signals};

/// As for a wrong flag.
const CANNOT_START: u8 = 2;

pub fn run(arguments: Solve) -> ExitCode {
    allocator::tune();
    let script = arguments.file.as_deref().filter(|path| path.as_os_str() != "-");
    let certificates = arguments.certificate.as_ref().map(|path| CertificateFile::create(path, script));
    let certificates = match certificates.transpose() {
        Ok(file) => file,
        Err(reason) => return cannot_start(reason),
    };
    let input: Box<dyn Read> = match script {
        None => Box::new(io::stdin()),
        Some(path) if path.is_dir() => return cannot_start(format!("{} is a directory", path.display())),
        Some(path) => match plait_bench::open(path) {
            Ok(file) => file,
            Err(error) => return cannot_start(format!("cannot open {}: {error}", path.display())),
        },
    };
    let mut solver = match Solver::new(config(&arguments)) {
        Ok(solver) => solver,
        Err(error) => return cannot_start(error),
    };
    if let Some(directory) = &arguments.dot
        && let Err(error) = std::fs::create_dir_all(directory)
    {
        return cannot_start(format!("cannot create {}: {error}", directory.display()));
    }
    if arguments.verbose > 0 {
        let level = if arguments.verbose == 1 { tracing::Level::DEBUG } else { tracing::Level::TRACE };
        let clock = tracing_subscriber::fmt::time::uptime();
        tracing_subscriber::fmt().with_max_level(level).with_timer(clock).with_writer(io::stderr).init();
    }
    for option in arguments
        .set_option
        .iter()
        .map(String::as_str)
        .chain(arguments.print_success.then_some("print-success"))
    {
        solver.execute(&format!("(set-option :{option} true)"));
    }
    if let Some(priority) = &arguments.priority {
        solver.execute(&format!("(set-option :opt.priority {priority})"));
    }
    solver.keep_options();
    signals::install(solver.canceller(), arguments.total_seconds);
    let mut terminal = Terminal::new(&arguments, certificates);
    let result = solver.run_before_exit(input, &mut terminal);
    // The system frees the memory and ends the losing engines much faster than their destructors would.
    std::mem::forget(solver);
    match result {
        _ if signals::was_interrupted() => ExitCode::from(signals::INTERRUPTED),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => cannot_start(error),
        Ok(()) if terminal.has_failed() => ExitCode::FAILURE,
        Ok(()) => ExitCode::SUCCESS,
    }
}

fn cannot_start(reason: impl Display) -> ExitCode {
    _ = writeln!(io::stderr(), "error: {reason}");
    ExitCode::from(CANNOT_START)
}

fn config(arguments: &Solve) -> Config {
    let mut config = Config::default();
    config.engines.clone_from(&arguments.engines);
    config.jobs = arguments.jobs;
    config.schedule = match arguments.schedule {
        Schedule::Adaptive => plait_smt::Schedule::Adaptive,
        Schedule::Fixed => plait_smt::Schedule::Fixed,
    };
    // Zero means no limit, as it does for Z3 and cvc5.
    config.timeout = arguments.timeout.filter(|timeout| !timeout.is_zero());
    config.memory = arguments.memory.filter(|&bytes| bytes > 0);
    config.resource_limit = arguments.rlimit.filter(|&work| work > 0);
    config.without_rules.clone_from(&arguments.without);
    config.explain = arguments.explain || arguments.dot.is_some();
    config.cross_check = arguments.cross_check;
    config.certify = arguments.certify;
    config.report_certificates = arguments.certificate.is_some();
    config.minimal_preprocessing = arguments.preprocess == Preprocess::Minimal;
    config.full_statistics = arguments.stats;
    config.print_models = arguments.model;
    config.shortest = arguments.shortest;
    config.models = arguments.models;
    config.print_simplified = arguments.print_simplified;
    config.release_memory = Some(allocator::release);
    config
}
