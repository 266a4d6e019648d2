//! Reports from results files. Running solvers needs the `plait` executable, and is tested beside it.

mod browser;
mod certificates;
mod engines;
mod format;
mod scores;

use plait_bench::results::Results;

/// A file in format version 1. Every release must read it as it is: never edit it.
const VERSION_1: &str = include_str!("version-1.jsonl");

/// Merges files with these contents.
fn load(contents: &[&str]) -> plait_bench::Result<Results> {
    let folder = tempfile::tempdir().unwrap();
    let write = |(index, content)| {
        let path = folder.path().join(format!("{index}.jsonl"));
        std::fs::write(&path, content).unwrap();
        path
    };
    Results::load(&contents.iter().enumerate().map(write).collect::<Vec<_>>())
}

fn table(contents: &[&str]) -> String {
    plait_bench::report::Scoreboard::new(&load(contents).unwrap(), None).to_string()
}

/// Checks that the lines appear in this order with nothing between them, however they are aligned.
#[track_caller]
fn assert_shows(text: &str, lines: &[&str]) {
    let squeezed: Vec<String> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert!(squeezed.windows(lines.len()).any(|window| window == lines), "{lines:#?} is not in\n{text}");
}
