//! The summary tables: scores by family and contestant, what each engine contributes, and what went wrong.

use std::collections::BTreeMap;
use std::fmt;

use super::Scoreboard;
use super::judge::{Outcome, Row};
use super::table::Table;
use crate::results::{Kind, ModelCheck, Shard};

pub(super) const VIRTUAL_BEST: &str = "virtual best";
/// The page and the CSV file have the rest.
pub(super) const LISTED_ROWS: usize = 30;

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

    /// Each engine against the other engines alone: the portfolio would leave none of them a unique problem.
    pub(super) fn contributions(&self) -> Table {
        let rows: Vec<&Row> = self.rows.iter().collect();
        let mut engines = self.everyone();
        engines.retain(|&index| self.contestants()[index].kind == Kind::Engine);
        let line = |&engine: &usize| {
            let is_fastest = |row: &&&Row| {
                row.cells[engine].solved_in().is_some_and(|seconds| Some(seconds) == row.best_time(&engines))
            };
            let loss = self.par2(&rows, &without(&engines, engine)) - self.par2(&rows, &engines);
            vec![
                self.contestants()[engine].name.clone(),
                solved(&rows, &[engine]).to_string(),
                unique(&rows, engine, &engines).to_string(),
                rows.iter().filter(is_fastest).count().to_string(),
                format!("{loss:.2}"),
            ]
        };
        Table {
            title: "Contribution of each engine".into(),
            headings: &["engine", "solved", "by no other", "fastest", "PAR-2 saved"],
            word_columns: 1,
            rows: if engines.len() > 1 { engines.iter().map(line).collect() } else { Vec::new() },
        }
    }

    pub(super) fn portfolio_winners(&self) -> Table {
        let mut wins = BTreeMap::<&str, (usize, f64)>::new();
        for row in &self.rows {
            for (cell, contestant) in row.cells.iter().zip(self.contestants()) {
                if let (Kind::Portfolio, Some(engine), Some(seconds)) =
                    (contestant.kind, cell.engine(), cell.solved_in())
                {
                    let (count, total) = wins.entry(engine).or_default();
                    *count += 1;
                    *total += seconds;
                }
            }
        }
        let line = |(engine, (count, total)): (&str, (usize, f64))| {
            vec![engine.to_owned(), count.to_string(), format!("{total:.2}")]
        };
        Table {
            title: "Winners within the portfolio".into(),
            headings: &["answered by", "problems", "seconds"],
            word_columns: 1,
            rows: wins.into_iter().map(line).collect(),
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

    pub(super) fn everyone(&self) -> Vec<usize> {
        (0..self.contestants().len()).collect()
    }

    /// The team's total time, with twice the time limit for each problem that it does not solve.
    fn par2(&self, rows: &[&Row], team: &[usize]) -> f64 {
        let penalty = 2.0 * self.timeout();
        rows.iter().fold(0.0, |total, row| total + row.best_time(team).unwrap_or(penalty))
    }
}

/// The report for the terminal, with the totals and the bad news last, where they stay in sight.
impl fmt::Display for Scoreboard<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let overall = [self.contributions(), self.portfolio_winners(), self.totals(), self.faults()];
        for table in self.families().iter().chain(&overall) {
            write!(f, "{table}")?;
        }
        writeln!(f, "Limits: {}", self.results.settings)?;
        self.warnings().iter().try_for_each(|warning| writeln!(f, "Note: {warning}"))
    }
}

fn solved(rows: &[&Row], team: &[usize]) -> usize {
    rows.iter().filter(|row| row.best_time(team).is_some()).count()
}

/// The problems that the team would lose without this member.
fn unique(rows: &[&Row], member: usize, team: &[usize]) -> usize {
    solved(rows, team) - solved(rows, &without(team, member))
}

fn without(team: &[usize], member: usize) -> Vec<usize> {
    team.iter().copied().filter(|&other| other != member).collect()
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
