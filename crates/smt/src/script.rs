//! The interpreter of SMT-LIB scripts. Each command gets at most one reply, before the next is read.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use plait_budget::{Limits, Ticked, spent, supervised};
use plait_expand::Expander;
use plait_parser::{Author, Command, Reader, Sexp, Written, print};
use plait_rules::switched;
use plait_simplify::rewrite_any;

use crate::objective::Aim;
use crate::reply::{Reply, error_reply};
use crate::stack::Assertion;
use crate::transcript::Role;
use crate::{Answer, Channel, Console, Error, Solver};

/// An assertion that was not read in time stays undecided for good, so a very short timeout does not apply to it.
const SHORTEST_READING_TIME: Duration = Duration::from_secs(1);
const LEAST_READING_WORK: u64 = 20_000_000;
const SHORT_COMMAND: usize = 1 << 12;

impl Solver {
    /// Runs SMT-LIB commands, and returns their replies as text. A refused command replies `(error "...")`.
    pub fn execute(&mut self, script: &str) -> String {
        let mut replies = String::new();
        if let Err(error) = self.run(script.as_bytes(), &mut replies) {
            replies += &error_reply(&error);
        }
        replies
    }

    /// Runs SMT-LIB commands as they arrive, up to `(exit)` or the end of the input.
    pub fn run(&mut self, input: impl Read, console: &mut dyn Console) -> io::Result<()> {
        let result = self.run_before_exit(input, console);
        self.portfolio.settle();
        result
    }

    /// Like [`Solver::run`], but does not wait for the engines that lost to free their memory.
    #[doc(hidden)]
    pub fn run_before_exit(&mut self, input: impl Read, console: &mut dyn Console) -> io::Result<()> {
        let mut reader = Reader::new(input);
        while reader.advance()? {
            let line = reader.line();
            match reader.tree().and_then(|tree| self.interpret(tree.root(), line, console)) {
                Ok(Reply::Text(text)) => console.reply(&text)?,
                Ok(Reply::Models(wanted)) => {
                    console.reply("sat")?;
                    self.stream_models(wanted, console)?;
                }
                Ok(Reply::Unsupported) => console.reply("unsupported")?,
                Ok(reply @ (Reply::Success | Reply::Exit)) => {
                    if self.options.print_success {
                        console.reply("success")?;
                    }
                    if matches!(reply, Reply::Exit) {
                        break;
                    }
                }
                Err(error) => {
                    if let Some(tree) = reader.damaged_tree() {
                        self.names.note_refusal(tree.root(), &error, line, Author::Program);
                    }
                    let error = Error::located(reader.excerpt(&error), error);
                    console.reply(&error_reply(&error))?;
                    console.refused(&error);
                }
            }
        }
        Ok(())
    }

    /// Makes `reset` come back to the options as they are now, as it should to those of a command line.
    #[doc(hidden)]
    pub fn keep_options(&mut self) {
        self.initial_options = self.options.clone();
    }

    /// For reading a command or writing a model: a definition that expands without end must not hang.
    pub(crate) fn reading_limits(&self) -> Limits {
        let deadline = self.limits().deadline.map(|end| end.max(Instant::now() + SHORTEST_READING_TIME));
        let work_end = self.resource_limit().map(|work| spent().saturating_add(work.max(LEAST_READING_WORK)));
        Limits { cancel: Default::default(), deadline, work_end, memory: self.limits().memory }
    }

    pub(crate) fn while_reading<T>(&mut self, work: impl FnOnce(&mut Solver) -> T) -> T {
        supervised(self.reading_limits(), || work(self))
    }

    /// Setting up limits would take longer than reading a short assertion, which is far from any of the system's.
    fn is_quick_to_read(&self, command: Sexp) -> bool {
        let has_limits = self.options.timeout.unwrap_or(self.config.timeout).is_some()
            || self.resource_limit().is_some()
            || self.config.memory.is_some();
        !has_limits && command.source().len() < SHORT_COMMAND && !self.names.reads_transducers()
    }

