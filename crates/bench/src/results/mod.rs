//! The results file: its records, reading and merging, and appending.

mod format;
mod journal;
mod merge;

pub use format::{
    Answer, Benchmark, Contestant, End, Header, Kind, ModelCheck, Reply, Run, Settings, Shard, VERSION,
};
pub(crate) use format::{Record, digest};
pub(crate) use journal::Journal;
pub use merge::Results;
