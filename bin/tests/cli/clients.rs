//! Two clients that were written for other solvers.

use std::process::Command;

use smtlib_lowlevel::ast::Script;
use smtlib_lowlevel::backend::Backend;
use smtlib_lowlevel::backend::cvc5_binary::Cvc5Binary;
use smtlib_lowlevel::backend::z3_binary::Z3Binary;
use smtlib_lowlevel::{Driver, Storage};

use crate::PLAIT;

/// The client parses each reply by the standard's grammar, and prints it again.
fn converse(backend: impl Backend) {
    let steps = [
        ("(set-logic QF_SLIA)", "success"),
        ("(declare-const x String)", "success"),
        ("(declare-const p Bool)", "success"),
        ("(assert (= (str.++ (as x String) \"b\") \"ab\"))", "success"),
        ("(check-sat)", "sat"),
        ("(get-model)", "((define-fun x () String \"a\") (define-fun p () Bool false))"),
        ("(get-value ((str.len x)))", "(((str.len x) 1))"),
        ("(push 1)", "success"),
        ("(assert (! (=> p (= x \"\")) :named empty))", "success"),
        ("(check-sat-assuming (p))", "unsat"),
        ("(get-unsat-core)", "(empty p)"),
        ("(pop 1)", "success"),
        ("(exit)", "success"),
    ];
    let storage = Storage::new();
    let mut driver = Driver::new(&storage, backend).unwrap();
    for (text, expected) in steps {
        let command = Script::parse(&storage, text).unwrap().0[0];
        assert_eq!(driver.exec(command).unwrap().to_string(), expected, "{text}");
    }
}

#[test]
fn smtlib_lowlevel_takes_it_for_z3_and_for_cvc5() {
    converse(Z3Binary::new(PLAIT).unwrap());
    converse(Cvc5Binary::new(PLAIT).unwrap());
}

#[test]
#[ignore = "needs Python with pySMT; ci/run installs it and runs this"]
fn pysmt_drives_it_as_a_generic_solver() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/pysmt_client.py");
    assert!(Command::new("python3").args([script, PLAIT]).status().unwrap().success());
}
