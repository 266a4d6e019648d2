//! The solver: its state, the assertion stack and checks.

use std::fmt;
use std::num::NonZero;
use std::time::{Duration, Instant};

use plait_budget::{Cancel, Limits, Stop, Ticked, spent, supervised};
use plait_engine::incomplete;
use plait_expand::Expander;
use plait_parser::{Environment, Mark};
use plait_portfolio::{Decision, Portfolio, catch_panic};
use plait_rules::{Switches, counted, log, switched};
use plait_simplify::Effort;
use plait_term::{Op, TermMap, Terms, Undefined};

use crate::best::Progress;
use crate::certificate::Proof;
use crate::collect::Collector;
use crate::options::ScriptOptions;
use crate::query::{Query, Verdicts};
use crate::recall::Recall;
use crate::stack::{Assertion, Core, Stack};
use crate::term::Handles;
use crate::transcript::Role;
use crate::{Config, Error, Statistics, Term, engines, rules};

/// The result of a check. It displays as `sat`, `unsat` or `unknown`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// There is a model, and Plait has evaluated the assertions in it.
    Sat,
    /// There is no model.
    Unsat,
    /// With the reason: `timeout`, `memout`, `canceled`, what Plait could not handle, or `uncertified:` and what was missing.
    Unknown(String),
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown(_) => "unknown",
        })
    }
}

/// Stops a solver's check from another thread.
#[derive(Clone, Debug)]
pub struct Canceller(Cancel);

impl Canceller {
    /// Makes the running check answer `unknown`, or the next one if none is running. It only sets a flag, so a
    /// signal handler may call it.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

/// A stack of assertions, the names that they use, and the means to decide them.
pub struct Solver {
    pub(crate) config: Config,
    pub(crate) options: ScriptOptions,
    pub(crate) initial_options: ScriptOptions,
    pub(crate) terms: Terms,
    pub(crate) names: Environment,
    pub(crate) handles: Handles,
    pub(crate) stack: Stack,
    /// Of the last check.
    pub(crate) assumptions: Vec<Assertion>,
    /// Of the last check, until the assertions change.
    pub(crate) answer: Option<Answer>,
    pub(crate) core: Core,
    pub(crate) proof: Proof,
    /// Since the solver was made, and whether or not they were refused, as the checker counts them.
    pub(crate) checks_read: usize,
    pub(crate) progress: Progress,
    pub(crate) statistics: Statistics,
    pub(crate) expander: Expander,
    pub(crate) recall: Recall,
    pub(crate) verdicts: Verdicts,
    pub(crate) collector: Collector,
    pub(crate) portfolio: Portfolio,
    pub(crate) cancel: Cancel,
    pub(crate) switches: Switches,
}

impl Default for Solver {
    fn default() -> Solver {
        Solver::new(Config::default()).expect("the engines accept their own defaults")
    }
}

impl Solver {
    /// Fails on an unknown engine or engine option, with a list of the valid ones.
    pub fn new(config: Config) -> Result<Solver, Error> {
        let mut portfolio = Portfolio::default();
        portfolio.entrants = engines::entrants(&config.engines)?;
        portfolio.jobs = config.jobs.map(NonZero::get);
        portfolio.schedule = config.schedule;
        portfolio.cross_check = config.cross_check;
        portfolio.await_counters = config.full_statistics;
        portfolio.release_memory = config.release_memory;
        Ok(Solver {
            switches: rules::switches(&config.without_rules)?,
            core: Core::default(),
            proof: Proof::default(),
            checks_read: 0,
            progress: Progress::default(),
            config,
            options: ScriptOptions::default(),
            initial_options: ScriptOptions::default(),
            terms: Terms::default(),
            names: Environment::default(),
            handles: Handles::default(),
            stack: Stack::default(),
            assumptions: Vec::new(),
            answer: None,
            statistics: Statistics::default(),
            expander: Expander::default(),
            recall: Recall::default(),
            verdicts: Verdicts::default(),
            collector: Collector::default(),
            portfolio,
            cancel: Cancel::default(),
        })
    }

    /// Changes the limit on each later check.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.config.timeout = timeout;
    }

