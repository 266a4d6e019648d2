//! The command line of the differential tester.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use plait_difftest::{Campaign, Tally};

/// Runs random formulas through each engine alone, and prints every failure as a short script.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    campaign: Campaign,
    /// The first seed; each script takes the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many scripts to try
    #[arg(long, default_value_t = 2000)]
    count: u64,
    /// Stop after so many failures
    #[arg(long, default_value_t = 3)]
    failures: u64,
    /// Write every answer to standard output, for scripts/differential.py
    #[arg(long)]
    emit: bool,
    /// Also show the scripts that an engine did not decide
    #[arg(long)]
    unknown: bool,
}

fn main() -> io::Result<ExitCode> {
    let arguments = Arguments::parse();
    if let Err(error) = arguments.campaign.validate() {
        eprintln!("error: {error}");
        return Ok(ExitCode::from(2));
    }
    // A panic is reported once, with its shrunk script, and not at every step of shrinking.
    let last_location = std::sync::Mutex::new(String::new());
    std::panic::set_hook(Box::new(move |panic| {
        let location = panic.location().map(ToString::to_string).unwrap_or_default();
        if last_location
            .lock()
            .is_ok_and(|mut last| std::mem::replace(&mut *last, location.clone()) != location)
        {
            eprintln!("; {}", panic.to_string().replace('\n', " "));
        }
    }));

    let mut tally = Tally::default();
    let mut claims = io::BufWriter::new(io::stdout().lock());
    for seed in arguments.seed..arguments.seed.saturating_add(arguments.count) {
        let trial = arguments.campaign.trial(seed);
        tally.add(&trial);
        if arguments.emit {
            trial.claims().iter().try_for_each(|claim| writeln!(claims, "{claim}"))?;
        }
        let undecided = || trial.undecided().filter(|_| arguments.unknown);
        if let Some(report) = trial.failure.as_ref().map(ToString::to_string).or_else(undecided) {
            eprintln!("; seed {seed}\n{report}");
        }
        if tally.failures >= arguments.failures {
            break;
        }
    }
    claims.flush()?;
    eprintln!("{tally}");
    Ok(if tally.failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
