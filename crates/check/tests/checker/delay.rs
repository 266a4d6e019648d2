//! The rule `delay`, against all short words.

use plait_check::languages::Languages;
use plait_check::{Budget, Checked, Refusal, Script, delay};

use crate::naive::{Evaluator, Sexp, Value};
use crate::random::{Random, scale};

fn holds_within(work: u64, literals: &[&str], bound: usize) -> Checked<bool> {
    let script =
        format!("(declare-const s String) (check-sat-assuming ((unknown s {})))", literals.join(" "));
    let mut script = Script::new(&script, Budget::new(work));
    let holds = script.advance_to(0)?[0];
    let args = script.terms.args(script.terms.args(holds)[0]).to_vec();
    delay::holds(&mut script.terms, &mut Languages::default(), &args[1..], args[0], bound)
}

/// Allows the work of about a tenth of a second.
fn holds(literals: &[&str], bound: usize) -> bool {
    holds_within(2_000_000, literals, bound).unwrap()
}

/// A ground language within the evaluator's alphabet.
fn language(random: &mut Random) -> String {
    let mut terms = std::iter::repeat_with(|| random.term("RegLan", 2, false));
    terms.find(|term| ["ite", "str.from_", "replace_re"].iter().all(|name| !term.contains(name))).unwrap()
}

