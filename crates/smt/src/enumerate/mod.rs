//! Enumeration: one model after another, each different from all before it.
//!
//! The [`sampler`] spreads the models and finds most of them. When it fails, the solver is asked for any model but
//! those seen, which makes the enumeration complete.

mod case;
mod domains;
mod edits;
mod guesser;
mod sampler;
mod seen;
mod words;

use dashu_int::IBig;
use plait_term::Sort;

use crate::Answer;
use crate::optimise::{self, Findings};
use crate::probe::{Patience, Probe};
use guesser::Alphabet;
use sampler::Sampler;
use seen::Seen;

pub(crate) struct Enumeration {
    seen: Seen,
    sampler: Sampler,
    /// Whether a model in printable characters may be left.
    may_be_printable: bool,
    /// If the shortest come first: every model up to this total length has been given.
    finished_length: Option<IBig>,
}

impl Enumeration {
    pub fn new(probe: &mut Probe, seed: u64) -> Enumeration {
        let mut constants = probe.constants();
        constants.retain(|&constant| probe.terms().sort(constant) != Sort::RegLan);
        Enumeration {
            seen: Seen::new(constants),
            sampler: Sampler::new(seed),
            may_be_printable: true,
            finished_length: None,
        }
    }

    /// Only `Sat` changes the model.
    pub fn advance(&mut self, probe: &mut Probe, findings: &mut Findings) -> Answer {
        let before = probe.model();
        let answer = self.search(probe, findings).unwrap_or_else(Answer::Unknown);
        if answer != Answer::Sat {
            probe.adopt(before);
        }
        answer
    }

    fn search(&mut self, probe: &mut Probe, findings: &mut Findings) -> Result<Answer, String> {
        self.seen.add(probe).map_err(|stop| stop.to_string())?;
        probe.held.clone_from(&findings.as_good);
        let Some(total) = findings.length else { return Ok(self.any_other(probe, Alphabet::Plain)) };
        let length = probe.integer(total)?;
        let shorter = self.finished_length.clone().unwrap_or(IBig::NEG_ONE);
        let [not_shorter, longer] = [shorter, length.clone()].map(|bound| {
            let bound = probe.terms().int(bound);
            probe.terms().lt(bound, total)
        });
        let not_longer = probe.terms().not(longer);
        probe.held.extend([not_shorter, not_longer]);
        match self.any_other(probe, Alphabet::Printable) {
            Answer::Unsat => probe.held = [&findings.as_good[..], &[longer]].concat(),
            answer => return Ok(answer),
        }
        if findings.doubt.is_some() {
            let unseen = self.seen.excluded(probe.terms());
            probe.held.extend(unseen);
        }
        let answer = probe.decide(&[], Patience::Full);
        if answer == Answer::Sat {
            let doubt = optimise::shorten(probe, total, &length + IBig::ONE);
            findings.doubt = findings.doubt.take().or(doubt);
            self.finished_length = Some(length);
            // Without that proof a longer model may have come early, and must not come again.
            if findings.doubt.is_none() {
                self.seen.clear();
            }
            self.may_be_printable = true;
        }
        Ok(answer)
    }

    fn any_other(&mut self, probe: &mut Probe, preferred: Alphabet) -> Answer {
        let alphabet = if self.may_be_printable { preferred } else { Alphabet::Any };
        if self.sampler.sample(probe, &self.seen, alphabet) {
            return Answer::Sat;
        }
        let unseen = self.seen.excluded(probe.terms());
        if self.may_be_printable {
            let strings = optimise::declared_strings(probe);
            let printable = optimise::all_printable(probe.terms(), &strings);
            if probe.decide(&[&unseen[..], &printable].concat(), Patience::Brief) == Answer::Sat {
                return Answer::Sat;
            }
            self.may_be_printable = false;
        }
        probe.decide(&unseen, Patience::Full)
    }
}
