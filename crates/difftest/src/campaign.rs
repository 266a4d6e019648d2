//! From a seed to a script, the setups that run it, and the verdict.

use clap::ValueEnum;
use fastrand::Rng;
use plait_engine::{EngineSpec, OptionKind, OptionSpec};
use plait_smt::{ENGINES, Error};

use crate::generate::generate;
use crate::judge::{Failure, judge};
use crate::profile::Profile;
use crate::setup::Setup;
use crate::trial::Trial;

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
    /// Switch no rule off
    #[arg(long)]
    pub all_rules: bool,
    /// Run Plait with --certify, and check each certificate against the whole script too
    #[arg(long)]
    pub certify: bool,
}

impl Campaign {
    /// Fails on an unknown engine or option.
    pub fn validate(&self) -> Result<(), Error> {
        self.engines.iter().try_for_each(|engine| self.setup(engine.clone(), false).solver().map(drop))
    }

    fn setup(&self, engine: String, minimal_preprocessing: bool) -> Setup {
        Setup {
            engine,
            minimal_preprocessing,
            without_rules: Vec::new(),
            certify: self.certify,
            fuel: self.fuel,
        }
    }

    fn draw_engines(&self, rng: &mut Rng) -> Vec<String> {
        let all = ENGINES.iter().map(|spec| spec.name).filter(|_| self.engines.is_empty());
        let draw = |name: &str| match ENGINES.iter().find(|spec| spec.name == name) {
            Some(spec) if rng.bool() => with_random_options(spec, rng),
            _ => name.into(),
        };
        self.engines.iter().map(String::as_str).chain(all).map(draw).collect()
    }

    /// Runs the script of one seed through each engine, with minimal and with full preprocessing.
    pub fn trial(&self, seed: u64) -> Trial {
        let mut rng = Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let profiles = if self.profiles.is_empty() { Profile::value_variants() } else { &self.profiles };
        let (script, planted) = generate(profiles[rng.usize(..profiles.len())], &mut rng);
        let mut runs = Vec::new();
        for minimal_preprocessing in [true, false] {
            for engine in self.draw_engines(&mut rng) {
                let without_rules = if self.all_rules { Vec::new() } else { draw_rules(&mut rng) };
                let run = Setup { without_rules, ..self.setup(engine, minimal_preprocessing) }.run(&script);
                let others_would_repeat_it = !run.reached_engine && run.setup.without_rules.is_empty();
                runs.push(run);
                if others_would_repeat_it {
                    break;
                }
            }
        }
        let failure = judge(&script, &runs, planted.as_ref()).map(Failure::shrunk);
        Trial { script, runs, failure }
    }
}

/// For a quarter of the runs, some rules to switch off. With many off, the rest meet input that they seldom see.
fn draw_rules(rng: &mut Rng) -> Vec<String> {
    if rng.u32(..4) > 0 {
        return Vec::new();
    }
    let one_in = [40, 12, 4][rng.usize(..3)];
    plait_rules::table::all().filter(|_| rng.u32(..one_in) == 0).map(|rule| rule.name().to_owned()).collect()
}

/// The engine as its paper has it, or with some of its options set at random.
fn with_random_options(engine: &EngineSpec, rng: &mut Rng) -> String {
    let has_preset = engine.options.iter().any(|option| matches!(option.kind, OptionKind::Preset { .. }));
    if has_preset && rng.u32(..3) == 0 {
        return format!("{}:preset=paper", engine.name);
    }
    let mut settings = Vec::new();
    for option in engine.options {
        if rng.bool() {
            settings.push(format!("{}={}", option.name, random_value(option, rng)));
        }
    }
    if settings.is_empty() { engine.name.into() } else { format!("{}:{}", engine.name, settings.join(",")) }
}

fn random_value(option: &OptionSpec, rng: &mut Rng) -> String {
    match option.kind {
        OptionKind::Flag => if rng.bool() { "on" } else { "off" }.into(),
        OptionKind::Choice(names) => names[rng.usize(..names.len())].into(),
        OptionKind::Preset { .. } => OptionKind::PRESETS[rng.usize(..OptionKind::PRESETS.len())].into(),
        // Small formulas meet only small limits.
        OptionKind::Number { min, max } => {
            min.saturating_add(rng.u64(..64) >> rng.u32(..6)).min(max).to_string()
        }
    }
}
