//! The list of engines. Adding an engine is one line here.

use std::sync::Arc;

use plait_engine::{EngineSpec, OptionKind};
use plait_portfolio::Entrant;

use crate::Error;
use crate::shares::AFFINITIES;

/// Among engines that suit a formula equally, the earlier starts first.
#[doc(hidden)]
#[rustfmt::skip]
pub const ENGINES: &[EngineSpec] = &[
    plait_noodle::ENGINE,

    plait_rcp::ENGINE,

    plait_bounded::ENGINE,

    plait_cost::ENGINE,

    plait_unfold::ENGINE,

    plait_adt::ENGINE,
];

/// The engines and their options, as a table for people.
pub fn describe_engines() -> String {
    let mut lines = Vec::new();
    for engine in ENGINES {
        let remark = if engine.by_default { "" } else { " (runs only if it is named)" };
        lines.push(format!("{}: {}{remark}", engine.name, engine.summary));
        for option in engine.options {
            let setting = format!("{}={}", option.name, option.kind);
            lines.push(format!("    {setting:<28} {} (default: {})", option.help, option.default));
            if let OptionKind::Preset { paper } = option.kind
                && !paper.is_empty()
            {
                lines.push(format!("    {:<28} `paper` sets {paper}", ""));
            }
        }
    }
    lines.join("\n")
}

/// Builds each `NAME[:key=value,...]`, or the default engines if none is named.
pub(crate) fn entrants(choices: &[String]) -> Result<Vec<Entrant>, Error> {
    if choices.is_empty() {
        return ENGINES
            .iter()
            .filter(|engine| engine.by_default)
            .map(|engine| entrant(engine.name))
            .collect();
    }
    choices.iter().map(|choice| entrant(choice)).collect()
}

/// The position of the first entrant that goes straight to a SAT solver.
pub(crate) fn circuit_solver(entrants: &[Entrant]) -> Option<usize> {
    entrants.iter().position(|entrant| entrant.name.split(':').next() == Some(plait_bounded::ENGINE.name))
}

fn entrant(choice: &str) -> Result<Entrant, Error> {
    let (name, settings) = choice.split_once(':').unwrap_or((choice, ""));
    let Some(spec) = ENGINES.iter().find(|engine| engine.name == name) else {
        let names: Vec<_> = ENGINES.iter().map(|engine| engine.name).collect();
        return Err(Error::new(format!("no engine `{name}`; the engines are: {}", names.join(", "))));
    };
    let engine = spec.configure(settings).map_err(|error| Error::new(format!("engine `{name}`: {error}")))?;
    let affinity = AFFINITIES.iter().find(|(fitted, _)| *fitted == name).map(|&(_, affinity)| affinity);
    Ok(Entrant { name: choice.into(), engine: Arc::from(engine), affinity: affinity.unwrap_or_default() })
}
