//! Any text is a script for the checker: each check is reached or refused, and its premises are formulas.

#![no_main]

use plait_check::{Budget, Script, Sort};

const WORK: u64 = 200_000;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = format!("{text}\n(check-sat)");
    let mut script = Script::new(&text, Budget::new(WORK));
    for check in 0.. {
        let Ok(premises) = script.advance_to(check) else { break };
        assert!(premises.iter().all(|&premise| script.terms.sort(premise) == Sort::Bool));
    }
});
