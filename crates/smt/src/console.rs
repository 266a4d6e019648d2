//! Where a script's replies go. The library itself never prints.

use std::io;

use crate::{Error, Statistics};

/// One of SMT-LIB's two output channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// For replies.
    Regular,
    /// For everything else.
    Diagnostic,
}

impl Channel {
    pub(crate) fn default_target(self) -> &'static str {
        match self {
            Channel::Regular => "stdout",
            Channel::Diagnostic => "stderr",
        }
    }
}

/// The host of [`Solver::run`](crate::Solver::run). Only `reply` is required.
pub trait Console {
    /// Takes one whole reply, without a final line feed. An error ends the script.
    fn reply(&mut self, text: &str) -> io::Result<()>;

    /// Follows the reply `(error "...")`, with its cause.
    fn refused(&mut self, _error: &Error) {}

    /// Comes before a check, or a search for a core or a certificate.
    fn solving(&mut self) {}

    /// Comes after a check and before its reply.
    fn checked(&mut self, _statistics: &Statistics) {}

    /// Under [`Config::report_certificates`](crate::Config::report_certificates), comes before the reply `unsat`. The
    /// certificate is for the script as a whole, and names the check by its number there.
    fn certified(&mut self, _certificate: &str) {}

    /// Takes a line for the diagnostic channel: that a model is not proven best, that models have run out, or that
    /// a certificate is missing.
    fn remark(&mut self, _text: &str) {}

    /// Whether a person types the commands and sees each error. A name that is one keystroke away from a known
    /// one is then taken for a slip, and not for another solver's extension that makes `sat` doubtful.
    fn is_attended(&self) -> bool {
        false
    }

    /// Sends a channel to `stdout`, `stderr` or a file. Returning false makes the reply `unsupported`.
    fn redirect(&mut self, _channel: Channel, _target: &str) -> io::Result<bool> {
        Ok(false)
    }
}

/// Collects the replies, each ended by a line feed.
impl Console for String {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.extend([text, "\n"]);
        Ok(())
    }
}
