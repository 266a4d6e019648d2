use plait_parser::{Environment, Reader, parse_assertions};
use plait_term::Terms;

#[test]
fn errors_say_where_and_what() {
    for (script, expected) in [
        ("(assert\n  (= x 1))", "2:6: unknown constant `x`"),
        ("(assert (= \"é\" 1))", "1:16: `=`: argument 2 must be String, not Int"),
        ("(assert (str.len \"a\" \"b\"))", "1:9: `str.len`: expected 1 argument, found 2"),
        ("(assert 1)", "1:9: expected a term of sort Bool, not Int"),
        ("(assert ((_ not 1) true))", "1:10: wrong number of indices for `not`"),
        ("(assert (= 1 1x))", "1:14: `1x` is neither a number nor a symbol"),
        ("(assert (forall ((n Int)) m))", "1:27: unknown constant `m`"),
        ("(assert (= (_ char #x30000) \"\"))", "1:12: `char`: the index must be from #x0 to #x2FFFF"),
        ("(declare-const x Int)\r\n(declare-const x Int)", "2:16: `x` is already declared"),
        ("(declare-const x Strng)", "1:18: unknown sort `Strng`"),
        ("(push -1)", "1:7: expected a numeral"),
        ("(assert (let (x 1) true))", "1:15: expected (name term)"),
        ("(check-sat))", "1:12: this parenthesis closes nothing"),
        ("\r\r(assert (and true", "3:1: the input ends before this parenthesis is closed"),
        ("(echo \"a)", "1:7: the input ends before this \" is closed"),
        ("check-sat", "1:1: expected a command in parentheses"),
    ] {
        assert_eq!(parse_assertions(&mut Terms::default(), script), Err(expected.into()));
    }
}

#[test]
fn positions_survive_the_dropping_of_old_text() {
    let script = "(assert true) ; padding\n".repeat(20_000) + &"(assert true)".repeat(20_000) + "(assert x)";
    let error = parse_assertions(&mut Terms::default(), &script).unwrap_err();
    assert_eq!(error, "20001:260009: unknown constant `x`");
}

/// For each command, `None` or the suggestion that came with its error.
fn suggestions(script: &str) -> Vec<Option<Option<String>>> {
    let (mut reader, mut terms) = (Reader::new(script.as_bytes()), Terms::default());
    let mut environment = Environment::default();
    let mut found = Vec::new();
    while reader.advance().unwrap() {
        let result = reader.tree().and_then(|tree| environment.command(&mut terms, tree.root()).map(drop));
        found.push(result.err().map(|error| error.suggestion));
    }
    found
}

#[test]
fn the_nearest_name_is_suggested() {
    let script = "(declare-const user string) (declare-const user String) (chek-sat)
        (assert (str.contain user user)) (assert (= usr user)) (assert quite-unlike)";
    let near = |name: &str| Some(Some(name.to_owned()));
    let expected = [near("String"), None, near("check-sat"), near("str.contains"), near("user"), Some(None)];
    assert_eq!(suggestions(script), expected);
}

#[test]
fn a_refused_command_defines_nothing() {
    let script = "(assert (and (! true :named a) 1)) (assert a) (declare-const a Int)";
    let refused: Vec<bool> = suggestions(script).iter().map(Option::is_some).collect();
    assert_eq!(refused, [true, true, false]);
}

#[test]
fn shuffled_tokens_never_panic() {
    let tokens: Vec<&str> =
        "( ( ( ( ) ) ) ) ) _ ! as let forall assert assert assert define-fun define-funs-rec \
        declare-datatypes define-sort get-value re.loop ite = x Int 1 #x1 1.5 \"a\" :named | ' \u{feff} \0"
            .split(' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..20_000 {
        let script: Vec<&str> = (0..random.usize(..16)).map(|_| *random.choice(&tokens).unwrap()).collect();
        refused += suggestions(&format!("(assert ({}))", script.join(" "))).iter().flatten().count();
    }
    assert!(refused > 20_000);
}
