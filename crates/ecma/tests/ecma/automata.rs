//! The text of `re.from_automaton`.

use plait_ecma::parse_automaton;

use crate::word;

#[test]
fn an_automaton_is_read() {
    let text = "automaton m{init p;p->accepting[97,97]; accepting -> q [ 98 , 70000 ];p -> q[97,97]; accepting q, r;};";
    let nfa = parse_automaton(&word(text)).unwrap().build().unwrap();
    for (subject, expected) in [("", false), ("a", true), ("ab", true), ("a\u{11000}", true), ("aa", false)] {
        assert_eq!(nfa.accepts(&word(subject)), Ok(expected), "{subject}");
    }
}

#[test]
fn errors_say_what_and_where() {
    let cases = [
        ("automaton m { p -> q [1, 2]; }", "expected 'init' at character 15"),
        ("automaton m { init p; p -> q [1]; }", "expected ',' at character 32"),
        ("automaton m { init p; }", "expected 'accepting' at character 23"),
        (
            "automaton m { init p; p -> p [0, 200000]; }",
            "expected a character code from 0 to 196607 at character 40",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(parse_automaton(&word(text)).err().unwrap().to_string(), expected);
    }
}
