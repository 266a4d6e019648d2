//! Best and many answers, as the library and scripts ask for them.

use std::io;
use std::time::Instant;

use plait_budget::Limits;
use plait_parser::{Sexp, Written, print};
use plait_term::Sort;

use crate::enumerate::Enumeration;
use crate::objective::{Aim, Wish};
use crate::optimise::{self, Findings};
use crate::probe::Probe;
use crate::reply::{Reply, error_reply};
use crate::stack::Assertion;
use crate::{Answer, Console, Error, Expr, Optimum, Ratio, Solver, Term};

/// What has followed the last check. Its terms are valid for as long as the answer is.
#[derive(Default)]
pub(crate) struct Progress {
    /// The work of finding the first model.
    pub check_work: u64,
    limits: Limits,
    findings: Findings,
    enumeration: Option<Box<Enumeration>>,
}

impl Solver {
    /// Makes each check in the current scope look for the least value of an integer or an unsigned bit-vector, among
    /// the models that are best for the earlier objectives.
    ///
    /// Returns the objective's position in [`Solver::objectives`].
    ///
    /// ```
    /// use plait_smt::{Answer, Bound, Solver};
    ///
    /// let mut solver = Solver::default();
    /// solver.execute(r#"(declare-const t String) (assert (and (str.contains t "abc") (str.contains t "cd")))"#);
    /// let length = solver.parse("(str.len t)")?;
    /// let objective = solver.minimize(&length)?;
    /// assert_eq!(solver.check(), Answer::Sat);
    /// assert_eq!(solver.objectives()?[objective].value(), Some(&Bound::Finite(4.into())));
    /// # Ok::<(), plait_smt::Error>(())
    /// ```
    pub fn minimize(&mut self, term: &Expr) -> Result<usize, Error> {
        self.wish(self.resolve(term)?, Aim::Least, String::new())
    }

    /// Like [`Solver::minimize`], for the greatest value.
    pub fn maximize(&mut self, term: &Expr) -> Result<usize, Error> {
        self.wish(self.resolve(term)?, Aim::Greatest, String::new())
    }

    /// Adds a formula that should hold. Each group is one objective: the least total weight of its false formulas.
    /// Returns the group's position in [`Solver::objectives`].
    pub fn assert_soft(
        &mut self,
        formula: &Term,
        weight: impl Into<Ratio>,
        group: &str,
    ) -> Result<usize, Error> {
        let formula = self.admitted(formula)?;
        self.wish(formula, Aim::True(weight.into()), group.into())
    }

    /// Changes [`Config::shortest`](crate::Config::shortest) for later checks.
    pub fn set_shortest(&mut self, shortest: bool) {
        self.config.shortest = shortest;
    }

    /// After `sat`: what is known of each objective in scope.
    pub fn objectives(&self) -> Result<&[Optimum], Error> {
        self.require_model().map(|()| &self.progress.findings.optima[..])
    }

    /// After `sat`: why the model is not proven to be best or shortest, if that was asked for and it is not.
    pub fn why_not_best(&self) -> Option<&str> {
        self.require_model().ok().and(self.progress.findings.doubt.as_deref())
    }

    /// After `sat`: moves on to a model that differs, in some declared constant, from each one since the check.
    ///
    /// `Unsat` proves that there is none. After it and after `Unknown`, the model stays as it was. Each call has
    /// the limits of a check. Every model is as good for the objectives as the first, and under
    /// [`Config::shortest`](crate::Config::shortest) they come in order of length.
    ///
    /// ```
    /// use plait_smt::{Answer, Solver};
    ///
    /// let mut solver = Solver::default();
    /// solver.execute(r#"(declare-const s String) (assert (str.in_re s (re.range "a" "c")))"#);
    /// let s = solver.parse("s")?;
    /// let (mut answer, mut words) = (solver.check(), Vec::new());
    /// while answer == Answer::Sat {
    ///     words.extend(solver.value(&s)?.to_text());
    ///     answer = solver.next_model()?;
    /// }
    /// words.sort();
    /// assert_eq!((words.concat().as_str(), answer), ("abc", Answer::Unsat));
    /// # Ok::<(), plait_smt::Error>(())
    /// ```
    pub fn next_model(&mut self) -> Result<Answer, Error> {
        self.require_model()?;
        let answer = self.next_model_within(self.limits());
        self.portfolio.settle();
        Ok(answer)
    }