    fn interpret(
        &mut self,
        sexp: Sexp,
        line: usize,
        console: &mut dyn Console,
    ) -> Result<Reply, plait_parser::Error> {
        let done = |()| Reply::Success;
        let first_name = self.names.count();
        let read = |solver: &mut Solver| solver.names.command(&mut solver.terms, sexp);
        let command = if self.is_quick_to_read(sexp) { read(self) } else { self.while_reading(read) };
        let command = command.inspect_err(|error| {
            let author = if console.is_attended() { Author::Person } else { Author::Program };
            self.names.note_refusal(sexp, error, line, author);
            self.count_check(sexp);
        })?;
        let reply = match command {
            Command::Done => Ok(Reply::Success),
            Command::Declared => {
                self.transcribe(Role::Declaration, sexp.source(), first_name);
                Ok(Reply::Success)
            }
            Command::Assert(written) => {
                self.transcribe(Role::Assertion, written.source.source(), first_name);
                Ok(self.assert_written(written, line))
            }
            Command::AssertSoft { formula, weight, group } => {
                self.assert_soft_written(formula, weight, group)
            }
            Command::Minimize(written) => self.aim_at(written, Aim::Least),
            Command::Maximize(written) => self.aim_at(written, Aim::Greatest),
            Command::GetObjectives => self.objectives_text().map(Reply::Text),
            Command::Push(count) => {
                self.open_scopes(count);
                Ok(Reply::Success)
            }
            Command::Pop(count) => self.close_scopes(count).map(done),
            Command::ResetAssertions => self.clear_assertions().map(done),
            Command::Reset => Ok(self.reset(console)),
            Command::CheckSat(assumptions) => {
                let number = self.count_check(sexp);
                self.check_sat(&assumptions, number, line, console)
            }
            Command::GetProof => self.proof_text(console).map(Reply::Text),
            Command::GetModel => self.while_reading(Solver::model_text).map(Reply::Text),
            Command::GetAssignment => self.while_reading(Solver::assignment_text).map(Reply::Text),
            Command::GetValue(terms) => {
                self.while_reading(|solver| solver.values_text(&terms)).map(Reply::Text)
            }
            Command::Evaluate(term) => self.while_reading(|solver| solver.value_text(term)).map(Reply::Text),
            Command::Simplify(term, source) => {
                let text = term.map_or(Ok(None), |term| self.while_reading(|solver| solver.simplified(term)));
                text.map(|text| Reply::Text(text.unwrap_or_else(|| source.to_line()))).map_err(Error::from)
            }
            Command::GetUnsatCore => self.core_text(Solver::whole_core, console).map(Reply::Text),
            Command::GetUnsatAssumptions => {
                self.core_text(Solver::core_assumptions, console).map(Reply::Text)
            }
            Command::GetAssertions => self.assertions_text().map(Reply::Text),
            Command::GetInfo(keyword) => Ok(self.get_info(keyword)),
            Command::GetOption(keyword) => Ok(self.get_option(keyword)),
            Command::SetOption { keyword, value } => Ok(self.options.set(keyword, value, console)?),
            Command::Echo(text) => Ok(Reply::Text(text.to_line())),
            Command::Exit => Ok(Reply::Exit),
        };
        reply.map_err(|error| sexp.error(error.to_string()))
    }

    fn assert_written(&mut self, written: Written, line: usize) -> Reply {
        let label = written.name().map(Sexp::to_line);
        let text = self.options.produce_assertions.then(|| written.source.to_line());
        self.add(Assertion { term: written.term, label, text, line: Some(line) });
        Reply::Success
    }

    /// The number by which a certificate names this command, if it is a check that has one.
    fn count_check(&mut self, command: Sexp) -> Option<usize> {
        let head = command.items().next()?.as_symbol();
        matches!(head, Some(b"check-sat" | b"check-sat-assuming")).then(|| {
            self.checks_read += 1;
            self.checks_read - 1
        })
    }

