//! A sequence of commands, and the assertions in scope at each of its checks.

use std::fmt::{self, Display};

use crate::expr::{Expr, VARIABLES};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Assert(Expr),
    Push,
    Pop,
    Check,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Script {
    pub steps: Vec<Step>,
}

impl Script {
    /// The script that asserts `assertions` and checks once.
    pub fn single(assertions: impl IntoIterator<Item = Expr>) -> Script {
        Script { steps: assertions.into_iter().map(Step::Assert).chain([Step::Check]).collect() }
    }

    /// The assertions in scope at each check; `None` if a `pop` has no `push`.
    pub fn queries(&self) -> Option<Vec<Vec<&Expr>>> {
        let (mut queries, mut in_scope, mut marks) = (Vec::new(), Vec::new(), Vec::new());
        for step in &self.steps {
            match step {
                Step::Assert(assertion) => in_scope.push(assertion),
                Step::Push => marks.push(in_scope.len()),
                Step::Pop => in_scope.truncate(marks.pop()?),
                Step::Check => queries.push(in_scope.clone()),
            }
        }
        Some(queries)
    }

    /// The indices of the variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        let mask = self.steps.iter().fold(0, |mask, step| match step {
            Step::Assert(assertion) => mask | assertion.variables(),
            _ => mask,
        });
        (0..VARIABLES.len()).filter(|index| mask >> index & 1 == 1).collect()
    }

    pub fn declarations(&self) -> String {
        let declare =
            |index: usize| format!("(declare-const {} {:?})\n", VARIABLES[index].0, VARIABLES[index].1);
        self.variables().into_iter().map(declare).collect()
    }
}

impl Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Step::Assert(assertion) => write!(out, "(assert {assertion})"),
            Step::Push => out.write_str("(push 1)"),
            Step::Pop => out.write_str("(pop 1)"),
            Step::Check => out.write_str("(check-sat)"),
        }
    }
}

impl Display for Script {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.declarations())?;
        self.steps.iter().try_for_each(|step| writeln!(out, "{step}"))
    }
}
