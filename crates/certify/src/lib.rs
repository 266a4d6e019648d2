//! The prover that writes certificates. Internal to Plait.
//!
//! It reads the script with the checker's reader and searches on the checker's terms, so each of its lemmas is
//! already a step of the calculus. It takes nothing from the engines but the hint that there is something to prove.

mod lemma;
mod missing;
mod proof;
mod search;
mod store;
mod tactics;
mod view;

use plait_budget::{Ticked, with_fuel};
use plait_check::{Refusal, Script};

use crate::store::{Store, interruption, watched_budget};

pub use missing::Missing;
pub use proof::renumbered;

/// The work after which the prover gives up.
const PATIENCE: u64 = 200_000_000;
/// With opaque terms the calculus may well have a model, so the prover has only this fraction of its patience.
const OPAQUE_SHARE: u64 = 20;

/// A certificate that the first check of `script` is unsatisfiable.
///
/// It has not been checked yet.
pub fn certify(script: &str) -> Ticked<Result<String, Missing>> {
    let mut script = Script::new(script, watched_budget(Some(u64::MAX)));
    let premises = match script.advance_to(0) {
        Ok(premises) => premises,
        Err(refusal) => return refused(refusal, Missing::Script),
    };
    let mut store = Store::new(script.terms);
    let meaning = missing::meaning(&store.terms, &premises);
    let patience = if meaning.is_some() { PATIENCE / OPAQUE_SHARE } else { PATIENCE };
    match with_fuel(patience, || search::refute(&mut store, &premises))? {
        Some(Some((proof, last))) => proof.write(&mut store, last).map(Ok),
        Some(None) => Ok(Err(meaning.unwrap_or(Missing::Lemma))),
        None => Ok(Err(meaning.unwrap_or(Missing::Patience))),
    }
}

/// Runs the checker afresh on what [`certify`] took and gave.
pub fn confirm(script: &str, certificate: &str) -> Ticked<Result<(), Missing>> {
    match plait_check::check(script, certificate, watched_budget(None)) {
        Ok(_) => Ok(Ok(())),
        Err(refusal) => refused(refusal, Missing::Acceptance),
    }
}

fn refused<T>(refusal: Refusal, kind: fn(String) -> Missing) -> Ticked<Result<T, Missing>> {
    interruption().map_or_else(|| Ok(Err(kind(refusal.to_string()))), Err)
}
