//! The results file: its records, reading and merging, and appending.

mod format;
mod journal;
mod merge;

pub use format::{
    Benchmark, CertificateCheck, Contestant, End, Header, ModelCheck, Reply, Role, Run, Settings, Shard,
    Status, VERSION,
};
pub(crate) use format::{Record, digest};
pub(crate) use journal::Journal;
pub use merge::Results;
