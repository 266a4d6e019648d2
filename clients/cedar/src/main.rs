//! `cedar-client SOLVER [ARGUMENT...]` puts every check of Cedar's symbolic compiler to a solver.
//!
//! It prints a line for each: the policy, the check and the verdict, with tabs between them. A check is `refuted`
//! only if Cedar decodes the solver's model and its authorizer confirms the counterexample.

mod check;

use anyhow::{Context, Result};
use cedar_policy::{Policy, PolicySet, Schema};
use cedar_policy_symcc::{CedarSymCompiler, CompiledSchema, solver::LocalSolver};
use tokio::process::Command;

use check::{Check, Subject};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let command: Vec<String> = std::env::args().skip(1).collect();
    let (program, arguments) = command.split_first().context("usage: cedar-client SOLVER [ARGUMENT...]")?;

    let (schema, _) = Schema::from_cedarschema_str(include_str!("../schema.cedarschema"))?;
    let environment = schema.request_envs().next().context("the schema has no action")?;
    let compiled_schema = CompiledSchema::new(&schema)?;
    let policies: PolicySet = include_str!("../policies.cedar").parse()?;
    let policies: Vec<&Policy> = policies.policies().collect();

    for (&policy, &next) in policies.iter().zip(policies.iter().cycle().skip(1)) {
        let name = policy.annotation("id").context("a policy has no @id")?;
        let subject = Subject::new(policy, next, &environment, &compiled_schema).context(name.to_owned())?;
        let start = || -> Result<_> {
            // The flags are those of `LocalSolver::cvc5`. POLICY lets a wrapper name its recording.
            let mut command = Command::new(program);
            command.args(arguments).args(["--lang", "smt", "--tlimit=60000"]).env("POLICY", name);
            Ok(CedarSymCompiler::new(LocalSolver::from_command(&mut command)?)?)
        };
        let mut compiler = start()?;
        for check in Check::ALL {
            let verdict = match check.ask(&mut compiler, &subject).await {
                Ok(None) => "holds".to_owned(),
                Ok(Some(example)) if check.is_refuted_by(&example, &subject) => "refuted".to_owned(),
                Ok(Some(_)) => "failed: the authorizer rejects the counterexample".to_owned(),
                Err(error) => {
                    // Unread replies would be taken for those of the next check.
                    compiler = start()?;
                    format!("failed: {:#}", anyhow::Error::from(error)).replace(['\n', '\t'], " ")
                }
            };
            println!("{name}\t{check:?}\t{verdict}");
        }
    }
    Ok(())
}
