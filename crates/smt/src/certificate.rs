//! Certificates of `unsat`. None leaves this file before the checker has accepted it.

use std::time::Instant;

use plait_budget::{Limits, Stop, Ticked, spent, supervised};
use plait_certify::{certify, confirm, renumbered};
use plait_portfolio::catch_panic;
use plait_rules::{counted, switched};

use crate::statistics::{Certifying, Cost};
use crate::{Answer, Error, Solver};

/// A proof that a check is unsatisfiable, which `plait-check` and [`check_certificate`] accept.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// In the format of `docs/certificates.md`.
    pub text: String,
    /// What it proves unsatisfiable: an SMT-LIB script with one check, of the assertions and assumptions.
    pub script: String,
}

/// Runs the checker on stored certificates. Returns the checks of the script that they prove unsatisfiable, counted
/// from 0, or else the first bad step.
pub fn check_certificate(script: &str, certificates: &str) -> Result<Vec<usize>, Error> {
    plait_check::check(script, certificates, plait_check::Budget::default())
        .map_err(|refusal| Error::new(refusal.to_string()))
}

/// What is known of the certificate of the last check.
#[derive(Default)]
pub(crate) struct Proof {
    /// The number of the check in its script, or 0 outside a script.
    pub check: usize,
    pub certificate: Option<Certificate>,
}

impl Proof {
    /// The text of a certificate, for the whole script and not for the check alone.
    pub fn in_script(&self, certificate: &Certificate) -> String {
        renumbered(&certificate.text, self.check)
    }
}

impl Solver {
    /// After `unsat`: a certificate, or an error that names what was missing. The search has the limits of a check.
    ///
    /// ```
    /// use plait_smt::{Solver, check_certificate};
    ///
    /// let mut solver = Solver::default();
    /// assert_eq!(solver.execute("(declare-const n Int) (assert (< 0 n 1)) (check-sat)"), "unsat\n");
    /// let certificate = solver.certificate()?;
    /// assert_eq!(check_certificate(&certificate.script, &certificate.text)?, [0]);
    /// # Ok::<(), plait_smt::Error>(())
    /// ```
    pub fn certificate(&mut self) -> Result<Certificate, Error> {
        if self.answer != Some(Answer::Unsat) {
            return Err(no_certificate("the last check did not answer unsat".into()));
        }
        let found = self.certify_within(&self.limits()).cloned();
        self.cancel.reset();
        found.map_err(no_certificate)
    }

    /// For a host that can state the last check in its user's own names: a certificate for that script.
    #[doc(hidden)]
    pub fn certificate_of(&mut self, script: String) -> Result<Certificate, Error> {
        let found = self.prove(&self.limits(), |_| Ok(script));
        self.cancel.reset();
        found.map_err(no_certificate)
    }

    /// Changes [`Config::certify`](crate::Config::certify) for later checks.
    pub fn set_certify(&mut self, certify: bool) {
        self.config.certify = certify;
    }

    /// A failure is not remembered, since the limits may be wider next time.
    pub(crate) fn certify_within(&mut self, limits: &Limits) -> Result<&Certificate, String> {
        let certificate = match self.proof.certificate.take() {
            Some(certificate) => certificate,
            None => self.prove(limits, Solver::restated)?,
        };
        Ok(self.proof.certificate.insert(certificate))
    }

    fn prove(
        &mut self,
        limits: &Limits,
        script: impl FnOnce(&mut Solver) -> Ticked<String>,
    ) -> Result<Certificate, String> {
        if limits.memory.is_some() {
            self.portfolio.settle();
        }
        let (mut costs, switches) = (Certifying::default(), self.switches);
        let work = || {
            let (script, text) = measured(&mut costs.proving, || {
                let script = script(self)?;
                certify(&script).map(|text| (script, text))
            })?;
            let text = match text {
                Ok(text) => text,
                Err(missing) => return Ok(Err(missing)),
            };
            let verdict = measured(&mut costs.checking, || confirm(&script, &text))?;
            Ok(verdict.map(|()| Certificate { text, script }))
        };
        let (result, rules) =
            counted(|| switched(switches, || catch_panic(|| supervised(limits.clone(), work))));
        let result = result.unwrap_or_else(|panic| {
            self.statistics.report.bugs.push(format!("certify: {panic}"));
            Err(Stop::Limit("a bug in the prover"))
        });
        let result = match result {
            Ok(found) => found.map_err(|missing| missing.to_string()),
            Err(stop) => Err(stop.to_string()),
        };
        self.statistics.add_certifying(Certifying {
            rules,
            missing: result.as_ref().err().cloned(),
            ..costs
        });
        result
    }
}

fn no_certificate(reason: String) -> Error {
    Error::new(format!("there is no certificate: {reason}"))
}

fn measured<T>(cost: &mut Cost, work: impl FnOnce() -> T) -> T {
    let (start, before) = (Instant::now(), spent());
    let result = work();
    *cost = Cost { time: start.elapsed(), work: spent() - before };
    result
}
