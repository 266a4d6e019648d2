//! Quantifiers and recursive functions.

use plait_smt::{Answer, Solver};

use crate::brute_force::Problem;
use crate::replies;

/// Random universals over one variable, at each of some values of the free ones, against the conjunction of instances.
struct Universals<'a> {
    sort: &'a str,
    /// Enough to break any universal that can be broken.
    points: &'a [String],
    /// Over `k`, and the free `s` and `n`. `#` stands for a small numeral.
    atoms: &'a [&'a str],
}

impl Universals<'_> {
    fn formula(&self, depth: u8, random: &mut fastrand::Rng) -> String {
        match random.u8(..if depth == 0 { 1 } else { 6 }) {
            0 => {
                let atom = self.atoms[random.usize(..self.atoms.len())];
                let atom = atom.replace('#', ["0", "1", "2", "(- 1)"][random.usize(..4)]);
                if random.bool() { atom } else { format!("(not {atom})") }
            }
            choice => {
                let [left, right] = [(); 2].map(|()| self.formula(depth - 1, random));
                format!("({} {left} {right})", ["or", "or", "or", "and", "="][usize::from(choice) - 1])
            }
        }
    }

    fn check(&self, formulas: u64) {
        let (mut solver, mut evaluator, mut true_ones) = (Solver::default(), Solver::default(), 0);
        solver.execute("(declare-const s String)(declare-const n Int)");
        for seed in 0..formulas {
            let mut random = fastrand::Rng::with_seed(seed);
            let body = self.formula(2, &mut random);
            let (s, n) = (&words(3)[random.usize(..15)], &integers(3)[random.usize(..7)]);
            let instances: String =
                self.points.iter().map(|point| format!("(body {s} {n} {point})")).collect();
            let definition = format!("(define-fun body ((s String) (n Int) (k {})) Bool {body})", self.sort);
            let value = evaluator.execute(&format!("(reset){definition}(check-sat)(eval (and {instances}))"));
            let is_true = value == "sat\ntrue\n";
            assert!(is_true || value == "sat\nfalse\n", "{value}");
            // The values come later, so that the universal is rewritten without them.
            let script = format!(
                "(push)(assert (forall ((k {})) {body}))(assert (and (= s {s}) (= n {n})))",
                self.sort
            );
            assert_eq!(solver.execute(&script), "");
            assert_eq!(solver.check(), if is_true { Answer::Sat } else { Answer::Unsat }, "{script}");
            solver.execute("(pop)");
            true_ones += u64::from(is_true);
        }
        assert!((formulas / 10..formulas * 9 / 10).contains(&true_ones), "{true_ones} of {formulas}");
    }
}

fn integers(reach: i32) -> Vec<String> {
    (-reach..=reach)
        .map(|value| if value < 0 { format!("(- {})", -value) } else { value.to_string() })
        .collect()
}

/// Over `a` and `b`, up to this length.
fn words(length: u32) -> Vec<String> {
    let spell = |number: u32| format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
    (1..2 << length).map(|number| format!("\"{}\"", spell(number))).collect()
}

#[test]
fn universals_over_integers_agree_with_their_instances() {
    let atoms = [
        "(<= k n)",
        "(< (* 2 k) (+ n #))",
        "(= (* 3 k) (+ n #))",
        "(<= (* (- 2) k) (str.len s))",
        "(= (+ k #) n)",
        "(< # k)",
        "(= (mod k 2) 0)",
    ];
    Universals { sort: "Int", points: &integers(9), atoms: &atoms }.check(300);
}

#[test]
fn universals_over_positions_agree_with_their_instances() {
    let atoms = [
        "(<= # k)",
        "(< (+ k #) (str.len s))",
        "(< k n)",
        "(= (str.at s k) \"a\")",
        "(= (str.at s (+ k #)) \"b\")",
        "(= (str.substr s k 2) \"ab\")",
        "(< (str.to_code (str.at s k)) 98)",
        "(= (str.at s (- n k)) \"\")",
        "(= (mod k 2) 0)",
    ];
    Universals { sort: "Int", points: &integers(9), atoms: &atoms }.check(600);
}

#[test]
fn universals_over_words_agree_with_their_instances() {
    let atoms = [
        "(str.contains s k)",
        "(str.prefixof k s)",
        "(str.suffixof (str.++ k \"b\") s)",
        "(= s (str.++ \"a\" k))",
        "(= (str.++ s s) (str.++ s k \"a\"))",
        "(str.in_re k (re.+ (str.to_re \"a\")))",
        "(str.in_re (str.++ s k) (re.* (str.to_re \"ab\")))",
        "(< (str.len k) #)",
    ];
    Universals { sort: "String", points: &words(5), atoms: &atoms }.check(300);
}

