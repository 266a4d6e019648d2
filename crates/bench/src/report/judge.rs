//! Turning runs into outcomes: one row for each `check-sat`, one cell for each contestant.
//!
//! The truth of a row is its expected answer, or else `sat` if some contestant's model was validated, or else
//! `unsat` if a certificate was. With none of these, answers count as solved unless they contradict each other; then
//! none counts, as a vote proves nothing.

use std::fmt;

use crate::results::{Benchmark, CertificateCheck, Contestant, End, ModelCheck, Reply, Results, Run, Status};

/// Judged results, from which every report is drawn.
pub struct Scoreboard<'a> {
    pub(super) results: &'a Results,
    pub(super) rows: Vec<Row<'a>>,
}

pub(super) struct Row<'a> {
    pub benchmark: &'a Benchmark,
    pub check: usize,
    pub family: &'a str,
    /// In the order of the contestants.
    pub cells: Vec<Cell<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub outcome: Outcome,
    /// Spent on this check.
    pub seconds: f64,
    pub run: Option<&'a Run>,
    pub reply: Option<&'a Reply>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Solved,
    Unknown,
    Timeout,
    Memout,
    Error,
    Crash,
    /// The run has not been made.
    Missing,
    Disputed,
    InvalidModel,
    Wrong,
}

impl<'a> Scoreboard<'a> {
    /// A benchmark's family is its directory, cut to `family_depth` levels if that is given.
    pub fn new(results: &'a Results, family_depth: Option<usize>) -> Scoreboard<'a> {
        let mut rows = Vec::new();
        for (name, benchmark) in &results.benchmarks {
            let family = family_of(name, family_depth);
            let runs: Vec<_> = results.contestants.iter().map(|who| results.run(name, &who.name)).collect();
            for check in 0..benchmark.expected.len() {
                rows.push(Row {
                    benchmark,
                    check,
                    family,
                    cells: judge(benchmark, check, &runs, results.settings.timeout),
                });
            }
        }
        Scoreboard { results, rows }
    }

    /// Whether someone gave a wrong answer or an invalid model, or two contestants contradict each other.
    pub fn has_faults(&self) -> bool {
        self.rows.iter().flat_map(|row| &row.cells).any(|cell| cell.outcome.is_fault())
    }

    pub(super) fn contestants(&self) -> &'a [Contestant] {
        &self.results.contestants
    }

    pub(super) fn timeout(&self) -> f64 {
        self.results.settings.timeout
    }
}

impl Row<'_> {
    /// The checks of an incremental script are numbered from 1.
    pub fn name(&self) -> String {
        match self.benchmark.expected.len() {
            1 => self.benchmark.name.clone(),
            _ => format!("{}#{}", self.benchmark.name, self.check + 1),
        }
    }

    pub fn expected(&self) -> Status {
        self.benchmark.expected[self.check]
    }

    /// The time of a solver that always knows which of the `team` to run.
    pub fn best_time(&self, team: &[usize]) -> Option<f64> {
        team.iter().filter_map(|&member| self.cells[member].solved_in()).min_by(f64::total_cmp)
    }
}

impl<'a> Cell<'a> {
    pub fn solved_in(&self) -> Option<f64> {
        (self.outcome == Outcome::Solved).then_some(self.seconds)
    }

    pub fn engine(&self) -> Option<&'a str> {
        self.reply?.engine.as_deref()
    }

    /// A run's message explains the checks that went badly, not those before them.
    pub fn message(&self) -> Option<&'a str> {
        let is_clean = self.reply.is_some_and(|reply| {
            matches!(reply.model, None | Some(ModelCheck::Valid))
                && reply.certificate != Some(CertificateCheck::Refused)
        });
        self.run.filter(|run| !is_clean || run.end == End::Crash)?.message.as_deref()
    }
}

/// A word or two, such as `sat`, `timeout` or `wrong unsat`.
impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.outcome, self.reply.map(|reply| reply.answer.word())) {
            (Outcome::Solved, Some(answer)) => f.write_str(answer),
            (Outcome::Wrong | Outcome::Disputed, Some(answer)) => {
                write!(f, "{} {answer}", self.outcome.word())
            }
            _ => f.write_str(self.outcome.word()),
        }
    }
}

