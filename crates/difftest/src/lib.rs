//! The differential tester: random formulas, every engine alone, and an independent judge. Internal to Plait.
//!
//! A seed fixes a script, the engines' options and, since the limit is counted in ticks, every reply.

mod brute;
mod expr;
mod generate;
mod judge;
mod profile;
mod reference;
mod script;
mod setup;
mod shrink;
mod tally;
#[cfg(test)]
mod tests;

use clap::ValueEnum;
use fastrand::Rng;
use plait_smt::{ENGINES, Error};

pub use judge::Failure;
pub use profile::Profile;
pub use tally::Tally;

use expr::{Expr, Op};
use script::{Script, Step};
use setup::{Reply, Run, Setup};

/// What to test.
#[derive(Clone, Debug, clap::Args)]
pub struct Campaign {
    /// An engine as NAME, which draws random options, or as NAME:key=value,...; repeatable [default: all]
    #[arg(long = "engine", value_name = "ENGINE")]
    pub engines: Vec<String>,
    /// A kind of formula; repeatable [default: all]
    #[arg(long = "profile", value_name = "PROFILE")]
    pub profiles: Vec<Profile>,
    /// The limit on each check, in ticks of about 50 ns
    #[arg(long, default_value_t = 50_000)]
    pub fuel: u64,
}

/// One script and all that Plait replied to it.
pub struct Trial {
    script: Script,
    runs: Vec<Run>,
    pub failure: Option<Failure>,
}

impl Campaign {
    /// Fails on an unknown engine or option.
    pub fn validate(&self) -> Result<(), Error> {
        self.engines.iter().try_for_each(|engine| self.setup(engine.clone(), false).solver().map(drop))
    }

    fn setup(&self, engine: String, minimal_preprocessing: bool) -> Setup {
        Setup { engine, minimal_preprocessing, fuel: self.fuel }
    }

    fn draw_engines(&self, rng: &mut Rng) -> Vec<String> {
        let all = ENGINES.iter().map(|spec| spec.name).filter(|_| self.engines.is_empty());
        let draw = |name: &str| match ENGINES.iter().find(|spec| spec.name == name) {
            Some(spec) if rng.bool() => setup::with_random_options(spec, rng),
            _ => name.into(),
        };
        self.engines.iter().map(String::as_str).chain(all).map(draw).collect()
    }

    /// Runs the script of one seed through each engine, with minimal and with full preprocessing.
    pub fn trial(&self, seed: u64) -> Trial {
        let mut rng = Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let profiles = if self.profiles.is_empty() { Profile::value_variants() } else { &self.profiles };
        let (script, planted) = generate::generate(profiles[rng.usize(..profiles.len())], &mut rng);
        let mut runs = Vec::new();
        for minimal_preprocessing in [true, false] {
            for engine in self.draw_engines(&mut rng) {
                let run = self.setup(engine, minimal_preprocessing).run(&script);
                let others_would_repeat_it = !run.reached_engine;
                runs.push(run);
                if others_would_repeat_it {
                    break;
                }
            }
        }
        let failure = judge::judge(&script, &runs, planted.as_ref()).map(Failure::shrunk);
        Trial { script, runs, failure }
    }
}

impl Trial {
    /// For each decided check, a line for another solver to referee: the answer, a tab, and a script.
    /// The script of a `sat` asserts the model too.
    pub fn claims(&self) -> Vec<String> {
        let claim = |(check, query): (usize, Vec<&Expr>)| {
            let mut script = Script::single(query.into_iter().cloned());
            let (answer, model) = self.runs.iter().find_map(|run| match &run.replies[check] {
                Reply::Sat(Some(model)) => Some(("sat", Some(model))),
                Reply::Unsat => Some(("unsat", None)),
                _ => None,
            })?;
            for (index, model) in script.variables().into_iter().flat_map(|index| Some(index).zip(model)) {
                let sides = [Expr::Variable(index), Expr::Literal(model.0[index].clone())];
                script.steps.insert(0, Step::Assert(Expr::apply(Op::Equal(sides[0].sort()), sides)));
            }
            Some(format!("{answer}\t{}", script.to_string().replace('\n', "")))
        };
        self.script.queries().unwrap_or_default().into_iter().enumerate().filter_map(claim).collect()
    }

    /// The script, if some setup left a check of it undecided.
    pub fn undecided(&self) -> Option<String> {
        let gave_up = |run: &&Run| run.replies.iter().any(|reply| matches!(reply, Reply::Unknown));
        let Run { setup, .. } = self.runs.iter().find(gave_up)?;
        Some(format!("; unknown\n; {setup}\n{}", self.script))
    }
}
