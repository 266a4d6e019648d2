//! Every schema holds on samples that meet its premises.

use std::collections::BTreeMap;

use plait_check::{Budget, Schemas, Script, Term};

use crate::naive::{Evaluator, Model, Sexp, Value};
use crate::random::{DECLARATIONS, Random, scale, text};

const TEXT: &str = include_str!("../../src/schemas.smt2");
const TRUE: Value = Value::Bool(true);

/// The top operator of a body, and the values of its arguments.
fn top<'a>(evaluator: &mut Evaluator, body: &'a Sexp, model: &Model<'a>) -> Option<(&'a str, Vec<Value>)> {
    match body.items() {
        [head, bindings, inner] if head.atom() == "let" => {
            let model = evaluator.bind(bindings, model)?;
            top(evaluator, inner, &model)
        }
        items => Some((items[0].atom(), evaluator.values(&items[1..], model)?)),
    }
}

/// Which of the cases in which a formula says something a sample is in, and how many there are.
fn case(operator: &str, args: &[Value]) -> (Option<usize>, usize) {
    let true_ones: Vec<usize> = (0..args.len()).filter(|&i| args[i] == TRUE).collect();
    match (operator, &args[0]) {
        ("=>", _) => (args[..args.len() - 1].iter().all(|arg| *arg == TRUE).then_some(0), 1),
        ("or", _) => (true_ones.first().copied().filter(|_| true_ones.len() == 1), args.len()),
        ("=" | "ite", Value::Bool(side)) => (Some(usize::from(*side)), 2),
        _ => (Some(0), 1),
    }
}

/// A new value, which is often made of the model's, since premises ask for coincidences.
fn neighbour(random: &mut Random, evaluator: &mut Evaluator, model: &Model, sort: &str) -> Value {
    let [a, b] = [(); 2].map(|()| model[random.rng.usize(..model.len())].1.clone());
    let word = match (&a, &b) {
        (Value::Word(s), Value::Word(t)) if s.len() + t.len() < 7 && random.rng.bool() => {
            Some([&s[..], t].concat())
        }
        (Value::Word(s), _) => Some(s.clone()),
        _ => None,
    };
    match (sort, word, a) {
        _ if random.rng.usize(..3) == 0 => random.value(evaluator, sort),
        ("String", Some(word), _) if random.rng.bool() => Value::Word(word),
        ("RegLan", Some(word), _) => evaluator.apply("str.to_re", vec![Value::Word(word)]).unwrap(),
        ("RegLan", _, same @ Value::Language(_)) if random.rng.bool() => same,
        _ => random.value(evaluator, sort),
    }
}

/// A random walk over the parameters' values, which prefers those that meet more premises.
fn refute(definition: &Sexp) -> Result<(), String> {
    let [_, _, parameters, _, body] = definition.items() else { panic!() };
    let parameters: Vec<_> =
        parameters.items().iter().map(|p| (p.items()[0].atom(), p.items()[1].atom())).collect();
    let (mut random, mut evaluator) = (Random::new(18), Evaluator::default());
    let (mut hits, mut cases) = (BTreeMap::new(), 1);
    for _ in 0..100 * scale() {
        random.change_letters();
        let mut model: Model =
            parameters.iter().map(|&(name, sort)| (name, random.value(&mut evaluator, sort))).collect();
        let mut best = 0;
        for _ in 0..30 {
            let (mut next, i) = (model.clone(), random.rng.usize(..model.len()));
            next[i].1 = neighbour(&mut random, &mut evaluator, &model, parameters[i].1);
            let Some((operator, args)) = top(&mut evaluator, body, &next) else { continue };
            let met = if operator == "=>" {
                args.iter().rev().skip(1).filter(|&arg| *arg == TRUE).count()
            } else {
                0
            };
            let (case, count) = case(operator, &args);
            if evaluator.apply(operator, args) != Some(TRUE) {
                return Err(format!("false for {next:?}"));
            }
            cases = count;
            *hits.entry(case).or_insert(0) += 1;
            if met >= best {
                (model, best) = (next, met);
            }
        }
    }
    match (0..cases).find(|&case| hits.get(&Some(case)).is_none_or(|&hits| hits < 20)) {
        Some(case) => Err(format!("case {case} is hardly met: {hits:?}")),
        None => Ok(()),
    }
}

