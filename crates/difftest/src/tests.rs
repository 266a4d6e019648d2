//! A quick campaign, and checks that the tester would notice a fault.

use super::*;
use crate::expr::{Sort, Value, word};
use crate::judge::{Fault, judge};
use crate::reference::Assignment;

#[test]
fn no_engine_fails_a_quick_campaign() {
    let campaign = Campaign { engines: Vec::new(), profiles: Vec::new(), fuel: 20_000 };
    let mut tally = Tally::default();
    for seed in 0..1000 {
        let trial = campaign.trial(seed);
        tally.add(&trial);
        if let Some(failure) = trial.failure {
            panic!("seed {seed}\n{failure}");
        }
    }
    for engine in ENGINES {
        let counts = tally.engines[engine.name];
        assert!(counts.sat > 300 && counts.unsat > 10, "{} was hardly tested:\n{tally}", engine.name);
    }
}

fn length_is_two() -> Expr {
    Expr::apply(Op::Equal(Sort::Int), [Expr::apply(Op::Length, [Expr::Variable(0)]), Expr::int(2)])
}

fn fault_of(reply: Reply) -> Option<Fault> {
    let setup = Setup { engine: "liar".into(), minimal_preprocessing: false, fuel: 0 };
    let runs = [Run { setup, replies: vec![reply], reached_engine: true }];
    judge(&Script::single([length_is_two()]), &runs, None).map(|failure| failure.fault)
}

#[test]
fn wrong_replies_are_caught() {
    let mut model = Assignment::default();
    assert!(matches!(fault_of(Reply::Unsat), Some(Fault::WrongUnsat(_))));
    assert!(matches!(fault_of(Reply::Sat(Some(model.clone()))), Some(Fault::WrongModel(_))));
    model.0[0] = Value::String(word("ab"));
    assert!(fault_of(Reply::Sat(Some(model))).is_none());
}

#[test]
fn shrinking_keeps_only_what_the_fault_needs() {
    let is_at_fault = |script: &Script| script.to_string().contains("str.indexof");
    let scripts = (0..50).map(|seed| generate::generate(Profile::Positions, &mut Rng::with_seed(seed)).0);
    let at_fault: Vec<Script> = scripts.filter(is_at_fault).collect();
    assert!(at_fault.len() > 10);
    for script in at_fault {
        let small = shrink::shrink(script, is_at_fault);
        assert!(small.steps.len() == 1 && small.steps[0].to_string().len() < 70, "{small}");
    }
}
