use std::thread;

use plait_smt::extend::{self, Char, Regexes, StringFunction, Ticked, Word};
use plait_smt::{Answer, Config, Error, Solver, Sort, Value};

use crate::HOPELESS;

#[test]
fn terms_are_built_by_name_and_values_are_typed() -> Result<(), Error> {
    let mut solver = Solver::default();
    let x = solver.declare("x", Sort::String)?;
    let (unit, three) = (solver.string("\\u{e9}é")?, solver.int(3));
    let unit = solver.apply("str.to_re", &[&unit])?;
    let thrice = solver.apply("re.^", &[&unit, &three])?;
    let member = solver.apply("str.in_re", &[&x, &thrice])?;
    solver.assert(&member)?;
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(&x)?.to_text(), Some("\\u{e9}é".repeat(3)));
    let length = solver.parse("(str.len x)")?;
    assert_eq!(solver.value(&length)?, Value::Int(21.into()));
    assert_eq!(solver.value(&member)?, Value::Bool(true));
    Ok(())
}

#[test]
fn misuse_is_an_error() {
    let (mut solver, mut other) = (Solver::default(), Solver::default());
    let (one, foreign) = (solver.int(1), other.bool(true));
    let mut config = Config::default();
    config.engines = vec!["nodle".into()];
    let errors = [
        solver.assert(&one).unwrap_err(),
        solver.assert(&foreign).unwrap_err(),
        solver.apply("str.len", &[&one]).unwrap_err(),
        solver.parse("(+ 1\n y)").unwrap_err(),
        solver.parse("1 2").unwrap_err(),
        solver.string("\u{30000}").unwrap_err(),
        solver.pop().unwrap_err(),
        solver.value(&one).unwrap_err(),
        Solver::new(config).err().unwrap(),
    ];
    let starts = [
        "expected a term of sort Bool, not Int",
        "the term belongs to another solver",
        "`str.len`: argument 1 must be String, not Int",
        "2:2: unknown constant `y`",
        "expected one term",
        "U+30000 is past U+2FFFF",
        "cannot pop 1 of 0 scopes",
        "there is no model",
        "no engine `nodle`; the engines are: ",
    ];
    for (error, start) in errors.iter().zip(starts) {
        assert!(error.to_string().starts_with(start), "{error}");
    }
    assert_eq!(solver.check(), Answer::Sat);
}

#[test]
fn an_annotation_marks_the_fault_and_suggests_a_name() {
    let error = Solver::default().parse("(+ 1\n\t(str.lenn \"a\"))").unwrap_err();
    assert_eq!(
        error.annotation().unwrap(),
        " 2 |  (str.lenn \"a\"))\n   |   ^^^^^^^^ did you mean `str.len`?"
    );
}

#[test]
fn a_core_is_minimal() -> Result<(), Error> {
    let mut solver = Solver::default();
    solver.execute("(declare-const x String) (assert (str.prefixof \"ab\" x))");
    let texts = ["(> (str.len x) 1)", "(str.suffixof \"c\" x)", "(distinct x \"q\")", "(< (str.len x) 3)"];
    let assumptions = texts.map(|text| solver.parse(text).unwrap());
    assert_eq!(solver.check_assuming(&assumptions.each_ref())?, Answer::Unsat);
    assert_eq!(solver.unsat_core()?, [1, 3]);
    Ok(())
}

#[test]
fn another_thread_can_cancel_and_the_solver_goes_on() {
    let mut solver = Solver::default();
    solver.push();
    solver.execute(HOPELESS);
    let canceller = solver.canceller();
    let checking = thread::spawn(move || (solver.check(), solver));
    canceller.cancel();
    let (answer, mut solver) = checking.join().unwrap();
    assert_eq!(answer, Answer::Unknown("canceled".into()));
    solver.pop().unwrap();
    assert_eq!(solver.execute("(declare-const n Int) (assert (> n 1)) (check-sat)"), "sat\n");
}

struct Twice;

impl StringFunction for Twice {
    fn name(&self) -> &str {
        "twice"
    }

    fn evaluate(&self, subject: &[Char], _: &[extend::Value], _: &mut Regexes) -> Ticked<Word> {
        Ok(subject.repeat(2))
    }
}

#[test]
fn terms_and_functions_outlive_scopes_and_compaction() -> Result<(), Error> {
    let mut solver = Solver::default();
    solver.register(Twice)?;
    solver.push();
    let x = solver.declare("x", Sort::String)?;
    let formula = solver.parse("(and (= x \"ab\") (= (twice x) \"abab\"))")?;
    solver.pop()?;
    for round in 0..50_000 {
        solver.push();
        solver.int(round);
        solver.pop()?;
    }
    solver.assert(&formula)?;
    assert_eq!(solver.check(), Answer::Sat);
    let doubled = solver.apply("twice", &[&x])?;
    assert_eq!(solver.value(&doubled)?.to_string(), "\"abab\"");
    Ok(())
}
