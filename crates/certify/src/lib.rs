//! The prover that writes certificates. Internal to Plait.
//!
//! It reads the script with the checker's reader and searches on the checker's terms, so each of its lemmas is
//! already a step of the calculus. It takes nothing from the engines but the hint that there is something to prove.

mod lemma;
mod proof;
mod search;
mod store;
mod tactics;
mod view;

use std::fmt;

use plait_budget::{Ticked, with_fuel};
use plait_check::{Refusal, Script};

use crate::store::{Store, interruption, watched_budget};

/// The work after which the prover gives up.
const PATIENCE: u64 = 400_000_000;

/// Why there is no certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Missing {
    /// The checker does not take the script.
    Script(String),
    /// A case remains that holds this operator, whose meaning the calculus lacks.
    Meaning(String),
    /// A case remains that no tactic has a lemma for.
    Lemma,
    Patience,
    /// The checker refused what the prover wrote.
    Acceptance(String),
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Missing::Script(why) => write!(formatter, "the checker cannot read the script: {why}"),
            Missing::Meaning(operator) => write!(formatter, "no rule for `{operator}`"),
            Missing::Lemma => formatter.write_str("no rule refutes a remaining case"),
            Missing::Patience => formatter.write_str("no proof within the prover's limit on work"),
            Missing::Acceptance(why) => write!(formatter, "the checker refused the certificate: {why}"),
        }
    }
}

/// A certificate that the first check of `script` is unsatisfiable, whose header names check number `label`.
///
/// It has not been checked yet.
pub fn certify(script: &str, label: usize) -> Ticked<Result<String, Missing>> {
    let mut script = Script::new(script, watched_budget(Some(u64::MAX)));
    let premises = match script.advance_to(0) {
        Ok(premises) => premises,
        Err(refusal) => return missing(refusal, Missing::Script),
    };
    let mut store = Store::new(script.terms);
    let prove = || match search::refute(&mut store, &premises)? {
        Ok((proof, last)) => proof.write(&mut store, last, label).map(Ok),
        Err(missing) => Ok(Err(missing)),
    };
    Ok(with_fuel(PATIENCE, prove)?.unwrap_or(Err(Missing::Patience)))
}

/// Runs the checker afresh on what [`certify`] took and gave, whatever the label is.
pub fn confirm(script: &str, certificate: &str) -> Ticked<Result<(), Missing>> {
    let steps = certificate.split_once('\n').map_or("", |(_, steps)| steps);
    match plait_check::check(script, &(proof::header(0) + steps), watched_budget(None)) {
        Ok(_) => Ok(Ok(())),
        Err(refusal) => missing(refusal, Missing::Acceptance),
    }
}

fn missing<T>(refusal: Refusal, kind: fn(String) -> Missing) -> Ticked<Result<T, Missing>> {
    interruption().map_or_else(|| Ok(Err(kind(refusal.to_string()))), Err)
}