    fn check_sat(
        &mut self,
        assumptions: &[Written],
        number: Option<usize>,
        line: usize,
        console: &mut dyn Console,
    ) -> Result<Reply, Error> {
        let assume = |written: &Written| Assertion {
            term: written.term,
            label: Some(written.source.to_line()),
            text: None,
            line: Some(line),
        };
        let assumptions = assumptions.iter().map(assume).collect();
        if self.config.print_simplified {
            self.assumptions = assumptions;
            let goals = self.goals();
            return Ok(Reply::Text(
                self.query(&self.limits(), |query, _| {
                    let goals = query.expand(&goals)?;
                    query.simplified(&goals)
                })
                .0?,
            ));
        }
        console.solving();
        let answer = self.check_for_best(assumptions, number);
        console.checked(&self.statistics);
        if self.config.report_certificates {
            let is_nameless = number.is_none() && answer == Answer::Unsat;
            let nameless = is_nameless.then_some("certificates do not count `check-sat-using`");
            if let Some(why) = nameless.or(self.statistics.why_uncertified()) {
                console.remark(&format!("warning: no certificate for line {line}: {why}"));
            } else if let Some(certificate) = &self.proof.certificate {
                console.certified(&self.proof.in_script(certificate));
            }
        }
        if let Some(reason) = self.why_not_best() {
            console.remark(&format!("the model is not proven best: {reason}"));
        }
        if let (Answer::Sat, Some(wanted)) = (&answer, self.config.models) {
            return Ok(Reply::Models(wanted.get()));
        }
        Ok(Reply::Text(match answer {
            Answer::Sat if self.config.print_models || self.options.dump_models => {
                format!("sat\n{}", self.while_reading(Solver::model_text)?)
            }
            Answer::Unsat if self.options.dump_cores => {
                format!("unsat\n{}", self.core_text(Solver::whole_core, console)?)
            }
            _ => answer.to_string(),
        }))
    }

    /// An equivalent term, whatever is asserted, unless it has a part that cannot be printed.
    fn simplified(&mut self, term: plait_term::Term) -> Ticked<Option<String>> {
        let term = Expander::default().term(&mut self.terms, &[], term)?;
        let term = switched(self.switches, || rewrite_any(&mut self.terms, term))?;
        print::is_printable(&self.terms, term)?.then(|| print::term(&mut self.terms, term)).transpose()
    }

    fn values_text(&mut self, terms: &[Written]) -> Result<String, Error> {
        self.require_model()?;
        let pair = |written: &Written| {
            Ok(format!("({} {})", written.source.to_line(), self.value_text(written.term)?))
        };
        Ok(format!("({})", terms.iter().map(pair).collect::<Result<Vec<_>, Error>>()?.join("\n ")))
    }

    fn core_text(
        &mut self,
        core: fn(&mut Solver) -> Result<Vec<usize>, Error>,
        console: &mut dyn Console,
    ) -> Result<String, Error> {
        console.solving();
        let core = core(self)?;
        let labels: Vec<&str> =
            core.iter().filter_map(|&position| self.premise(position).label.as_deref()).collect();
        Ok(format!("({})", labels.join(" ")))
    }

    /// In parentheses, since a reply is one S-expression.
    fn proof_text(&mut self, console: &mut dyn Console) -> Result<String, Error> {
        console.solving();
        let bugs = self.statistics.bugs().len();
        let certificate = self.certificate();
        self.statistics.bugs()[bugs..].iter().for_each(|bug| console.remark(&format!("engine bug: {bug}")));
        Ok(format!("(\n{})", self.proof.in_script(&certificate?)))
    }

    fn assertions_text(&self) -> Result<String, Error> {
        let texts: Option<Vec<&str>> =
            self.stack.assertions.iter().map(|held| held.text.as_deref()).collect();
        let texts =
            texts.ok_or_else(|| Error::new("set :produce-assertions to true before the first assertion"))?;
        Ok(format!("({})", texts.join("\n ")))
    }

    /// Keeps `:print-success`, as Z3 does: a client that waits for `success` would otherwise hang.
    fn reset(&mut self, console: &mut dyn Console) -> Reply {
        let print_success = std::mem::replace(&mut self.options, self.initial_options.clone()).print_success;
        self.options.print_success = print_success;
        self.stack = Default::default();
        self.names = Default::default();
        self.recall = Default::default();
        self.forget_last_check();
        self.forget_sorts();
        for channel in [Channel::Regular, Channel::Diagnostic] {
            // The standard streams are already open.
            _ = console.redirect(channel, channel.default_target());
        }
        Reply::Success
    }
}
