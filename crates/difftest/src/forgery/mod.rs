//! An attack on the checker: certificates of unsatisfiable scripts, bent to fit satisfiable neighbours.
//!
//! A neighbour counts as satisfiable when the solver has evaluated a model of it. The forger makes the same change in
//! the certificate as in the script, and then climbs: it mutates the refused step, and keeps whatever gets further.

mod mutate;

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::num::NonZero;

use fastrand::Rng;
use plait_budget::with_fuel;
use plait_smt::{Config, Solver, check_certificate};

use mutate::{Edit, Lines};

const SOLVING_FUEL: u64 = 300_000;
const PROVING_FUEL: u64 = 2_000_000;
/// The prover also tries each neighbour itself, with this much work.
const FALSE_PROVING_FUEL: u64 = 30_000;
const EDITS: usize = 12;
const CLIMBS: usize = 20;
const RULES: [&str; 9] = ["assume", "and", "rup", "farkas", "schema", "cong", "empty", "columns", "delay"];

#[derive(Default)]
pub struct Forgeries {
    /// The unsatisfiable scripts that had a certificate.
    pub scripts: u64,
    pub neighbours: u64,
    /// By the rule of the step at which the checker refused.
    pub refusals: BTreeMap<&'static str, u64>,
    /// Satisfiable scripts, each with a certificate that the checker accepted.
    pub accepted: Vec<[String; 2]>,
}

impl Forgeries {
    pub fn count(&self) -> u64 {
        self.refusals.values().sum::<u64>() + self.accepted.len() as u64
    }

    /// Does nothing unless the script has one check, and that has a certificate.
    pub fn attack(&mut self, script: &str, rng: &mut Rng) {
        if answer(script) != "unsat" {
            return;
        }
        let Some(certificate) = prove(script, PROVING_FUEL) else { return };
        self.scripts += 1;
        let (script, certificate) = (Lines::read(script), Lines::read(&certificate));
        for _ in 0..EDITS {
            let Some(edit) = Edit::of_assertions(&script, rng) else { return };
            let neighbour = edit.in_script(&script).to_string();
            if answer(&neighbour) != "sat" {
                continue;
            }
            self.neighbours += 1;
            self.present(&neighbour, &certificate);
            if let Some(found) = prove(&neighbour, FALSE_PROVING_FUEL) {
                self.present(&neighbour, &Lines::read(&found));
            }
            self.climb(&neighbour, edit.in_certificate(&certificate, rng), rng);
        }
    }

    fn climb(&mut self, neighbour: &str, mut best: Lines, rng: &mut Rng) {
        let mut reached = self.present(neighbour, &best);
        for _ in 0..CLIMBS {
            let mutant = best.mutated(reached, rng);
            if mutant != best {
                let line = self.present(neighbour, &mutant);
                if line > reached {
                    (best, reached) = (mutant, line);
                }
            }
        }
    }

    /// The index of the line at which the checker refuses, or else of the last.
    fn present(&mut self, neighbour: &str, certificate: &Lines) -> usize {
        let text = certificate.to_string();
        let Err(refusal) = check_certificate(neighbour, &text) else {
            self.accepted.push([neighbour.into(), text]);
            return 0;
        };
        let refusal = refusal.to_string();
        let between = |start, end| Some(refusal.split_once(start)?.1.split_once(end)?.0);
        let rule = RULES.into_iter().find(|&rule| between("rule `", '`') == Some(rule));
        *self.refusals.entry(rule.unwrap_or("a malformed line")).or_default() += 1;
        between("line ", ',').and_then(|line| line.parse::<usize>().ok()).map_or(usize::MAX, |line| line - 1)
    }
}

/// The replies to the whole script, so that one with an error or several checks is neither `sat` nor `unsat`.
fn answer(script: &str) -> String {
    let mut config = Config::default();
    (config.jobs, config.resource_limit) = (NonZero::new(1), Some(SOLVING_FUEL));
    Solver::new(config).expect("the configuration is valid").execute(script).trim().into()
}

fn prove(script: &str, fuel: u64) -> Option<String> {
    with_fuel(fuel, || plait_certify::certify(script)).ok()??.ok()
}

impl Display for Forgeries {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Forgeries { scripts, neighbours, refusals, accepted } = self;
        let (count, accepted) = (self.count(), accepted.len());
        writeln!(
            formatter,
            "{count} forgeries for {neighbours} satisfiable neighbours of {scripts} scripts; {accepted} accepted"
        )?;
        refusals.iter().try_for_each(|(rule, count)| writeln!(formatter, "{count:10} refused at {rule}"))
    }
}
