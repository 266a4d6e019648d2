//! The command line of the attack on the checker.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use plait_difftest::{Forgeries, random_script};

/// Bends the certificates of unsatisfiable scripts to fit satisfiable neighbours, and prints any that the checker accepts.
#[derive(Parser)]
struct Arguments {
    /// The scripts to start from [default: random ones]
    files: Vec<PathBuf>,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop after so many forgeries
    #[arg(long, default_value_t = 100_000)]
    count: u64,
}

fn main() -> std::io::Result<ExitCode> {
    let Arguments { files, seed, count } = Arguments::parse();
    let (mut forgeries, mut rng) = (Forgeries::default(), fastrand::Rng::with_seed(seed));
    let seeds = (seed..).take(if files.is_empty() { usize::MAX } else { 0 });
    for script in files.iter().map(std::fs::read_to_string).chain(seeds.map(|seed| Ok(random_script(seed)))) {
        forgeries.attack(&script?, &mut rng);
        if forgeries.count() >= count {
            break;
        }
    }
    forgeries.accepted.iter().for_each(|[script, certificate]| println!("{script}\n{certificate}"));
    eprint!("{forgeries}");
    Ok(if forgeries.accepted.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
