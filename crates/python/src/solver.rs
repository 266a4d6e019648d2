//! One solver of `plait-smt`. `plait/_native.pyi` describes the methods.

use std::io;
use std::num::NonZero;
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use plait_smt::{Answer, Canceller, Config, Console, Error};
use pyo3::prelude::*;

use crate::{Z3Exception, interruptible};

#[pyclass(frozen, module = "plait._native")]
pub struct Solver {
    inner: Mutex<plait_smt::Solver>,
    canceller: Canceller,
}

#[pymethods]
impl Solver {
    #[new]
    fn new(jobs: usize) -> PyResult<Solver> {
        let mut config = Config::default();
        config.jobs = NonZero::new(jobs);
        let inner = plait_smt::Solver::new(config).map_err(raised)?;
        Ok(Solver { canceller: inner.canceller(), inner: Mutex::new(inner) })
    }

    fn execute(&self, python: Python<'_>, script: &str) -> PyResult<String> {
        let (solver, mut replies) = (&mut *self.lock()?, Replies::default());
        python.detach(|| solver.run(script.as_bytes(), &mut replies))?;
        replies.refusal.map_or(Ok(replies.text), |error| Err(raised(error)))
    }

    fn sort_of(&self, term: &str) -> PyResult<String> {
        Ok(self.lock()?.parse_expr(term).map_err(raised)?.sort().to_string())
    }

    fn configure(&self, milliseconds: u64, work: u64, shortest: bool, certify: bool) -> PyResult<()> {
        let mut solver = self.lock()?;
        solver.set_timeout((milliseconds > 0).then(|| Duration::from_millis(milliseconds)));
        solver.set_resource_limit((work > 0).then_some(work));
        solver.set_shortest(shortest);
        solver.set_certify(certify);
        Ok(())
    }

    fn check(
        &self,
        python: Python<'_>,
        assumptions: Vec<String>,
        is_brief: bool,
    ) -> PyResult<(String, String)> {
        let check = |solver: &mut plait_smt::Solver| {
            let assumptions =
                assumptions.iter().map(|text| solver.parse(text)).collect::<Result<Vec<_>, _>>()?;
            solver.check_assuming(&assumptions.iter().collect::<Vec<_>>()).map(with_reason)
        };
        if !is_brief {
            return self.solve(python, check);
        }
        let solver = &mut *self.lock()?;
        python.detach(|| check(solver)).map_err(raised)
    }

    fn next_model(&self, python: Python<'_>) -> PyResult<(String, String)> {
        self.solve(python, plait_smt::Solver::next_model).map(with_reason)
    }

    fn unsat_core(&self, python: Python<'_>) -> PyResult<Vec<usize>> {
        self.solve(python, plait_smt::Solver::unsat_core)
    }

    fn certify(&self, python: Python<'_>, script: String) -> PyResult<String> {
        self.solve(python, |solver| solver.certificate_of(script)).map(|certificate| certificate.text)
    }

    fn objectives(&self) -> PyResult<Vec<(String, String)>> {
        let solver = self.lock()?;
        let optima = solver.objectives().map_err(raised)?;
        Ok(optima.iter().map(|optimum| (optimum.lower.to_string(), optimum.upper.to_string())).collect())
    }

    fn why_not_best(&self) -> PyResult<Option<String>> {
        Ok(self.lock()?.why_not_best().map(String::from))
    }

    fn statistics(&self) -> PyResult<(String, f64, u64)> {
        let solver = self.lock()?;
        let statistics = solver.statistics();
        Ok((statistics.winner().into(), statistics.time().as_secs_f64(), statistics.work()))
    }

    fn cancel(&self) {
        self.canceller.cancel();
    }
}

impl Solver {
    /// It never waits, since the holder may be waiting for the GIL.
    fn lock(&self) -> PyResult<MutexGuard<'_, plait_smt::Solver>> {
        self.inner.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Z3Exception::new_err("the solver is busy with another call"),
            TryLockError::Poisoned(_) => Z3Exception::new_err("the solver met a bug in an earlier call"),
        })
    }

    fn solve<T: Send>(
        &self,
        python: Python<'_>,
        work: impl FnOnce(&mut plait_smt::Solver) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let solver = &mut *self.lock()?;
        interruptible::run(python, &self.canceller, || work(solver))?.map_err(raised)
    }
}

#[derive(Default)]
struct Replies {
    text: String,
    refusal: Option<Error>,
}

impl Console for Replies {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.text.reply(text)
    }

    fn refused(&mut self, error: &Error) {
        self.refusal.get_or_insert_with(|| error.clone());
    }
}

fn with_reason(answer: Answer) -> (String, String) {
    (answer.to_string(), if let Answer::Unknown(reason) = answer { reason } else { String::new() })
}

/// Without the position, which is in text that the user did not write.
fn raised(error: Error) -> PyErr {
    let message = error.to_string();
    let bare = error.position().and(message.split_once(": ")).map_or(&*message, |(_, rest)| rest);
    Z3Exception::new_err(bare.to_owned())
}
