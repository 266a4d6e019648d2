use std::io::{self, Read};

use plait_parser::{Command, Environment, Reader, print};
use plait_term::Terms;

const SCRIPT: &str = "; naïve\n(declare-const |größe| String)\n(assert (= größe \"é😀\n\"\"\"))\n";
const READ_AS: &str = r#"(= |größe| "\u{e9}\u{1f600}\u{a}""")"#;

/// Gives one byte for each call, and fails past its end unless it is closed.
struct Trickle<'a> {
    bytes: &'a [u8],
    closed: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(self.closed || !self.bytes.is_empty(), "a real pipe would block here");
        self.bytes.read(&mut buffer[..1])
    }
}

/// The assertions and the errors, printed.
fn read(bytes: &[u8]) -> String {
    let (mut reader, mut terms) = (Reader::new(Trickle { bytes, closed: true }), Terms::default());
    let mut environment = Environment::default();
    let mut text = String::new();
    while reader.advance().unwrap() {
        match environment.command(&mut terms, reader.tree().unwrap().root()) {
            Ok(Command::Assert(assertion)) => text += &print::term(&mut terms, assertion.term).unwrap(),
            Ok(_) => {}
            Err(error) => text += &error.message,
        }
    }
    text
}

#[test]
fn the_way_a_script_is_saved_changes_nothing() {
    for script in [SCRIPT, SCRIPT.trim_end(), &format!("\u{feff}{SCRIPT}"), &SCRIPT.replace('\n', "\r\n")] {
        assert_eq!(read(script.as_bytes()), READ_AS);
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(&script.encode_utf16().flat_map(bytes).collect::<Vec<_>>()), READ_AS);
        }
        for bytes in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_eq!(read(&script.chars().map(u32::from).flat_map(bytes).collect::<Vec<_>>()), READ_AS);
        }
    }
    assert_eq!(read(SCRIPT.replace(' ', "\u{a0}").as_bytes()), READ_AS);
}

#[test]
fn a_legacy_code_page_matters_only_in_a_literal() {
    assert_eq!(read(b"; caf\xe9\n(set-info :source |caf\xe9|)(assert true)"), "true");
    assert!(read(b"(assert (= \"caf\xe9\" \"\"))").contains("its encoding is ambiguous"));
}

#[test]
fn nothing_is_read_past_the_end_of_a_command() {
    let mut reader = Reader::new(Trickle { bytes: b"(echo  \"a\" ; why\n ())(exit)", closed: false });
    for expected in ["(echo \"a\" ())", "(exit)"] {
        assert!(reader.advance().unwrap());
        assert_eq!(reader.tree().unwrap().root().to_line(), expected);
    }
}
