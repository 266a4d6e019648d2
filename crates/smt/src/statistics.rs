//! What the last check did.

use std::fmt;
use std::time::Duration;

use plait_portfolio::Report;
use plait_rules::{Counts, table};

use crate::Explanation;

/// Who decided the last check, and where the time went. It displays as the text of `plait --stats`.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub(crate) report: Report,
    pub(crate) components: usize,
    pub(crate) simplifying: Duration,
    pub(crate) simplifying_work: u64,
    pub(crate) total: Duration,
    pub(crate) work: u64,
    /// Under a resource limit, costs are shown in work, so that the text is the same in every run.
    pub(crate) counts_work: bool,
    /// Of all but the engines.
    pub(crate) rules: Counts,
    pub(crate) explanation: Option<Explanation>,
    pub(crate) certifying: Option<Certifying>,
}

/// A search for a certificate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Certifying {
    pub proving: Cost,
    pub checking: Cost,
    pub rules: Counts,
    /// Why it failed.
    pub missing: Option<String>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub time: Duration,
    pub work: u64,
}

impl Statistics {
    /// An engine, `simplify`, `reuse` for the result of an earlier check, or `none` after `unknown`.
    pub fn winner(&self) -> &str {
        self.report.winner.as_deref().unwrap_or("none")
    }

    /// The wall-clock time of the check.
    pub fn time(&self) -> Duration {
        self.total
    }

    /// The units of work that the check took, as a resource limit counts them.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// How often the rule of this name was used, in preprocessing, by all engines and for a certificate.
    pub fn uses(&self, rule: &str) -> u64 {
        let counts = self.report.engines.iter().map(|engine| &engine.rules).chain([&self.rules]);
        let counts = counts.chain(self.certifying.iter().map(|certifying| &certifying.rules));
        table::named(rule).map_or(0, |rule| counts.map(|counts| counts.of(rule)).sum())
    }

    /// Why the check gave its answer, if [`Config::explain`](crate::Config::explain) is set.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    /// Faults that Plait found in itself and worked around: rejected models, panics and disagreements.
    pub fn bugs(&self) -> &[String] {
        &self.report.bugs
    }

    pub(crate) fn why_uncertified(&self) -> Option<&str> {
        self.certifying.as_ref()?.missing.as_deref()
    }

    pub(crate) fn add_certifying(&mut self, certifying: Certifying) {
        self.total += certifying.proving.time + certifying.checking.time;
        self.work += certifying.proving.work + certifying.checking.work;
        self.certifying = Some(certifying);
    }

    /// Adds the costs of a further query for the same check.
    pub(crate) fn absorb(&mut self, other: Statistics) {
        self.simplifying += other.simplifying;
        self.simplifying_work += other.simplifying_work;
        self.work += other.work;
        self.rules.merge(&other.rules);
        self.report.bugs.extend(other.report.bugs);
        for engine in other.report.engines {
            let own = self.report.engine(&engine.name);
            own.time += engine.time;
            own.work += engine.work;
            own.outcome = engine.outcome;
            own.counters.merge(engine.counters);
            own.rules.merge(&engine.rules);
        }
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cost = |time: Duration, work: u64| match self.counts_work {
            true => format!("{work} units"),
            false => format!("{time:.2?}"),
        };
        write!(formatter, "winner: {} in {}", self.winner(), cost(self.total, self.work))?;
        let simplifying = cost(self.simplifying, self.simplifying_work);
        write!(formatter, "\n  simplify: {simplifying}, components left: {}", self.components)?;
        write_rules(formatter, &self.rules)?;
        for engine in &self.report.engines {
            write!(formatter, "\n  {}: {}, {}", engine.name, cost(engine.time, engine.work), engine.outcome)?;
            for (counter, value) in engine.counters.entries() {
                write!(formatter, "\n    {counter}: {value}")?;
            }
            write_rules(formatter, &engine.rules)?;
        }
        if let Some(Certifying { proving, checking, rules, missing }) = &self.certifying {
            let [proving, checking] = [proving, checking].map(|part| cost(part.time, part.work));
            let outcome = missing.as_ref().map_or("accepted".into(), |missing| format!("none: {missing}"));
            write!(formatter, "\n  certificate: proving {proving}, checking {checking}, {outcome}")?;
            write_rules(formatter, rules)?;
        }
        if !self.bugs().is_empty() {
            write!(formatter, "\n  engine bugs: {}", self.bugs().len())?;
        }
        Ok(())
    }
}

fn write_rules(formatter: &mut fmt::Formatter<'_>, rules: &Counts) -> fmt::Result {
    rules
        .entries()
        .iter()
        .try_for_each(|(rule, uses)| write!(formatter, "\n    rule {}: {uses}", rule.name()))
}
