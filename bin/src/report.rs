//! `plait report`, and the output options that `plait bench` shares with it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use plait_bench::report::{Comparison, Scoreboard};
use plait_bench::results::Results;
use plait_bench::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  plait report results.jsonl --html report.html
  plait report part-*.jsonl --csv results.csv --cactus cactus.svg
  plait report today.jsonl --baseline yesterday.jsonl

The exit status is 1 after a wrong or disputed answer, or a regression from the baseline.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Results files of plait bench, which are merged
    #[arg(required = true)]
    results: Vec<PathBuf>,
    /// List what changed since these earlier results
    #[arg(long, num_args = 1.., value_name = "RESULTS")]
    baseline: Vec<PathBuf>,
    #[command(flatten)]
    presentation: Presentation,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Report")]
pub struct Presentation {
    /// Write a self-contained page with plots and a table of all problems
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write a line for each problem and contestant
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the cactus plot as SVG
    #[arg(long, value_name = "FILE")]
    cactus: Option<PathBuf>,
    /// Group into families by the first N directories of each name [default: all]
    #[arg(long, value_name = "N")]
    family_depth: Option<usize>,
}

impl Arguments {
    pub fn run(self) -> Result<ExitCode> {
        let results = Results::load(&self.results)?;
        let baseline = (!self.baseline.is_empty()).then(|| Results::load(&self.baseline)).transpose()?;
        self.presentation.show(&results, baseline.as_ref(), &[self.results, self.baseline].concat())
    }
}

impl Presentation {
    /// Prints the tables and writes the files asked for, none of which may be one of the `sources`.
    pub fn show(
        &self,
        results: &Results,
        baseline: Option<&Results>,
        sources: &[PathBuf],
    ) -> Result<ExitCode> {
        let board = Scoreboard::new(results, self.family_depth);
        let comparison =
            baseline.map(|old| Comparison::new(&Scoreboard::new(old, None), &board)).transpose()?;
        let mut text = board.to_string();
        if let Some(comparison) = &comparison {
            text += &format!("\n{comparison}");
        }
        // A reader that leaves early, as `head` does, is no reason to skip the files.
        if let Err(error) = io::stdout().write_all(text.as_bytes())
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            return Err(Error::at(Path::new("standard output"))(error));
        }
        self.export(&board, sources)?;
        let has_failed = board.has_faults() || comparison.is_some_and(|changes| changes.has_regressions());
        Ok(if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
    }

    fn export(&self, board: &Scoreboard, sources: &[PathBuf]) -> Result<()> {
        let sources: Vec<PathBuf> = sources.iter().filter_map(|source| source.canonicalize().ok()).collect();
        for path in [&self.html, &self.csv, &self.cactus].into_iter().flatten() {
            if path.canonicalize().is_ok_and(|target| sources.contains(&target)) {
                return Err(Error::Invalid(format!("{} holds results; not overwriting it", path.display())));
            }
        }
        if let Some(path) = &self.html {
            fs::write(path, board.html()?).map_err(Error::at(path))?;
        }
        if let Some(path) = &self.csv {
            File::create(path).and_then(|file| board.write_csv(file)).map_err(Error::at(path))?;
        }
        if let Some(path) = &self.cactus {
            fs::write(path, board.cactus_svg()?).map_err(Error::at(path))?;
        }
        Ok(())
    }
}

/// The exit status of a benchmarking subcommand: 1 is kept for findings about the solvers.
pub fn conclude(outcome: Result<ExitCode>) -> ExitCode {
    outcome.unwrap_or_else(|error| {
        eprintln!("plait: {error}");
        ExitCode::from(if matches!(error, Error::Interrupted) { 130 } else { 2 })
    })
}
