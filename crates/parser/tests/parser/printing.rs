use plait_parser::{parse_assertions, print};
use plait_term::{Evaluator, Model, Op, Term, Terms, Value};

/// The value of a ground term, read into the store.
fn read_back(terms: &mut Terms, text: &str) -> Value {
    let assertions =
        parse_assertions(terms, &format!("(declare-fun p ({0}) Bool) (assert (p {text}))", sort_of(text)));
    let term = terms.args(assertions.unwrap()[0])[0];
    Evaluator::default().value(terms, &Model::default(), term).unwrap()
}

fn sort_of(text: &str) -> &str {
    if text.starts_with('"') { "String" } else { "RegLan" }
}

#[test]
fn strings_read_back_the_same() {
    let letters = ['\\', 'u', '{', '}', '4', '1', '"', '\n', '\x7f', 'é'].map(u32::from);
    let letters = [&letters[..], &[0, 0xD800, 0x2FFFF]].concat();
    let (mut random, mut terms) = (fastrand::Rng::with_seed(2), Terms::default());
    for _ in 0..5000 {
        let word: Vec<u32> = (0..random.usize(..9)).map(|_| *random.choice(&letters).unwrap()).collect();
        assert_eq!(read_back(&mut terms, &print::string(&word)).word(), word);
    }
}

fn random_regex(random: &mut fastrand::Rng, depth: u32) -> String {
    let leaves =
        ["(str.to_re \"ab\")", "(str.to_re \"\")", "(re.range \"a\" \"c\")", "re.allchar", "re.none"];
    let heads =
        [("re.++", 2), ("re.union", 2), ("re.inter", 2), ("re.comp", 1), ("re.*", 1), ("(_ re.loop 2 3)", 1)];
    if depth == 0 {
        return random.choice(leaves).unwrap().into();
    }
    let (head, arity) = random.choice(heads).unwrap();
    format!("({head} {})", (0..arity).map(|_| random_regex(random, depth - 1)).collect::<Vec<_>>().join(" "))
}

#[test]
fn languages_and_automata_read_back_the_same() {
    let (mut random, mut terms) = (fastrand::Rng::with_seed(3), Terms::default());
    for _ in 0..200 {
        let original = read_back(&mut terms, &random_regex(&mut random, 3)).language();
        for re in [original, terms.regexes.minimal(original).unwrap()] {
            let text = print::value(&mut terms, &Value::Lang(re)).unwrap();
            let again = read_back(&mut terms, &text).language();
            assert!(terms.regexes.equivalent(original, again).unwrap(), "{text}");
        }
    }
}

#[test]
fn a_printed_script_keeps_sharing_and_tells_namesakes_apart() {
    let mut terms = Terms::default();
    let [first, second] = [(); 2].map(|()| terms.variable("same name", plait_term::Sort::String));
    let doubled = (0..100).fold(first, |half, _| terms.app(Op::Concat, &[half, second, half]));
    let assertion: Term = terms.eq(doubled, first);
    let script = print::script(&mut terms, &[assertion]).unwrap();
    let mut fresh = Terms::default();
    let again = parse_assertions(&mut fresh, &script).unwrap();
    assert_eq!(fresh.variables(&again).unwrap().len(), 2);
    assert_eq!(fresh.post_order(&again).unwrap().len(), 103);
}
