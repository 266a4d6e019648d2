//! Contestants as commands that can be run: Plait in some configuration, or an outside solver.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::results::{Contestant, Role, digest};
use crate::{Error, Result};

/// Stands for the script in a command; a command without it gets the script as its last argument.
const SCRIPT: &str = "{}";

#[derive(Clone)]
pub struct SolverCommand {
    pub(super) contestant: Contestant,
    pub(super) program: PathBuf,
    /// Whether a certificate is sought for each `unsat`.
    pub(super) certifies: bool,
    modified: SystemTime,
}

impl SolverCommand {
    /// Plait's whole portfolio, from the executable `plait`, with `jobs` engines at a time and more `options`.
    pub fn portfolio(plait: &Path, jobs: usize, memory: u64, options: &[&str]) -> Result<SolverCommand> {
        // Plait notices its limit a little late; the margin lets one engine give way before all are killed.
        let memory = format!("{}M", ((memory / 5 * 4) >> 20).max(1));
        let command = ["plait", "--stats", "--jobs", &jobs.to_string(), "--memory", &memory];
        let command = command.iter().chain(options).map(|&word| word.to_owned()).collect();
        SolverCommand::new("portfolio", Role::Portfolio, plait.to_owned(), command)
    }

    /// The same Plait, restricted to one engine configuration such as `bounded:sat=varisat`.
    pub fn with_engine(&self, configuration: &str) -> SolverCommand {
        let mut solver = self.clone();
        solver.contestant.name = configuration.to_owned();
        solver.contestant.kind = Role::Engine;
        solver.contestant.command.extend(["--engine".to_owned(), configuration.to_owned()]);
        solver
    }

    /// The same Plait, which is run again after `unsat` to write certificates, if that is `wanted`.
    pub fn with_certificates(self, wanted: bool) -> SolverCommand {
        SolverCommand { certifies: wanted, ..self }
    }

    /// Reads `NAME=COMMAND`. The command is split into words as a shell would, but no shell runs it.
    pub fn external(definition: &str) -> Result<SolverCommand> {
        let invalid = |why: &str| Error::Invalid(format!("--solver {definition:?}: {why}"));
        let (name, command) = definition
            .split_once('=')
            .filter(|(name, _)| !name.is_empty())
            .ok_or_else(|| invalid("expected NAME=COMMAND, such as z3=z3"))?;
        let command = shlex::split(command).ok_or_else(|| invalid("a quote is not closed"))?;
        let first = command.first().ok_or_else(|| invalid("the command is empty"))?;
        let program = locate(first).ok_or_else(|| invalid(&format!("found no executable {first:?}")))?;
        SolverCommand::new(name, Role::External, program, command)
    }

    fn new(name: &str, kind: Role, program: PathBuf, command: Vec<String>) -> Result<SolverCommand> {
        let modified = modified(&program)?;
        let digest = digest(&std::fs::read(&program).map_err(Error::at(&program))?);
        Ok(SolverCommand {
            contestant: Contestant { name: name.to_owned(), kind, command, digest },
            program,
            certifies: false,
            modified,
        })
    }

    /// A rebuild in the middle of a long run would put two programs' results under one name.
    pub(super) fn check_unchanged(&self) -> Result<()> {
        if modified(&self.program)? != self.modified {
            return Err(Error::Invalid(format!("{} was replaced during the run", self.program.display())));
        }
        Ok(())
    }

    pub(super) fn arguments(&self, script: &Path) -> Vec<String> {
        let mut arguments = self.contestant.command[1..].to_vec();
        if !arguments.iter().any(|argument| argument.contains(SCRIPT)) {
            arguments.push(SCRIPT.to_owned());
        }
        arguments.iter().map(|argument| argument.replace(SCRIPT, &script.to_string_lossy())).collect()
    }
}

fn modified(path: &Path) -> Result<SystemTime> {
    path.metadata().and_then(|file| file.modified()).map_err(Error::at(path))
}

fn locate(program: &str) -> Option<PathBuf> {
    let is_executable = |path: &PathBuf| {
        path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    };
    if program.contains('/') {
        return Some(PathBuf::from(program)).filter(is_executable);
    }
    std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(program)).find(is_executable)
}
