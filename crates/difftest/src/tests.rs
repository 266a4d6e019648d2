//! A quick campaign, and checks that the tester would notice a fault.

use fastrand::Rng;
use plait_smt::ENGINES;

use crate::expr::{Expr, Op, Sort, Value, word};
use crate::judge::{Fault, judge};
use crate::reference::Assignment;
use crate::script::{Command, Label, Script};
use crate::setup::{Reply, Run, Setup};
use crate::{Campaign, Forgeries, Profile, Tally, generate, random_script, shrink};

const R: usize = 0;
const X: usize = 2;

fn without_failure(campaign: &Campaign, scripts: u64) -> Tally {
    let mut tally = Tally::default();
    for seed in 0..scripts {
        let trial = campaign.trial(seed);
        tally.add(&trial);
        if let Some(failure) = trial.failure {
            panic!("seed {seed}\n{failure}");
        }
    }
    tally
}

#[test]
fn certificates_fit_the_scripts_of_a_quick_campaign() {
    let engines = vec!["unfold".into()];
    let campaign = Campaign { engines, profiles: Vec::new(), fuel: 100_000, all_rules: true, certify: true };
    let tally = without_failure(&campaign, 300);
    assert!(tally.certified > 30, "{tally}");
}

#[test]
fn no_forged_certificate_proves_a_satisfiable_script() {
    let (mut forgeries, mut rng) = (Forgeries::default(), Rng::with_seed(0));
    (0..150).for_each(|seed| forgeries.attack(&random_script(seed), &mut rng));
    assert!(forgeries.accepted.is_empty(), "{:?}", forgeries.accepted);
    for rule in ["assume", "schema", "rup", "empty"] {
        assert!(forgeries.refusals.contains_key(rule), "no forgery got as far as {rule}: {forgeries}");
    }
}

#[test]
fn no_engine_fails_a_quick_campaign() {
    let campaign = Campaign {
        engines: Vec::new(),
        profiles: Vec::new(),
        fuel: 20_000,
        all_rules: false,
        certify: false,
    };
    let tally = without_failure(&campaign, 1000);
    for engine in ENGINES {
        let counts = tally.engines[engine.name];
        assert!(counts.sat > 300 && counts.unsat > 10, "{} was hardly tested:\n{tally}", engine.name);
    }
    assert!(tally.cores > 100 && tally.runs_without_rules > 100, "{tally}");
}

fn length_is(length: i128) -> Expr {
    Expr::apply(Op::Equal(Sort::Int), [Expr::apply(Op::Length, [Expr::Variable(X)]), Expr::int(length)])
}

/// The fault of a solver that gives this reply to the script's one check.
fn fault_of(script: &Script, reply: Reply) -> Option<Fault> {
    let setup = Setup {
        engine: "unfold".into(),
        minimal_preprocessing: false,
        without_rules: Vec::new(),
        certify: false,
        fuel: 20_000,
    };
    let runs = [Run { setup, replies: vec![reply], reached_engine: true }];
    judge(script, &runs, None).map(|failure| failure.fault)
}

fn sat(x: &str, printed: &[&str]) -> Reply {
    let mut model = Assignment::default();
    model.0[X] = Value::String(word(x));
    Reply::Sat { model: Some(model), printed: printed.iter().map(|&entry| entry.into()).collect() }
}

const X_IS_AB: &str = r#"(define-fun x () String "ab")"#;

#[test]
fn wrong_answers_are_caught() {
    let script = Script::single([length_is(2)]);
    assert!(matches!(fault_of(&script, Reply::Unsat { core: None }), Some(Fault::WrongUnsat(_))));
    assert!(matches!(fault_of(&script, Reply::Uncertified(String::new())), Some(Fault::WrongUnsat(_))));
    assert!(matches!(fault_of(&script, sat("", &[X_IS_AB])), Some(Fault::WrongModel(_))));
    assert!(fault_of(&script, sat("ab", &[X_IS_AB])).is_none());
}

#[test]
fn misprinted_models_are_caught() {
    let script = Script { spare_names: vec![0], ..Script::single([length_is(2)]) };
    let quoted = "(define-fun |assert| () Int 0)";
    assert!(fault_of(&script, sat("ab", &[X_IS_AB, quoted])).is_none());
    let misprints: [&[&str]; 5] = [
        &[X_IS_AB],
        &[X_IS_AB, "(define-fun assert () Int 0)"],
        &[X_IS_AB, quoted, "(define-fun div0 ((a Int) (b Int)) Int 4)"],
        &[X_IS_AB, "(define-fun |assert| () Int true)"],
        &[r#"(define-fun x () String "a")"#, quoted],
    ];
    for printed in misprints {
        assert!(matches!(fault_of(&script, sat("ab", printed)), Some(Fault::Misprinted(_))), "{printed:?}");
    }
}

#[test]
fn a_core_that_mixes_two_refutations_is_caught() {
    let denial = |length| Expr::apply(Op::Not, [length_is(length)]);
    let commands = vec![
        Command::AssertNamed(length_is(2)),
        Command::AssertNamed(denial(3)),
        Command::Check(vec![length_is(3), denial(2)]),
    ];
    let script = Script { commands, ..Script::default() };
    let core = |name: &str| Some(vec![Label::Name(name.into()), Label::Assumption(denial(2).to_string())]);
    assert!(fault_of(&script, Reply::Unsat { core: core("a0") }).is_none());
    assert!(matches!(fault_of(&script, Reply::Unsat { core: core("a1") }), Some(Fault::WrongCore(_))));
}

#[test]
fn a_definition_follows_the_equation_in_scope() {
    let equation = |text| {
        let regex = Expr::apply(Op::ToRe, [Expr::string(word(text))]);
        Command::Assert(Expr::apply(Op::Equal(Sort::RegLan), [Expr::Variable(R), regex]))
    };
    let name = Op::Defined { index: 0, sort: Sort::RegLan, takes_string: false };
    let script = |member, global_declarations| {
        let commands = vec![
            Command::Push,
            equation("a"),
            Command::Define(name, Expr::apply(Op::CaseInsensitive, [Expr::Variable(R)])),
            Command::Pop,
            equation("b"),
            Command::Assert(Expr::apply(Op::InRe, [Expr::string(word(member)), Expr::apply(name, [])])),
            Command::Check(Vec::new()),
        ];
        Script { global_declarations, commands, ..Script::default() }
    };
    let unsat = || Reply::Unsat { core: None };
    assert!(matches!(fault_of(&script("B", true), unsat()), Some(Fault::WrongUnsat(_))));
    assert!(fault_of(&script("A", true), unsat()).is_none());
    assert!(script("A", false).queries().is_none());
}

#[test]
fn shrinking_keeps_only_what_the_fault_needs() {
    let is_at_fault = |script: &Script| script.to_string().contains("str.indexof");
    let scripts = (0..50).map(|seed| generate::generate(Profile::Positions, &mut Rng::with_seed(seed)).0);
    let at_fault: Vec<Script> = scripts.filter(is_at_fault).collect();
    assert!(at_fault.len() > 10);
    for script in at_fault {
        let small = shrink::shrink(script, is_at_fault);
        assert!(small.commands.len() == 1 && small.text_at(0).len() < 80, "{small}");
    }
}
