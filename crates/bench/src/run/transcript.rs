//! Reading what a solver printed: its answers, their models, and what went wrong.
//!
//! An answer after an `(error ...)` is not counted, since the solver may have dropped an assertion and solved
//! another problem. The exception is the error that `(get-model)` earns after `unsat` or `unknown`.

use std::collections::HashMap;

use plait_parser::Reader;

use super::warden::{Exit, Measurement};
use crate::results::{End, Reply, Status};

const MESSAGE_LIMIT: usize = 300;
/// The exit status of a Rust program that panicked.
const PANIC: i32 = 101;

#[derive(Default)]
pub struct Transcript {
    pub replies: Vec<Reply>,
    /// The text of each model, by the index of its reply.
    pub models: HashMap<usize, String>,
    error: Option<String>,
}

impl Transcript {
    pub fn read(measurement: &Measurement, checks: usize, models_were_asked: bool) -> Transcript {
        let output = &measurement.stdout;
        let mut transcript = Transcript::default();
        let mut awaits_model = false;
        for (start, response) in responses(&output.text) {
            if let Some(answer) = Status::parse(response.as_bytes()) {
                if transcript.replies.len() == checks {
                    break;
                }
                let at = output.arrival(start).min(measurement.wall);
                transcript.replies.push(Reply::new(answer, at));
                awaits_model = models_were_asked;
            } else if response.starts_with('(') && std::mem::take(&mut awaits_model) {
                transcript.models.insert(transcript.replies.len() - 1, response.to_owned());
            } else if is_error(response) {
                transcript.error = Some(response.to_owned());
                break;
            }
        }
        // Memory may have run over between two polls, so no answer is known to have come within the limit,
        // except those that were followed by another.
        if measurement.exit == Exit::Memout && transcript.replies.len() == checks {
            transcript.replies.pop();
        }
        transcript
    }

    /// Takes the winner of each check, an engine or a stage of preprocessing, from what `plait --stats` wrote.
    pub fn credit_winners(&mut self, statistics: &str) {
        let winners = statistics.lines().filter_map(|line| line.strip_prefix("winner: "));
        for (reply, winner) in self.replies.iter_mut().zip(winners) {
            if reply.answer != Status::Unknown {
                reply.engine = winner.split_whitespace().next().map(String::from);
            }
        }
    }

    /// How the run ended, and why if that needs saying.
    pub fn ending(&self, measurement: &Measurement, checks: usize) -> (End, Option<String>) {
        let is_complete = self.replies.len() == checks;
        let last_words = |cause: String| {
            let diagnostics = [&measurement.stderr, &measurement.stdout].map(|capture| capture.text.trim());
            match diagnostics.into_iter().find(|text| !text.is_empty()) {
                Some(text) => Some(format!("{cause}: {}", tail(text))),
                None => Some(cause),
            }
        };
        match (measurement.exit, &self.error) {
            (_, Some(error)) if !is_complete => {
                (End::Error, Some(error.chars().take(MESSAGE_LIMIT).collect()))
            }
            (Exit::Timeout, _) => (End::Timeout, None),
            (Exit::Memout, _) => (End::Memout, None),
            (Exit::Signal(number), _) => (End::Crash, last_words(format!("signal {number}"))),
            (Exit::Code(PANIC), _) => (End::Crash, last_words(format!("exit status {PANIC}"))),
            (Exit::Code(_), _) if is_complete => (End::Finished, None),
            (Exit::Code(code), _) => (End::Error, last_words(format!("no answer, exit status {code}"))),
        }
    }
}

/// Each response with its offset. It is a list or else a whole line, so that a stray quote in a banner swallows
/// no answer.
fn responses(output: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = output;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let length = if rest.starts_with('(') {
            let mut reader = Reader::new(rest.as_bytes());
            reader.advance().ok()?;
            reader.consumed().len()
        } else {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        };
        let start = output.len() - rest.len();
        let (response, later) = rest.split_at_checked(length).filter(|_| length > 0)?;
        rest = later;
        Some((start, response.trim_end()))
    })
}

/// The message need not be a valid literal.
pub fn is_error(response: &str) -> bool {
    let after_word = response.strip_prefix('(').and_then(|list| list.trim_start().strip_prefix("error"));
    after_word.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t', '\r', '\n', '"', '(', ')']))
}

fn tail(text: &str) -> &str {
    text.char_indices().nth_back(MESSAGE_LIMIT).map_or(text, |(start, _)| &text[start..])
}

#[cfg(test)]
mod tests {
    use super::super::warden::Capture;
    use super::*;

    fn read(output: &str, checks: usize, models_were_asked: bool) -> (Vec<&'static str>, End) {
        let stdout = Capture { text: output.into(), arrivals: vec![(output.len(), 0.5)] };
        let stderr = Capture::default();
        let measurement = Measurement { exit: Exit::Code(0), wall: 1.0, cpu: 1.0, memory: 1, stdout, stderr };
        let transcript = Transcript::read(&measurement, checks, models_were_asked);
        let answers = transcript.replies.iter().map(|reply| reply.answer.word()).collect();
        (answers, transcript.ending(&measurement, checks).0)
    }

    #[test]
    fn chatter_is_skipped() {
        let output = "Solver \"X 1.0 (beta\nsuccess\nthis is sat\n; sat\nunsat \r\nsat\n";
        assert_eq!(read(output, 1, false), (vec!["unsat"], End::Finished));
    }

    #[test]
    fn answers_after_an_error_do_not_count() {
        assert_eq!(read("unsat\n(error \"no str.foo\")\nsat\n", 2, false), (vec!["unsat"], End::Error));
    }

    #[test]
    fn models_and_their_refusals_are_not_answers_or_errors() {
        let output = "unsat\n(error \"no model\")\nsat\n((define-fun x () String \"\nsat\n\"))\nunknown";
        assert_eq!(read(output, 3, true), (vec!["unsat", "sat", "unknown"], End::Finished));
    }
}
