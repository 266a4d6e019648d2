//! The options of a script, and `set-option`.

use std::time::Duration;

use plait_parser::{Error, Kind, Sexp};

use crate::reply::Reply;
use crate::{Channel, Console, is_tuning_option};

/// What a script has set. `reset` restores those that the solver started with.
#[derive(Clone, Default)]
pub(crate) struct ScriptOptions {
    pub print_success: bool,
    pub global_declarations: bool,
    pub produce_assertions: bool,
    /// A model follows each `sat`.
    pub dump_models: bool,
    /// A core follows each `unsat`.
    pub dump_cores: bool,
    /// Replaces the configured timeout.
    pub timeout: Option<Option<Duration>>,
    /// Replaces the configured resource limit.
    pub resource_limit: Option<Option<u64>>,
    pub priority: Priority,
    /// Chooses among the models that follow the first.
    pub random_seed: u64,
    /// The next ones are only remembered: the results are always there.
    produce_models: bool,
    produce_assignments: bool,
    produce_proofs: bool,
    produce_unsat_cores: bool,
    produce_unsat_assumptions: bool,
    incremental: bool,
    parse_transducers: bool,
    inline_size_limit: u64,
    verbosity: u64,
    regular_channel: Option<String>,
    diagnostic_channel: Option<String>,
}

/// How several objectives combine.
#[derive(Clone, Copy, Default)]
pub(crate) enum Priority {
    #[default]
    Lexicographic,
    Independent,
}

pub(crate) enum Setting<'a> {
    Priority(&'a mut Priority),
    Flag(&'a mut bool),
    Number(&'a mut u64),
    Timeout(&'a mut Option<Option<Duration>>),
    ResourceLimit(&'a mut Option<Option<u64>>),
    Channel(Channel, &'a mut Option<String>),
}

impl ScriptOptions {
    pub fn setting(&mut self, keyword: Sexp) -> Option<Setting<'_>> {
        Some(match keyword.content() {
            b":print-success" | b":smtlib2_compliant" | b":smtlib2-compliant" => {
                Setting::Flag(&mut self.print_success)
            }
            b":global-declarations" | b":global-decls" => Setting::Flag(&mut self.global_declarations),
            b":produce-assertions" | b":interactive-mode" => Setting::Flag(&mut self.produce_assertions),
            b":produce-models" | b":model" => Setting::Flag(&mut self.produce_models),
            b":produce-assignments" => Setting::Flag(&mut self.produce_assignments),
            b":produce-proofs" | b":proof" => Setting::Flag(&mut self.produce_proofs),
            b":produce-unsat-cores" => Setting::Flag(&mut self.produce_unsat_cores),
            b":produce-unsat-assumptions" => Setting::Flag(&mut self.produce_unsat_assumptions),
            b":dump-models" | b":dump_models" => Setting::Flag(&mut self.dump_models),
            b":dump-unsat-cores" => Setting::Flag(&mut self.dump_cores),
            b":incremental" => Setting::Flag(&mut self.incremental),
            b":parse-transducers" => Setting::Flag(&mut self.parse_transducers),
            b":random-seed" | b":smt.random_seed" => Setting::Number(&mut self.random_seed),
            b":opt.priority" => Setting::Priority(&mut self.priority),
            b":inline-size-limit" => Setting::Number(&mut self.inline_size_limit),
            b":verbosity" => Setting::Number(&mut self.verbosity),
            b":timeout" | b":smt.timeout" | b":solver.timeout" | b":tlimit" | b":tlimit-per" => {
                Setting::Timeout(&mut self.timeout)
            }
            b":rlimit" | b":rlimit-per" | b":reproducible-resource-limit" => {
                Setting::ResourceLimit(&mut self.resource_limit)
            }
            b":regular-output-channel" => Setting::Channel(Channel::Regular, &mut self.regular_channel),
            b":diagnostic-output-channel" => {
                Setting::Channel(Channel::Diagnostic, &mut self.diagnostic_channel)
            }
            _ => return None,
        })
    }

    pub fn set(&mut self, keyword: Sexp, value: Sexp, console: &mut dyn Console) -> Result<Reply, Error> {
        match self.setting(keyword) {
            None if value.is_word("false") && is_extra_output(&keyword.text()) => {}
            None if is_tuning_option(&keyword.text()[1..]) => {}
            None => return Ok(Reply::Unsupported),
            Some(Setting::Flag(flag)) => {
                *flag = value.text().parse().map_err(|_| value.error("expected true or false"))?;
            }
            Some(Setting::Priority(priority)) => {
                *priority = match value.content() {
                    b"lex" => Priority::Lexicographic,
                    b"box" => Priority::Independent,
                    _ => return Err(value.error("expected lex or box; Pareto fronts are not supported")),
                }
            }
            Some(Setting::Number(number)) => *number = value.small_numeral()?,
            Some(Setting::Timeout(timeout)) => {
                *timeout = Some(Some(Duration::from_millis(value.small_numeral()?)).filter(|t| !t.is_zero()));
            }
            Some(Setting::ResourceLimit(limit)) => {
                *limit = Some(Some(value.small_numeral()?).filter(|&work| work > 0))
            }
            Some(Setting::Channel(_, _)) if value.kind() != Kind::String => {
                return Err(value.error("expected a string literal"));
            }
            Some(Setting::Channel(channel, current)) => {
                let target = value.text().replace("\"\"", "\"");
                match console.redirect(channel, &target) {
                    Ok(true) => *current = Some(target),
                    Ok(false) => return Ok(Reply::Unsupported),
                    Err(error) => return Err(value.error(format!("cannot open {target}: {error}"))),
                }
            }
        }
        Ok(Reply::Success)
    }
}

/// Whether the option asks for something that Plait may not have, so that only `false` can be honoured.
fn is_extra_output(keyword: &str) -> bool {
    keyword.starts_with(":produce-") || keyword.starts_with(":dump-")
}
