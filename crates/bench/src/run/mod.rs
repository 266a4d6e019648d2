//! `plait bench`: every contestant on every benchmark, a few at a time, each result written as it comes.

mod entrant;
mod expected;
mod offspring;
mod queries;
mod script;
mod sexpr;
mod suite;
mod transcript;
mod trial;
mod validate;
pub mod warden;

use std::collections::HashSet;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

pub use entrant::Entrant;
use expected::SideFile;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use script::Script;
use suite::Source;
use tokio::signal::unix::{SignalKind, signal};
use tokio::task::JoinSet;
use trial::{Arena, Problem};

use crate::report::contradicts_expectation;
use crate::results::{Benchmark, Header, Journal, Record, Results, Settings, Shard, VERSION, digest};
use crate::{Error, Result};

/// What to run, and where the results go.
pub struct Plan {
    /// The `plait` executable, which also serves as the warden of each run.
    pub plait: PathBuf,
    pub paths: Vec<PathBuf>,
    /// The directory that benchmark names are relative to.
    pub root: Option<PathBuf>,
    pub expected: Option<PathBuf>,
    pub entrants: Vec<Entrant>,
    pub settings: Settings,
    pub shard: Shard,
    /// Runs at a time.
    pub jobs: usize,
    pub output: PathBuf,
}

type Pairing<'a> = (Arc<Problem>, &'a Entrant);

impl Plan {
    /// Makes the runs that the results file does not hold yet, and returns all that it then holds.
    pub fn execute(&self) -> Result<Results> {
        self.check_entrants()?;
        let problems = self.problems()?;
        let header = Header { version: VERSION, settings: self.settings, shard: self.shard };
        let mut journal = Journal::open(&self.output, header)?;
        self.entrants.iter().try_for_each(|entrant| journal.declare_contestant(&entrant.contestant))?;
        problems.iter().try_for_each(|problem| journal.declare_benchmark(&problem.benchmark))?;

        let pending = self.pending(&problems, journal.results());
        let total = problems.len() * self.entrants.len();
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

    fn check_entrants(&self) -> Result<()> {
        let mut seen = HashSet::new();
        let mut names = self.entrants.iter().map(|entrant| &entrant.contestant.name);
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
        let inspect = |source: Source| {
            let Script { text, statuses: mut expected } = Script::load(&source.path, self.settings.validate)?;
            if let Some(side_file) = &side_file {
                side_file.apply(&source, &mut expected)?;
            }
            let benchmark = Benchmark { name: source.name, digest: digest(&text), expected };
            Ok(Arc::new(Problem { path: source.path, benchmark }))
        };
        let problems: Vec<_> =
            suite::take_shard(sources, self.shard).into_par_iter().map(inspect).collect::<Result<_>>()?;
        let (unchecked, problems): (Vec<_>, _) =
            problems.into_iter().partition(|problem| problem.benchmark.expected.is_empty());
        for problem in unchecked {
            eprintln!("skipping {:?}: it has no check-sat", problem.benchmark.name);
        }
        Ok(problems)
    }

    /// Benchmark by benchmark, so that an unfinished run already compares all contestants.
    fn pending<'a>(&'a self, problems: &[Arc<Problem>], done: &Results) -> Vec<Pairing<'a>> {
        let mut pending = Vec::new();
        for problem in problems {
            for entrant in &self.entrants {
                if done.run(&problem.benchmark.name, &entrant.contestant.name).is_none() {
                    pending.push((Arc::clone(problem), entrant));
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
        let arena = Arc::new(Arena::new(self.plait.clone(), self.settings, self.jobs)?);
        let mut interrupted = std::pin::pin!(interruption()?);
        let mut pending = pending.into_iter();
        let mut running = JoinSet::new();
        loop {
            for (problem, entrant) in pending.by_ref().take(self.jobs - running.len()) {
                running.spawn(Arc::clone(&arena).run(problem, entrant.clone()));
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

/// Completes on Ctrl-C or a request to terminate. A hang-up is left alone, so that `nohup` works.
fn interruption() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}
