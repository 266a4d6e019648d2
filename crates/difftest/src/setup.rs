//! One way to configure Plait, and what it replies to a script.

use std::fmt::{self, Display};
use std::num::NonZero;

use plait_budget::with_fuel;
use plait_parser::{Reader, Sexp};
use plait_smt::{Config, Error, Solver, check_certificate};

use crate::expr::{Expr, Sort, VARIABLES, Value, variables_of};
use crate::reference::{Assignment, equated_with};
use crate::script::{Command, Label, Query, Script};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    /// As `NAME[:key=value,...]`.
    pub engine: String,
    pub minimal_preprocessing: bool,
    pub without_rules: Vec<String>,
    pub certify: bool,
    /// Ticks for each check. A lone engine with no timeout runs on the calling thread, where this limit holds.
    pub fuel: u64,
}

#[derive(Clone, Debug)]
pub enum Reply {
    Sat {
        /// Missing if an integer is too large for the reference evaluator, or a regex constant has no equation.
        model: Option<Assignment>,
        /// The entries of the reply to `get-model`.
        printed: Vec<String>,
    },
    Unsat {
        /// If a premise has a label: the names of `get-unsat-core`, and the replies to `get-unsat-assumptions`.
        core: Option<Vec<Label>>,
    },
    Unknown,
    /// The engines said `unsat`, and this was missing for a certificate.
    Uncertified(String),
    /// A panic, a model that Plait itself rejected, or an error on a valid command.
    Broken(String),
}

pub struct Run {
    pub setup: Setup,
    /// One for each check.
    pub replies: Vec<Reply>,
    pub reached_engine: bool,
}

impl Setup {
    /// Fails on an unknown engine or option.
    pub fn solver(&self) -> Result<Solver, Error> {
        let mut config = Config::default();
        config.engines = vec![self.engine.clone()];
        config.jobs = NonZero::new(1);
        config.minimal_preprocessing = self.minimal_preprocessing;
        config.without_rules.clone_from(&self.without_rules);
        config.certify = self.certify;
        Solver::new(config)
    }

    pub fn run(&self, script: &Script) -> Run {
        let mut solver = self.solver().expect("the setup is valid");
        let mut run = Run { setup: self.clone(), replies: Vec::new(), reached_engine: false };
        let mut queries = script.queries().expect("the script is valid").into_iter();
        let mut pending = script.preamble();
        for (position, command) in script.commands.iter().enumerate() {
            let text = script.text_at(position);
            let Command::Check(_) = command else {
                pending += &text;
                continue;
            };
            let query = queries.next().expect("each check has its query");
            let errors = solver.execute(&std::mem::take(&mut pending));
            let reply = if errors.is_empty() { self.check(&mut solver, &text, &query) } else { Err(errors) };
            let reply = reply.and_then(|reply| match reply {
                Reply::Unsat { .. } if self.certify => {
                    check_proof(&mut solver, script, run.replies.len()).map(|()| reply)
                }
                _ => Ok(reply),
            });
            run.replies.push(reply.unwrap_or_else(Reply::Broken));
            run.reached_engine |= !matches!(solver.statistics().winner(), "simplify" | "reuse" | "sweep");
        }
        run
    }

    fn check(&self, solver: &mut Solver, command: &str, query: &Query) -> Result<Reply, String> {
        let reply = match self.ask(solver, command)?.trim() {
            "sat" => Reply::Sat {
                model: model(solver, &query.formulas()).map_err(|error| error.to_string())?,
                printed: items(&solver.execute("(get-model)"))?,
            },
            "unsat" if query.labels().next().is_some() => {
                Reply::Unsat { core: Some(self.core(solver, query)?) }
            }
            "unsat" => Reply::Unsat { core: None },
            "unknown" => match solver.execute("(get-info :reason-unknown)").split_once("\"uncertified: ") {
                Some((_, missing)) => Reply::Uncertified(missing.trim_end_matches(['"', ')', '\n']).into()),
                None => Reply::Unknown,
            },
            other => return Err(other.into()),
        };
        Ok(reply)
    }

    /// A client may take the names from one reply and the assumptions from the other, so the tester does.
    fn core(&self, solver: &mut Solver, query: &Query) -> Result<Vec<Label>, String> {
        let mut labels_in = |command| {
            let label = |text: String| {
                let known = query.labels().find(|(Label::Name(it) | Label::Assumption(it))| *it == text);
                known.cloned().ok_or_else(|| format!("{command} lists {text}, which is no premise"))
            };
            items(&self.ask(solver, command)?)?.into_iter().map(label).collect::<Result<Vec<_>, String>>()
        };
        let mut core = labels_in("(get-unsat-core)")?;
        if query.labels().any(|label| matches!(label, Label::Assumption(_))) {
            core.retain(|label| matches!(label, Label::Name(_)));
            core.extend(labels_in("(get-unsat-assumptions)")?);
        }
        Ok(core)
    }

    /// Runs commands that solve. Fails if Plait has found a bug in itself.
    pub fn ask(&self, solver: &mut Solver, commands: &str) -> Result<String, String> {
        let reply = with_fuel(self.fuel, || Ok(solver.execute(commands)));
        let reply = reply.ok().flatten().expect("only an error of the work stops it");
        solver.statistics().bugs().first().cloned().map_or(Ok(reply), Err)
    }
}

/// The certificate must hold for this check of the script as it was written, with its scopes and resets.
fn check_proof(solver: &mut Solver, script: &Script, check: usize) -> Result<(), String> {
    match check_certificate(&script.to_string(), &solver.execute("(get-proof)")) {
        Ok(checks) if checks == [check] => Ok(()),
        other => Err(format!("the certificate of check {check} does not fit the script: {other:?}")),
    }
}

/// The items of a reply that should be a list, each on one line. Fails with any other reply.
pub fn items(reply: &str) -> Result<Vec<String>, String> {
    let mut reader = Reader::new(reply.as_bytes());
    let tree = reader.advance().is_ok_and(|is_read| is_read).then(|| reader.tree().ok()).flatten();
    let items: Option<Vec<String>> =
        tree.and_then(|tree| Some(tree.root().list().ok()?.map(Sexp::to_line).collect()));
    items.filter(|items| items.first().is_none_or(|first| first != "error")).ok_or_else(|| reply.into())
}

fn model(solver: &mut Solver, formulas: &[&Expr]) -> Result<Option<Assignment>, Error> {
    let mut model = Assignment::default();
    for index in variables_of(formulas.iter().copied()) {
        let (name, sort) = VARIABLES[index];
        let variable = solver.parse(name)?;
        let value = match solver.value(&variable)? {
            // In any model, a regex constant has the language of its equation.
            _ if sort == Sort::RegLan => equated_with(index, formulas).next(),
            plait_smt::Value::Bool(value) => Some(Value::Bool(value)),
            plait_smt::Value::String(word) => Some(Value::String(word)),
            plait_smt::Value::Int(value) => value.try_into().ok().map(Value::Int),
            _ => None,
        };
        let Some(value) = value else { return Ok(None) };
        model.0[index] = value;
    }
    Ok(Some(model))
}

/// As the flags of `plait`.
impl Display for Setup {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let preprocessing = if self.minimal_preprocessing { "minimal" } else { "full" };
        write!(out, "--engine {} --preprocess {preprocessing}", self.engine)?;
        out.write_str(if self.certify { " --certify" } else { "" })?;
        self.without_rules.iter().try_for_each(|rule| write!(out, " --without {rule}"))
    }
}
