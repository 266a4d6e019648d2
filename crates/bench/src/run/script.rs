//! Preparing a benchmark for the contestants.
//!
//! The `:status` lines are taken out, so that no solver can read its answer, and so are the commands that
//! only print, so that whatever a solver prints is an answer, a model that was asked for, or an error.

use std::fs::File;
use std::io::{self, Read};

use plait_parser::{Reader, Sexp};

use super::suite::Source;
use crate::results::Status;
use crate::zstd::decompressed;
use crate::{Error, Result};

#[derive(Default)]
pub struct Script {
    /// What the solvers read, in UTF-8. Each command is on the line where it was, so error positions still hold.
    pub text: Vec<u8>,
    /// The declared status of each check.
    pub statuses: Vec<Status>,
    /// The positions of the checks that certificates count, which are all but those of `check-sat-using`.
    pub numbered: Vec<usize>,
    /// The first place where the text is not an S-expression. It may hide checks.
    pub damage: Option<String>,
}

impl Script {
    /// `unpacked` has the bytes of a source that lies in an archive.
    pub fn load(source: &Source, unpacked: Option<Vec<u8>>, ask_for_models: bool) -> Result<Script> {
        let load = || {
            let stored: Box<dyn Read + Send> = match unpacked {
                Some(bytes) => Box::new(io::Cursor::new(bytes)),
                None => Box::new(File::open(&source.path)?),
            };
            Script::prepare(decompressed(stored, &source.path)?, ask_for_models)
        };
        load().map_err(Error::at(&source.path))
    }

    /// No command is interpreted, so a script that Plait rejects still reaches the other solvers.
    pub(super) fn prepare(source: impl Read, ask_for_models: bool) -> io::Result<Script> {
        const PRODUCE_MODELS: &[u8] = b"(set-option :produce-models true)";
        let if_asked = |command: &'static [u8]| if ask_for_models { command } else { b"" };
        let mut script = Script { text: if_asked(PRODUCE_MODELS).to_vec(), ..Script::default() };
        let mut status = None;
        let mut reader = Reader::new(source);
        let mut byte_order_mark = "\u{feff}".as_bytes();
        while reader.advance()? {
            let consumed = reader.consumed();
            let consumed = consumed.strip_prefix(std::mem::take(&mut byte_order_mark)).unwrap_or(consumed);
            let tree = match reader.tree() {
                Ok(tree) => tree,
                Err(error) => {
                    script
                        .damage
                        .get_or_insert_with(|| format!("{}: {error}", reader.excerpt(&error).position));
                    script.text.extend(consumed);
                    continue;
                }
            };
            let command = tree.root().source();
            script.text.extend(&consumed[..consumed.len() - command.len()]);
            let words: Vec<&[u8]> = tree.root().items().take(3).map(Sexp::source).collect();
            match words[..] {
                [b"set-info", b":status", value] => {
                    status = Status::parse(value);
                    script.omit(command);
                }
                [b"check-sat" | b"check-sat-assuming" | b"check-sat-using", ..] => {
                    script.numbered.extend((words[0] != b"check-sat-using").then_some(script.statuses.len()));
                    script.statuses.push(status.take().unwrap_or(Status::Unknown));
                    script.text.extend([command, if_asked(b"(get-model)")].concat());
                }
                [b"reset"] => script.text.extend([command, if_asked(PRODUCE_MODELS)].concat()),
                [b"exit"] => {
                    script.text.extend(command);
                    break;
                }
                _ if only_concerns_output(&words) => script.omit(command),
                _ => script.text.extend(command),
            }
        }
        script.text.push(b'\n');
        Ok(script)
    }

    fn omit(&mut self, command: &[u8]) {
        self.text.extend(command.iter().filter(|&&byte| byte == b'\n'));
    }
}

fn only_concerns_output(words: &[&[u8]]) -> bool {
    match words {
        [b"set-option", option, ..] => {
            matches!(*option, b":print-success" | b":produce-models") || option.ends_with(b"-output-channel")
        }
        [name, ..] => matches!(*name, b"echo" | b"eval" | b"simplify") || name.starts_with(b"get-"),
        [] => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prepare(source: &str, ask_for_models: bool) -> (String, Vec<Status>) {
        let script = Script::prepare(source.as_bytes(), ask_for_models).unwrap();
        (String::from_utf8(script.text).unwrap(), script.statuses)
    }

    #[test]
    fn a_status_holds_for_the_next_check_only() {
        let source = "(set-info :status\nsat)(check-sat)(check-sat-assuming (p))(exit)(check-sat)";
        let text = "\n(check-sat)(check-sat-assuming (p))(exit)\n";
        assert_eq!(prepare(source, false), (text.into(), vec![Status::Sat, Status::Unknown]));
    }

    #[test]
    fn commands_quoted_in_other_commands_are_left_alone() {
        let source = "(set-info :source |(set-info :status sat)(check-sat)|) ; (check-sat)\n(assert p)";
        assert_eq!(prepare(source, false), (format!("{source}\n"), vec![]));
    }

    #[test]
    fn text_that_does_not_read_is_passed_on_as_it_is() {
        let source = ") (a \u{1} b) (check-sat) (assert \"c (check-sat)";
        assert_eq!(
            prepare(&format!("\u{feff}{source}"), false),
            (format!("{source}\n"), vec![Status::Unknown])
        );
    }

    #[test]
    fn a_script_longer_than_the_buffer_of_the_reader_is_kept_whole() {
        let source = "; note\n(assert (= x \"a\"\"b\")) (check-sat)".repeat(10_000);
        assert!(prepare(&source, false) == (format!("{source}\n"), vec![Status::Unknown; 10_000]));
    }

    #[test]
    fn the_only_output_asked_for_is_a_model_after_each_check() {
        let (text, _) = prepare("(echo \"sat\")(check-sat)(get-value (x))(get-model)", true);
        assert_eq!(text, "(set-option :produce-models true)(check-sat)(get-model)\n");
    }
}
