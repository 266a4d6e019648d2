//! Holds replies against the evidence. The only evidence against `unsat` is a model that the reference evaluator
//! does not reject, whether it was planted, found by brute force, or found by some engine.

use std::fmt::{self, Display};

use crate::brute::find_model;
use crate::expr::{Expr, VARIABLES};
use crate::printed::flaw_of_model;
use crate::reference::Assignment;
use crate::script::{Label, Query, Script};
use crate::setup::{Reply, Run, Setup};
use crate::shrink::{shrink, without};

/// The partial assignments that brute force tries against each `unsat`.
const BRUTE_FORCE_TRIES: usize = 1500;

#[derive(Clone, Debug)]
pub enum Fault {
    /// With a model.
    WrongUnsat(Assignment),
    WrongModel(Assignment),
    /// A core that is satisfiable.
    WrongCore(Vec<Label>),
    /// What is wrong with the reply to `get-model`.
    Misprinted(String),
    Broken(String),
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub script: Script,
    pub setup: Setup,
    pub fault: Fault,
}

/// The first fault among the replies of several setups to one script.
pub fn judge(script: &Script, runs: &[Run], planted: Option<&Assignment>) -> Option<Failure> {
    script.queries()?.iter().enumerate().find_map(|(check, query)| {
        let replies: Vec<_> = runs.iter().map(|run| (&run.setup, &run.replies[check])).collect();
        let (setup, fault) = fault_in_answers(query, &replies, planted)
            .or_else(|| fault_in_details(script, query, &replies))?;
        Some(Failure { script: script.clone(), setup: setup.clone(), fault })
    })
}

fn fault_in_answers<'a>(
    query: &Query,
    replies: &[(&'a Setup, &Reply)],
    planted: Option<&Assignment>,
) -> Option<(&'a Setup, Fault)> {
    let formulas = query.formulas();
    let mut witness = planted.filter(|model| model.satisfies(&formulas) == Some(true));
    for &(setup, reply) in replies {
        match reply {
            Reply::Broken(what) => return Some((setup, Fault::Broken(what.clone()))),
            Reply::Sat { model: Some(model), .. } if model.satisfies(&formulas) == Some(false) => {
                return Some((setup, Fault::WrongModel(model.clone())));
            }
            // Where the reference evaluator gives up, Plait's own has still accepted the model.
            Reply::Sat { model: Some(model), .. } => witness = Some(model),
            _ => {}
        }
    }
    let &(setup, _) =
        replies.iter().find(|(_, reply)| matches!(reply, Reply::Unsat { .. } | Reply::Uncertified(_)))?;
    let model = witness.cloned().or_else(|| find_model(&formulas, BRUTE_FORCE_TRIES))?;
    Some((setup, Fault::WrongUnsat(model)))
}

/// Printed models and cores. One that several setups gave is checked once.
fn fault_in_details<'a>(
    script: &Script,
    query: &Query,
    replies: &[(&'a Setup, &Reply)],
) -> Option<(&'a Setup, Fault)> {
    let (mut models, mut cores) = (Vec::new(), Vec::new());
    replies.iter().find_map(|&(setup, reply)| {
        let fault = match reply {
            Reply::Sat { printed, .. } if !models.contains(&printed) => {
                models.push(printed);
                flaw_of_model(printed, script, query, setup).map(Fault::Misprinted)
            }
            Reply::Unsat { core: Some(core) } if !cores.contains(&core) => {
                cores.push(core);
                is_satisfiable(&query.restricted_to(core), setup).then(|| Fault::WrongCore(core.clone()))
            }
            _ => None,
        };
        Some((setup, fault?))
    })
}

/// Whether brute force finds a model, or else a solver that has seen nothing but these formulas.
fn is_satisfiable(formulas: &[&Expr], setup: &Setup) -> bool {
    let alone = Script::single(formulas.iter().copied().cloned());
    find_model(formulas, BRUTE_FORCE_TRIES).is_some()
        || matches!(setup.run(&alone).replies[..], [Reply::Sat { .. }])
}

impl Failure {
    /// A short script, with few rules off, that has a fault of the same kind.
    pub fn shrunk(mut self) -> Failure {
        shrink(self.script.clone(), |script| self.moves_to(script, self.setup.clone()));
        for index in (0..self.setup.without_rules.len()).rev() {
            let setup =
                Setup { without_rules: without(&self.setup.without_rules, index), ..self.setup.clone() };
            self.moves_to(&self.script.clone(), setup);
        }
        self
    }

    /// Becomes the failure of this script and setup, if they have a fault of the same kind.
    fn moves_to(&mut self, script: &Script, setup: Setup) -> bool {
        let witness = if let Fault::WrongUnsat(model) = &self.fault { Some(model) } else { None };
        let same_kind =
            |other: &Failure| std::mem::discriminant(&other.fault) == std::mem::discriminant(&self.fault);
        judge(script, &[setup.run(script)], witness).filter(same_kind).map(|other| *self = other).is_some()
    }
}

/// A script with its explanation as comments.
impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let values = |model: &Assignment| {
            let value = |index: usize| format!("{} = {}", VARIABLES[index].0, model.0[index]);
            self.script.variables().into_iter().map(value).collect::<Vec<_>>().join(", ")
        };
        match &self.fault {
            Fault::WrongUnsat(model) => writeln!(out, "; WRONG unsat; a model is {}", values(model))?,
            Fault::WrongModel(model) => writeln!(out, "; WRONG model: {}", values(model))?,
            Fault::WrongCore(core) => {
                let labels: Vec<&str> =
                    core.iter().map(|(Label::Name(it) | Label::Assumption(it))| &**it).collect();
                writeln!(out, "; WRONG core, which is satisfiable: ({})", labels.join(" "))?;
            }
            Fault::Misprinted(what) => {
                writeln!(out, "; MISPRINTED model: {}", what.trim().replace('\n', " "))?
            }
            Fault::Broken(what) => writeln!(out, "; BROKEN: {}", what.trim().replace('\n', " "))?,
        }
        write!(out, "; {}\n{}", self.setup, self.script)
    }
}
