//! Any text is refused, or is an automaton that accepts the witness of its own language.

#![no_main]

use plait_automata::{MAX_CHAR, Regexes, Word};
use plait_budget::with_fuel;
use plait_ecma::parse_automaton;

const FUEL: u64 = 20_000;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text: Word = text.chars().map(|letter| u32::from(letter).min(MAX_CHAR)).collect();
    let Ok(builder) = parse_automaton(&text) else { return };
    _ = with_fuel(FUEL, || {
        let (nfa, mut regexes) = (builder.build()?, Regexes::default());
        let language = regexes.from_nfa(nfa.clone())?;
        if let Some(witness) = regexes.witness(language)? {
            assert!(nfa.accepts(&witness)?);
        }
        Ok(())
    });
});
