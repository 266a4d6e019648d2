//! One run from start to end: write the script, measure the solver, read its answers, check its models
//! and certificates.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::oneshot;

use super::archive::Unpacker;
use super::certificates::check_certificates;
use super::script::Script;
use super::solver_command::SolverCommand;
use super::suite::Source;
use super::transcript::Transcript;
use super::validate;
use super::warden::{self, Job, Measurement};
use crate::results::{Benchmark, Reply, Role, Run, Settings};
use crate::{Error, Result};

/// `smtlib-lowlevel` recurses on the depth of a model. Untouched stack costs nothing.
const STACK_SIZE: usize = 64 << 20;

pub struct Problem {
    pub source: Source,
    pub benchmark: Benchmark,
}

/// What all runs share.
pub struct Runner {
    plait: PathBuf,
    settings: Settings,
    /// For unpacking scripts and checking models and certificates. A run keeps its place among the `jobs` until that work is
    /// done, so that it takes no core from a solver that is being timed.
    pool: rayon::ThreadPool,
    unpacker: Unpacker,
}

impl Runner {
    pub fn new(plait: PathBuf, settings: Settings, jobs: usize) -> Result<Runner> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).stack_size(STACK_SIZE).build();
        Ok(Runner { plait, settings, pool: pool.map_err(io::Error::other)?, unpacker: Unpacker::start() })
    }

    /// Runs must be started in the order in which their scripts are stored.
    pub fn start(
        self: Arc<Self>,
        problem: Arc<Problem>,
        solver: SolverCommand,
    ) -> impl Future<Output = Result<Run>> {
        let request = problem.source.member.as_ref().map(|member| self.unpacker.request(member));
        async move {
            let unpacked = match request {
                Some(request) => Some(request.await?),
                None => None,
            };
            self.run(&problem, unpacked, solver).await
        }
    }

    async fn run(&self, problem: &Problem, unpacked: Option<Vec<u8>>, solver: SolverCommand) -> Result<Run> {
        let validate = self.settings.validate;
        let source = problem.source.clone();
        let script = Arc::new(self.in_pool(move || Script::load(&source, unpacked, validate)).await?);
        let checks = script.statuses.len();
        let measurement = self.measure(&solver, &script.text, None).await?;

        let mut transcript = Transcript::read(&measurement, checks, validate);
        if solver.contestant.kind != Role::External {
            transcript.credit_winners(&measurement.stderr.text);
        }
        let (end, message) = transcript.ending(&measurement, checks);
        let mut replies = transcript.replies;
        let mut complaint = None;
        if validate {
            let script = Arc::clone(&script);
            let check = move || {
                let complaint = validate::check_models(&script.text, &mut replies, &transcript.models);
                (replies, complaint)
            };
            (replies, complaint) = self.in_pool(check).await;
        }
        if solver.certifies && replies.iter().any(Reply::awaits_certificate) {
            let refusal;
            (replies, refusal) = self.certify(&solver, script, replies).await?;
            complaint = complaint.or(refusal);
        }
        Ok(Run {
            benchmark: problem.benchmark.name.clone(),
            contestant: solver.contestant.name,
            end,
            wall: measurement.wall,
            cpu: measurement.cpu,
            memory: measurement.memory,
            replies,
            message: message.or(complaint),
        })
    }

    /// In a run of its own, so that proving changes no time, and a proof that never ends loses no answer.
    async fn certify(
        &self,
        solver: &SolverCommand,
        script: Arc<Script>,
        mut replies: Vec<Reply>,
    ) -> Result<(Vec<Reply>, Option<String>)> {
        let file = tempfile::Builder::new().prefix("plait-").suffix(".proof").tempfile()?;
        self.measure(solver, &script.text, Some(format!("--certificate={}", file.path().display()))).await?;
        let certificates = std::fs::read(file.path()).map_err(Error::at(file.path()))?;
        let check = move || {
            let refusal = check_certificates(&script, &certificates, &mut replies);
            (replies, refusal)
        };
        Ok(self.in_pool(check).await)
    }

    async fn measure(
        &self,
        solver: &SolverCommand,
        script: &[u8],
        flag: Option<String>,
    ) -> Result<Measurement> {
        let mut file = tempfile::Builder::new().prefix("plait-").suffix(".smt2").tempfile()?;
        file.write_all(script).map_err(Error::at(file.path()))?;
        let job = Job {
            program: solver.program.clone(),
            arguments: flag.into_iter().chain(solver.arguments(file.path())).collect(),
            script: file.path().to_owned(),
            timeout: Duration::from_secs_f64(self.settings.timeout),
            memory: self.settings.memory,
        };
        solver.check_unchanged()?;
        warden::measure(&self.plait, &job).await
    }

    async fn in_pool<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> T {
        let (sender, receiver) = oneshot::channel();
        self.pool.spawn(move || drop(sender.send(work())));
        receiver.await.expect("the pool runs every task, or aborts the process")
    }
}
