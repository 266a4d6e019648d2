//! The summary tables: scores by family and contestant, and what went wrong.

use std::collections::BTreeMap;
use std::fmt;

use super::judge::{Outcome, Row, Scoreboard};
use super::table::{LISTED_ROWS, Table};
use super::teams::{VIRTUAL_BEST, solved, unique};
use crate::results::{ModelCheck, Shard};
use crate::wording::counted;

impl Scoreboard<'_> {
    pub(super) fn totals(&self) -> Table {
        self.scores("All families", &self.rows.iter().collect::<Vec<_>>())
    }

    /// Nothing if there is one family only, which would repeat the totals.
    pub(super) fn families(&self) -> Vec<Table> {
        let mut families = BTreeMap::<_, Vec<_>>::new();
        for row in &self.rows {
            families.entry(row.family).or_default().push(row);
        }
        if families.len() == 1 {
            return Vec::new();
        }
        families.iter().map(|(family, rows)| self.scores(family, rows)).collect()
    }

    fn scores(&self, title: &str, rows: &[&Row]) -> Table {
        let everyone = self.everyone();
        let mut lines = Vec::new();
        for (index, contestant) in self.contestants().iter().enumerate() {
            let wrong = rows.iter().filter(|row| row.cells[index].outcome.is_wrong()).count();
            lines.push(vec![
                contestant.name.clone(),
                solved(rows, &[index]).to_string(),
                unique(rows, index, &everyone).to_string(),
                wrong.to_string(),
                format!("{:.2}", self.par2(rows, &[index])),
            ]);
        }
        if everyone.len() > 1 {
            let (solved, par2) = (solved(rows, &everyone), self.par2(rows, &everyone));
            lines.push(vec![
                VIRTUAL_BEST.into(),
                solved.to_string(),
                "".into(),
                "".into(),
                format!("{par2:.2}"),
            ]);
        }
        Table {
            title: format!("{title}: {}", counted(rows.len(), "problem")),
            headings: &["contestant", "solved", "unique", "wrong", "PAR-2"],
            word_columns: 1,
            rows: lines,
        }
    }

    pub(super) fn faults(&self) -> Table {
        let mut lines = Vec::new();
        for row in &self.rows {
            for (cell, contestant) in row.cells.iter().zip(self.contestants()) {
                if cell.outcome.is_fault() {
                    lines.push(vec![
                        row.name(),
                        contestant.name.clone(),
                        cell.to_string(),
                        row.expected().word().into(),
                    ]);
                }
            }
        }
        let headings = &["problem", "contestant", "outcome", "expected"];
        Table { title: "Wrong and disputed answers".into(), headings, word_columns: 4, rows: lines }
            .shortened(LISTED_ROWS)
    }

    /// Whatever a reader should know before trusting the tables.
    pub(super) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.missing_shards());
        for (index, contestant) in self.contestants().iter().enumerate() {
            let cells = || self.rows.iter().map(|row| &row.cells[index]);
            let with_outcome = |outcome| cells().filter(|cell| cell.outcome == outcome).count();
            let models = cells().filter_map(|cell| cell.reply?.model);
            let troubles = [
                (with_outcome(Outcome::Missing), "has not been run on"),
                (with_outcome(Outcome::Crash), "crashed on"),
                (with_outcome(Outcome::Error), "stopped with an error on"),
                (
                    models.filter(|&model| model == ModelCheck::Unchecked).count(),
                    "gave no checkable model for",
                ),
                (self.certified(index).refused, "had its certificate refused for"),
            ];
            for (count, trouble) in troubles.into_iter().filter(|&(count, _)| count > 0) {
                warnings.push(format!("{:?} {trouble} {}", contestant.name, counted(count, "problem")));
            }
        }
        warnings
    }

    fn missing_shards(&self) -> Option<String> {
        let shards = &self.results.shards;
        let present = |count| shards.iter().filter(|shard| shard.count == count).count();
        if shards.iter().any(|shard| present(shard.count) == shard.count) {
            return None;
        }
        let count = shards.first()?.count;
        let absent = (1..=count).map(|index| Shard { index, count }).filter(|shard| !shards.contains(shard));
        let mut listed: Vec<String> = absent.take(LISTED_ROWS).map(|shard| shard.to_string()).collect();
        if present(count) + listed.len() < count {
            listed.push("...".into());
        }
        Some(format!("the results cover {} of {count} shards; missing: {}", present(count), listed.join(" ")))
    }
}

/// The report for the terminal, with the totals and the bad news last, where they stay in sight.
impl fmt::Display for Scoreboard<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sole_solutions = self.sole_solutions().shortened(LISTED_ROWS);
        let overall = [
            self.winners(),
            sole_solutions,
            self.engine_scores(),
            self.totals(),
            self.certificates(),
            self.faults(),
        ];
        for table in self.families().iter().chain(&overall) {
            write!(f, "{table}")?;
        }
        writeln!(f, "Limits: {}", self.results.settings)?;
        self.warnings().iter().try_for_each(|warning| writeln!(f, "Note: {warning}"))
    }
}