#[test]
fn every_schema_holds() {
    let definitions = Sexp::parse_all(TEXT);
    assert!(definitions.iter().map(|definition| definition.items()[1].atom()).eq(Schemas::names()));
    let verdicts = Schemas::names().zip(definitions.iter().map(refute));
    let failures: Vec<_> =
        verdicts.filter_map(|(name, verdict)| Some(format!("{name}: {}", verdict.err()?))).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn broken_schemas_are_refuted() {
    for (name, old, new) in [
        ("remainder", "(abs d)", "d"),
        ("char-range", "196607", "196606"),
        ("cancel-left", "(= (str.len s) (str.len u))", "true"),
        ("period", "(< 0 (str.len w))", "true"),
        ("count-sum", "(+ b 1)", "b"),
        ("substr-whole", "(<= 0 n)", "true"),
        ("indexof-empty", "(<= i (str.len s))", "true"),
        ("replace-all-found", "(< 0 (str.len t))", "true"),
        ("replace-re-all", r#"(re.diff P (str.to_re ""))"#, "P"),
        ("to-int-above", "(* 9", "(* 10"),
        ("equal-numerals", "(= (str.len s) (str.len t))", "true"),
        ("in-after", "(@re.after A B)", "(@re.before B A)"),
        ("in-image-all", "@re.image_all", "@re.image"),
        ("in-source", "@re.source", "@re.source_all"),
        ("open-repeat", "(<= m 0 n)", "(<= m 0)"),
    ] {
        let from = TEXT.find(&format!("(define-fun {name} ")).unwrap();
        let verdict = refute(&Sexp::parse(&TEXT[from..].replacen(old, new, 1)));
        assert!(verdict.as_ref().is_err_and(|why| why.starts_with("false")), "{name}: {verdict:?}");
    }
    let vacuous = Sexp::parse("(define-fun vacuous ((n Int)) Bool (=> (< n n) false))");
    assert!(refute(&vacuous).unwrap_err().contains("hardly met"));
}

/// The library's reading of each schema, normal form included, is true as well.
#[test]
fn every_instance_holds() {
    let (mut random, mut evaluator, mut schemas) = (Random::new(5), Evaluator::default(), Schemas::default());
    for name in Schemas::names() {
        let mut evaluated = 0;
        while evaluated < 10 * scale() {
            random.change_letters();
            // The evaluator finds the origin of an image only among the model's words.
            let depth = usize::from(!name.starts_with("in-image"));
            let sorts = schemas.parameters(name).unwrap();
            let mut args: Vec<_> = sorts.iter().map(|sort| random.term(sort.name(), depth, true)).collect();
            if depth == 0 {
                args[0] = "s".into();
            }
            let script = format!("{DECLARATIONS} (check-sat-assuming ((unknown {})))", args.join(" "));
            let mut script = Script::new(&script, Budget::default());
            let holds = script.advance_to(0).unwrap()[0];
            let args: Vec<Term> = script.terms.args(script.terms.args(holds)[0]).to_vec();
            let Ok(instance) = schemas.instance(&mut script.terms, name, &args) else {
                assert!(name.starts_with("to-int-"), "{name} has no instance");
                continue;
            };
            let (instance, model) = (text(&script.terms, instance), random.model(&mut evaluator));
            if let Some(value) = evaluator.value(&Sexp::parse(&instance), &model) {
                assert_eq!(value, TRUE, "{name}: {instance} in {model:?}");
                evaluated += 1;
            }
        }
    }
}
