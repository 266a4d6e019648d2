//! The records of a results file, one JSON object a line, as specified in `docs/results-format.md`.
//!
//! Users keep these files for years. Within a version, record types and optional fields may be added, since
//! readers skip what they do not know. Any other change needs a new [`VERSION`] and a reader for the old one.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The version that this release writes, and the newest that it reads.
pub const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub(crate) enum Record {
    #[serde(rename = "plait-bench")]
    Header(Header),
    Contestant(Contestant),
    Benchmark(Benchmark),
    Run(Run),
    #[serde(other)]
    Unknown,
}

/// Opens a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    pub version: u32,
    #[serde(flatten)]
    pub settings: Settings,
    #[serde(default)]
    pub shard: Shard,
}

/// What must be equal for two runs to belong in one table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// Wall-clock seconds for each script.
    pub timeout: f64,
    /// Resident bytes for a solver and its children together.
    pub memory: u64,
    pub validate: bool,
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let models = if self.validate { "models validated" } else { "models not validated" };
        write!(f, "{} s, {} MiB, {models}", self.timeout, self.memory >> 20)
    }
}

/// Part `index` of `count`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Shard { index: 1, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => Ok(Shard { index, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/8"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contestant {
    pub name: String,
    pub kind: Role,
    pub command: Vec<String>,
    /// Of the executable, so that results of two builds are never mixed under one name.
    pub digest: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Portfolio,
    Engine,
    External,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Benchmark {
    pub name: String,
    /// Of the text that solvers are given. Runs recorded under an earlier digest are void.
    pub digest: String,
    /// One for each `check-sat`.
    pub expected: Vec<Status>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Sat,
    Unsat,
    Unknown,
}

impl Status {
    pub fn parse(word: &[u8]) -> Option<Status> {
        [Status::Sat, Status::Unsat, Status::Unknown].into_iter().find(|it| it.word().as_bytes() == word)
    }

    pub fn word(self) -> &'static str {
        match self {
            Status::Sat => "sat",
            Status::Unsat => "unsat",
            Status::Unknown => "unknown",
        }
    }
}

/// One contestant on one benchmark.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub benchmark: String,
    pub contestant: String,
    pub end: End,
    /// Seconds from the start of the process to its end.
    pub wall: f64,
    /// Seconds of user and system time, children included.
    pub cpu: f64,
    /// Peak resident bytes.
    pub memory: u64,
    /// The answers in order; fewer than the script has checks if the run ended early.
    pub replies: Vec<Reply>,
    /// The solver's complaint, or how it died.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    Finished,
    Timeout,
    Memout,
    /// The solver rejected a command, or left without answering.
    Error,
    /// A signal or a panic.
    Crash,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reply {
    pub answer: Status,
    /// Seconds from the start of the process to this answer.
    pub at: f64,
    /// Which part of Plait found the answer: an engine, or a stage of preprocessing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub engine: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelCheck>,
    /// Of an `unsat`, if one was sought.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<CertificateCheck>,
}

impl Reply {
    pub(crate) fn new(answer: Status, at: f64) -> Reply {
        Reply { answer, at, engine: None, model: None, certificate: None }
    }

    pub(crate) fn is_certified(&self) -> bool {
        self.certificate == Some(CertificateCheck::Valid)
    }

    pub(crate) fn awaits_certificate(&self) -> bool {
        self.answer == Status::Unsat && self.certificate.is_none()
    }

    pub fn is_from_preprocessing(&self) -> bool {
        matches!(self.engine.as_deref(), Some("simplify" | "reuse" | "sweep"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ModelCheck {
    Valid,
    Invalid,
    /// The model was missing or unreadable, or the evaluator could not decide an assertion.
    Unchecked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CertificateCheck {
    Valid,
    /// Plait wrote none within the limits.
    Missing,
    /// The checker did not accept what Plait wrote for the script.
    Refused,
}

/// XXH64 with seed 0, as 16 hexadecimal digits.
pub(crate) fn digest(bytes: &[u8]) -> String {
    format!("{:016x}", twox_hash::XxHash64::oneshot(0, bytes))
}
