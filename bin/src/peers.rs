//! The flags that clients of Z3, cvc5 and CVC4 pass without asking, in Plait's spelling.
//!
//! What is not known here goes to the parser of Plait's own flags unchanged, which refuses it with a suggestion.

use std::ffi::OsString;
use std::iter::Peekable;
use std::path::Path;

use plait_smt::is_tuning_option;

/// Flags that stand for the script option of the same name.
const SCRIPT_OPTIONS: [&str; 5] =
    ["global-declarations", "produce-assertions", "produce-proofs", "dump-models", "dump-unsat-cores"];

/// What becomes of a flag.
enum Reading {
    Unchanged,
    Needless,
    Respelt(String),
}

use Reading::{Needless, Respelt, Unchanged};

/// `own` tells whether a flag is Plait's, and then whether it takes a value.
pub fn translate(
    arguments: impl Iterator<Item = OsString>,
    own: impl Fn(&str) -> Option<bool>,
) -> Vec<OsString> {
    let (mut arguments, mut translated) = (arguments.peekable(), Vec::new());
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy().into_owned();
        let reading = match own(text.split('=').next().unwrap_or_default()) {
            _ if text == "--" => return translated.into_iter().chain([argument]).chain(arguments).collect(),
            Some(takes_value) => {
                translated.push(argument);
                translated.extend(arguments.next_if(|_| takes_value && !text.contains('=')));
                continue;
            }
            None if text.starts_with("--") => long_flag(&text[2..], &mut arguments),
            None if text.starts_with('-') => short_flag(&text[1..], &mut arguments),
            None if text.contains('=') && !Path::new(&argument).exists() => parameter(&text),
            None => Unchanged,
        };
        match reading {
            Unchanged => translated.push(argument),
            Needless => {}
            Respelt(flag) => translated.push(flag.into()),
        }
    }
    translated
}

/// cvc5's `--name`, `--no-name`, `--name=value` or `--name value`.
fn long_flag(flag: &str, rest: &mut Peekable<impl Iterator<Item = OsString>>) -> Reading {
    let (name, attached) = flag.split_once('=').map_or((flag, None), |(name, value)| (name, Some(value)));
    let mut value = || attached.map(String::from).or_else(|| detached_value(rest)).unwrap_or_default();
    match name {
        "tlimit" | "tlimit-per" => Respelt(format!("--timeout={}ms", value())),
        "rlimit-per" | "reproducible-resource-limit" => Respelt(format!("--rlimit={}", value())),
        "input-language" => Respelt(format!("--lang={}", value())),
        "statistics" => Respelt("--stats".into()),
        "interactive-mode" => Respelt("--set-option=produce-assertions".into()),
        _ if SCRIPT_OPTIONS.contains(&name) && attached.is_none() => Respelt(format!("--set-option={name}")),
        // `get-proof` needs no option.
        "produce-proofs" | "proof" => Needless,
        _ if is_switch(name) && is_tuning_option(name) => Needless,
        _ if is_tuning_option(name) => {
            value();
            Needless
        }
        _ => match name.strip_prefix("no-") {
            Some("print-success" | "stats") => Needless,
            Some(name) if is_tuning_option(name) || SCRIPT_OPTIONS.contains(&name) => Needless,
            _ => Unchanged,
        },
    }
}

/// Whether the flag is known to take no value, so that a missing file after it is still reported.
fn is_switch(name: &str) -> bool {
    let is_request = name.starts_with("produce-") || name.starts_with("check-") || name.ends_with("-exp");
    is_request || ["incremental", "interactive", "quiet"].contains(&name)
}

/// Z3's `-name` or `-name:value`, or cvc5's single letters.
fn short_flag(flag: &str, rest: &mut Peekable<impl Iterator<Item = OsString>>) -> Reading {
    match flag.split_once([':', '=']).unwrap_or((flag, "")) {
        ("in" | "smt2" | "nw", "") | ("v" | "rs", _) if flag != "v" => Needless,
        ("st", "") => Respelt("--stats".into()),
        ("model", "") => Respelt("--model".into()),
        ("version", "") => Respelt("--version".into()),
        ("L", "") => Respelt("--lang".into()),
        ("s", "") if detached_value(rest).is_some() => Needless,
        (letters, "") if !letters.is_empty() && letters.chars().all(|letter| "imq".contains(letter)) => {
            Needless
        }
        (_, "") => Unchanged,
        ("t", time) => Respelt(format!("--timeout={time}ms")),
        ("T", time) => Respelt(format!("--total-seconds={time}")),
        ("memory", size) => Respelt(format!("--memory={size}M")),
        ("file", path) => Respelt(path.into()),
        _ => Unchanged,
    }
}

/// Z3's `parameter=value` or `module.parameter=value`.
fn parameter(text: &str) -> Reading {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    match (name.to_ascii_lowercase().replace('-', "_").as_str(), value) {
        ("timeout" | "smt.timeout" | "solver.timeout", _) => Respelt(format!("--timeout={value}ms")),
        ("opt.priority", _) => Respelt(format!("--priority={value}")),
        ("rlimit", _) => Respelt(format!("--rlimit={value}")),
        ("memory_max_size", _) => Respelt(format!("--memory={value}M")),
        ("smtlib2_compliant", "true") => Respelt("--print-success".into()),
        ("dump_models", "true") => Respelt("--model".into()),
        ("stats", "true") => Respelt("--stats".into()),
        ("smtlib2_compliant" | "dump_models" | "stats", "false") | ("proof", _) => Needless,
        ("encoding", "unicode") | ("unicode", "true") => Needless,
        _ if is_tuning_option(name) => Needless,
        _ => Unchanged,
    }
}

/// The next argument, if it is a number or a word, and names no file.
fn detached_value(rest: &mut Peekable<impl Iterator<Item = OsString>>) -> Option<String> {
    let is_value = |text: &str| {
        let is_word = text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
        let is_language =
            text.starts_with("smt") && text.ends_with(char::is_numeric) && !text.contains(".smt");
        (text.parse::<f64>().is_ok() || is_word || is_language) && !Path::new(text).exists()
    };
    rest.next_if(|next| next.to_str().is_some_and(is_value))?.into_string().ok()
}
