//! The report as one HTML page that loads nothing.
//!
//! Names and solver output reach the page only as JSON, which its script puts into text nodes, and as labels
//! in the plot, which `plotters` escapes. So none of it can become markup.

use std::collections::HashMap;

use serde::Serialize;

use super::judge::{Cell, Outcome, Row, Scoreboard};
use super::table::{LISTED_ROWS, Table};
use crate::Result;
use crate::results::Reply;

#[derive(Serialize)]
struct Data<'a> {
    settings: String,
    timeout: f64,
    warnings: Vec<String>,
    contestants: Vec<&'a str>,
    totals: Table,
    certificates: Table,
    faults: Table,
    engines: [Table; 2],
    sole_solutions: Table,
    families: Vec<Table>,
    rows: Vec<PackedRow>,
    words: Vec<String>,
}

/// Name, family, expected answer, cells, whether it reached the engines, and the only engine that solved it.
/// Arrays and [`Words`] keep a page of 100,000 rows small.
#[derive(Serialize)]
struct PackedRow(String, usize, usize, Vec<PackedCell>, bool, Option<usize>);

/// Standing, label, seconds, CPU seconds and MiB of the whole run, and a remark.
#[derive(Serialize)]
struct PackedCell(usize, usize, f64, f64, u64, usize);

/// Strings that recur, each stored once and referred to by its number.
#[derive(Default)]
struct Words {
    list: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Words {
    fn number(&mut self, word: &str) -> usize {
        if let Some(&number) = self.numbers.get(word) {
            return number;
        }
        self.numbers.insert(word.to_owned(), self.list.len());
        self.list.push(word.to_owned());
        self.list.len() - 1
    }
}

impl Scoreboard<'_> {
    pub fn html(&self) -> Result<String> {
        let mut words = Words::default();
        let engines = self.engines();
        let data = Data {
            settings: self.results.settings.to_string(),
            timeout: self.timeout(),
            warnings: self.warnings(),
            contestants: self.contestants().iter().map(|contestant| contestant.name.as_str()).collect(),
            totals: self.totals(),
            certificates: self.certificates(),
            faults: self.faults(),
            engines: [self.engine_scores(), self.winners()],
            sole_solutions: self.sole_solutions().shortened(LISTED_ROWS),
            families: self.families(),
            rows: self.rows.iter().map(|row| pack_row(row, &engines, &mut words)).collect(),
            words: words.list,
        };
        // Without `<`, nothing in the JSON can close its script element.
        let json = serde_json::to_string(&data)
            .expect("the data is only strings and numbers")
            .replace('<', "\\u003c");
        Ok(format!(
            include_str!("page/page.html"),
            style = include_str!("page/page.css"),
            cactus = self.cactus_svg()?,
            data = json,
            script = [
                include_str!("page/data.js"),
                include_str!("page/summary.js"),
                include_str!("page/scatter.js"),
                include_str!("page/problems.js"),
            ]
            .join("\n"),
        ))
    }
}

fn pack_row(row: &Row, engines: &[usize], words: &mut Words) -> PackedRow {
    let cells = row.cells.iter().map(|cell| pack_cell(cell, words)).collect();
    let (family, expected) = (words.number(row.family), words.number(row.expected().word()));
    PackedRow(row.name(), family, expected, cells, row.reached(engines), row.sole_solver(engines))
}

fn pack_cell(cell: &Cell, words: &mut Words) -> PackedCell {
    let standing = match cell.outcome {
        Outcome::Solved => "solved",
        outcome if outcome.is_fault() => "fault",
        Outcome::Error | Outcome::Crash => "failed",
        _ => "unsolved",
    };
    let certified = if cell.reply.is_some_and(Reply::is_certified) { ", and certified" } else { "" };
    let remark = cell
        .message()
        .map(String::from)
        .or(cell.engine().map(|engine| format!("decided by {engine}{certified}")));
    let rounded = |seconds: f64| (seconds * 1e4).round() / 1e4;
    PackedCell(
        words.number(standing),
        words.number(&cell.to_string()),
        rounded(cell.seconds),
        rounded(cell.run.map_or(0.0, |run| run.cpu)),
        cell.run.map_or(0, |run| run.memory.div_ceil(1 << 20)),
        words.number(&remark.unwrap_or_default()),
    )
}
