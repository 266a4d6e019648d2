//! How often each engine gave each answer, which shows how much a campaign has really tested.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::{self, Display};

use crate::setup::Reply;
use crate::trial::Trial;

const LISTED_REASONS: usize = 10;

#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub sat: u64,
    pub unsat: u64,
    pub unknown: u64,
}

#[derive(Debug, Default)]
pub struct Tally {
    pub scripts: u64,
    pub failures: u64,
    pub cores: u64,
    pub runs_without_rules: u64,
    pub runs_of_presets: u64,
    pub certified: u64,
    /// By what was missing.
    pub uncertified: BTreeMap<String, u64>,
    /// By the name of the engine. Checks that preprocessing decided count for `simplify`.
    pub engines: BTreeMap<String, Counts>,
}

impl Tally {
    pub fn add(&mut self, trial: &Trial) {
        self.scripts += 1;
        self.failures += u64::from(trial.failure.is_some());
        for run in &trial.runs {
            self.runs_without_rules += u64::from(!run.setup.without_rules.is_empty());
            self.runs_of_presets +=
                u64::from(run.reached_engine && run.setup.engine.contains("preset=paper"));
            let name =
                run.setup.engine.split(':').next().filter(|_| run.reached_engine).unwrap_or("simplify");
            let counts = self.engines.entry(name.into()).or_default();
            for reply in &run.replies {
                self.cores += u64::from(matches!(reply, Reply::Unsat { core: Some(_) }));
                match reply {
                    Reply::Sat { .. } => counts.sat += 1,
                    Reply::Unsat { .. } => {
                        counts.unsat += 1;
                        self.certified += u64::from(run.setup.certify);
                    }
                    Reply::Uncertified(missing) => {
                        counts.unknown += 1;
                        *self.uncertified.entry(missing.clone()).or_default() += 1;
                    }
                    Reply::Unknown | Reply::Broken(_) => counts.unknown += 1,
                }
            }
        }
    }
}

impl Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (name, Counts { sat, unsat, unknown }) in &self.engines {
            writeln!(out, "{name:<10} {sat:>8} sat {unsat:>8} unsat {unknown:>8} unknown")?;
        }
        let Tally { cores, runs_without_rules, runs_of_presets, .. } = self;
        writeln!(
            out,
            "{cores} cores, {runs_without_rules} runs with rules off, {runs_of_presets} runs of presets"
        )?;
        let sought = self.certified + self.uncertified.values().sum::<u64>();
        if let Some(percent) = (100 * self.certified).checked_div(sought) {
            writeln!(out, "{} of {sought} unsat certified ({percent}%)", self.certified)?;
        }
        let mut reasons: Vec<_> = self.uncertified.iter().collect();
        reasons.sort_by_key(|&(_, count)| Reverse(count));
        for (missing, count) in reasons.into_iter().take(LISTED_REASONS) {
            writeln!(out, "{count:>8} uncertified: {missing}")?;
        }
        write!(out, "{} scripts, {} failures", self.scripts, self.failures)
    }
}
