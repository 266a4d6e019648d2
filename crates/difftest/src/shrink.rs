//! Greedy shrinking: apply any simplification that keeps the fault, until none does.

use crate::expr::{Expr, Op, Sort, Value};
use crate::script::{Script, Step};

/// A locally smallest script on which `still_fails` holds.
pub fn shrink(mut script: Script, mut still_fails: impl FnMut(&Script) -> bool) -> Script {
    while let Some(smaller) = simpler_scripts(&script).into_iter().find(&mut still_fails) {
        script = smaller;
    }
    script
}

fn simpler_scripts(script: &Script) -> Vec<Script> {
    let steps = &script.steps;
    let mut candidates = Vec::new();
    if steps.iter().filter(|step| !matches!(step, Step::Assert(_))).count() > 1 {
        let queries = script.queries().unwrap_or_default();
        candidates.extend(queries.into_iter().map(|query| Script::single(query.into_iter().cloned())));
    }
    candidates.extend((0..steps.len()).map(|index| Script { steps: without(steps, index) }));
    for (index, step) in steps.iter().enumerate() {
        if let Step::Assert(assertion) = step {
            let replace = |simpler| Script { steps: with(steps, index, Step::Assert(simpler)) };
            candidates.extend(simpler_exprs(assertion).into_iter().map(replace));
        }
    }
    candidates.retain(|candidate| candidate.queries().is_some());
    candidates
}

/// Each result has fewer nodes or smaller literals than `expr`, so shrinking ends.
fn simpler_exprs(expr: &Expr) -> Vec<Expr> {
    match expr {
        Expr::Literal(Value::Int(value)) if *value != 0 => {
            vec![Expr::int(value / 2), Expr::int(value - value.signum())]
        }
        Expr::Literal(Value::String(text)) => {
            (0..text.len()).map(|index| Expr::string(without(text, index))).collect()
        }
        Expr::Apply(op, arguments) if !arguments.is_empty() => simpler_applications(*op, arguments),
        _ => Vec::new(),
    }
}

fn simpler_applications(op: Op, arguments: &[Expr]) -> Vec<Expr> {
    let sort = op.signature().2;
    let mut simpler = match sort {
        Sort::Bool => Vec::new(),
        Sort::Int => [0, 1, -1].map(Expr::int).into(),
        Sort::String => vec![Expr::string(Vec::new())],
        Sort::RegLan => vec![Expr::apply(Op::ReAll, []), Expr::apply(Op::ReAllChar, [])],
    };
    for argument in arguments {
        argument.walk(&mut |below| simpler.extend((below.sort() == sort).then(|| below.clone())));
    }
    if op.is_variadic() && arguments.len() > 2 {
        simpler.extend((0..arguments.len()).map(|index| Expr::Apply(op, without(arguments, index))));
    }
    for (index, argument) in arguments.iter().enumerate() {
        let replace = |argument| Expr::Apply(op, with(arguments, index, argument));
        simpler.extend(simpler_exprs(argument).into_iter().map(replace));
    }
    simpler
}

fn without<T: Clone>(items: &[T], index: usize) -> Vec<T> {
    [&items[..index], &items[index + 1..]].concat()
}

fn with<T: Clone>(items: &[T], index: usize, item: T) -> Vec<T> {
    [&items[..index], &[item], &items[index + 1..]].concat()
}