    fn wish(&mut self, term: plait_term::Term, aim: Aim, name: String) -> Result<usize, Error> {
        let is_soft = |aim: &Aim| matches!(aim, Aim::True(_));
        let sort = self.terms.sort(term);
        if !is_soft(&aim) && !matches!(sort, Sort::Int | Sort::BitVec(_)) {
            return Err(Error::new(format!(
                "an objective must be of sort Int or BitVec, not {}",
                self.terms.sorts.name(sort)
            )));
        }
        let earlier = self.stack.wishes.iter();
        let group = earlier.clone().rfind(|wish| is_soft(&aim) && is_soft(&wish.aim) && wish.name == name);
        let new = || earlier.map(|wish| wish.objective + 1).max().unwrap_or(0);
        let objective = group.map_or_else(new, |wish| wish.objective);
        self.stack.wishes.push(Wish { term, aim, name, objective });
        self.answer = None;
        Ok(objective)
    }

    /// A check, and then the search for a best model, all within the limits of one check.
    pub(crate) fn check_for_best(&mut self, assumptions: Vec<Assertion>, number: Option<usize>) -> Answer {
        let limits = self.limits();
        let answer = self.check_with(assumptions, number);
        self.progress = Progress {
            check_work: self.statistics.work,
            limits,
            findings: Findings::default(),
            enumeration: None,
        };
        if answer == Answer::Sat && (self.config.shortest || !self.stack.wishes.is_empty()) {
            let (wishes, priority, shortest) =
                (self.stack.wishes.clone(), self.options.priority, self.config.shortest);
            self.progress.findings = self.probed(self.progress.limits.clone(), |probe| {
                optimise::optimise(probe, &wishes, priority, shortest)
            });
        }
        answer
    }

    fn next_model_within(&mut self, limits: Limits) -> Answer {
        let (mut findings, seed) = (std::mem::take(&mut self.progress.findings), self.options.random_seed);
        let enumeration = self.progress.enumeration.take();
        let (answer, enumeration) = self.probed(limits, |probe| {
            let mut enumeration = enumeration.unwrap_or_else(|| Box::new(Enumeration::new(probe, seed)));
            (enumeration.advance(probe, &mut findings), enumeration)
        });
        (self.progress.findings, self.progress.enumeration) = (findings, Some(enumeration));
        answer
    }

    fn probed<T>(&mut self, limits: Limits, work: impl FnOnce(&mut Probe) -> T) -> T {
        let start = Instant::now();
        let result = work(&mut Probe::new(self, limits));
        self.statistics.total += start.elapsed();
        self.cancel.reset();
        result
    }

    pub(crate) fn aim_at(&mut self, written: Written, aim: Aim) -> Result<Reply, Error> {
        self.wish(written.term, aim, written.source.to_line()).map(|_| Reply::Success)
    }

    pub(crate) fn assert_soft_written(
        &mut self,
        formula: plait_term::Term,
        weight: Option<Sexp>,
        group: Option<Sexp>,
    ) -> Result<Reply, Error> {
        let weight = weight.map_or(Ok(Ratio::from(1)), |weight| weight.text().parse())?;
        let group = group.map_or(String::new(), |group| print::symbol(&group.text()).into_owned());
        self.wish(formula, Aim::True(weight), group).map(|_| Reply::Success)
    }

    /// The reply to `get-objectives`, in Z3's layout.
    pub(crate) fn objectives_text(&self) -> Result<String, Error> {
        let optima = match self.answer {
            Some(Answer::Sat) => self.progress.findings.optima.clone(),
            None if !self.stack.wishes.is_empty() => {
                return Err(Error::new("the objectives have not been checked"));
            }
            _ => optimise::unknown_optima(&self.stack.wishes),
        };
        Ok(format!(
            "(objectives\n{})",
            optima.iter().map(|optimum| format!(" {optimum}\n")).collect::<String>()
        ))
    }

    /// Replies with the model of the check and with others, each as it is found, and comes back to the first.
    pub(crate) fn stream_models(&mut self, wanted: usize, console: &mut dyn Console) -> io::Result<()> {
        let (first, doubt) =
            (self.probed(Limits::default(), |probe| probe.model()), self.progress.findings.doubt.clone());
        let bugs = self.statistics.bugs().len();
        for found in 1..=wanted {
            console
                .reply(&self.while_reading(Solver::model_text).unwrap_or_else(|error| error_reply(&error)))?;
            if found == wanted {
                break;
            }
            console.solving();
            let ending = match self.next_model_within(self.progress.limits.clone()) {
                Answer::Sat => continue,
                Answer::Unsat => "there are no more".into(),
                Answer::Unknown(reason) => format!("there may be more: {reason}"),
            };
            console.remark(&format!("{found} of {wanted} models; {ending}"));
            break;
        }
        if let (None, Some(reason)) = (&doubt, self.why_not_best()) {
            console.remark(&format!("the order of the models is not proven: {reason}"));
        }
        self.statistics.bugs()[bugs..].iter().for_each(|bug| console.remark(&format!("engine bug: {bug}")));
        self.probed(Limits::default(), |probe| probe.adopt(first));
        (self.progress.findings.doubt, self.progress.enumeration) = (doubt, None);
        Ok(())
    }
}
