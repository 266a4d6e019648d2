//! Three lines are a pattern, its flags and a subject. If the pattern is valid, the backtracking matcher and the
//! regular language agree on the subject.

#![no_main]

use plait_automata::{MAX_CHAR, Regexes, Word};
use plait_budget::with_fuel;
use plait_ecma::{Flags, Pattern};

const FUEL: u64 = 20_000;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let word = |line: &str| line.chars().map(|letter| u32::from(letter).min(MAX_CHAR)).collect::<Word>();
    let mut lines = text.splitn(3, '\n').map(word);
    let [pattern, flags, subject] = [(); 3].map(|()| lines.next().unwrap_or_default());
    let Ok(pattern) = Flags::parse(&flags).and_then(|flags| Pattern::parse(&pattern, flags)) else { return };
    _ = with_fuel(FUEL, || {
        let mut regexes = Regexes::default();
        let language = pattern.language(&mut regexes)?;
        assert_eq!(regexes.matches(language, &subject)?, pattern.match_whole(&subject)?.is_some());
        Ok(())
    });
});