#[test]
fn recursive_functions_agree_with_brute_force() {
    Problem {
        prelude: r#"(define-fun-rec count ((t String)) Int
              (ite (= t "") 0 (+ (ite (str.prefixof "a" t) 1 0) (count (str.substr t 1 (str.len t))))))
            (define-funs-rec ((even ((k Int)) Bool) (odd ((k Int)) Bool))
              ((or (<= k 0) (odd (- k 1))) (and (> k 0) (even (- k 1)))))
            (define-fun-rec times ((t String) (k Int)) String (ite (> k 0) (str.++ t (times t (- k 1))) ""))
            (define-fun word ((p Bool) (q Bool)) String (str.++ (ite p "a" "") (ite q "ba" "b")))"#,
        variables: &[
            ("p", "Bool", &["true", "false"]),
            ("q", "Bool", &["true", "false"]),
            ("r", "Bool", &["true", "false"]),
        ],
        grammar: &[
            ('B', &["(even $I)", "(odd $I)", "(= $I $I)", "(= $S $S)"]),
            ('I', &["(ite r 1 2)", "(ite p 3 0)", "(count $S)"]),
            ('S', &["(word p q)", "(word q r)", "(times $S (ite q 1 2))"]),
        ],
        is_exhaustive: true,
    }
    .check(60);
}

#[test]
fn a_pattern_matches_a_read_across_a_write() {
    let script = "(declare-const a (Array Int Int))(declare-const b (Array Int Int))(declare-const j Int)
        (assert (forall ((i Int)) (> (select a i) 0)))(assert (= b (store a 3 1)))(assert (< (select b j) 0))(check-sat)";
    assert_eq!(replies(script), "unsat");
}

#[test]
fn languages_that_differ_do_so_at_a_word() {
    assert_eq!(
        replies("(assert (not (forall ((r RegLan)) (= (re.union r re.all) re.all))))(check-sat)"),
        "unsat"
    );
}

#[test]
fn a_declared_sort_may_have_one_value() {
    let script =
        "(declare-sort U 0)(declare-const a U)(assert (forall ((x U) (y U)) (= x y)))(check-sat)(get-model)";
    assert_eq!(
        replies(script),
        "sat ( ;; universe for U: U!val!0 (declare-fun U!val!0 () U) (define-fun a () U U!val!0) )"
    );
}

#[test]
fn a_definition_holds_where_no_term_has_asked() {
    let script = "(declare-fun f (Int) Int)(assert (forall ((x Int)) (ite (< x 0) (= (f x) (- x)) (= (f x) x))))
        (assert (> (f 1) 0))(check-sat)(eval (f (- 77)))(eval (forall ((x Int)) (>= (f x) 0)))(eval (exists ((x Int)) (= (f x) 9)))";
    assert_eq!(replies(script), "sat 77 true true");
}

#[test]
fn a_universal_with_no_model_that_plait_can_write_is_unknown() {
    let script = "(set-option :rlimit 300000)(declare-fun f (Int) Int)(assert (forall ((x Int)) (< 0 (f (+ x 1)) (f x))))(check-sat)";
    assert_eq!(replies(script), "unknown");
}

#[test]
fn a_definition_that_contradicts_itself_has_no_model() {
    let define = |otherwise| {
        format!("(define-fun-rec f ((x Int)) Int (ite (= x 0) 0 {otherwise}))(assert (= (f 0) 0))(check-sat)")
    };
    assert_eq!(replies(&define("(+ (f x) 1)")), "unknown");
    assert_eq!(replies(&define("(f x)")), "sat");
    assert_eq!(replies(&define("(+ (f (- x 1)) 1)")), "sat");
}

#[test]
fn a_definition_inside_itself_captures_no_variable() {
    let definition =
        "(define-fun p ((z Int) (b Bool)) Bool (forall ((y Int)) (=> (= z (div y 2)) (= (>= y 0) b))))";
    let formula = "(forall ((z Int)) (p z (p z true)))";
    assert_ne!(crate::replies(&format!("{definition}(assert {formula})(check-sat)")), "unsat");
    assert_ne!(crate::replies(&format!("{definition}(assert (not {formula}))(check-sat)")), "sat");
}

#[test]
fn a_model_defines_no_function_by_itself() {
    let script = "(declare-fun f (Int) Int) (define-fun-rec g ((x Int)) Int (+ (f (- x 1)) 1))
        (assert (forall ((x Int)) (= (f x) (g (+ x 1))))) (set-option :rlimit 2000000) (check-sat)";
    assert_ne!(crate::replies(script), "sat");
}

#[test]
fn an_unfolding_leaves_with_its_definition() {
    let script = "(declare-const c Int) (declare-fun h (Int) Int) (assert (> (h c) 0))
        (push) (define-fun-rec f ((x Int)) Int (+ 1 (f x))) (assert (> (f c) 3)) (check-sat) (pop) (check-sat)";
    assert_eq!(crate::replies(script), "unsat sat");
}

#[test]
fn squaring_without_end_meets_a_limit() {
    let script =
        "(define-fun-rec f ((x Int)) Int (ite (= x 0) 0 (f (* x x)))) (assert (= (f 3) 1)) (check-sat)";
    assert_eq!(crate::replies(script), "unknown");
}
