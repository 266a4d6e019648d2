//! CSV: a line for each problem and contestant.

use std::io;

use serde::Serialize;

use super::judge::Scoreboard;
use crate::results::{CertificateCheck, ModelCheck, Status};

#[derive(Serialize)]
struct Line {
    benchmark: String,
    check: usize,
    family: String,
    contestant: String,
    expected: Status,
    answer: Option<Status>,
    outcome: &'static str,
    seconds: Option<String>,
    wall: Option<f64>,
    cpu: Option<f64>,
    memory: Option<u64>,
    engine: Option<String>,
    model: Option<ModelCheck>,
    message: Option<String>,
    reached_engines: Option<bool>,
    only_engine: Option<String>,
    certificate: Option<CertificateCheck>,
}

impl Scoreboard<'_> {
    pub fn write_csv(&self, output: impl io::Write) -> io::Result<()> {
        let mut writer =
            csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(output);
        let engines = self.engines();
        for row in &self.rows {
            let reached_engines = (!engines.is_empty()).then(|| row.reached(&engines));
            let only_engine = row.sole_solver(&engines).map(|engine| inert(&self.contestants()[engine].name));
            for (cell, contestant) in row.cells.iter().zip(self.contestants()) {
                writer.serialize(Line {
                    benchmark: inert(&row.benchmark.name),
                    check: row.check + 1,
                    family: inert(row.family),
                    contestant: inert(&contestant.name),
                    expected: row.expected(),
                    answer: cell.reply.map(|reply| reply.answer),
                    outcome: cell.outcome.word(),
                    seconds: cell.run.map(|_| format!("{:.6}", cell.seconds)),
                    wall: cell.run.map(|run| run.wall),
                    cpu: cell.run.map(|run| run.cpu),
                    memory: cell.run.map(|run| run.memory),
                    engine: cell.engine().map(inert),
                    model: cell.reply.and_then(|reply| reply.model),
                    message: cell.message().map(inert),
                    reached_engines,
                    only_engine: only_engine.clone(),
                    certificate: cell.reply.and_then(|reply| reply.certificate),
                })?;
            }
        }
        writer.flush()
    }
}

/// A spreadsheet evaluates a cell that looks like a formula, quoted or not, unless an apostrophe leads it.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}