    /// Changes the limit on each later check, in units of work.
    pub fn set_resource_limit(&mut self, work: Option<u64>) {
        self.config.resource_limit = work;
    }

    /// A handle that can be sent to another thread.
    pub fn canceller(&self) -> Canceller {
        Canceller(self.cancel.clone())
    }

    /// Adds a formula to the current scope.
    pub fn assert(&mut self, formula: &Term) -> Result<(), Error> {
        let term = self.admitted(formula)?;
        self.add(Assertion::unlabelled(term));
        Ok(())
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.open_scopes(1);
    }

    /// Closes the innermost scope, with its assertions and names. Its [`Term`]s stay valid.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.close_scopes(1)
    }

    /// Decides the assertions, and looks for a best model if there are objectives.
    pub fn check(&mut self) -> Answer {
        let answer = self.check_for_best(Vec::new(), None);
        self.portfolio.settle();
        answer
    }

    /// Decides the assertions together with these formulas, which are not kept.
    pub fn check_assuming(&mut self, assumptions: &[&Term]) -> Result<Answer, Error> {
        let assume = |formula: &&Term| Ok(Assertion::unlabelled(self.admitted(formula)?));
        let assumptions = assumptions.iter().map(assume).collect::<Result<_, Error>>()?;
        let answer = self.check_for_best(assumptions, None);
        self.portfolio.settle();
        Ok(answer)
    }

    /// What the last check did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    pub(crate) fn admitted(&mut self, formula: &Term) -> Result<plait_term::Term, Error> {
        let term = self.formula(formula)?;
        self.names.admit(&mut self.terms, term).map_err(|misuse| Error::new(misuse.to_string()))
    }

    pub(crate) fn add(&mut self, assertion: Assertion) {
        self.stack.assertions.push(assertion);
        self.answer = None;
    }

    /// Keeps the text of a command, which brought the names from `first_name` on.
    pub(crate) fn transcribe(&mut self, role: Role, text: &[u8], first_name: usize) {
        self.stack.transcript.record(role, text, first_name..self.names.count());
    }

    pub(crate) fn open_scopes(&mut self, count: u64) {
        self.stack.push(count, self.names.mark());
    }

    pub(crate) fn close_scopes(&mut self, count: u64) -> Result<(), Error> {
        if count > self.stack.depth() {
            return Err(Error::new(format!("cannot pop {count} of {} scopes", self.stack.depth())));
        }
        if let Some(names) = self.stack.pop(count, self.options.global_declarations) {
            if self.options.global_declarations {
                self.names.retract(names);
            } else {
                self.names.restore(names);
            }
            self.forget_last_check();
        }
        Ok(())
    }

    pub(crate) fn clear_assertions(&mut self) -> Result<(), Error> {
        self.close_scopes(self.stack.depth())?;
        self.stack.assertions.clear();
        self.stack.wishes.clear();
        self.stack.transcript.retract(0, true);
        self.names.retract(Mark::default());
        if !self.options.global_declarations {
            self.retire_commands();
            self.names.retire();
        }
        self.forget_last_check();
        Ok(())
    }

    pub(crate) fn forget_last_check(&mut self) {
        self.answer = None;
        self.assumptions.clear();
        self.collector.note_garbage();
        self.collect_garbage();
    }

    pub(crate) fn goals(&self) -> Vec<plait_term::Term> {
        self.stack.assertions.iter().chain(&self.assumptions).map(|assertion| assertion.term).collect()
    }

    /// A check of a script has its `number` there.
    pub(crate) fn check_with(&mut self, assumptions: Vec<Assertion>, number: Option<usize>) -> Answer {
        let start = Instant::now();
        let limits = self.limits();
        self.assumptions = assumptions;
        self.collect_garbage();
        let goals = self.goals();
        let reuse = !self.config.minimal_preprocessing && !self.config.cross_check;
        let explains = self.config.explain;
        let mut decide = || {
            self.query(&limits, |query, recall| {
                let goals = query.expand(&goals)?;
                if reuse { recall.decide_next(query, &goals) } else { recall.decide_afresh(query, &goals) }
            })
        };
        let ((decision, statistics), log) =
            if explains { log::recorded(decide) } else { (decide(), Default::default()) };
        self.core = Core::default();
        self.proof = Proof { check: number.unwrap_or(0), certificate: None };
        self.statistics = Statistics { total: start.elapsed(), ..statistics };
        let answer = match decision.unwrap_or_else(|stop| Decision::Unknown(stop.to_string())) {
            Decision::Sat(_) => {
                self.names.omission().map_or(Answer::Sat, |cause| Answer::Unknown(incomplete(cause)))
            }
            Decision::Unsat(_)
                if self.config.certify || self.config.report_certificates && number.is_some() =>
            {
                match self.certify_within(&limits).err() {
                    Some(missing) if self.config.certify => {
                        Answer::Unknown(format!("uncertified: {missing}"))
                    }
                    _ => Answer::Unsat,
                }
            }
            Decision::Unsat(_) => Answer::Unsat,
            Decision::Unknown(reason) => Answer::Unknown(self.located(reason)),
        };
        self.cancel.reset();
        if matches!(answer, Answer::Unknown(_)) {
            self.statistics.report.winner = None;
        }
        if explains {
            self.statistics.explanation = Some(self.explain(&answer, log));
        }
        self.collector.note_check(&self.terms);
        if answer == Answer::Unknown(Stop::Memory.to_string()) {
            self.free_memory();
        }
        self.answer.insert(answer).clone()
    }

    /// Adds the line, to a reason that names a part of a premise.
    fn located(&self, reason: String) -> String {
        let is_named = |&part: &plait_term::Term| match self.terms.op(part) {
            Op::Opaque(_) | Op::Forall(_) | Op::Call(_) => {
                incomplete(&Undefined(part).construct(&self.terms)) == reason
            }
            _ => false,
        };
        let goals = if reason.starts_with(&incomplete("")) { self.goals() } else { Vec::new() };
        let parts = self.terms.post_order(&goals).unwrap_or_default();
        // Each premise follows those of its parts that no earlier premise has.
        let from_culprit = parts.iter().skip_while(|part| !is_named(part));
        let lines: TermMap<usize> =
            self.premises().filter_map(|held| Some((held.term, held.line?))).collect();
        from_culprit
            .filter_map(|part| lines.get(part))
            .next()
            .map_or(reason.clone(), |line| format!("{reason} (line {line})"))
    }

    pub(crate) fn resource_limit(&self) -> Option<u64> {
        self.options.resource_limit.unwrap_or(self.config.resource_limit)
    }

    /// The limits of something that starts now.
    pub(crate) fn limits(&self) -> Limits {
        let timeout = self.options.timeout.unwrap_or(self.config.timeout);
        Limits {
            cancel: self.cancel.clone(),
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            work_end: self.resource_limit().map(|work| spent().saturating_add(work)),
            // One table that doubles between two measurements can add a third.
            memory: self.config.memory.map(|limit| limit / 4 * 3),
        }
    }

    /// Runs `work` within the limits. A panic in it is reported as a bug.
    pub(crate) fn query<T>(
        &mut self,
        limits: &Limits,
        work: impl FnOnce(&mut Query, &mut Recall) -> Ticked<T>,
    ) -> (Ticked<T>, Statistics) {
        if limits.memory.is_some() {
            self.portfolio.settle();
        }
        let mut statistics =
            Statistics { counts_work: self.resource_limit().is_some(), ..Statistics::default() };
        let mut query = Query {
            terms: &mut self.terms,
            expander: &mut self.expander,
            portfolio: &mut self.portfolio,
            verdicts: &mut self.verdicts,
            effort: if self.config.minimal_preprocessing { Effort::Minimal } else { Effort::Full },
            limits,
            statistics: &mut statistics,
        };
        let start = spent();
        let run = || supervised(limits.clone(), || work(&mut query, &mut self.recall));
        let (result, rules) = counted(|| switched(self.switches, || catch_panic(run)));
        (statistics.rules, statistics.work) = (rules, spent() - start);
        let result = result.unwrap_or_else(|panic| {
            statistics.report.bugs.push(format!("simplify: {panic}"));
            Err(Stop::Limit("a bug in simplify"))
        });
        (result, statistics)
    }
}