/// A stage, with `#` for what it reads.
fn stage(random: &mut Random) -> String {
    let [old, new] = [(); 2].map(|()| random.pick(&["", "a", "a", "b", "b", "ab", "ba", "aa", "aba"]));
    let pattern = match random.rng.usize(..8) {
        0 => format!(r#"(re.* (str.to_re "{old}"))"#),
        1 => format!(r#"(re.++ (str.to_re "a") re.all (str.to_re "{old}"))"#),
        2 => format!(r#"(re.union (str.to_re "{old}") (str.to_re "bab"))"#),
        3 => format!(r#"(re.++ re.allchar (str.to_re "{old}"))"#),
        _ => language(random),
    };
    match random.rng.usize(..7) {
        0 => format!(r#"(str.++ "{old}" # "{new}")"#),
        1 => format!(r#"(str.replace # "{old}" "{new}")"#),
        2 | 3 => format!(r#"(str.replace_all # "{old}" "{new}")"#),
        4 => format!(r#"(str.replace_re # {pattern} "{new}")"#),
        _ => format!(r#"(str.replace_re_all # {pattern} "{new}")"#),
    }
}

fn chain<'a>(stages: impl IntoIterator<Item = &'a String>) -> String {
    stages.into_iter().fold("s".into(), |inner, stage| stage.replacen('#', &inner, 1))
}

fn words(letters: &[u32], longest: usize) -> Vec<Vec<u32>> {
    let mut words = vec![vec![]];
    for at in 0.. {
        if words[at].len() == longest {
            break;
        }
        words.extend(letters.iter().map(|&letter| [&words[at][..], &[letter]].concat()).collect::<Vec<_>>());
    }
    words
}

/// On a finite language, and with a bound that is large enough, the rule is also complete.
#[test]
fn random_chains_agree_with_brute_force() {
    let (mut random, mut evaluator) = (Random::new(7), Evaluator::default());
    let (short, long) =
        (words(&[48, 49, 97, 98], 3), [words(&[48, 49, 97, 98], 3), words(&[97, 98], 6)].concat());
    let mut counts = [[0; 2]; 4];
    for _ in 0..1200 * scale() {
        let stages = [(); 3].map(|()| stage(&mut random));
        let [f, g, h] = &stages;
        let sides: [[&[&String]; 2]; 6] = [
            [&[f], &[]],
            [&[f], &[g]],
            [&[f, f], &[f]],
            [&[f, g], &[g, f]],
            [&[f, g], &[h]],
            [&[f, g, h], &[f, h, g]],
        ];
        let [left, right] = random.pick(&sides).map(|side| chain(side.iter().copied()));
        let (is_finite, is_negated) = (random.rng.bool(), random.rng.bool());
        let equality = format!("({} {left} {right})", if is_negated { "distinct" } else { "=" });
        let language = language(&mut random);
        let membership = random
            .pick(&["false", "(str.in_re s #)", "(not (str.in_re s (re.* #)))"])
            .replace('#', &language);
        let finite =
            r#"(not (str.in_re s ((_ re.loop 0 3) (re.union (re.range "0" "1") (re.range "a" "b")))))"#;
        let literals = [&*equality, &membership, if is_finite { finite } else { "false" }];
        let bound = if is_finite { 1000 } else { random.rng.usize(..6) };
        let accepted = match holds_within(u64::MAX, &literals, bound) {
            // The normal form has made the two sides one term.
            Err(Refusal::Invalid(_)) if left == right || equality.contains("str.++") => continue,
            verdict => verdict.unwrap(),
        };
        if accepted || is_finite {
            let clause = Sexp::parse(&format!("(or {equality} {membership})"));
            let counterexample = if is_finite { &short } else { &long }.iter().find(|&word| {
                evaluator.value(&clause, &vec![("s", Value::Word(word.clone()))]).unwrap()
                    == Value::Bool(false)
            });
            assert_eq!(accepted, counterexample.is_none(), "{literals:?} {bound} {counterexample:?}");
        }
        counts[2 * usize::from(is_finite) + usize::from(is_negated)][usize::from(accepted)] += 1;
    }
    assert!(counts.as_flattened().iter().all(|&count| count > 25), "{counts:?}");
}

#[test]
fn letters_that_nothing_mentions_are_told_apart() {
    // One side keeps the first of two letters, and the other the second.
    let first = r#"(str.replace_re (str.++ s "a") (re.++ re.allchar (str.to_re "a")) "")"#;
    let second = r#"(str.replace_re s re.allchar "")"#;
    for (letters, differ) in [("(re.range \"c\" \"f\")", true), ("(re.range \"c\" \"e\")", false)] {
        let inner =
            format!(r#"(re.diff {letters} (re.union (str.to_re "c") (str.to_re "{}")))"#, &letters[15..16]);
        let two = format!("(not (str.in_re s ((_ re.^ 2) {inner})))");
        assert_eq!(holds(&[&format!("(= {first} {second})"), &two], 3), !differ);
        assert!(!holds(&[&format!("(distinct {first} {second})"), &two], 3));
    }
    for only in [r#"(re.range "\u{2}" "\u{2ffff}")"#, r#"(re.range "\u{0}" "\u{2fffe}")"#] {
        let other = format!("(str.in_re s (re.* {only}))");
        assert!(!holds(&[r#"(= s (str.replace_re s re.allchar ""))"#, &other], 3));
    }
}

#[test]
fn a_residue_tells_digits_apart() {
    let clause = r#"((= s (str.replace_re s re.allchar "")) (not (str.in_re s (@re.residue 10 7))))"#;
    let certificate = format!("(plait-certificate 1 :check 0) (c 1 {clause} delay s 3)");
    let refusal = plait_check::check("(declare-const s String) (check-sat)", &certificate, Budget::default());
    assert!(refusal.unwrap_err().to_string().contains("some word makes all literals false"));
}

fn replacements(pairs: impl IntoIterator<Item = (impl ToString, impl ToString)>) -> Vec<String> {
    let stage = |(old, new): (String, String)| format!(r#"(str.replace_all # "{old}" "{new}")"#);
    pairs.into_iter().map(|(old, new)| stage((old.to_string(), new.to_string()))).collect()
}

#[test]
fn long_sanitisers_take_little_work() {
    let upper = replacements(('a'..='z').zip('A'..='Z'));
    let entities =
        [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("'", "&apos;"), ("/", "&sol;"), ("`", "&grave;")];
    let (escape, unescape) =
        (replacements(entities), replacements(entities.map(|(a, b)| (b, a)).into_iter().rev()));
    let numeric =
        replacements([("<!--", "&60;!--"), ("-->", "--&62;"), ("</", "&60;/"), ("&&", "&38;"), ("]]>", "")]);
    let equal = |left: &[&[String]], right: &[&[String]]| {
        holds(&[&format!("(= {} {})", chain(&left.concat()), chain(&right.concat()))], 12)
    };
    assert!(equal(&[&upper, &numeric], &[&numeric, &upper]));
    assert!(equal(&[&escape, &unescape], &[]));
    assert!(equal(&[&upper, &escape, &unescape, &upper], &[&escape, &unescape, &upper]));
    assert!(equal(&[&unescape, &upper, &upper], &[&unescape, &upper]));
    assert!(!equal(&[&upper, &escape], &[&escape, &upper]));
    assert!(!equal(&[&upper, &unescape], &[&unescape, &upper]));

    // Where one side guesses that a tag begins and the other does not, any word could be the delay.
    let strip = [r#"(str.replace_re_all # (re.++ (str.to_re "<") re.all (str.to_re ">")) "")"#.to_owned()];
    assert!(equal(&[&upper, &strip], &[&strip, &upper]));
}

#[test]
fn correspondence_problems() {
    let is_unsolvable = |top: [&str; 2], bottom: [&str; 2]| {
        let [top, bottom] =
            [top, bottom].map(|tiles| chain(&replacements(["0", "1"].into_iter().zip(tiles))));
        holds(&[&format!("(distinct {top} {bottom})"), r#"(not (str.in_re s (re.+ (re.range "0" "1"))))"#], 8)
    };
    assert!(is_unsolvable(["ab", "aa"], ["a", "bb"]));
    assert!(!is_unsolvable(["ab", "a"], ["a", "ba"]));
}

#[test]
fn a_value_of_exponential_length_meets_the_limit() {
    let doubled = chain(&replacements([("a", "aa"); 60]));
    assert!(matches!(holds_within(100_000, &[&format!("(= s {doubled})")], 1), Err(Refusal::Limit(_))));
}
