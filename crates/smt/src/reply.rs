//! What a command answers.

pub(crate) enum Reply {
    /// Printed only under `:print-success`.
    Success,
    Unsupported,
    Text(String),
    /// `sat`, and up to this many models.
    Models(usize),
    Exit,
}

/// An SMT-LIB string literal on one line.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\"").replace(char::is_control, " "))
}

pub(crate) fn error_reply(error: &impl ToString) -> String {
    format!("(error {})", quoted(&error.to_string()))
}
