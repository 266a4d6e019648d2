//! Seeded random scripts.
//!
//! Half of those over standard operators are built around a planted model: every assertion is bent until a secret
//! assignment satisfies it. Those are the sharpest test of `unsat`, since the model can be far beyond the reach of
//! brute force.

mod commands;
mod definitions;
mod terms;

use clap::ValueEnum;
use fastrand::Rng;

use crate::expr::Expr;
use crate::profile::Profile;
use crate::reference::Assignment;
use crate::script::Script;
use terms::Generator;

/// The text of the script of one seed, of any kind.
pub fn random_script(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let profiles = Profile::value_variants();
    generate(profiles[rng.usize(..profiles.len())], &mut rng).0.to_string()
}

/// A script, and the model planted in it if there is one.
pub fn generate(profile: Profile, rng: &mut Rng) -> (Script, Option<Assignment>) {
    let mut generator = Generator::new(profile, rng);
    let (mut script, planted) = if profile == Profile::Definitions {
        (definitions::script(&mut generator), None)
    } else {
        let planted = generator.chance(50).then(|| generator.assignment());
        let count = generator.rng.usize(2..=5);
        let assertions: Vec<Expr> = (0..count).map(|_| generator.assertion(planted.as_ref())).collect();
        let incremental = generator.chance(10);
        (if incremental { generator.scoped(assertions) } else { Script::single(assertions) }, planted)
    };
    if generator.chance(if profile == Profile::Definitions { 50 } else { 15 }) {
        generator.label_premises(&mut script);
    }
    if generator.chance(10) {
        generator.declare_spare_names(&mut script);
    }
    if generator.chance(4) {
        generator.start_with_reset(&mut script);
    }
    (script, planted)
}
