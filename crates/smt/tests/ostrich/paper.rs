//! The examples in Section II and the appendices of the OSTRICH2 paper (Hague et al.).

use crate::{check, replies};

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

#[test]
fn the_minimal_script() {
    let script = r#"(set-option :produce-models true) (set-logic QF_SLIA)
        (declare-fun x () String) (declare-fun y () String) (declare-fun z () String) (declare-fun k () Int)
        (assert (= (str.len x) (+ k 1)))
        (assert (= x (str.++ y z)))
        (assert (str.in_re x (re.+ (re.union (str.to_re "a") (str.to_re "b")))))
        (assert (or (= x (str.++ y z)) (= x (str.++ z y))))
        (check-sat) (get-model)"#;
    assert!(replies(script).starts_with("sat ( (define-fun x () String"));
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
    check(TEMPLATE, &[(r#"(S "banana" "bnan")"#, "sat"), (r#"(S "banana" "ana")"#, "unsat")]);
    check(
        EXTRACT_FIRST,
        &[
            (r#"(extract1st "foo=bar" "bar")"#, "sat"),
            (r#"(and (extract1st x y) (str.contains y "="))"#, "unsat"),
        ],
    );
}

#[test]
fn patterns_and_automata() {
    let automaton = r#"(define-const m RegLan (re.from_automaton "automaton value_0 {init s0;
        s0 -> s1 [0, 100]; s1 -> s1[0,65535]; accepting s1;}"))"#;
    check(
        automaton,
        &[
            (r#"(and (str.in_re x (re.from_ecma2020 "[a-z]*|[0-9]*")) (str.contains x "a1"))"#, "unsat"),
            ("(str.in_re x (re.from_ecma2020 'x24[0-9]+'))", "sat"),
            (r#"(and (str.in_re x m) (str.prefixof "d" x))"#, "sat"),
            (r#"(and (str.in_re x m) (str.prefixof "e" x))"#, "unsat"),
        ],
    );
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
            (r#"(= "<img image.png>" (greedy "<img src='image.png'>"))"#, "sat"),
            (r#"(= "a' src='b" (greedy "src='a' src='b'"))"#, "sat"),
            (r#"(= "a b" (lazy "src='a' src='b'"))"#, "sat"),
        ],
    );
}
