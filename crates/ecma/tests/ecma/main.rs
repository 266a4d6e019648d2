mod automata;
mod generate;
mod oracle;
mod references;
mod relation;
mod symbolic;
mod syntax;

use plait_automata::Word;
use plait_ecma::{Flags, Pattern, SyntaxError};

fn word(text: &str) -> Word {
    text.chars().map(u32::from).collect()
}

fn parse(source: &str, flags: &str) -> Result<Pattern, SyntaxError> {
    Pattern::parse(&word(source), Flags::parse(&word(flags))?)
}
