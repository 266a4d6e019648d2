use crate::brute_force::Problem;
use crate::replies;

const VALUES: &[&str] = &["#b000", "#b001", "#b010", "#b011", "#b100", "#b101", "#b110", "#b111"];
const COMPARISONS: &[&str] = &["(= $V $V)", "(bvult $V $V)", "(bvsle $V $V)", "(< $I $I)", "(bvsaddo $V $V)"];
const INTEGERS: &[&str] = &["3", "(- 9)", "(ubv_to_int $V)", "(sbv_to_int $V)", "(+ $I $I)", "(* 3 $I)"];
#[rustfmt::skip]
const LINEAR: &[&str] = &[
    "x", "y", "#b101", "(bvadd $V $V)", "(bvsub $V $V)", "(bvnot $V)", "(bvmul #b110 $V)", "(bvudiv $V #b011)",
    "(bvsmod $V #b101)", "(bvurem $V #b010)", "(bvashr $V #b001)", "(bvshl $V #b010)", "(bvor $V #b010)",
    "(bvxor #b110 $V)", "((_ rotate_left 1) $V)", "((_ extract 3 1) (concat $V $V))", "(ite $B $V $V)",
    "((_ sign_extend 1) ((_ extract 2 1) $V))", "((_ int_to_bv 3) $I)",
];
#[rustfmt::skip]
const OTHERS: &[&str] = &[
    "(bvand $V $V)", "(bvor $V $V)", "(bvxor $V $V)", "(bvmul $V $V)", "(bvudiv $V $V)", "(bvurem $V $V)",
    "(bvshl $V $V)", "(bvlshr $V $V)", "(bvashr $V $V)", "((_ repeat 3) (bvcomp $V $V))",
];

fn check(vectors: &[&str]) {
    Problem {
        prelude: "",
        variables: &[("x", "(_ BitVec 3)", VALUES), ("y", "(_ BitVec 3)", VALUES)],
        grammar: &[('B', COMPARISONS), ('V', vectors), ('I', INTEGERS)],
        is_exhaustive: true,
    }
    .check(150);
}

#[test]
fn linear_operators_agree_with_brute_force() {
    check(LINEAR);
}

#[test]
fn all_operators_agree_with_brute_force() {
    check(&[LINEAR, OTHERS, OTHERS].concat());
}

/// The evaluator sees only what the derived operators are spelt by, so these are checked against machine arithmetic.
#[test]
fn derived_operators_agree_with_machine_arithmetic() {
    let mut solver = plait_smt::Solver::default();
    solver.execute("(check-sat)");
    let values = [0i8, 1, 2, 7, 11, 12, 100, 127, -128, -127, -12, -7, -2, -1];
    for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
        let (ua, ub, product) = (a as u8, b as u8, i32::from(a) * i32::from(b));
        let remainder = if b == 0 { a } else { a.wrapping_rem(b) };
        let modulus = if remainder != 0 && (a < 0) != (b < 0) { remainder + b } else { remainder };
        let vector = |value: i8| format!("#x{value:02x}");
        let cases = [
            ("bvsdiv", vector(if b != 0 { a.wrapping_div(b) } else { [-1, 1][usize::from(a < 0)] })),
            ("bvsrem", vector(remainder)),
            ("bvsmod", vector(modulus)),
            ("bvnand", vector(!(a & b))),
            ("bvxnor", vector(!(a ^ b))),
            ("ext_rotate_left", vector(a.rotate_left(ub.into()))),
            ("ext_rotate_right", vector(a.rotate_right(ub.into()))),
            ("bvsgt", (a > b).to_string()),
            ("bvuaddo", ua.checked_add(ub).is_none().to_string()),
            ("bvsaddo", a.checked_add(b).is_none().to_string()),
            ("bvusubo", ua.checked_sub(ub).is_none().to_string()),
            ("bvssubo", a.checked_sub(b).is_none().to_string()),
            ("bvumulo", ua.checked_mul(ub).is_none().to_string()),
            ("bvsmulo", a.checked_mul(b).is_none().to_string()),
            ("bvsdivo", (b != 0 && a.checked_div(b).is_none()).to_string()),
            ("bvumul_noovfl", ua.checked_mul(ub).is_some().to_string()),
            ("bvsmul_noovfl", (product <= 127).to_string()),
            ("bvsmul_noudfl", (product >= -128).to_string()),
        ];
        for (name, expected) in cases {
            let claim = format!("(= ({name} {} {}) {expected})", vector(a), vector(b));
            assert_eq!(solver.execute(&format!("(eval {claim})")), "true\n", "{claim}");
        }
    }
}

#[test]
fn a_cluster_may_need_bits_only_in_a_later_check() {
    let script = "(declare-const x (_ BitVec 32)) (declare-const y (_ BitVec 32))
        (assert (bvult (bvadd x #x00000001) x)) (check-sat) (assert (distinct (bvand x y) y)) (check-sat)";
    assert_eq!(replies(script), "sat unsat");
}

#[test]
fn the_laws_of_wide_division_need_no_divider() {
    let mut solver = plait_smt::Solver::default();
    solver.set_resource_limit(Some(1_000_000));
    solver.execute("(declare-const x (_ BitVec 32)) (declare-const y (_ BitVec 32))");
    for law in
        ["(= x (bvadd (bvmul (bvudiv x y) y) (bvurem x y)))", "(= (= y #x00000000) (bvuge (bvurem x y) y))"]
    {
        assert_eq!(
            solver.execute(&format!("(push) (assert (not {law})) (check-sat) (pop)")),
            "unsat\n",
            "{law}"
        );
    }
}

#[test]
fn codes_of_characters_meet_in_a_circuit() {
    let script = r#"(declare-const s String) (define-fun byte ((i Int)) (_ BitVec 8) ((_ int2bv 8) (str.to_code (str.at s i))))
        (assert (str.in_re s (re.++ (str.to_re "a") (re.range "a" "z"))))
        (assert (= (bvxor (byte 0) (byte 1)) #x15)) (check-sat) (eval s)"#;
    assert_eq!(replies(script), r#"sat "at""#);
}

#[test]
fn indices_and_widths_are_checked() {
    let reply =
        |term: &str| replies(&format!("(declare-const x (_ BitVec 8)) (assert (= x {term})) (check-sat)"));
    for (term, message) in [
        ("((_ extract 8 1) x)", "has no bits from 8 down to 1"),
        ("((_ extract 1 2) x)", "has no bits from 1 down to 2"),
        ("((_ repeat 0) x)", "at least one bit"),
        ("((_ int2bv 0) 1)", "at least one bit"),
        ("(bvadd x #b1)", "must be (_ BitVec 8), not (_ BitVec 1)"),
        ("((_ zero_extend 99999999999999999999) x)", "unknown"),
    ] {
        assert!(reply(term).contains(message), "{term}: {}", reply(term));
    }
}
