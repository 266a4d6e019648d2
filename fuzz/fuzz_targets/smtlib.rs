//! Any bytes are a script: each command is read or refused with a place, and each assertion can be evaluated
//! and printed.

#![no_main]

use plait_budget::{Ticked, with_fuel};
use plait_parser::{Command, Environment, Reader, print};
use plait_term::{Evaluator, Model, Term, Terms};

const FUEL: u64 = 50_000;

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    _ = with_fuel(FUEL, || read(script));
});

fn read(script: &[u8]) -> Ticked<()> {
    let (mut reader, mut terms, mut names) = (Reader::new(script), Terms::default(), Environment::default());
    while reader.advance().expect("a slice can be read") {
        let assertion = reader.tree().and_then(|tree| match names.command(&mut terms, tree.root())? {
            Command::Assert(written) => Ok(written.term),
            _ => Ok(Term::TRUE),
        });
        match assertion {
            Ok(term) => {
                _ = Evaluator::default().evaluate(&mut terms, &Model::default(), term)?;
                print::term(&mut terms, term)?;
            }
            Err(error) => assert!(reader.excerpt(&error).position.line <= script.len()),
        }
    }
    Ok(())
}
