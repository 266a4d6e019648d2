//! One script and all that Plait replied to it.

use crate::expr::{Expr, Op};
use crate::judge::Failure;
use crate::printed::in_model;
use crate::script::{Query, Script};
use crate::setup::{Reply, Run};

pub struct Trial {
    pub(crate) script: Script,
    pub(crate) runs: Vec<Run>,
    pub failure: Option<Failure>,
}

impl Trial {
    /// Lines for other solvers to referee, each a word, a tab and a script: `unsat` with the premises of the core,
    /// `sat` with the printed model and the premises, and `model` with the printed model alone.
    pub fn claims(&self) -> Vec<String> {
        let claims_on = |(check, query): (usize, &Query)| {
            self.runs.iter().find_map(|run| claims(query, &run.replies[check])).unwrap_or_default()
        };
        self.script.queries().unwrap_or_default().iter().enumerate().flat_map(claims_on).collect()
    }

    /// The script, if some setup left a check of it undecided.
    pub fn undecided(&self) -> Option<String> {
        let gave_up = |run: &&Run| {
            run.replies.iter().any(|reply| matches!(reply, Reply::Unknown | Reply::Uncertified(_)))
        };
        let Run { setup, .. } = self.runs.iter().find(gave_up)?;
        Some(format!("; unknown\n; {setup}\n{}", self.script))
    }
}

/// `None` if the reply decides nothing.
fn claims(query: &Query, reply: &Reply) -> Option<Vec<String>> {
    let is_standard = |formula: &&Expr| !formula.applies(Op::is_extension);
    match reply {
        Reply::Sat { printed, .. } => {
            // `div0` is Z3's own way to print a division by zero, and yet Z3 reads it only under some logics.
            let printed: Vec<String> =
                printed.iter().filter(|entry| !entry.starts_with("(define-fun div0 ")).cloned().collect();
            let formulas: Vec<&Expr> = query.formulas().into_iter().filter(is_standard).collect();
            Some(vec![
                format!("model\t{}", printed.concat()),
                format!("sat\t{}", in_model(&printed, &formulas)),
            ])
        }
        Reply::Unsat { core } => {
            let formulas = core.as_ref().map_or_else(|| query.formulas(), |core| query.restricted_to(core));
            let script =
                formulas.iter().all(is_standard).then(|| Script::single(formulas.into_iter().cloned()));
            Some(Vec::from_iter(
                script.map(|script| format!("unsat\t{}", script.to_string().replace('\n', ""))),
            ))
        }
        Reply::Unknown | Reply::Uncertified(_) | Reply::Broken(_) => None,
    }
}
