//! Holds replies against the evidence. The only evidence is a model that the reference evaluator accepts,
//! whether it was planted, found by brute force, or found by some engine.

use std::fmt::{self, Display};

use crate::brute::find_model;
use crate::expr::{Expr, VARIABLES};
use crate::reference::Assignment;
use crate::script::Script;
use crate::setup::{Reply, Run, Setup};
use crate::shrink::shrink;

/// The partial assignments that brute force tries against each `unsat`.
const BRUTE_FORCE_TRIES: usize = 1500;

#[derive(Clone, Debug)]
pub enum Fault {
    /// With a model.
    WrongUnsat(Assignment),
    WrongModel(Assignment),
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
    for (check, query) in script.queries()?.iter().enumerate() {
        let replies = || runs.iter().map(move |run| (&run.setup, &run.replies[check]));
        let failure =
            |setup: &Setup, fault| Some(Failure { script: script.clone(), setup: setup.clone(), fault });
        let mut witness = planted.filter(|model| model.satisfies(query) == Some(true));
        for (setup, reply) in replies() {
            match reply {
                Reply::Broken(what) => return failure(setup, Fault::Broken(what.clone())),
                Reply::Sat(Some(model)) if model.satisfies(query) == Some(false) => {
                    return failure(setup, Fault::WrongModel(model.clone()));
                }
                // Where the reference evaluator gives up, Plait's own has still accepted the model.
                Reply::Sat(Some(model)) => witness = Some(model),
                _ => {}
            }
        }
        if let Some((setup, _)) = replies().find(|(_, reply)| matches!(reply, Reply::Unsat))
            && let Some(model) = witness.cloned().or_else(|| find_model(query, BRUTE_FORCE_TRIES))
        {
            return failure(setup, Fault::WrongUnsat(model));
        }
    }
    None
}

impl Failure {
    /// A short script on which the same setup has a fault of the same kind.
    pub fn shrunk(mut self) -> Failure {
        shrink(self.script.clone(), |script| {
            let witness = if let Fault::WrongUnsat(model) = &self.fault { Some(model) } else { None };
            let runs = [self.setup.run(script)];
            let same_kind =
                |other: &Failure| std::mem::discriminant(&other.fault) == std::mem::discriminant(&self.fault);
            judge(script, &runs, witness).filter(same_kind).map(|smaller| self = smaller).is_some()
        });
        self
    }
}

/// A script with its explanation as comments.
impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let values = |model: &Assignment| {
            let value =
                |index: usize| format!("{} = {}", VARIABLES[index].0, Expr::Literal(model.0[index].clone()));
            self.script.variables().into_iter().map(value).collect::<Vec<_>>().join(", ")
        };
        match &self.fault {
            Fault::WrongUnsat(model) => writeln!(out, "; WRONG unsat; a model is {}", values(model))?,
            Fault::WrongModel(model) => writeln!(out, "; WRONG model: {}", values(model))?,
            Fault::Broken(what) => writeln!(out, "; BROKEN: {}", what.trim().replace('\n', " "))?,
        }
        write!(out, "; {}\n{}", self.setup, self.script)
    }
}
