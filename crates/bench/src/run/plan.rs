//! Which runs are to be made, and making them.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use tokio::task::JoinSet;

use super::archive::Cursor;
use super::expected::SideFile;
use super::interruption::interruption;
use super::script::Script;
use super::solver_command::SolverCommand;
use super::suite::{self, Source};
use super::trial::{Problem, Runner};
use crate::report::contradicts_expectation;
use crate::results::{
    Benchmark, Header, Journal, Record, Reply, Results, Run, Settings, Shard, VERSION, digest,
};
use crate::{Error, Result};

/// What to run, and where the results go.
pub struct Plan {
    /// The `plait` executable, which also serves as the warden of each run.
    pub plait: PathBuf,
    pub paths: Vec<PathBuf>,
    /// The directory that benchmark names are relative to.
    pub root: Option<PathBuf>,
    pub expected: Option<PathBuf>,
    pub commands: Vec<SolverCommand>,
    pub settings: Settings,
    pub shard: Shard,
    /// Runs at a time.
    pub jobs: usize,
    pub output: PathBuf,
}

type Pairing<'a> = (Arc<Problem>, &'a SolverCommand);

impl Plan {
    /// Makes the runs that the results file does not hold yet, and returns all that it then holds.
    pub fn execute(&self) -> Result<Results> {
        self.check_commands()?;
        let problems = self.problems()?;
        let header = Header { version: VERSION, settings: self.settings, shard: self.shard };
        let mut journal = Journal::open(&self.output, header)?;
        self.commands.iter().try_for_each(|solver| journal.declare_contestant(&solver.contestant))?;
        problems.iter().try_for_each(|problem| journal.declare_benchmark(&problem.benchmark))?;

        let pending = self.pending(&problems, journal.results());
        let total = problems.len() * self.commands.len();
        let done = total - pending.len();
        if done > 0 {
            eprintln!("resuming {}: {done} of {total} runs are done", self.output.display());
        }
        let progress = progress_bar(done, total);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let outcome = runtime.block_on(self.run_all(pending, &mut journal, &progress));
        progress.finish_and_clear();
        outcome.map(|()| journal.into_results())
    }

    fn check_commands(&self) -> Result<()> {
        let mut seen = HashSet::new();
        let mut names = self.commands.iter().map(|solver| &solver.contestant.name);
        match names.find(|&name| !seen.insert(name)) {
            Some(name) => Err(Error::Invalid(format!("two contestants are named {name:?}"))),
            None if seen.is_empty() => Err(Error::Invalid("there is no contestant".into())),
            None => Ok(()),
        }
    }

    /// Reads every script once beforehand, so that a damaged file stops the run now and not hours into it.
    fn problems(&self) -> Result<Vec<Arc<Problem>>> {
        let sources = suite::discover(&self.paths, self.root.as_deref())?;
        let side_file = self.expected.as_deref().map(SideFile::load).transpose()?;
        if side_file.as_ref().is_some_and(|side| !sources.iter().any(|source| side.lists(source))) {
            return Err(Error::Invalid("the file of expected answers lists none of the benchmarks".into()));
        }
        let inspect = |source: Source, unpacked| -> Result<_> {
            let Script { text, statuses: mut expected, damage, .. } =
                Script::load(&source, unpacked, self.settings.validate)?;
            if let Some(side_file) = &side_file {
                side_file.apply(&source, &mut expected)?;
            }
            let benchmark = Benchmark { name: source.name.clone(), digest: digest(&text), expected };
            Ok((Problem { source, benchmark }, damage))
        };
        let mut cursor = Cursor::default();
        let stored =
            suite::take_shard(sources, self.shard).into_iter().enumerate().map(|(position, source)| {
                let unpacked = source.member.as_ref().map(|member| cursor.read(member)).transpose();
                (position, source, unpacked)
            });
        let inspected: BTreeMap<usize, _> = stored
            .par_bridge()
            .map(|(position, source, unpacked)| Ok((position, inspect(source, unpacked?)?)))
            .collect::<Result<_>>()?;
        let mut problems = Vec::new();
        for (problem, damage) in inspected.into_values() {
            let Benchmark { name, expected, .. } = &problem.benchmark;
            if let Some(damage) = damage {
                eprintln!("{name:?} is damaged, which may hide a check: {damage}");
            }
            if expected.is_empty() {
                eprintln!("skipping {name:?}: it has no check-sat");
            } else {
                problems.push(Arc::new(problem));
            }
        }
        Ok(problems)
    }

    /// Benchmark by benchmark, so that an unfinished run already compares all contestants.
    fn pending<'a>(&'a self, problems: &[Arc<Problem>], done: &Results) -> Vec<Pairing<'a>> {
        let mut pending = Vec::new();
        for problem in problems {
            for solver in &self.commands {
                let is_partial =
                    |run: &Run| solver.certifies && run.replies.iter().any(Reply::awaits_certificate);
                if done.run(&problem.benchmark.name, &solver.contestant.name).is_none_or(is_partial) {
                    pending.push((Arc::clone(problem), solver));
                }
            }
        }
        pending
    }

    async fn run_all(
        &self,
        pending: Vec<Pairing<'_>>,
        journal: &mut Journal,
        progress: &ProgressBar,
    ) -> Result<()> {
        let runner = Arc::new(Runner::new(self.plait.clone(), self.settings, self.jobs)?);
        let mut interrupted = std::pin::pin!(interruption()?);
        let mut pending = pending.into_iter();
        let mut running = JoinSet::new();
        loop {
            for (problem, solver) in pending.by_ref().take(self.jobs - running.len()) {
                running.spawn(Arc::clone(&runner).start(problem, solver.clone()));
            }
            let finished = tokio::select! {
                biased;
                _ = &mut interrupted => return Err(Error::Interrupted),
                finished = running.join_next() => finished,
            };
            let Some(finished) = finished else { return Ok(()) };
            let run = finished.map_err(io::Error::other)??;
            if contradicts_expectation(&run, &journal.results().benchmarks[&run.benchmark]) {
                progress
                    .suspend(|| eprintln!("wrong answer from {:?} on {:?}", run.contestant, run.benchmark));
            }
            journal.append(Record::Run(run))?;
            progress.inc(1);
        }
    }
}

/// Drawn on standard error if that is a terminal.
fn progress_bar(done: usize, total: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed} spent, about {eta} left");
    let bar = ProgressBar::new(total as u64).with_style(style.expect("the template is valid"));
    let bar = bar.with_position(done as u64);
    bar.reset_eta();
    bar.enable_steady_tick(std::time::Duration::from_secs(1));
    bar
}
