//! The command `plait-check`.

use std::ffi::OsString;
use std::fs::File;
use std::io::{Read, Write, stderr, stdout};
use std::path::{Path, PathBuf};

use crate::budget::{Budget, Checked, Refusal, invalid, limit};
use crate::certificate::check;
use crate::read::MAX_TEXT;

const USAGE: &str = "Usage: plait-check [--work N] SCRIPT CERTIFICATE";

fn help() -> String {
    format!(
        "Checks certificates of unsatisfiability against an SMT-LIB script

{USAGE}

Options:
      --work N   Give up after N units of work, of about 50 ns each [default: {}]
  -h, --help     Print help
  -V, --version  Print version

Exit status:
  0  every certificate in the file is valid
  1  the script or a certificate is invalid
  2  the command line is wrong, or a file cannot be read
  3  a limit was reached",
        Budget::DEFAULT_WORK
    )
}

/// Runs the command on its arguments, without the program's name, and gives the exit status.
pub fn run(arguments: impl Iterator<Item = OsString>) -> u8 {
    // The status is the verdict, even if nobody reads the text.
    match respond(arguments) {
        Ok((status, text)) => {
            let _ = writeln!(stdout(), "{text}");
            status
        }
        Err(error) => {
            let _ = writeln!(stderr(), "error: {error}");
            2
        }
    }
}

fn respond(mut arguments: impl Iterator<Item = OsString>) -> Result<(u8, String), String> {
    let (mut budget, mut paths) = (Budget::default(), Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.to_str().unwrap_or_default() {
            "-h" | "--help" => return Ok((0, help())),
            "-V" | "--version" => return Ok((0, format!("plait-check {}", env!("CARGO_PKG_VERSION")))),
            "--" => paths.extend(arguments.by_ref().map(PathBuf::from)),
            "--work" => budget = work(&arguments.next().unwrap_or_default().to_string_lossy())?,
            option if option.starts_with("--work=") => budget = work(&option["--work=".len()..])?,
            option if option.starts_with('-') => return Err(format!("unknown option `{option}`\n{USAGE}")),
            _ => paths.push(argument.into()),
        }
    }
    let [script, certificate] = &paths[..] else {
        return Err(format!("a script and a certificate are expected\n{USAGE}"));
    };
    let (script, certificate) = (read(script)?, read(certificate)?);
    let verdict =
        text("script", &script).and_then(|script| check(script, text("certificate", &certificate)?, budget));
    Ok(match verdict {
        Ok(checks) => {
            let lines: Vec<_> = checks.iter().map(|n| format!("valid: check {n} is unsatisfiable")).collect();
            (0, lines.join("\n"))
        }
        Err(Refusal::Invalid(why)) => (1, format!("invalid: {why}")),
        Err(Refusal::Limit(why)) => (3, format!("out of budget: {why}")),
    })
}

fn work(value: &str) -> Result<Budget, String> {
    value.parse().map(Budget::new).map_err(|_| format!("`--work` takes a number, not `{value}`"))
}

/// Reads no more than it takes to see that a file is too long.
fn read(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_TEXT as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

fn text<'a>(title: &str, bytes: &'a [u8]) -> Checked<&'a str> {
    if bytes.len() > MAX_TEXT {
        return limit(format!("the {title} has more than {} MiB", MAX_TEXT >> 20));
    }
    str::from_utf8(bytes).or_else(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        invalid(format!("{title}, line {line}: the text is not UTF-8"))
    })
}
