//! `plait bench`: from its arguments to a plan for `plait-bench`.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use plait_bench::results::{Settings, Shard};
use plait_bench::run::{Plan, SolverCommand};
use plait_bench::{Error, Result};
use plait_smt::{Config, ENGINES, Solver};

use crate::report::Presentation;
use crate::units;

const EXAMPLES: &str = "\
Examples:
  plait bench QF_S --each-engine --solver z3=z3 --solver cvc5=cvc5 --html report.html
  plait bench QF_S --no-portfolio --engine noodle --engine rcp --timeout 2s
  plait bench QF_S.tar.zst QF_SLIA.tar.zst --shard 3/8 --output part-3.jsonl

Repeat a command to resume it. The exit status is 1 after a wrong or disputed answer.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Scripts (.smt2, .smt2.zst), archives of them (.tar, .tar.zst), or directories to search for both
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also run each engine alone
    #[arg(long)]
    each_engine: bool,
    /// Also run this engine configuration alone; repeatable
    #[arg(long = "engine", value_name = "NAME[:KEY=VALUE,...]")]
    engines: Vec<String>,
    /// Also run an outside solver, with the script in place of {} or else last; repeatable
    #[arg(long = "solver", value_name = "NAME=COMMAND")]
    solvers: Vec<String>,
    /// Leave out the portfolio
    #[arg(long)]
    no_portfolio: bool,
    /// How much Plait does before its engines start
    #[arg(long, default_value = "full", value_parser = ["full", "minimal"])]
    preprocess: String,
    /// Wall-clock limit for each script
    #[arg(long, default_value = "10s", value_name = "TIME", value_parser = units::duration)]
    timeout: Duration,
    /// Memory limit for each run, children included
    #[arg(long, default_value = "4G", value_name = "SIZE", value_parser = units::bytes)]
    memory: u64,
    /// Runs at a time
    #[arg(short, long, default_value = "1", value_name = "N")]
    jobs: NonZero<usize>,
    /// Engines at a time within the portfolio
    #[arg(long, default_value = "1", value_name = "N")]
    portfolio_jobs: NonZero<usize>,
    /// Ask for a model after each sat, and check it with Plait's evaluator
    #[arg(long)]
    validate: bool,
    /// After unsat, have Plait write certificates in a second, untimed run, and check them
    #[arg(long)]
    certificates: bool,
    /// Expected answers, as lines of a path, a tab, and sat or unsat; these override :status
    #[arg(long, value_name = "FILE")]
    expected: Option<PathBuf>,
    /// Run only the K-th of N parts of the benchmarks
    #[arg(long, default_value = "1/1", value_name = "K/N")]
    shard: Shard,
    /// Name the benchmarks relative to this directory [default: the one above the paths]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The results file, resumed if it exists [default: results.jsonl, or results-K-of-N.jsonl]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    presentation: Presentation,
}

impl Arguments {
    pub fn run(self, program: impl FnOnce() -> std::io::Result<PathBuf>) -> Result<ExitCode> {
        if self.timeout.is_zero() || self.memory == 0 {
            return Err(Error::Invalid("--timeout and --memory must be above zero".into()));
        }
        let plait = program()?;
        let output = self.output.clone().unwrap_or_else(|| match self.shard {
            Shard { count: 1, .. } => "results.jsonl".into(),
            Shard { index, count } => format!("results-{index}-of-{count}.jsonl").into(),
        });
        let plan = Plan {
            commands: self.commands(&plait)?,
            plait,
            paths: self.paths,
            root: self.root,
            expected: self.expected,
            settings: Settings {
                timeout: self.timeout.as_secs_f64(),
                memory: self.memory,
                validate: self.validate,
            },
            shard: self.shard,
            jobs: self.jobs.get(),
            output,
        };
        self.presentation.show(&plan.execute()?, None, &[plan.output])
    }

    fn commands(&self, plait: &Path) -> Result<Vec<SolverCommand>> {
        let options: &[&str] = if self.preprocess == "minimal" { &["--preprocess", "minimal"] } else { &[] };
        let portfolio = SolverCommand::portfolio(plait, self.portfolio_jobs.get(), self.memory, options)?
            .with_certificates(self.certificates);
        let mut commands: Vec<_> =
            self.engine_configurations()?.iter().map(|engine| portfolio.with_engine(engine)).collect();
        if !self.no_portfolio {
            commands.insert(0, portfolio);
        }
        for solver in &self.solvers {
            commands.push(SolverCommand::external(solver)?);
        }
        Ok(commands)
    }

    /// Checked now, so that a misspelt one is an error and not a column of failed runs.
    fn engine_configurations(&self) -> Result<Vec<&str>> {
        let mut config = Config::default();
        config.engines.clone_from(&self.engines);
        Solver::new(config).map_err(|error| Error::Invalid(error.to_string()))?;

        let mut chosen = Vec::new();
        if self.each_engine {
            chosen.extend(ENGINES.iter().map(|engine| engine.name));
        }
        for engine in &self.engines {
            if !chosen.contains(&engine.as_str()) {
                chosen.push(engine);
            }
        }
        Ok(chosen)
    }
}
