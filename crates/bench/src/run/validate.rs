//! Checking a solver's models with Plait's evaluator.
//!
//! "Invalid" is an accusation, so it is made only when an assertion is false by values that the model states.
//! Whatever else goes wrong, on the solver's side or on Plait's, leaves the model unchecked.

use std::collections::HashMap;
use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use plait_budget::{Limits, Ticked, supervised};
use plait_expand::Expander;
use plait_parser::{Environment, Kind, Reader, Sexp};
use plait_term::{Evaluator, Model, Op, RealOp, SeqOp, Term, Terms, Value};
use rayon::prelude::*;
use smtlib_lowlevel::Storage;
use smtlib_lowlevel::ast::{FunctionDef, ModelResponse};

use super::queries;
use super::transcript::is_error;
use crate::results::{ModelCheck, Reply, Status};

const TIME_LIMIT: Duration = Duration::from_secs(60);
/// Keeps the recursion of `smtlib-lowlevel` within the stack of the pool's threads.
const MAX_DEPTH: usize = 2000;

enum Flaw {
    Invalid(String),
    Unchecked(String),
}

impl<E: std::error::Error> From<E> for Flaw {
    fn from(error: E) -> Flaw {
        Flaw::Unchecked(format!("the model could not be checked: {error}"))
    }
}

/// Marks each `sat` among the replies, given the models by the index of their reply. Returns the gravest flaw.
pub fn check_models(script: &[u8], replies: &mut [Reply], models: &HashMap<usize, String>) -> Option<String> {
    if replies.iter().all(|reply| reply.answer != Status::Sat) {
        return None;
    }
    let mut terms = Terms::default();
    let queries = queries::read(&mut terms, script);
    let check = |terms: &mut Terms, index: usize| {
        let formulas = queries.formulas(index).map_err(Flaw::Unchecked)?;
        let model = models.get(&index).ok_or_else(|| Flaw::Unchecked("no model was printed".into()))?;
        let limits = Limits { deadline: Some(Instant::now() + TIME_LIMIT), ..Limits::default() };
        supervised(limits, || check_model(terms, formulas, model))
    };
    let mark = |terms: &mut Terms, (index, reply): (usize, &mut Reply)| {
        let flaw = check(terms, index).err();
        reply.model = Some(match flaw {
            None => ModelCheck::Valid,
            Some(Flaw::Invalid(_)) => ModelCheck::Invalid,
            Some(Flaw::Unchecked(_)) => ModelCheck::Unchecked,
        });
        flaw
    };
    let satisfied = replies.par_iter_mut().enumerate().filter(|(_, reply)| reply.answer == Status::Sat);
    let flaws = satisfied.map_init(|| terms.clone(), mark).flatten();
    let (Flaw::Invalid(reason) | Flaw::Unchecked(reason)) =
        flaws.min_by_key(|flaw| matches!(flaw, Flaw::Unchecked(_)))?;
    Some(reason)
}

fn check_model(terms: &mut Terms, formulas: &[Term], text: &str) -> Result<(), Flaw> {
    let formulas = &Expander::default().formulas(terms, formulas)?;
    let model = read_model(terms, formulas, text)?;
    let mut evaluator = Evaluator::default();
    let mut outcome = Ok(());
    for (&formula, number) in formulas.iter().zip(1..) {
        match evaluator.evaluate(terms, &model, formula)? {
            Ok(Value::Bool(true)) => {}
            Ok(_) if is_settled(terms, &mut evaluator, &model, formula)? => {
                return Err(Flaw::Invalid(format!("the model makes assertion {number} false")));
            }
            _ => outcome = Err(Flaw::Unchecked(format!("the model leaves assertion {number} undecided"))),
        }
    }
    outcome
}

