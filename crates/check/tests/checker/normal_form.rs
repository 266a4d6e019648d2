//! The normal form keeps the meaning of a term, and identifies what the specification says.

use plait_check::{Budget, Function, Refusal, Schemas, Script, Term, Terms};

use crate::naive::{Evaluator, Sexp};
use crate::random::{DECLARATIONS, Random, int_text, scale, text, word_text};

fn read(sources: &[&str]) -> (Terms, Vec<Term>) {
    let script = format!("{DECLARATIONS} (assert (unknown {})) (check-sat)", sources.join(" "));
    let mut script = Script::new(&script, Budget::default());
    let holds = script.advance_to(0).unwrap()[0];
    let args = script.terms.args(script.terms.args(holds)[0]).to_vec();
    (script.terms, args)
}

#[test]
fn random_terms_keep_their_values() {
    let (mut random, mut evaluator, mut compared) = (Random::new(1), Evaluator::default(), 0);
    for round in 0..8000 * scale() {
        random.change_letters();
        let sort = random.pick(&["Bool", "Bool", "Bool", "Int", "Int", "String", "String", "RegLan"]);
        let (depth, variables) = (1 + round % 3, round % 4 != 0);
        let source = random.term(sort, depth, variables);
        let (terms, term) = read(&[&source]);
        let normal = text(&terms, term[0]);
        assert_eq!(terms.sort(term[0]).name(), sort, "{source}");
        if !variables && !["re.", "_re", "div", "mod", "is_digit"].iter().any(|part| source.contains(part)) {
            assert!(terms.args(term[0]).is_empty(), "{source} is not folded");
        }
        if !normal.contains('@') {
            let (_, both) = read(&[&source, &normal]);
            assert_eq!(both[0], both[1], "{source} is not the same term as {normal}");
        }
        let (before, after) = (Sexp::parse(&source), Sexp::parse(&normal));
        for _ in 0..2 {
            let model = random.model(&mut evaluator);
            if let (Some(old), Some(new)) =
                (evaluator.value(&before, &model), evaluator.value(&after, &model))
            {
                assert_eq!(old, new, "{source} became {normal}, in {model:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 14_000 * scale(), "{compared}");
}

#[test]
fn inequalities_are_rounded_correctly() {
    let (mut random, mut evaluator) = (Random::new(2), Evaluator::default());
    for _ in 0..3000 * scale() {
        let [a, b, c] = [6, 6, 13].map(|bound| int_text(&random.rng.i32(-bound..=bound).into()));
        let source = format!("({} (+ (* {a} m) (* n {b})) {c})", random.pick(&["<", "<=", "=", ">", ">="]));
        let (terms, term) = read(&[&source]);
        let both = Sexp::parse_all(&format!("{source} {}", text(&terms, term[0])));
        let model = random.model(&mut evaluator);
        let values = evaluator.values(&both, &model).unwrap();
        assert_eq!(values[0], values[1], "{source} in {model:?}");
    }
}

#[test]
fn further_functions_are_folded() {
    let (mut random, mut evaluator) = (Random::new(3), Evaluator::default());
    for _ in 0..2000 * scale() {
        random.change_letters();
        let (s, [a, b]) = (word_text(&random.word()), [(); 2].map(|()| int_text(&random.int().into())));
        let (joined, n) = (format!("(str.++ s {s} s t)"), int_text(&random.rng.i32(-2..30).into()));
        let (function, sources) = random.pick(&[
            (Function::Char, vec![&*s, &a]),
            (Function::Count, vec![&s, &a, &b]),
            (Function::Count, vec![&joined, &a, "n"]),
            (Function::Power, vec![&n]),
        ]);
        let (mut terms, args) = read(&sources);
        let term = terms.apply(function, &args).unwrap();
        assert!(terms.args(term).is_empty() || sources[0] == joined);
        let both = format!("({} {}) {}", function.name(), sources.join(" "), text(&terms, term));
        let (both, model) = (Sexp::parse_all(&both), random.model(&mut evaluator));
        let values = evaluator.values(&both, &model).unwrap();
        assert_eq!(values[0], values[1], "{both:?} in {model:?}");
    }
}

#[test]
fn these_are_one_term() {
    for pair in [
        "(or p q) (not (and (not q) (not p) true (not q)))",
        "(=> p q (< m n)) (or (not p) (not q) (> n m))",
        "(implies p q) (=> p q)",
        "(xor p q) (= (not q) p)",
        "(and p q (not p)) false",
        "(= p true) (and p)",
        "(= m n) (and (>= m n) (>= n m))",
        "(= (* 2 m) 1) false",
        "(distinct s t \"a\") (and (not (= t s)) (not (= s \"a\")) (not (= t \"a\")))",
        "(ite (not p) s t) (ite p t s)",
        "(ite (< m n) s t) (ite (<= n m) t s)",
        "(- (* 3 (+ m 1)) m -5) (+ 8 m m)",
        "(* m n) (* n m)",
        "(<= (* 2 m) 5) (< m 3)",
        "(abs m) (ite (>= m 0) m (- m))",
        "((_ divisible 3) m) (= (mod m 3) 0)",
        "(str.++ (str.++ s \"a\") \"\" (str.++ \"b\" t)) (str.++ s \"ab\" t)",
        "(str.len (str.++ s \"ab\" s)) (+ 2 (* 2 (str.len s)))",
        "(str.indexof s t) (str.indexof s t 0)",
        "(str.in.re (int.to.str (str.to.int s)) re.nostr) (str.in_re (str.from_int (str.to_int s)) re.none)",
        "(str.in_re s (re.comp (str.to.re t))) (not (str.in_re s (str.to_re t)))",
        "(re.comp (re.comp A)) (re.union A)",
        "(re.loop A 0 1) (re.opt A)",
        "(re.loop A 2) (re.++ ((_ re.^ 2) A) (re.* A))",
        "(re.++ A re.all A) (re.++ A (re.++ (re.* re.allchar) A))",
        "(_ char #x3b1) \"α\"",
        r#""\u0041\u{41}\u{00041}""" (str.++ "AAA" (_ char #x22))"#,
        r#"(str.len "\u{30000}\u{}\u{000041}\u+041\x41\u41") 37"#,
        r#"(str.len "\u{5c}u0041\uα") 9"#,
        "|s| s",
        "(let ((s t) (t s)) (! (str.++ s t) :weight 3 :flag)) (str.++ t s)",
        "(str.substr \"ab\" 1 100000000000000000000000) \"b\"",
        "(str.indexof \"ab\" \"\" 100000000000000000000000) -1",
        "(str.from_code 4294967393) \"\"",
        "(str.to_int \"00100000000000000000000000\") 100000000000000000000000",
    ] {
        let (terms, both) = read(&[pair]);
        assert_eq!(both[0], both[1], "{pair}: {} and {}", text(&terms, both[0]), text(&terms, both[1]));
    }
}

#[test]
fn these_stay_apart() {
    for pair in
        ["(div 1 0) 0", "(mod 1 0) 1", "(div m 0) (div 0 0)", "(and p (and q (< m n))) (and p q (< m n))"]
    {
        let (_, both) = read(&[pair]);
        assert_ne!(both[0], both[1], "{pair}");
    }
}

#[test]
fn sorts_are_checked() {
    let (mut terms, args) = read(&["p m s (str.len s)"]);
    let [p, m, s, length] = args[..] else { panic!() };
    for refused in [
        terms.apply(Function::Equal, &[m, s]),
        terms.apply(Function::Ite, &[m, s, s]),
        terms.apply(Function::And, &[p, m]),
        terms.apply(Function::Length, &[s, s]),
        terms.apply(Function::ReUnion, &[]),
        terms.sum(&[(1.into(), p)], 0.into()),
        terms.rebuild(length, &[m]),
        terms.word(&[0x30000]),
        Schemas::default().instance(&mut terms, "length", &[m]),
    ] {
        assert!(matches!(refused, Err(Refusal::Invalid(_))), "{refused:?}");
    }
}
