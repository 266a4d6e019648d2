//! The library and the script interpreter, through the public interface.

mod best;
mod cases;
mod certificates;
mod cores;
mod definitions;
mod enumeration;
mod explanations;
mod incremental;
mod library;
mod limits;
mod long_strings;
mod models;
mod omissions;
mod scripts;
mod small;

/// Declarations and assertions that keep every engine busy.
const HOPELESS: &str = include_str!("pigeonhole.smt2");

/// The replies to a script that are not errors, on one line.
fn answers(script: &str) -> String {
    let replies = plait_smt::Solver::default().execute(script);
    replies.lines().filter(|line| !line.starts_with("(error")).collect::<Vec<_>>().join(" ")
}