impl Outcome {
    pub fn is_wrong(self) -> bool {
        matches!(self, Outcome::Wrong | Outcome::InvalidModel)
    }

    pub fn is_fault(self) -> bool {
        self.is_wrong() || self == Outcome::Disputed
    }

    pub fn word(self) -> &'static str {
        match self {
            Outcome::Solved => "solved",
            Outcome::Unknown => "unknown",
            Outcome::Timeout => "timeout",
            Outcome::Memout => "memout",
            Outcome::Error => "error",
            Outcome::Crash => "crash",
            Outcome::Missing => "missing",
            Outcome::Disputed => "disputed",
            Outcome::InvalidModel => "invalid model",
            Outcome::Wrong => "wrong",
        }
    }
}

/// Whether the run is wrong whatever the other contestants say.
pub(crate) fn contradicts_expectation(run: &Run, benchmark: &Benchmark) -> bool {
    let mut replies = run.replies.iter().zip(&benchmark.expected);
    replies.any(|(reply, &expected)| outcome_of(reply, expected, false).is_wrong())
}

fn judge<'a>(benchmark: &Benchmark, check: usize, runs: &[Option<&'a Run>], timeout: f64) -> Vec<Cell<'a>> {
    let replies = || runs.iter().flatten().filter_map(|run| run.replies.get(check));
    let is_claimed =
        |answer| replies().any(|it| it.answer == answer && it.model != Some(ModelCheck::Invalid));
    let is_contested = is_claimed(Status::Sat) && is_claimed(Status::Unsat);
    let truth = match benchmark.expected[check] {
        Status::Unknown if replies().any(|reply| reply.model == Some(ModelCheck::Valid)) => Status::Sat,
        Status::Unknown if replies().any(Reply::is_certified) => Status::Unsat,
        expected => expected,
    };
    let cell = |&run: &Option<&'a Run>| {
        let reply = run.and_then(|run| run.replies.get(check));
        let outcome = match (reply, run.map(|run| run.end)) {
            (Some(reply), _) => match outcome_of(reply, truth, is_contested) {
                // A solver can answer between the limit and the kill. That earns nothing, and excuses nothing.
                Outcome::Solved | Outcome::Unknown if reply.at > timeout => Outcome::Timeout,
                outcome => outcome,
            },
            (None, None) => Outcome::Missing,
            (None, Some(End::Timeout)) => Outcome::Timeout,
            (None, Some(End::Memout)) => Outcome::Memout,
            (None, Some(End::Crash)) => Outcome::Crash,
            (None, Some(End::Error | End::Finished)) => Outcome::Error,
        };
        let seconds = run.map_or(0.0, |run| seconds_on(run, check, benchmark.expected.len(), timeout));
        Cell { outcome, seconds, run, reply }
    };
    runs.iter().map(cell).collect()
}

fn outcome_of(reply: &Reply, truth: Status, is_contested: bool) -> Outcome {
    match (reply.answer, truth) {
        (Status::Unknown, _) => Outcome::Unknown,
        (Status::Sat, Status::Unsat) | (Status::Unsat, Status::Sat) => Outcome::Wrong,
        _ if reply.model == Some(ModelCheck::Invalid) => Outcome::InvalidModel,
        (_, Status::Unknown) if is_contested => Outcome::Disputed,
        _ => Outcome::Solved,
    }
}

/// The time since the previous answer. The last check of a run that finished also bears the time to exit,
/// up to the limit, so that the checks of a script add up to the whole process.
fn seconds_on(run: &Run, check: usize, checks: usize, timeout: f64) -> f64 {
    let answered_at = |index: usize| run.replies.get(index).map_or(run.wall, |reply| reply.at);
    let start = check.checked_sub(1).map_or(0.0, answered_at);
    let end = if check + 1 == checks && run.end == End::Finished {
        run.wall.min(timeout).max(answered_at(check))
    } else {
        answered_at(check)
    };
    end - start
}

fn family_of(name: &str, depth: Option<usize>) -> &str {
    let directory_ends = name.match_indices('/').take(depth.unwrap_or(usize::MAX));
    directory_ends.last().map_or(".", |(end, _)| &name[..end])
}