/// Whether the formula's value owes nothing to the defaults that the evaluator fills gaps in a model with.
fn is_settled(terms: &mut Terms, evaluator: &mut Evaluator, model: &Model, formula: Term) -> Ticked<bool> {
    for term in terms.post_order(&[formula])? {
        let is_open = match terms.op(term) {
            Op::Var(_) => model.get(term).is_none(),
            Op::Call(_) | Op::Field(_) | Op::Peer(_) | Op::Seq(SeqOp::Nth) | Op::Real(RealOp::Div) => true,
            Op::Div | Op::Mod => {
                let divisor = terms.args(term)[1];
                !evaluator.evaluate(terms, model, divisor)?.is_ok_and(|value| !value.int().is_zero())
            }
            _ => false,
        };
        if is_open {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The values that the text gives to the variables of the formulas.
fn read_model(terms: &mut Terms, formulas: &[Term], text: &str) -> Result<Model, Flaw> {
    if is_error(text) {
        return Err(Flaw::Unchecked("the solver refused to print a model".into()));
    }
    let mut reader = Reader::new(text.as_bytes());
    reader.advance()?;
    let constants: HashMap<_, _> = reader.tree()?.root().items().filter_map(read_constant).collect();
    let mut model = Model::default();
    for variable in terms.variables(formulas)? {
        if let Op::Var(symbol) = terms.op(variable)
            && let Some(written) = constants.get(&*terms.declaration(symbol).name)
            && let Some(term) = read_term(terms, written, variable)
        {
            model.set(variable, Evaluator::default().value(terms, &Model::default(), term)?);
        }
    }
    Ok(model)
}

/// The name and the value of a `define-fun` without parameters. Reading entries one by one lets the rest of a
/// model be used when it has entries outside the standard, as Z3's have.
fn read_constant(entry: Sexp) -> Option<(String, String)> {
    if is_too_deep(entry) {
        return None;
    }
    // A replacement character may stand for bytes that were not UTF-8, and so for another value.
    let entry =
        str::from_utf8(entry.source()).ok().filter(|entry| !entry.contains(char::REPLACEMENT_CHARACTER))?;
    // The library panics on some malformed input.
    let parsed = catch_unwind(|| match ModelResponse::parse(&Storage::new(), entry) {
        Ok(ModelResponse::DefineFun(FunctionDef(name, [], _, value))) => {
            Some((name.0.trim_matches('|').to_owned(), value.to_string()))
        }
        _ => None,
    });
    parsed.ok().flatten()
}

fn is_too_deep(expression: Sexp) -> bool {
    let mut open = vec![expression.items()];
    while open.len() <= MAX_DEPTH {
        let Some(innermost) = open.last_mut() else { return false };
        match innermost.find(|item| item.kind() == Kind::List) {
            Some(list) => open.push(list.items()),
            None => drop(open.pop()),
        }
    }
    true
}

/// A closed term of the variable's sort.
fn read_term(terms: &mut Terms, text: &str, variable: Term) -> Option<Term> {
    let mut reader = Reader::new(text.as_bytes());
    reader.advance().ok()?;
    let sort = terms.sort(variable);
    Environment::default().term(terms, reader.tree().ok()?.root(), Some(sort)).ok()
}

#[cfg(test)]
mod tests {
    use ModelCheck::{Invalid, Unchecked, Valid};

    use super::*;

    const DECLARATIONS: &str = "(declare-const x String)(declare-const |n| Int)(declare-fun f (Int) Int)";

    fn check(script: &str, models: &[&str]) -> Vec<ModelCheck> {
        let mut replies = vec![Reply::new(Status::Sat, 0.0); models.len()];
        let models = models.iter().map(|model| model.to_string()).enumerate().collect();
        check_models(format!("{DECLARATIONS}{script}").as_bytes(), &mut replies, &models);
        replies.iter().map(|reply| reply.model.unwrap()).collect()
    }

    #[test]
    fn only_stated_values_make_a_model_invalid() {
        let both = r#"((define-fun |x| () String "a""\u{41}") (define-fun n () Int (- 3)))"#;
        let cases = [
            ("(= (+ (str.len x) n) 0)", both, Valid),
            (r#"(str.suffixof "B" x)"#, both, Invalid),
            ("(= (div 7 n) 5)", both, Invalid),
            ("(= (div 7 (+ n 3)) 5)", both, Unchecked),
            ("(= (f n) 5)", both, Unchecked),
            ("(forall ((m Int)) (< m n))", both, Unchecked),
            ("(misspelt n)", both, Unchecked),
            ("(= n 1)", "(model (odd entry) (define-fun n () Int 1))", Valid),
            ("(= n 1)", "()", Unchecked),
            ("(= n 1)", r#"((define-fun n () String "1"))"#, Unchecked),
            ("(= n 0)", r#"(error "no model")"#, Unchecked),
        ];
        for (assertion, model, verdict) in cases {
            assert_eq!(
                check(&format!("(assert {assertion})(check-sat)"), &[model]),
                [verdict],
                "{assertion} {model}"
            );
        }
    }

    #[test]
    fn each_model_meets_the_assertions_then_in_scope() {
        let script = "(assert (> n 0))(push 2)(assert (> n 5))(check-sat)(pop 1)(check-sat)(pop 1)\
            (check-sat-assuming ((= n 2)))(check-sat)(reset)(declare-const n Int)(assert (< n 0))(check-sat)";
        let one = "((define-fun n () Int 1))";
        assert_eq!(check(script, &[one; 5]), [Invalid, Valid, Invalid, Valid, Invalid]);
    }

    #[test]
    fn extensions_mean_what_they_mean_to_the_solver() {
        let script =
            r#"(assert (= ((_ str.extract 1) x (re.from_ecma2020 'a(b*)')) ""))(check-sat)(check-sat)"#;
        let models = [r#"((define-fun x () String "a"))"#, r#"((define-fun x () String "c"))"#];
        assert_eq!(check(script, &models), [Valid, Invalid]);
    }

    #[test]
    fn a_value_nested_too_deeply_is_left_unread() {
        let model = format!("((define-fun n () Int {}1{}))", "(- ".repeat(100_000), ")".repeat(100_000));
        assert_eq!(check("(assert (= n 1))(check-sat)", &[&model]), [Unchecked]);
    }
}
