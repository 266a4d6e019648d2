//! The two output channels of the process. The regular one carries SMT-LIB replies and nothing else.

use std::fmt::Display;
use std::fs::{self, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use plait_smt::{Channel, Console, Error, Explanation, Statistics};

use crate::arguments::Solve;
use crate::certificate_file::CertificateFile;
use crate::signals;

pub struct Terminal {
    regular: Box<dyn Write>,
    diagnostic: Box<dyn Write>,
    reads_standard_input: bool,
    shows_statistics: bool,
    explains: bool,
    /// Waits for the answer that it explains.
    explanation: Option<String>,
    graph_directory: Option<PathBuf>,
    certificates: Option<CertificateFile>,
    checks: u64,
    bugs_are_failures: bool,
    failed: bool,
}

impl Terminal {
    pub fn new(arguments: &Solve, certificates: Option<CertificateFile>) -> Terminal {
        Terminal {
            regular: Box::new(io::stdout()),
            diagnostic: Box::new(io::stderr()),
            reads_standard_input: arguments.file.is_none(),
            shows_statistics: arguments.stats,
            explains: arguments.explain,
            explanation: None,
            graph_directory: arguments.dot.clone(),
            certificates,
            checks: 0,
            bugs_are_failures: arguments.cross_check,
            failed: false,
        }
    }

    pub fn has_failed(&self) -> bool {
        self.failed
    }

    fn draw(&mut self, explanation: &Explanation) {
        let Some(directory) = self.graph_directory.clone() else { return };
        for (name, graph) in explanation.graphs() {
            let path = directory.join(format!("check-{}-{name}.dot", self.checks));
            if let Err(error) = fs::write(&path, graph) {
                self.failed = true;
                return self.diagnose(format_args!("error: cannot write {}: {error}", path.display()));
            }
        }
    }

    /// A lost diagnostic is no reason to stop answering.
    fn diagnose(&mut self, text: impl Display) {
        _ = self.diagnostic.write_all(format!("{text}\n").as_bytes());
    }
}

impl Console for Terminal {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        signals::set_solving(false);
        // One write, so that a client never sees half a reply.
        self.regular.write_all(format!("{text}\n").as_bytes())?;
        self.regular.flush()?;
        if let Some(explanation) = self.explanation.take() {
            self.diagnose(explanation);
        }
        if signals::was_interrupted() {
            // Someone who types commands wants to stop the check, and keep the session.
            if !self.is_attended() {
                return Err(io::ErrorKind::Interrupted.into());
            }
            signals::forget_interrupt();
        }
        Ok(())
    }

    fn refused(&mut self, error: &Error) {
        self.failed = true;
        if let Some(annotation) = error.annotation().filter(|_| io::stderr().is_terminal()) {
            _ = writeln!(io::stderr(), "{annotation}");
        }
    }

    fn certified(&mut self, certificate: &str) {
        if let Some(Err(reason)) = self.certificates.as_mut().map(|file| file.append(certificate)) {
            self.failed = true;
            self.diagnose(format_args!("error: {reason}"));
        }
    }

    fn remark(&mut self, text: &str) {
        self.diagnose(text);
    }

    fn is_attended(&self) -> bool {
        self.reads_standard_input && io::stdin().is_terminal()
    }

    fn solving(&mut self) {
        signals::set_solving(true);
    }

    fn checked(&mut self, statistics: &Statistics) {
        for bug in statistics.bugs() {
            self.failed |= self.bugs_are_failures;
            self.diagnose(format_args!("engine bug: {bug}"));
        }
        if self.shows_statistics {
            self.diagnose(statistics);
        }
        self.checks += 1;
        if let Some(explanation) = statistics.explanation() {
            self.explanation = self.explains.then(|| explanation.to_string());
            self.draw(explanation);
        }
    }

    fn redirect(&mut self, channel: Channel, target: &str) -> io::Result<bool> {
        let stream: Box<dyn Write> = match target {
            "stdout" if channel == Channel::Regular => Box::new(io::stdout()),
            // Clients that ask for diagnostics on `stdout` would take them for replies.
            "stdout" | "stderr" => Box::new(io::stderr()),
            path => Box::new(OpenOptions::new().append(true).create(true).open(path)?),
        };
        match channel {
            Channel::Regular => self.regular = stream,
            Channel::Diagnostic => self.diagnostic = stream,
        }
        Ok(true)
    }
}
