//! Best and many answers.

use crate::{HOPELESS, run};

const WORDS: &str = r#"(declare-const x String) (assert (str.in_re x ((_ re.loop 1 3) (str.to_re "ab"))))"#;

#[test]
fn the_shortest_models_come_first_and_their_end_is_told() {
    let model = |word: &str| format!("(\n  (define-fun x () String\n    {word:?})\n)\n");
    let script = format!("{WORDS} (check-sat) (eval x)");
    let replies = format!("sat\n{}\"ab\"\n", ["ab", "abab", "ababab"].map(model).concat());
    assert_eq!(run(&["--shortest", "--models", "3"], &script), (0, replies.clone(), String::new()));
    assert_eq!(
        run(&["--shortest", "--models", "5"], &script),
        (0, replies, "3 of 5 models; there are no more\n".into())
    );
}

#[test]
fn a_model_that_is_not_proven_best_says_so() {
    let script = HOPELESS.replace("(assert ", "(assert-soft ") + "(check-sat)";
    let remark = "the model is not proven best: resourceout\n";
    assert_eq!(run(&["-j1", "--rlimit", "200000"], &script), (0, "sat\n".into(), remark.into()));
}

#[test]
fn the_priority_is_honoured_or_refused() {
    let script =
        format!("{WORDS} (minimize (str.len x)) (maximize (str.len x)) (check-sat) (get-objectives)");
    assert_eq!(
        run(&["opt.priority=box"], &script).1,
        "sat\n(objectives\n ((str.len x) 2)\n ((str.len x) 6)\n)\n"
    );
    assert_eq!(run(&["opt.priority=pareto"], &script).0, 2);
}
