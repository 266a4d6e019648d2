//! The examples in Section II and the appendices of the OSTRICH2 paper (Hague et al.).

use plait_smt::Config;

use crate::{check_with, replies_with};

pub const TO_UPPER: &str = r#"(define-fun-rec toUpper ((x String) (y String)) Bool
    (or (and (= x "") (= y ""))
        (and (not (= x "")) (not (= y ""))
             (= (char.code (str.head y))
                (ite (and (<= 97 (char.code (str.head x))) (<= (char.code (str.head x)) 122))
                     (- (char.code (str.head x)) 32)
                     (char.code (str.head x))))
             (toUpper (str.tail x) (str.tail y)))))"#;

/// May delete any `a`, so it is no function.
pub const TEMPLATE: &str = r#"(define-funs-rec
    ((S ((x String) (y String)) Bool) (S2 ((x String) (y String)) Bool))
    ((or (and (= x "") (= y ""))
         (and (not (= x "")) (= (str.head x) (char.from-int 97)) (S (str.tail x) y))
         (and (not (= x "")) (not (= y "")) (= (str.head x) (str.head y)) (S (str.tail x) (str.tail y))))
     (or (and (= x "") (= y ""))
         (and (not (= x "")) (not (= y "")) (= (str.head x) (str.head y)) (S2 (str.tail x) (str.tail y))))))"#;

const EXTRACT_FIRST: &str = r#"(define-funs-rec
    ((extract1st ((x String) (y String)) Bool)
     (extract1st_2 ((x String) (y String)) Bool)
     (extract1st_3 ((x String) (y String)) Bool))
    ((or (and (= x "") (= y ""))
         (and (not (= x "")) (not (= (str.head x) (char.from-int 61))) (extract1st (str.tail x) y))
         (and (not (= x "")) (= (str.head x) (char.from-int 61)) (extract1st_2 (str.tail x) y)))
     (or (and (= x "") (= y ""))
         (and (not (= x "")) (not (= y "")) (= (str.head x) (str.head y))
              (not (= (str.head x) (char.from-int 61))) (extract1st_2 (str.tail x) (str.tail y)))
         (and (not (= x "")) (= (str.head x) (char.from-int 61)) (extract1st_3 (str.tail x) y)))
     (or (and (= x "") (= y "")) (and (not (= x "")) (extract1st_3 (str.tail x) y)))))"#;

/// The portfolio, the paper's list-based solver, and that solver with no help from preprocessing.
fn configs() -> [Config; 3] {
    let mut configs: [Config; 3] = Default::default();
    configs[1].engines = vec!["adt".into()];
    configs[2].engines = vec!["adt:preset=paper".into()];
    configs[2].minimal_preprocessing = true;
    configs
}

fn check(definitions: &str, cases: &[(&str, &str)]) {
    configs().iter().for_each(|config| check_with(config, definitions, cases));
}

/// For a formula with a string of unbounded length, which unfolding alone does not refute.
fn check_preprocessed(definitions: &str, formula: &str) {
    configs()[..2].iter().for_each(|config| check_with(config, definitions, &[(formula, "unsat")]));
}

#[test]
fn the_minimal_script() {
    let script = r#"(set-option :produce-models true) (set-logic QF_SLIA)
        (declare-fun x () String) (declare-fun y () String) (declare-fun z () String) (declare-fun k () Int)
        (assert (= (str.len x) (+ k 1)))
        (assert (= x (str.++ y z)))
        (assert (str.in_re x (re.+ (re.union (str.to_re "a") (str.to_re "b")))))
        (assert (or (= x (str.++ y z)) (= x (str.++ z y))))
        (check-sat) (get-model)"#;
    for config in configs() {
        assert!(replies_with(config, script).starts_with("sat ( (define-fun x () String"));
    }
}

#[test]
fn transducers() {
    check(
        TO_UPPER,
        &[
            (r#"(and (= x "Hello World") (toUpper x y))"#, "sat"),
            (r#"(and (= x "Hello World") (toUpper x y) (distinct y "HELLO WORLD"))"#, "unsat"),
        ],
    );
    check(TEMPLATE, &[(r#"(S "banana" "bnan")"#, "sat"), (r#"(and (S x "bn") (= (str.len x) 4))"#, "sat")]);
    check_preprocessed(TEMPLATE, r#"(S "banana" "ana")"#);
    check(EXTRACT_FIRST, &[(r#"(extract1st "foo=bar" "bar")"#, "sat"), (r#"(extract1st x "bar")"#, "sat")]);
    check_preprocessed(EXTRACT_FIRST, r#"(and (extract1st x y) (str.contains y "="))"#);
}

#[test]
fn patterns_and_automata() {
    let automaton = r#"(define-const m RegLan (re.from_automaton "automaton value_0 {init s0;
        s0 -> s1 [0, 100]; s1 -> s1[0,65535]; accepting s1;}"))"#;
    check(
        automaton,
        &[
            (r#"(and (str.in_re x (re.from_ecma2020 "[a-z]*|[0-9]*")) (str.contains x "a"))"#, "sat"),
            ("(str.in_re x (re.from_ecma2020 'x24[0-9]+'))", "sat"),
            (r#"(and (str.in_re x m) (str.prefixof "d" x))"#, "sat"),
            (r#"(and (str.in_re x m) (str.prefixof "e" x))"#, "unsat"),
        ],
    );
    check_preprocessed("", r#"(and (str.in_re x (re.from_ecma2020 "[a-z]*|[0-9]*")) (str.contains x "a1"))"#);
}

#[test]
fn greedy_and_lazy_captures() {
    let definitions = r#"
        (define-fun greedy ((y String)) String (str.replace_cg_all y (re.from_ecma2020 "src='(.*)'") (_ re.reference 1)))
        (define-fun lazy ((y String)) String (str.replace_cg_all y (re.from_ecma2020 "src='(.*?)'") (_ re.reference 1)))"#;
    check(
        definitions,
        &[
            ("(= x (greedy y))", "sat"),
            (r#"(and (= y "src='a'") (= x (greedy y)))"#, "sat"),
            (r#"(= "<img image.png>" (greedy "<img src='image.png'>"))"#, "sat"),
            (r#"(= "a' src='b" (greedy "src='a' src='b'"))"#, "sat"),
            (r#"(= "a b" (lazy "src='a' src='b'"))"#, "sat"),
        ],
    );
}
